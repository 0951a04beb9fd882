//! A step of Parallel DEVS, and the loop that makes them.
//!
//! 1. Find the smallest `next`. That is the step's time, and the models that have it are imminent.
//! 2. Deliver the inputs from outside, as in 4.
//! 3. Fire the imminent models in declaration order ([`Component::fire_imminent`]). Each runs its
//!    output function, and its messages go along their couplings.
//! 4. A receiver that is not imminent and takes no bags makes its external transition at once
//!    ([`Component::receive`]). For any other the message waits in a mailbox.
//! 5. A sender that has no mail and can get none makes its internal transition at once.
//! 6. Settle the rest ([`Part::settle`]): each model that is still imminent or has mail makes its
//!    internal, confluent and external transitions. Most steps of a small model need none of this.
//!
//! Each model so makes the same transitions in the same order as if all outputs had come first.
//! A collection of atomic models does steps 3 to 6 in bulk (`bulk.rs`).
//!
//! A zero delay must not make a model look imminent in the step that caused it. So the steps of one
//! instant use two marks in turn for `next`: the time itself, and the time with its top bit set.
//!
//! Invariants: an imminent model's state does not change before its output function has run. A step
//! ends with every mailbox empty and no model holding its mark. Whatever stores the earliest `next`
//! of its members holds the mark until they have fired. Between instants no top bit is set.
//!
//! [`Part::settle`]: super::Part::settle

#[cfg(feature = "alloc")]
mod advances;
#[cfg(feature = "alloc")]
mod bags;
#[cfg(feature = "alloc")]
pub(super) mod bulk;
#[cfg(feature = "alloc")]
pub(super) mod bulk_delivery;
#[cfg(feature = "alloc")]
mod bulk_loops;
mod elements;
#[cfg(feature = "alloc")]
mod erased;
#[cfg(feature = "alloc")]
mod filing;
pub(super) mod leaf;
mod lens;
#[cfg(feature = "alloc")]
mod lists;
mod mailbox;
mod outputs;
#[cfg(feature = "threads")]
mod sharing;
#[cfg(feature = "alloc")]
mod touched;

pub use elements::{fire_imminent_in, fire_imminent_within};
pub use lens::{Contains, Lens, inner, top};
pub(super) use mailbox::{HasQueues, Mailbox};

use super::{Component, Schedule, Slot};
use crate::engine::protocol::{
    Batch, Clock, Cx, Mode, ParallelStep, Place, Probe, Root, StepBudget, parallel,
};
use crate::kernel::model::{In, Moment, Out, Shared};

/// Counts a step, fires the imminent models of `root` and settles the rest: 3 to 6 above.
#[inline(always)]
pub(super) fn make_step<'r, M: Component, P: Place, W: Mode>(
    mut root: Slot<'r, M, P>,
    cx: &mut Cx<'_, W>,
    out: impl FnMut(&mut Slot<'r, M, P>, &mut Cx<'_, W>, Out<M>),
) {
    cx.budget.spend();
    let lens = top(&root);
    M::fire_imminent(&mut root, lens, cx, false, out);
    if cx.parallel.unsettled {
        M::settle(root, cx);
    }
}

impl<M: Component> Schedule<M> {
    /// The start of the next step, which is at `now`.
    #[inline(always)]
    pub(crate) fn begin_step(&self, now: Moment) -> ParallelStep {
        ParallelStep::new(self.pending.unwrap_or(now))
    }

    /// Notes whether the step with `mark`, which would come next, has any imminent model.
    #[inline(always)]
    pub(crate) fn pause_before(&mut self, mark: Moment) {
        self.pending = M::is_due(&self.times, mark).then_some(mark);
    }

    /// Begins a step at `now` with the `inputs`, unless there are none.
    #[inline(never)]
    fn deliver_inputs<W: Probe>(
        &mut self,
        model: &mut M,
        (now, shared): (Moment, &mut Shared),
        probe: W,
        inputs: &mut dyn Iterator<Item = In<M>>,
    ) -> Option<(ParallelStep, bool)> {
        let (mut cx, mut any) = (Cx::new(now, shared, parallel(probe)), false);
        cx.parallel = self.begin_step(now);
        for input in inputs {
            M::receive(self.slot(model, Root), &mut cx, input);
            any = true;
        }
        any.then_some((cx.parallel, cx.again))
    }

    /// Makes the steps of `batch` under Parallel DEVS. If there are `inputs`, the first step is at
    /// the clock's time and they join it.
    #[inline(always)]
    pub(crate) fn parallel_loop<W: Probe>(
        &mut self,
        model: &mut M,
        batch: Batch<'_>,
        probe: W,
        inputs: &mut dyn Iterator<Item = In<M>>,
        out: &mut dyn FnMut(Moment, Out<M>),
    ) {
        let (clock, until_step) = (batch.clock, batch.until_step);
        let begun = self.deliver_inputs(model, (clock.now, batch.shared), probe, inputs);
        if batch.shared.fault.is_some() {
            clock.steps += 1;
            return;
        }
        if begun.is_none() {
            if self.next() >= batch.bound {
                return;
            }
            clock.move_to(self.next());
        }
        let mut has_inputs = begun.is_some();
        let mut cx = Cx::new(clock.now, batch.shared, parallel(probe));
        (cx.parallel, cx.again) = begun.unwrap_or((self.begin_step(clock.now), false));
        cx.budget = StepBudget::new(until_step - clock.steps);
        let mut before_now = StepBudget::new(until_step - clock.steps_before_now);
        // As in the Classic loop, this keeps the models' fields out of the registers.
        let model = core::hint::black_box(model);
        self.with_local_times(
            #[inline(always)]
            |times, runtime| loop {
                make_step(
                    Slot::new(model, times, runtime, Root),
                    &mut cx,
                    #[inline(always)]
                    |_, cx, output| out(cx.now, output),
                );
                if !cx.parallel.fired {
                    // A later message undid the zero delay that this step was for, or it has only inputs.
                    core::hint::cold_path();
                    if !core::mem::take(&mut has_inputs) {
                        cx.budget.refund();
                    }
                }
                debug_assert!(!M::is_due(times, cx.parallel.mark) || cx.shared.fault.is_some());
                cx.parallel = ParallelStep::new(cx.parallel.following());
                if cx.budget.is_spent() {
                    break;
                }
                if !core::mem::take(&mut cx.again) {
                    let next = M::next(times);
                    debug_assert!(next > cx.now);
                    if next >= batch.bound {
                        break;
                    }
                    (cx.now, cx.parallel.mark, before_now) = (next, next, cx.budget);
                }
            },
        );
        self.pause_before(cx.parallel.mark);
        *clock = Clock {
            now: cx.now,
            steps: cx.budget.steps(until_step) - cx.shared.unmade,
            steps_before_now: before_now.steps(until_step),
        };
    }
}
