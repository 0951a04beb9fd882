//! The composed path: the traits that `coupled!` implements and the loop that runs them.
//!
//! A coupled model implements the same trait as an atomic one, in absolute time, and hands each
//! output to a generic sink. Inlining then fuses all levels into one function. What the engine
//! keeps for a model lives in three trees beside it, each shaped like the model:
//!
//! - `Times`, the schedule: small and `Copy`, so that the run loop can hold it in registers;
//! - `Rest`, what is big or seldom used: random streams and the schedulers of collections;
//! - `Mail`, a step's messages, which exists only under Parallel DEVS.

mod alike;
mod collection;
mod leaf;
mod optional;
#[cfg(feature = "alloc")]
mod parallel;
mod part;
mod run;
mod select;
mod sink;
mod split_slice;

pub use alike::{Alike, ComponentIn};
pub use collection::{Collection, Others};
#[cfg(feature = "alloc")]
pub use parallel::{Peek, Roll};
pub use part::{Component, Part, Slot};
pub use run::Schedule;
pub use select::{MAX_WEIGHT, break_tie, heaviest, outlined, reschedule, select_tied, total};
