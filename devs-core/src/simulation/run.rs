use super::drive::Order;
use super::stepper::{Limits, Stepper, Tap};
use super::{Model, Simulation};
#[cfg(feature = "alloc")]
use crate::engine::observe::{Filter, Observer};
use crate::kernel::model::{Declared, Fault, Time};

/// Why a run stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The clock reached the time given.
    Time,
    /// No event is left, and no finite time was given.
    Idle,
    /// It made the number of steps given.
    Steps,
    /// The condition holds.
    Condition,
    /// Its wall-clock budget is spent.
    Budget,
    /// A handle of a real-time runner asked for it.
    Requested,
    /// A real-time runner is paused, and has no handle that could resume it.
    Paused,
}

/// A run that is being prepared. It stops at the first of its limits that is reached.
///
/// ```
/// use devs_core::prelude::*;
///
/// #[atomic(outputs(count: u32))]
/// struct Counter { count: u32 }
///
/// impl Atomic for Counter {
///     fn ta(&self) -> f64 { 1.5 }
///     fn output(&self, out: &mut impl Emit<CounterOut>) { out.emit(CounterOut::Count(self.count)) }
///     fn delta_int(&mut self, _: &mut Context) { self.count += 1 }
/// }
///
/// let mut sim = Simulation::new(Counter { count: 0 });
/// let mut heard = Vec::new();
/// let stop = sim
///     .run()
///     .until(100.0)
///     .stop_when(|counter| counter.count == 2)
///     .on_output(|time, CounterOut::Count(count)| heard.push((time, count)))
///     .execute()?;
/// assert_eq!((stop, heard), (Stop::Condition, vec![(1.5, 0), (3.0, 1)]));
/// # Ok::<(), Fault>(())
/// ```
#[must_use = "nothing runs until `execute` is called"]
pub struct Run<
    'a,
    M: Model,
    C = fn(&M) -> bool,
    O = fn(<M as Declared>::Time, <M as Declared>::Output),
> {
    simulation: &'a mut Simulation<M>,
    order: Order<'a, M>,
    condition: Option<C>,
    out: O,
}

impl<'a, M: Model> Run<'a, M> {
    pub(super) fn new(simulation: &'a mut Simulation<M>) -> Self {
        let order = Order {
            until: M::Time::NEVER,
            moves_clock: true,
            steps: u64::MAX,
            #[cfg(feature = "std")]
            budget: None,
            #[cfg(feature = "alloc")]
            observation: None,
            #[cfg(not(feature = "alloc"))]
            observation: core::marker::PhantomData,
        };
        Self {
            simulation,
            order,
            condition: None,
            out: |_, _| {},
        }
    }
}

impl<'a, M: Model, C: FnMut(&M) -> bool, O: FnMut(M::Time, M::Output)> Run<'a, M, C, O> {
    /// Makes no step after `time`, and leaves the clock there if this limit stops the run.
    pub fn until(mut self, time: M::Time) -> Self {
        self.order.until = time;
        self
    }

    /// Makes at most so many steps.
    pub fn steps(mut self, steps: u64) -> Self {
        self.order.steps = steps;
        self
    }

    /// Stops after about this much wall-clock time, between two steps.
    #[cfg(feature = "std")]
    pub fn budget(mut self, budget: core::time::Duration) -> Self {
        self.order.budget = Some(budget);
        self
    }

    /// Stops as soon as `condition` holds. It is asked before the first step and after each one.
    pub fn stop_when<F: FnMut(&M) -> bool>(self, condition: F) -> Run<'a, M, F, O> {
        Run {
            simulation: self.simulation,
            order: self.order,
            condition: Some(condition),
            out: self.out,
        }
    }

    /// Gives `out` each output of the top model with its time. Without this they are dropped, like
    /// messages on any uncoupled port.
    pub fn on_output<F: FnMut(M::Time, M::Output)>(self, out: F) -> Run<'a, M, C, F> {
        Run {
            simulation: self.simulation,
            order: self.order,
            condition: self.condition,
            out,
        }
    }

    /// Gives `observer` the records that pass `filter`. A step that faults gives none.
    #[cfg(feature = "alloc")]
    pub fn observe(mut self, filter: &'a Filter, observer: &'a mut dyn Observer) -> Self {
        self.order.observation = Some(super::drive::Observation::new(filter, observer));
        self
    }

    /// Runs, and says which limit was reached.
    ///
    /// # Errors
    /// If the model breaks a rule or the observer fails.
    pub fn execute(mut self) -> Result<Stop, Fault> {
        let condition = self.condition.as_mut().map(|condition| condition as _);
        let out = &mut |moment, output| (self.out)(M::Time::from_moment(moment), output);
        self.simulation.drive(self.order, condition, out)
    }
}

impl<M: Model, C: FnMut(&M) -> bool, O: FnMut(M::Time, M::Output)> Stepper<M> for Run<'_, M, C, O> {
    fn simulation(&mut self) -> &mut Simulation<M> {
        self.simulation
    }

    fn limits(&self) -> Result<Limits, Fault> {
        Ok(Limits {
            until: self.simulation.stop_moment(self.order.until)?,
            steps: self.order.steps,
            #[cfg(feature = "std")]
            budget: self.order.budget,
            #[cfg(not(feature = "std"))]
            budget: None,
        })
    }

    fn part(&mut self, part: Limits, moves_clock: bool, tap: Tap<'_, M>) -> Result<Stop, Fault> {
        let order = Order {
            until: M::Time::from_moment(part.until),
            moves_clock,
            steps: part.steps,
            #[cfg(feature = "std")]
            budget: part.budget,
            #[cfg(feature = "alloc")]
            observation: (self.order.observation.as_mut()).map(super::drive::Observation::lend),
            #[cfg(not(feature = "alloc"))]
            observation: core::marker::PhantomData,
        };
        let condition = self.condition.as_mut().map(|condition| condition as _);
        self.simulation
            .drive(order, condition, &mut |moment, output| {
                tap(moment, &output);
                (self.out)(M::Time::from_moment(moment), output);
            })
    }
}
