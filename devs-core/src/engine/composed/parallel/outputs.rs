//! Runs an output function to its end before any of its messages is routed, since under Parallel
//! DEVS they may come back to the sender.

use crate::kernel::model::transition::Faulted;
use crate::kernel::model::{Atomic, Emit, Shared};

/// Runs the output function of `model`, and leaves its first message in `first`. Each further one
/// goes to `hold`, and sets `has_more`. Where there is at most one, inlining leaves nothing of this.
#[inline(always)]
pub(super) fn first_output<A: Atomic>(
    model: &A,
    (first, has_more): (&mut Option<A::Output>, &mut bool),
    shared: &mut Shared,
    hold: impl FnMut(A::Output, &mut Shared) -> Result<(), Faulted>,
) -> Result<(), Faulted> {
    let mut result = Ok(());
    let outputs = &mut Outputs {
        first,
        has_more,
        result: &mut result,
        shared,
        hold,
    };
    model.output(&mut Collector {
        outputs,
        keep: Outputs::keep,
    });
    result
}

struct Outputs<'a, O, F> {
    first: &'a mut Option<O>,
    has_more: &'a mut bool,
    result: &'a mut Result<(), Faulted>,
    shared: &'a mut Shared,
    hold: F,
}

impl<O, F: FnMut(O, &mut Shared) -> Result<(), Faulted>> Outputs<'_, O, F> {
    #[inline(always)]
    fn keep(&mut self, message: O) {
        if self.first.is_none() {
            *self.first = Some(message);
        } else {
            *self.has_more = true;
            if (self.hold)(message, self.shared).is_err() {
                *self.result = Err(Faulted);
            }
        }
    }
}

struct Collector<'a, R, O> {
    outputs: &'a mut R,
    /// Always [`Outputs::keep`]. Behind a pointer it leaves the output function small enough to move
    /// into the run loop, where the pointer is a constant.
    keep: fn(&mut R, O),
}

impl<O, F> Emit<O> for Collector<'_, Outputs<'_, O, F>, O> {
    #[inline(always)]
    fn emit(&mut self, message: O) {
        (self.keep)(self.outputs, message);
    }

    #[inline(always)]
    fn fail(&mut self, reason: impl core::fmt::Display) {
        self.outputs.shared.fail(reason);
        *self.outputs.result = Err(Faulted);
    }
}
