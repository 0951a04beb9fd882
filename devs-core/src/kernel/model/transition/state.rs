//! What an engine keeps for an atomic model between its transitions.

use crate::kernel::model::{Moment, Stream};

/// The two absolute times of an atomic model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct LeafTimes {
    /// The time of its next internal event.
    pub next: Moment,
    /// The time of its last transition.
    pub last: Moment,
}

impl LeafTimes {
    /// Those of a passive model at time zero.
    pub(crate) const PASSIVE: Self = Self {
        next: Moment::NEVER,
        last: Moment::ZERO,
    };

    /// Those of a passive model that begins at `now`.
    #[inline(always)]
    pub(crate) fn passive_since(now: Moment) -> Self {
        Self {
            last: now,
            ..Self::PASSIVE
        }
    }
}

/// All that an engine keeps for an atomic model between steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct LeafState {
    /// Its schedule.
    pub(crate) times: LeafTimes,
    /// Its random stream.
    pub(crate) stream: Stream,
}

/// A passive model at time zero, with a stream that is yet to be keyed.
impl Default for LeafState {
    fn default() -> Self {
        Self {
            times: LeafTimes::PASSIVE,
            stream: Stream::from_bytes([1; 32]),
        }
    }
}
