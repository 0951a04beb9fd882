//! The clock of a run, and the stretches in which an engine advances it.

use crate::kernel::model::{Moment, Shared};

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clock {
    /// The present time.
    pub now: Moment,
    /// The steps made so far, one that faulted included.
    pub steps: u64,
    /// The steps made before the present instant.
    pub steps_before_now: u64,
}

impl Clock {
    pub(crate) const START: Self = Self {
        now: Moment::ZERO,
        steps: 0,
        steps_before_now: 0,
    };

    #[inline(always)]
    pub(crate) fn move_to(&mut self, moment: Moment) {
        if moment != self.now {
            self.steps_before_now = self.steps;
        }
        self.now = moment;
    }
}

/// A stretch of a run that needs no attention from the caller.
pub struct Batch<'a> {
    pub(crate) clock: &'a mut Clock,
    pub(crate) shared: &'a mut Shared,
    /// Only events before this moment are made.
    pub(crate) bound: Moment,
    /// The step count at which to stop. It is greater than the clock's.
    pub(crate) until_step: u64,
}
