//! How many more steps a composed run loop may make.

use crate::kernel::model::Shared;

/// The steps that are left of a batch. A fault takes them away, so that the run loop needs no test
/// of its own for one.
///
/// Invariant: the steps left here and `Shared::unmade` add up to the batch's steps that have not
/// been begun, and one of the two is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StepBudget(u64);

impl StepBudget {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(steps: u64) -> Self {
        Self(steps)
    }

    /// Whether the loop must stop: the steps are made, or a fault has ended the run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_spent(self) -> bool {
        self.0 == 0
    }

    /// Counts a step as begun. It must come before anything in that step can fault.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn spend(&mut self) {
        debug_assert!(!self.is_spent());
        self.0 = self.0.wrapping_sub(1);
    }

    /// Takes back a step that turned out to have nothing in it.
    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn refund(&mut self) {
        self.0 += 1;
    }

    /// Ends the batch after a fault. A second call changes nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn cut_off(&mut self, shared: &mut Shared) {
        shared.unmade |= core::mem::take(&mut self.0);
    }

    /// The run's count of steps, in a batch that was to end at `until_step` and has had no fault.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn steps(self, until_step: u64) -> u64 {
        until_step - self.0
    }
}
