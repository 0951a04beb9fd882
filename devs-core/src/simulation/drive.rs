//! Run control: cuts a run into batches that an engine can make without looking up.

use super::backend::Backend;
use super::composed::{ComposedEngine, StepIo};
use super::{Model, Simulation, Stop};
use crate::engine::protocol::{Batch, Unobserved};
use crate::kernel::model::{Fault, Moment, Time};
#[cfg(feature = "alloc")]
use crate::{
    engine::observe::{Filter, Observer, Watch},
    kernel::description::structure::Message,
    kernel::model::{FaultKind, PortSet, Text},
};
#[cfg(feature = "std")]
use std::time::{Duration, Instant};

/// The limits and the observer of a run.
pub(super) struct Order<'a, M: Model> {
    pub(super) until: M::Time,
    /// Whether reaching `until` leaves the clock there.
    pub(super) moves_clock: bool,
    pub(super) steps: u64,
    #[cfg(feature = "std")]
    pub(super) budget: Option<Duration>,
    #[cfg(feature = "alloc")]
    pub(super) observation: Option<Observation<'a, M>>,
    #[cfg(not(feature = "alloc"))]
    pub(super) observation: core::marker::PhantomData<&'a ()>,
}

/// An observer, with the composed code that serves it. Like the code for Parallel DEVS and for the
/// interpreted engines, that is reached through a pointer, so only programs that ask compile it.
#[cfg(feature = "alloc")]
pub(super) struct Observation<'a, M: Model> {
    filter: &'a Filter,
    observer: &'a mut dyn Observer,
    lens: super::settings::Lens<M>,
    composed: Observed<M>,
    /// [`Simulation::advance_observed`], which only a program with an observer compiles.
    advance: Advance<M>,
}

#[cfg(feature = "alloc")]
type Advance<M> =
    fn(&mut Simulation<M>, Stretch<'_, M>, &mut Observation<'_, M>) -> Result<(), Fault>;

#[cfg(feature = "alloc")]
type Observed<M> =
    fn(&mut <M as Model>::ComposedEngine, &mut M, bool, Batch<'_>, Watch<'_>, StepIo<'_, M>);

#[cfg(feature = "alloc")]
impl<'a, M: Model> Observation<'a, M> {
    pub(super) fn new(filter: &'a Filter, observer: &'a mut dyn Observer) -> Self {
        Self {
            filter,
            observer,
            lens: super::settings::Lens::new(),
            advance: Simulation::advance_observed,
            composed: |engine, model, parallel, batch, watch, io| {
                if parallel {
                    engine.parallel(model, batch, watch, io);
                } else {
                    engine.classic(model, batch, watch, io);
                }
            },
        }
    }

    /// If the filter's times leave out the step at `next`, a bound on the steps that they leave out.
    fn unwanted_until(&self, next: Moment) -> Option<Moment> {
        let (from, until) = self.filter.span();
        let units = |moment| M::Time::from_moment(moment).as_f64();
        if units(next) > until {
            return Some(Moment::NEVER);
        }
        let first = M::Time::from_f64(from).after(Moment::ZERO)?;
        // Several large tick counts round to one number of units.
        (next < first && units(Moment(first.0 - 1)) < from).then_some(first)
    }

    pub(super) fn lend(&mut self) -> Observation<'_, M> {
        Observation {
            observer: &mut *self.observer,
            ..*self
        }
    }
}

/// Sizes batches so that the wall clock is read about once a millisecond.
#[cfg(feature = "std")]
struct Budget {
    total: Duration,
    began: Instant,
    read: Duration,
    steps: u64,
}

#[cfg(feature = "std")]
impl Budget {
    /// The steps of the next batch, unless the budget is spent. The last had `made` steps.
    fn allowance(&mut self, made: u64) -> Option<u64> {
        let spent = self.began.elapsed();
        let lap = spent - core::mem::replace(&mut self.read, spent);
        if lap > Duration::from_millis(1) {
            self.steps = made.div_ceil(2).max(1);
        } else if made == self.steps {
            self.steps *= 2;
        }
        (spent < self.total).then_some(self.steps)
    }
}

impl<M: Model> Simulation<M> {
    pub(super) fn stop_moment(&self, until: M::Time) -> Result<Moment, Fault> {
        let refusal = || self.misuse(format_args!("cannot run until time {until}"));
        until.after(Moment::ZERO).ok_or_else(refusal)
    }

