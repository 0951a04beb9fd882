//! A step of Classic DEVS, and the loop that makes them: Algorithm 1 of Lee and Kim.
//!
//! 1. Find the smallest `next` of all atomic models ([`Part::next`]). That is the step's time.
//! 2. Choose one imminent model, from the top down, by each coupled model's SELECT
//!    ([`Component::fire`]).
//! 3. Run its output function. Each message goes along its couplings at once, and each receiver
//!    makes its external transition and is rescheduled ([`Component::receive`]). That is safe
//!    because no message comes back to its sender.
//! 4. Make the model's internal transition, and reschedule it.
//! 5. Make the changes of structure that the step has asked for (`population/changes.rs`).
//!
//! A top model of 7 to 32 atomic models makes step 1 over its [`Lanes`], from which the optimiser drops
//! the models that are only ever passive or due at once. It stores no next event meanwhile, and if it is
//! wide it passes its queue by: it walks down SELECT's order, and after a step that leaves a model due
//! goes on from where it stands, unless a receiver that SELECT prefers is due.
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
use crate::engine::protocol::{
    Batch, Clock, Cx, Lanes, Path, Place, Probe, Root, StepBudget, classic,
};
use crate::kernel::model::short_delays::safe_stretch;
use crate::kernel::model::volatile::store;
use crate::kernel::model::{In, Moment, Out, Shared};
use core::marker::PhantomData;

/// The place of the top model `M` in its run loop, which gives it lanes if it is of a size for them.
struct InLoop<M>(PhantomData<fn() -> M>);

impl<M> Copy for InLoop<M> {}

impl<M> Clone for InLoop<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Component> Place for InLoop<M> {
    const IS_TOP: bool = true;
    const LANE: Option<usize> =
        if !M::CHANGES && Lanes::FEWEST <= M::TOP_LANES && M::TOP_LANES <= Lanes::COUNT {
            Some(0)
        } else {
            None
        };

    type Origin = Root;

    #[inline(always)]
    fn path(self) -> Path<Root> {
        Root.path()
    }
}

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
                'batch: while !cx.budget.is_spent() {
                    let mut next: Moment = Self::next_of_all(times);
                    if next >= batch.bound {
                        break;
                    }
                    // A stretch of steps, before whose end two things hold: the lanes show every
                    // event, and one limit tells the delays that rounding cannot harm.
                    let (end, safe_delay): (Moment, f64) = safe_stretch(next);
                    cx.safe_delay = Some(safe_delay);
                    let mut horizon: Moment = Moment::ZERO;
                    store(
                        &mut horizon,
                        end.earlier(batch.bound)
                            .earlier(Self::next_unseen(times, &cx.lanes)),
                    );
                    loop {
                        debug_assert!(next >= now);
                        if next == now {
                            // Keeps this a branch, which is predicted. As a conditional move it
                            // would hold two more registers through every step.
                            core::hint::cold_path();
                        } else {
                            store(&mut before_now, cx.budget);
                        }
                        now = next;
                        // After a time advance of zero the earliest time is known without a search.
                        loop {
                            (cx.now, cx.again, cx.escaped) = (now, false, false);
                            M::fire(
                                Slot::new(model, times, runtime, InLoop::<M>(PhantomData)),
                                &mut cx,
                                #[inline(always)]
                                |cx, output| out(cx.now, output),
                            );
                            Slot::new(model, times, runtime, Root).end_classic_step(&mut cx);
                            if cx.budget.is_spent() {
                                core::hint::cold_path();
                                break 'batch;
                            }
                            if cx.lanes.due == 0 && !cx.again {
                                break;
                            }
                        }
                        next = Self::next_seen(times, &cx.lanes);
                        if next >= horizon {
                            core::hint::cold_path();
                            break;
                        }
                    }
                }
                if const { InLoop::<M>::HAS_ALL_LANES } {
                    M::store_next(times, runtime);
                }
                *batch.clock = Clock {
                    now,
                    steps: cx.budget.steps(until_step) - cx.shared.unmade,
                    steps_before_now: before_now.steps(until_step),
                };
            },
        );
    }

    /// The next event.
    #[inline(always)]
    fn next_of_all(times: &M::Times) -> Moment {
        if const { InLoop::<M>::HAS_ALL_LANES } {
            Self::gathered(times, Lanes::EMPTY, true).earliest(M::TOP_LANES)
        } else {
            M::next(times)
        }
    }

    /// The next event, unless [`Self::next_unseen`] is earlier. No lane's model may be due.
    #[inline(always)]
    fn next_seen(times: &M::Times, lanes: &Lanes) -> Moment {
        if const { InLoop::<M>::HAS_ALL_LANES } {
            Self::gathered(times, *lanes, false).earliest(M::TOP_LANES)
        } else {
            M::next(times)
        }
    }

    /// The earliest event that was scheduled before this batch, and so is in no lane.
    #[inline(always)]
    fn next_unseen(times: &M::Times, lanes: &Lanes) -> Moment {
        if const { InLoop::<M>::HAS_ALL_LANES } {
            let all: Lanes = Self::gathered(times, Lanes::EMPTY, true);
            Self::gathered(times, *lanes, false).earliest_unseen(&all, M::TOP_LANES)
        } else {
            Moment::NEVER
        }
    }

    #[inline(always)]
    fn gathered(times: &M::Times, mut lanes: Lanes, with_leaves: bool) -> Lanes {
        M::gather_top(times, &mut lanes.ahead, with_leaves);
        lanes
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
        self.slot(model, Root).end_classic_step(&mut cx);
    }
}
