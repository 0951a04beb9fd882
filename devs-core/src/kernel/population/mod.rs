//! Structure that changes during a run: populations, and tables of links.
//!
//! The members of a [`Population`] come and go, and their type stays the same, so couplings to them
//! compile to direct calls as those to a `Vec` do.
//!
//! ```
//! use devs_core::{population::Population, prelude::*};
//!
//! #[atomic(outputs(ended))]
//! struct Call { stay: f64 }
//!
//! impl Atomic for Call {
//!     fn ta(&self) -> f64 { self.stay }
//!     fn output(&self, out: &mut impl Emit<CallOut>) { out.emit(CallOut::Ended) }
//! }
//!
//! coupled! {
//!     struct Exchange {
//!         inputs { dial: f64 }
//!         components { calls: Population<Call> }
//!         couplings {
//!             self.dial -> calls.add map |stay| Call { stay };
//!             calls[number].ended -> calls.remove map |_| number;
//!         }
//!     }
//! }
//!
//! let mut sim = Simulation::new(Exchange { calls: Population::new() });
//! sim.input(1.0, ExchangeIn::Dial(2.0))?;
//! sim.input(2.0, ExchangeIn::Dial(5.0))?;
//! sim.run_until(4.0)?;
//! assert_eq!(sim.model().calls.numbers().collect::<Vec<_>>(), [1]);
//! # Ok::<(), Fault>(())
//! ```

#[cfg(feature = "alloc")]
pub(crate) mod described;
pub(crate) mod executive;
mod leaver;
#[cfg(feature = "alloc")]
pub(crate) mod links;
pub(crate) mod members;
pub(crate) mod numbers;
pub(crate) mod parts;
#[cfg(feature = "alloc")]
pub(crate) mod pools;
#[cfg(feature = "serde")]
mod stored;

pub(crate) use leaver::Carried;
pub use leaver::Leaver;
#[cfg(feature = "alloc")]
pub use links::Links;

use crate::kernel::description::statistic::Level;
use core::fmt;
use executive::Executive;
use members::Members;

/// The most members that a population may have at once, unless it is given another limit.
#[cfg(feature = "alloc")]
pub const DEFAULT_LIMIT: usize = 10_000_000;

/// A list that grows where there is an allocator, and otherwise has room for `N`.
#[cfg(feature = "alloc")]
pub(crate) type List<T, const N: usize> = alloc::vec::Vec<T>;
#[cfg(not(feature = "alloc"))]
pub(crate) type List<T, const N: usize> = arrayvec::ArrayVec<T, N>;

/// Declares the struct. Without an allocator `N` is its size in memory, and so has no default.
macro_rules! population {
    ($($default:tt)*) => {
        /// Components of one type that join and leave while the model runs, at most `N` at once.
        ///
        /// Each member has a number, given in order from 0 and never used again. That is its index
        /// in paths, ties and couplings. With an index, as in `calls[number].ended`, a coupling
        /// names a member's port. Without one it names a port of the population itself:
        ///
        /// | Port | Carries | Meaning |
        /// | --- | --- | --- |
        /// | Input `add` | `C` | The model joins, and is initialised. |
        /// | Input `add_for` | `(usize, C)` | The same, with a tag by which `added_for` answers. |
        /// | Input `try_add` | `Result<C, &'static str>` | The same as `add`. An error is a fault with that reason. |
        /// | Input `remove` | `usize` | The member with this number leaves. |
        /// | Input `remove_for` | `(usize, usize)` | The same, with a [tag](Leaver::tag) before the number, by which to route the leaver. |
        /// | Input `admit` | [`Leaver<C>`] | One that has left joins, with its state, schedule and stream. |
        /// | Output `added` | `usize` | The number of each that has joined. |
        /// | Output `added_for` | `(usize, usize)` | The tag and the number of each that came by `add_for`. |
        /// | Output `left` | [`Leaver<C>`] | Each that has left. |
        ///
        /// Changes apply at the end of the step that asks for them. Those outputs that are coupled
        /// follow in a further step of the same instant.
        pub struct Population<C, const N: usize $($default)*> {
            #[doc(hidden)]
            pub executive: Executive<C, N>,
            #[doc(hidden)]
            pub members: Members<C, N>,
        }
    };
}

#[cfg(feature = "alloc")]
population!(= DEFAULT_LIMIT);
#[cfg(not(feature = "alloc"))]
population!();

impl<C, const N: usize> Population<C, N> {
    /// A population without members. Collect an iterator for one that has some at the start.
    #[must_use]
    pub fn new() -> Self {
        Self::of(Members::new())
    }

    fn of(members: Members<C, N>) -> Self {
        let executive: Executive<C, N> = Executive::new(members.len);
        Self { executive, members }
    }

    /// Sets the most members that it may have at once, in place of `N`. One more is a fault.
    ///
    /// Without an allocator the limit cannot be above `N`.
    #[must_use]
    pub fn limit(mut self, members: usize) -> Self {
        self.members.limit = if cfg!(feature = "alloc") {
            members
        } else {
            members.min(N)
        };
        self
    }

    /// The number of members.
    #[must_use]
    pub fn len(&self) -> usize {
        self.members.len
    }

    /// Whether it has no members.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The member with this number, unless it has left or is yet to join.
    #[must_use]
    pub fn get(&self, number: usize) -> Option<&C> {
        self.members.get(number)
    }

    /// The same, to change its state between two runs.
    pub fn get_mut(&mut self, number: usize) -> Option<&mut C> {
        self.members.get_mut(number)
    }

    /// The members with their numbers, in ascending order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, &C)> {
        self.members.iter()
    }

    /// The members' numbers, in ascending order.
    pub fn numbers(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.iter().map(|(number, _)| number)
    }

    /// How many members it has ever had, which is the number that the next will get.
    #[must_use]
    pub fn created(&self) -> usize {
        self.members.numbers.given
    }

    /// The number of members over time.
    #[must_use]
    pub fn size(&self) -> &Level {
        &self.members.size
    }

    /// How many messages were for members that had left, since the statistics were last reset.
    #[must_use]
    pub fn dropped(&self) -> u64 {
        self.members.dropped.count()
    }
}

impl<C, const N: usize> Default for Population<C, N> {
    fn default() -> Self {
        Self::new()
    }
}

/// The first members, which get the numbers from 0. More than the limit are a fault at the start.
impl<C, const N: usize> FromIterator<C> for Population<C, N> {
    fn from_iter<I: IntoIterator<Item = C>>(models: I) -> Self {
        Self::of(Members::starting_with(models))
    }
}

impl<C: Clone, const N: usize> Clone for Population<C, N> {
    fn clone(&self) -> Self {
        Self {
            executive: self.executive.clone(),
            members: self.members.clone(),
        }
    }
}

impl<C: fmt::Debug, const N: usize> fmt::Debug for Population<C, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

/// Populations are equal when they have equal members under the same numbers, and would give the
/// next member the same number.
impl<C: PartialEq, const N: usize> PartialEq for Population<C, N> {
    fn eq(&self, other: &Self) -> bool {
        self.created() == other.created() && self.iter().eq(other.iter())
    }
}