    pub(super) fn drive(
        &mut self,
        order: Order<'_, M>,
        mut condition: Option<&mut dyn FnMut(&M) -> bool>,
        out: &mut dyn FnMut(Moment, M::Output),
    ) -> Result<Stop, Fault> {
        self.start()?;
        let until = self.stop_moment(order.until)?;
        let last_step = self.clock.steps.saturating_add(order.steps);
        #[cfg(feature = "alloc")]
        let mut observation = order.observation;
        #[cfg(feature = "std")]
        let (mut before, mut budget) = (
            self.clock.steps,
            order.budget.map(|total| Budget {
                total,
                began: Instant::now(),
                read: Duration::ZERO,
                steps: 1,
            }),
        );
        loop {
            if condition.as_mut().is_some_and(|holds| holds(&self.model)) {
                return Ok(Stop::Condition);
            }
            if self.clock.steps == last_step {
                return Ok(Stop::Steps);
            }
            let next = self.backend.next().earlier(self.inputs.next());
            if next >= until.inclusive() {
                if until == Moment::NEVER || !order.moves_clock {
                    return Ok(Stop::Idle);
                }
                self.clock.move_to(until.max(self.clock.now));
                return Ok(Stop::Time);
            }
            let mut steps = if condition.is_some() {
                1
            } else {
                last_step - self.clock.steps
            };
            #[cfg(feature = "std")]
            if let Some(budget) = &mut budget {
                let made = self.clock.steps - core::mem::replace(&mut before, self.clock.steps);
                match budget.allowance(made) {
                    Some(allowed) => steps = steps.min(allowed),
                    None => return Ok(Stop::Budget),
                }
            }
            steps = steps.min(self.allowance(next));
            let stretch = Stretch {
                next,
                bound: until.inclusive(),
                steps,
                out: &mut *out,
            };
            if steps > 0 {
                #[cfg(feature = "alloc")]
                match &mut observation {
                    Some(observation) => (observation.advance)(self, stretch, observation)?,
                    None => self.ending_on_panic(|this| this.advance(stretch, None)),
                }
                #[cfg(not(feature = "alloc"))]
                self.ending_on_panic(|this| this.advance(stretch));
            }
            if let Some(fault) = &self.shared.fault {
                return Err(fault.clone());
            }
        }
    }

    #[cfg(feature = "alloc")]
    fn advance_observed(
        &mut self,
        stretch: Stretch<'_, M>,
        observation: &mut Observation<'_, M>,
    ) -> Result<(), Fault> {
        if let Some(bound) = observation.unwanted_until(stretch.next) {
            let bound = bound.earlier(stretch.bound);
            self.ending_on_panic(|this| this.advance(Stretch { bound, ..stretch }, None));
            return Ok(());
        }
        let (lens, scale) = (observation.lens, self.shared.scale);
        let mut recorder =
            (self.caches).take_recorder(&self.model, lens, observation.filter, scale);
        let wanted = recorder.get_mut().begin(self.clock.steps + 1, stretch.next);
        let watch = wanted.then_some((Watch(Some(&recorder)), observation.composed));
        let one = Stretch {
            steps: 1,
            ..stretch
        };
        self.ending_on_panic(|this| this.advance(one, watch));
        if self.shared.fault.is_some() {
            return Ok(());
        }
        let flushed = recorder.get_mut().flush(observation.observer);
        self.caches.recorder = Some(recorder);
        flushed.map_err(|error| {
            let reason = Text::of(error);
            (self.shared).error(&"", self.clock.now, FaultKind::Observer { reason })
        })
    }

    /// Has the engine make the step that takes the next inputs, or else internal events up to them.
    fn advance(
        &mut self,
        stretch: Stretch<'_, M>,
        #[cfg(feature = "alloc")] observed: Option<(Watch<'_>, Observed<M>)>,
    ) {
        let Stretch { next, out, .. } = stretch;
        let (parallel, pending) = (self.is_parallel(), &mut self.inputs);
        let (bound, steps, most_inputs) = if pending.next() == next {
            self.clock.move_to(next);
            (stretch.bound, 1, if parallel { usize::MAX } else { 1 })
        } else {
            (stretch.bound.earlier(pending.next()), stretch.steps, 0)
        };
        let due = core::iter::from_fn(|| (pending.next() == next).then(|| pending.pop())?);
        let inputs = &mut due.take(most_inputs);
        let batch = Batch {
            until_step: self.clock.steps + steps,
            clock: &mut self.clock,
            shared: &mut self.shared,
            bound,
        };
        match &mut self.backend {
            Backend::Composed(engine) => {
                let (model, io) = (&mut self.model, StepIo { inputs, out });
                #[cfg(feature = "alloc")]
                if let Some((watch, run)) = observed {
                    return run(engine, model, parallel, batch, watch, io);
                }
                #[cfg(feature = "parallel")]
                if let Some(run) = self.parallel {
                    return run(engine, model, batch, io);
                }
                engine.classic(model, batch, Unobserved, io);
            }
            #[cfg(feature = "alloc")]
            Backend::Interpreted(interpreter) => {
                if let Some(interpreted) = &self.settings.interpreted {
                    interpreter.run(
                        (interpreted.lens.write)(&mut self.model),
                        batch,
                        observed.map_or(Watch(None), |(watch, _)| watch),
                        &mut inputs.map(PortSet::into_message),
                        &mut |moment, output: Message| out(moment, output.typed()),
                    );
                }
            }
            _ => {}
        }
    }
}

/// At most `steps` steps before `bound`, the first at `next`.
struct Stretch<'a, M: Model> {
    next: Moment,
    bound: Moment,
    steps: u64,
    out: &'a mut dyn FnMut(Moment, M::Output),
}
