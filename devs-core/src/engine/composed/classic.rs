//! A step of Classic DEVS, and the loop that makes them: Algorithm 1 of Lee and Kim.
//!
//! 1. Find the smallest `next` of all atomic models ([`Part::next`]). That is the step's time.
//! 2. Choose one imminent model, from the top down, by each coupled model's SELECT
//!    ([`Component::fire`]).
//! 3. Run its output function. Each message goes along its couplings at once, and each receiver
//!    makes its external transition and is rescheduled ([`Component::receive`]). That is safe
//!    because no message comes back to its sender.
//! 4. Make the model's internal transition, and reschedule it.
//!
//! A collection or a wide model goes on with the steps that follow at the same instant, and skips 1
//! and the upper levels of 2, as long as no message has left it.
//!
//! Invariants: between steps no `next` lies before the clock, and whatever stores the earliest
//! `next` of its members holds the true one. A step fires exactly one atomic model.
//!
//! The hints to the optimiser here and below each say what they gain. To check one, take it out and
//! run `.ci/instructions`, which compares the counts with the stored ones.
//!
//! [`Part::next`]: super::Part::next

use super::{Component, Schedule, Slot};
use crate::engine::protocol::{Batch, Clock, Cx, Probe, Root, StepBudget, classic};
use crate::kernel::model::{In, Moment, Out, Shared};

impl<M: Component> Schedule<M> {
    /// Makes the internal events of `batch` under Classic DEVS.
    #[inline(always)]
    pub fn classic_loop<W: Probe>(
        &mut self,
        model: &mut M,
        batch: Batch<'_>,
        probe: W,
        out: &mut dyn FnMut(Moment, Out<M>),
    ) {
        // Hiding where the model lies keeps its fields in memory. Otherwise the optimiser holds
        // them in registers and spills the schedule, which is read far more often.
        let model = core::hint::black_box(model);
        self.with_local_times(
            #[inline(always)]
            |times, runtime| {
                let (until_step, mut now) = (batch.until_step, batch.clock.now);
                let mut cx = Cx::new(now, batch.shared, classic(probe));
                cx.budget = StepBudget::new(until_step - batch.clock.steps);
                let mut before_now = StepBudget::new(until_step - batch.clock.steps_before_now);
                while !cx.budget.is_spent() {
                    let next = M::next(times);
                    debug_assert!(next >= now);
                    if next >= batch.bound {
                        break;
                    }
                    if next == now {
                        // Keeps this a branch, which is predicted. As a conditional move it would
                        // hold two more registers through every step.
                        core::hint::cold_path();
                        core::hint::black_box(());
                    } else {
                        before_now = cx.budget;
                    }
                    now = next;
                    // After a time advance of zero the earliest time is known without a search.
                    loop {
                        (cx.now, cx.again, cx.escaped) = (now, false, false);
                        M::fire(
                            Slot::new(model, times, runtime, Root),
                            &mut cx,
                            #[inline(always)]
                            |cx, output| out(cx.now, output),
                        );
                        if !cx.again || cx.budget.is_spent() {
                            break;
                        }
                    }
                }
                *batch.clock = Clock {
                    now,
                    steps: cx.budget.steps(until_step) - cx.shared.unmade,
                    steps_before_now: before_now.steps(until_step),
                };
            },
        );
    }

    /// Makes the Classic step that delivers an input from outside.
    pub(crate) fn classic_input(
        &mut self,
        model: &mut M,
        (now, shared): (Moment, &mut Shared),
        probe: impl Probe,
        input: In<M>,
    ) {
        let mut cx = Cx::new(now, shared, classic(probe));
        M::receive(self.slot(model, Root), &mut cx, input);
    }
}
