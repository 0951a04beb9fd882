//! A member that has left its population.

use super::List;
use crate::kernel::model::transition::{LeafState, LeafTimes};
use crate::kernel::model::{Moment, Stream};
use core::fmt;
use core::ops::{Deref, DerefMut};

/// Without an allocator, the most atomic models that a member can have if it is to be admitted again.
const MOST_CARRIED: usize = 4;

/// The times and streams of a member's atomic models, in declaration order.
#[derive(Clone, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Carried(List<LeafState, MOST_CARRIED>);

impl Carried {
    /// Adds the next atomic model's. Where it does not fit, the member cannot be admitted.
    pub(crate) fn push(&mut self, times: LeafTimes, stream: &Stream) {
        if cfg!(feature = "alloc") || self.0.len() < MOST_CARRIED {
            let stream: Stream = stream.clone();
            self.0.push(LeafState { times, stream });
        }
    }

    /// All of them, for a member that is admitted at `now`.
    pub(crate) fn arriving_at(&mut self, now: Moment) -> &[LeafState] {
        for LeafState { times, .. } in &mut self.0 {
            (times.last, times.next) = (times.last.min(now), times.next.max(now));
        }
        &self.0
    }
}

/// A member that has left a [`Population`](super::Population), which its port `left` sends.
///
/// It reads as the model itself. Sent to the port `admit` of a population of the same type, it goes
/// on there with its schedule and its random streams. An event that fell due on the way happens on
/// arrival.
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Leaver<C> {
    pub(crate) number: usize,
    pub(crate) tag: Option<usize>,
    pub(crate) model: C,
    pub(crate) carried: Carried,
}

impl<C> Leaver<C> {
    /// The number that it had.
    #[must_use]
    pub fn number(&self) -> usize {
        self.number
    }

    /// The tag of its removal, if that came by `remove_for`.
    #[must_use]
    pub fn tag(&self) -> Option<usize> {
        self.tag
    }

    /// The model, without its schedule and streams.
    #[must_use]
    pub fn into_model(self) -> C {
        self.model
    }

    /// The same with its model turned into something else.
    #[cfg(feature = "alloc")]
    pub(crate) fn map<D>(self, turn: impl FnOnce(C) -> D) -> Leaver<D> {
        Leaver {
            number: self.number,
            tag: self.tag,
            model: turn(self.model),
            carried: self.carried,
        }
    }
}

impl<C> Deref for Leaver<C> {
    type Target = C;

    fn deref(&self) -> &C {
        &self.model
    }
}

impl<C> DerefMut for Leaver<C> {
    fn deref_mut(&mut self) -> &mut C {
        &mut self.model
    }
}

impl<C> fmt::Debug for Leaver<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Leaver").field(&self.number).finish()
    }
}

/// Leavers are equal when their numbers, tags, models, schedules and streams are.
impl<C: PartialEq> PartialEq for Leaver<C> {
    fn eq(&self, other: &Self) -> bool {
        self.tag == other.tag
            && (self.number, &self.model, &self.carried)
                == (other.number, &other.model, &other.carried)
    }
}
