//! The run loops of a composed subtree of an interpreted model, while nobody watches.
//!
//! They make the steps of `classic.rs` and `parallel/mod.rs`, and end after the first in which the
//! subtree emits, since its receivers may then be due. The batch ends before any other model is due.
//! It has at least one step, at the clock's time.

use super::parallel::make_step;
use super::{Component, Schedule, Slot};
use crate::engine::protocol::{
    Anchor, Batch, Clock, Cx, ParallelStep, StepBudget, Unobserved, classic, parallel,
};
use crate::kernel::model::{Moment, Out, Shared};

impl<M: Component> Schedule<M> {
    /// Makes internal events of `batch` under Classic DEVS.
    #[inline(always)]
    pub(crate) fn run_on_classic(
        &mut self,
        (model, place): (&mut M, Anchor<'_>),
        batch: Batch<'_>,
        mut out: impl FnMut(Out<M>),
    ) {
        // As in a top model's loop, this keeps the models' fields out of the registers.
        let model: &mut M = core::hint::black_box(model);
        let (clock, until_step): (&mut Clock, u64) = (batch.clock, batch.until_step);
        self.with_local_times(
            #[inline(always)]
            |times, runtime| {
                let mut now: Moment = clock.now;
                let mut cx = Cx::new(now, batch.shared, classic(Unobserved));
                cx.budget = StepBudget::new(until_step - clock.steps);
                loop {
                    (cx.now, cx.again, cx.escaped) = (now, false, false);
                    M::fire(
                        Slot::new(model, times, runtime, place),
                        &mut cx,
                        #[inline(always)]
                        |cx, output| {
                            cx.budget.cut_off(cx.shared);
                            out(output);
                        },
                    );
                    if cx.budget.is_spent() {
                        break;
                    }
                    if !cx.again {
                        let next: Moment = M::next(times);
                        if next >= batch.bound {
                            break;
                        }
                        if next != now {
                            clock.steps_before_now = cx.budget.steps(until_step);
                        }
                        now = next;
                    }
                }
                clock.now = now;
                clock.steps = steps_made(cx.budget, cx.shared, until_step);
            },
        );
    }

    /// Makes steps of `batch` under Parallel DEVS, and returns the last, which it has settled.
    ///
    /// `out` takes each output with the step's time and progress. It delivers what comes back to
    /// the subtree, and returns the progress after that.
    #[inline(always)]
    pub(crate) fn run_on_parallel<'p>(
        &mut self,
        (model, place): (&mut M, Anchor<'p>),
        batch: Batch<'_>,
        mut out: impl FnMut(
            Slot<'_, M, Anchor<'p>>,
            (Moment, &mut Shared, ParallelStep),
            Out<M>,
        ) -> ParallelStep,
    ) -> ParallelStep {
        let model: &mut M = core::hint::black_box(model);
        let (clock, until_step): (&mut Clock, u64) = (batch.clock, batch.until_step);
        let mut cx = Cx::new(clock.now, batch.shared, parallel(Unobserved));
        cx.parallel = self.begin_step(clock.now);
        cx.budget = StepBudget::new(until_step - clock.steps);
        self.with_local_times(
            #[inline(always)]
            |times, runtime| loop {
                make_step(
                    Slot::new(model, times, runtime, place),
                    &mut cx,
                    #[inline(always)]
                    |root, cx, output| {
                        cx.budget.cut_off(cx.shared);
                        let step = (cx.now, &mut *cx.shared, cx.parallel);
                        cx.parallel = out(root.reborrow(), step, output);
                    },
                );
                if cx.budget.is_spent() {
                    break;
                }
                let mut mark: Moment = cx.parallel.following();
                if !(core::mem::take(&mut cx.again) && M::is_due(times, mark)) {
                    mark = M::next(times);
                    if mark >= batch.bound {
                        break;
                    }
                    (cx.now, clock.steps_before_now) = (mark, cx.budget.steps(until_step));
                }
                cx.parallel = ParallelStep::new(mark);
            },
        );
        clock.now = cx.now;
        clock.steps = steps_made(cx.budget, cx.shared, until_step);
        ParallelStep::new(cx.parallel.mark)
    }
}

/// The run's count of steps. An output cuts a batch off as a fault does, but the run goes on.
#[inline(always)]
fn steps_made(budget: StepBudget, shared: &mut Shared, until_step: u64) -> u64 {
    budget.steps(until_step) - core::mem::take(&mut shared.unmade)
}
