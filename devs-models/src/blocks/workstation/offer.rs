//! The messages by which a job passes from a blocked server to the next workstation.

use crate::blocks::Job;
use std::fmt;

/// A finished job that keeps its server until the sender gets the [`receipt`](Self::receipt).
///
/// It is a [`Job`] itself, so a [`Router`](crate::blocks::Router) can choose its way.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Offer<J> {
    /// The job.
    pub job: J,
    /// What to send back when the job is taken.
    pub receipt: Receipt,
}

impl<J: Job> Job for Offer<J> {
    fn born(&self) -> f64 {
        self.job.born()
    }

    fn priority(&self) -> f64 {
        self.job.priority()
    }

    fn servers(&self) -> usize {
        self.job.servers()
    }
}

/// Says that an [`Offer`] was taken. Every workstation but the one that made the offer ignores it.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Receipt {
    pub(super) sender: u64,
    /// How many jobs the sender had started before this one.
    pub(super) number: u64,
}

/// Leaves out the sender, which depends on the seed, so that a model that draws nothing has one trace.
impl fmt::Debug for Receipt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Receipt").field(&self.number).finish()
    }
}
