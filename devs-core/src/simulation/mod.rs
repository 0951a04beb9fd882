//! The third floor. Running a model: its settings, its engine, and control over how far it runs.

#[cfg(feature = "alloc")]
mod audit;
mod backend;
mod composed;
mod drive;
#[cfg(feature = "alloc")]
pub mod equivalence;
#[cfg(feature = "parallel")]
mod formalism;
mod guard;
#[cfg(feature = "alloc")]
mod layout;
#[cfg(feature = "alloc")]
mod lazy_drop;
#[cfg(feature = "alloc")]
pub mod network;
mod pending;
#[cfg(feature = "alloc")]
mod read;
#[cfg(feature = "alloc")]
pub mod regroup;
mod run;
#[cfg(feature = "std")]
mod sample;
#[cfg(feature = "save")]
pub mod save;
#[cfg(feature = "alloc")]
mod settings;
mod stepper;
#[cfg(feature = "alloc")]
mod suspend;
mod unwinding;
#[cfg(feature = "alloc")]
mod warning;

#[cfg(feature = "cli")]
pub(crate) use composed::ComposedEngine;
pub use composed::Model;
#[cfg(feature = "alloc")]
pub(crate) use composed::Uncomposed;
#[cfg(feature = "parallel")]
pub use formalism::Formalism;
pub use run::{Run, Stop};
#[cfg(feature = "alloc")]
pub use settings::Engine;
pub(crate) use stepper::{Limits, Stepper};
#[cfg(feature = "alloc")]
pub use warning::{Warning, WarningKind};

use crate::engine::protocol::Clock;
use crate::kernel::model::{Fault, FaultKind, Moment, Shared, Text, Time};
use backend::Backend;
use core::cell::Cell;
use core::marker::PhantomData;
use guard::Guard;
use pending::Pending;

/// A model with an engine and a clock.
///
/// By default it runs composed, under Classic DEVS, with seed 0. Nothing happens before the first
/// run or [`start`](Self::start). After a [`Fault`] the model can still be read, and every
/// further run returns the same fault. A panic that was caught counts as one.
pub struct Simulation<M: Model> {
    pub(crate) model: M,
    pub(crate) clock: Clock,
    pub(crate) shared: Shared,
    pub(crate) inputs: Pending<M::Input>,
    pub(crate) backend: Backend<M>,
    pub(crate) guard: Guard,
    /// The composed loop for Parallel DEVS, if that is the formalism.
    #[cfg(feature = "parallel")]
    parallel: Option<formalism::ParallelLoop<M>>,
    #[cfg(feature = "alloc")]
    pub(crate) settings: settings::Settings<M>,
    #[cfg(feature = "alloc")]
    caches: read::Caches,
    /// A feature must not take a trait away, and with `alloc` this type is not `Sync`.
    unshared: PhantomData<Cell<()>>,
}

impl<M: Model> Simulation<M> {
    /// A simulation of `model` at time zero.
    pub fn new(model: M) -> Self {
        Self {
            model,
            clock: Clock::START,
            shared: Shared::new::<M::Time>(),
            inputs: Pending::default(),
            backend: Backend::Fresh,
            guard: Guard::default(),
            #[cfg(feature = "parallel")]
            parallel: None,
            #[cfg(feature = "alloc")]
            settings: settings::Settings::new(),
            #[cfg(feature = "alloc")]
            caches: read::Caches::default(),
            unshared: PhantomData,
        }
    }

    /// Sets the seed, from which every component's random stream is derived.
    ///
    /// On a run that has begun, it gives new streams, even with the same seed, which is how clones of
    /// a warmed-up run branch. That needs the feature `alloc`.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.shared.seed = seed;
        #[cfg(feature = "alloc")]
        self.reseed();
        self
    }

    /// Sets the replication number, which gives other streams for the same [`seed`](Self::seed).
    #[must_use]
    pub fn replication(mut self, replication: u64) -> Self {
        self.shared.replication = replication;
        #[cfg(feature = "alloc")]
        self.reseed();
        self
    }

    /// Sets how many steps one instant may have before the run ends as a zero-delay loop. The
    /// default is ten million, or ten for each atomic model where that is more; the least is one.
    #[must_use]
    pub fn zero_delay_limit(mut self, steps: u64) -> Self {
        self.guard.limit = Some(steps.max(1));
        self
    }

    /// The model. After any engine's run its results are in its own fields.
    pub fn model(&self) -> &M {
        &self.model
    }

    /// Ends the simulation and gives the model back.
    pub fn into_model(self) -> M {
        self.model
    }

    /// The clock.
    pub fn now(&self) -> M::Time {
        M::Time::from_moment(self.clock.now)
    }

    /// The number of steps made so far.
    pub fn steps(&self) -> u64 {
        self.clock.steps
    }

    /// The time of the next step, be it an internal event or an input; `NEVER` if there is none.
    ///
    /// # Errors
    /// The fault that ended the run, or that starting it raises.
    pub fn next_time(&mut self) -> Result<M::Time, Fault> {
        self.start()?;
        let next = self.backend.next().earlier(self.inputs.next());
        Ok(M::Time::from_moment(next.earlier(Moment::NEVER)))
    }

    /// Schedules an input to the top model. Inputs for one instant keep the order given.
    ///
    /// Under Classic DEVS it is a step of its own, before the internal events of `time`. Under
    /// Parallel DEVS it joins the first step of `time`.
    ///
    /// # Errors
    /// If `time` has passed or is not finite. Without an allocator, also if eight inputs are
    /// already waiting. The run can go on in either case.
    pub fn input(&mut self, time: M::Time, input: M::Input) -> Result<(), Fault> {
        let moment = time.after(Moment::ZERO);
        let at = time.as_f64();
        if at < 0.0 || moment.is_some_and(|moment| moment < self.clock.now) {
            let kind = FaultKind::InputInPast { at };
            return Err(self.shared.error(&"", self.clock.now, kind));
        }
        let Some(moment) = moment.filter(|&moment| moment < Moment::NEVER) else {
            return Err(self.misuse(format_args!("an input needs a finite time, not {time}")));
        };
        #[cfg(feature = "alloc")]
        self.check_port(&input)?;
        let pushed = self.inputs.push(moment, input);
        pushed.map_err(|reason| self.misuse(reason))
    }

    /// Makes one step, unless the model is idle.
    ///
    /// # Errors
    /// If the model breaks a rule.
    pub fn step(&mut self) -> Result<Stop, Fault> {
        self.run().steps(1).execute()
    }

    /// Makes every step at or before `time` and leaves the clock there. With `NEVER` it runs until
    /// the model is idle, and leaves the clock at the last event.
    ///
    /// # Errors
    /// If the model breaks a rule.
    pub fn run_until(&mut self, time: M::Time) -> Result<Stop, Fault> {
        self.run().until(time).execute()
    }

    /// Prepares a run with any mix of limits, a receiver for the top model's outputs, and an
    /// observer. Without a limit it goes on until the model is idle.
    pub fn run(&mut self) -> Run<'_, M> {
        Run::new(self)
    }

    pub(crate) fn misuse(&self, reason: impl core::fmt::Display) -> Fault {
        let reason = Text::of(reason);
        (self.shared).error(&"", self.clock.now, FaultKind::Usage { reason })
    }
}

impl<M: Model> core::fmt::Debug for Simulation<M> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Simulation")
            .field("now", &self.now())
            .field("steps", &self.steps())
            .finish_non_exhaustive()
    }
}
