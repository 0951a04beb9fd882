//! What a process can `.await`.
//!
//! | Wait | Ends | Gives |
//! | --- | --- | --- |
//! | [`hold(delay)`](hold), [`hold_until(time)`](hold_until) | at that time | `()` |
//! | [`join(process)`](join) | when that has ended | `()` |
//! | [`until(condition)`](until) | when it is true | `()` |
//! | [`receive()`](receive), [`receive_if(test)`](receive_if) | when an input has come | the input |
//! | [`Signal::wait`](crate::Signal::wait) | when it is raised | `()` |
//! | [`Resource::acquire`](crate::Resource::acquire) | when units are granted | `()` |
//! | `get` and `put` of a [`Container`](crate::Container) or a [`Store`](crate::Store) | when there is enough, or room | the item that it got, or `()` |
//! | [`first((a, b))`](first), [`first_of(waits)`](first_of) | with the first of them | which, and its result |
//! | [`all((a, b))`](all), [`all_of(waits)`](all_of) | with the last of them | all results |
//!
//! Any of them takes [`within`](Wait::within) and [`interruptible`](Wait::interruptible). A wait
//! that can end at once still lets the processes that are ready run first.

pub(crate) mod condition;
mod hold;
mod input;
mod join;
mod limits;
pub(crate) mod protocol;
mod several;

pub use crate::resources::waits::{Acquire, Get, GetAmount, GetIf, Put, PutAmount, Raised};
pub(crate) use condition::{BranchTicket, Check};
pub use condition::{Until, until};
pub use hold::{Hold, hold, hold_until};
pub use input::{Receive, ReceiveIf, receive, receive_if};
pub use join::{Join, join};
pub use limits::{Interruptible, Within};
pub use several::{All, AllOf, First, FirstOf, Race, all, all_of, first, first_of};

/// Something that a process can `.await`. Only this crate implements it.
pub trait Wait: Sized + protocol::Sealed {
    /// Gives up after `patience`, and withdraws any request. The result is then `None`.
    ///
    /// Where another process of the model ends the wait at that very instant, the wait succeeds.
    #[inline]
    fn within<T>(self, patience: T) -> Within<Self, T> {
        Within {
            wait: self,
            patience,
        }
    }

    /// Lets an interrupt or a pre-emption end the wait, which then gives `Err` with an
    /// [`Interrupt`](crate::Interrupt). At any other wait they are a fault, so that none goes unseen.
    #[inline]
    fn interruptible(self) -> Interruptible<Self> {
        Interruptible(self)
    }
}

impl<W: protocol::Sealed> Wait for W {}
