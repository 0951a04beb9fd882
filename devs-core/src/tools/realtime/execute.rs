//! The runner's loop: find what comes next, sleep until it is due, and have the engine make it.

use super::arrival::Stamper;
use super::control::Control;
use super::intake::Outlook;
use super::{Clock, Error, Runner};
use crate::Run;
#[cfg(feature = "std")]
use crate::kernel::model::PortSet;
use crate::kernel::model::{Moment, Time};
use crate::simulation::{Limits, Model, Simulation, Stepper, Stop};
use core::time::Duration;

pub(super) type Poll<'a, M> = Option<&'a mut dyn FnMut() -> Option<<M as crate::Declared>::Input>>;

/// A run in progress.
pub(super) struct Job<'a, 'p, M: Model> {
    pub(super) run: &'a mut dyn Stepper<M>,
    pub(super) poll: Poll<'p, M>,
    until: Moment,
    last_step: u64,
    /// The clock's reading at which the budget is spent.
    spent: Option<Duration>,
}

impl<M: Model, C: Clock> Runner<M, C> {
    /// Executes `run` with all its limits, its receiver of outputs and its observer.
    ///
    /// A run with a stop time lasts until then, even if no event is left. One without ends when
    /// the model is idle and no input can come. Its budget is measured on the runner's clock.
    ///
    /// # Errors
    /// If the model breaks a rule, the run falls too far behind, or a file fails.
    pub fn execute(
        &mut self,
        mut run: Run<'_, M, impl FnMut(&M) -> bool, impl FnMut(M::Time, M::Output)>,
    ) -> Result<Stop, Error> {
        self.supervise(&mut run, None)
    }

    /// Like [`execute`](Self::execute), and asks `poll` for live inputs whenever the runner is
    /// awake. This is how a run without `std` gets them, say from a queue that an interrupt fills.
    ///
    /// # Errors
    /// As for `execute`.
    pub fn execute_polling(
        &mut self,
        mut run: Run<'_, M, impl FnMut(&M) -> bool, impl FnMut(M::Time, M::Output)>,
        mut poll: impl FnMut() -> Option<M::Input>,
    ) -> Result<Stop, Error> {
        self.supervise(&mut run, Some(&mut poll))
    }

    fn supervise(&mut self, run: &mut dyn Stepper<M>, poll: Poll<'_, M>) -> Result<Stop, Error> {
        self.check(poll.is_some())?;
        let (limits, simulation) = (run.limits()?, run.simulation());
        simulation.start()?;
        let last_step = simulation.steps().saturating_add(limits.steps);
        // Time that the simulation has run without this runner takes none of the clock's.
        self.pace.origin += simulation.now().as_f64() - self.left_at;
        let now = self.clock.now();
        self.control.with(|control| control.start(now));
        let spent = limits.budget.and_then(|budget| now.checked_add(budget));
        let mut job = Job {
            run,
            poll,
            until: limits.until,
            last_step,
            spent,
        };
        let stop = self.work(&mut job);
        let now = job.run.simulation().now().as_f64();
        self.left_at = now;
        #[cfg(feature = "std")]
        self.outside.deadlines.judge(if stop == Ok(Stop::Idle) {
            f64::INFINITY
        } else {
            now
        });
        stop
    }

    fn check(&self, polls: bool) -> Result<(), Error> {
        let scale = self.pace.scale;
        if !(scale > 0.0 && scale.is_finite()) {
            return Err(Error::usage(format_args!(
                "the scale must be a positive number, not {scale}"
            )));
        }
        #[cfg(feature = "std")]
        let polls = polls || self.outside.has_handles;
        if polls && !self.paced {
            return Err(Error::usage(
                "live inputs need real time: make the runner with `Runner::new`",
            ));
        }
        Ok(())
    }

    fn work(&mut self, job: &mut Job<'_, '_, M>) -> Result<Stop, Error> {
        // A condition or a step limit that holds already must not wait for the first event.
        let first = job.run.part(
            Limits {
                until: job.until,
                steps: 0,
                budget: None,
            },
            false,
            &mut |_, _| {},
        )?;
        if first == Stop::Condition || job.run.simulation().steps() == job.last_step {
            return Ok(first);
        }
        loop {
            let stop = if self.paced {
                self.real_turn(job)?
            } else {
                self.virtual_turn(job)?
            };
            if let Some(stop) = stop {
                return Ok(stop);
            }
        }
    }

    /// Takes the next instant's inputs, or else makes the steps before it.
    fn virtual_turn(&mut self, job: &mut Job<'_, '_, M>) -> Result<Option<Stop>, Error> {
        let stamper = Stamper::new(self.pace, job.run.simulation());
        let outlook = self.look(job, stamper)?;
        let input = outlook.first.moment;
        if outlook.open {
            if self.is_spent(job) {
                return Ok(Some(Stop::Budget));
            }
            self.clock.sleep_until(job.spent);
            Ok(None)
        } else if input >= job.until.inclusive() {
            self.steps(job, job.until, true).map(Some)
        } else if input <= next_step(job.run.simulation())? {
            self.deliver(job, stamper, input).map(|()| None)
        } else {
            self.steps_through(job, Moment(input.0 - 1))
        }
    }

    /// Sleeps, or makes the steps of one instant.
    fn real_turn(&mut self, job: &mut Job<'_, '_, M>) -> Result<Option<Stop>, Error> {
        // Read before the queues, so that whatever was sent by now is seen in them.
        let (control, now) = self.control.with(|control| (*control, self.clock.now()));
        let running = control.running(now);
        let stamper = Stamper::new(self.pace, job.run.simulation());
        let outlook = self.look(job, stamper)?;
        let next = outlook
            .first
            .min(stamper.at::<M::Time>(next_step(job.run.simulation())?));
        if let Some(stop) = self.interruption(job, control, outlook) {
            let reached = self.pace.moment::<M::Time>(running).earlier(job.until);
            if reached < next.moment {
                self.steps(job, reached, true)?;
            }
            return Ok(Some(stop));
        }
        let ends = next.moment >= job.until.inclusive();
        let due = if ends {
            self.pace.due::<M::Time>(job.until)
        } else {
            next.due
        };
        if control.paused {
            self.clock.sleep_until(job.spent);
        } else if ends && job.until == Moment::NEVER && !outlook.open {
            return Ok(Some(Stop::Idle));
        } else if running < due {
            let wake = now
                .checked_add(due - running)
                .filter(|_| due < Duration::MAX);
            self.clock
                .sleep_until(wake.into_iter().chain(job.spent).min());
        } else if ends {
            return self.steps(job, job.until, true).map(Some);
        } else {
            if stamper.is_fresh(next.moment) {
                self.note_lag(next.moment, running - due)?;
            }
            self.deliver(job, stamper, next.moment)?;
            return self.steps_through(job, next.moment);
        }
        Ok(None)
    }

    /// A reason to return that has nothing to do with the model.
    fn interruption(
        &self,
        job: &Job<'_, '_, M>,
        control: Control,
        outlook: Outlook,
    ) -> Option<Stop> {
        let waits = |asked| {
            outlook.oldest.is_some_and(|sent| sent <= asked)
                || (outlook.scripted && control.after_script)
        };
        if control
            .stop
            .is_some_and(|asked| control.paused || !waits(asked))
        {
            self.control
                .with(|control| (control.stop, control.after_script) = (None, false));
            Some(Stop::Requested)
        } else if control.paused && control.senders == 0 {
            Some(Stop::Paused)
        } else {
            self.is_spent(job).then_some(Stop::Budget)
        }
    }

    fn is_spent(&self, job: &Job<'_, '_, M>) -> bool {
        job.spent.is_some_and(|spent| self.clock.now() >= spent)
    }

    fn note_lag(&mut self, moment: Moment, lag: Duration) -> Result<(), Error> {
        self.lateness.record(lag.as_secs_f64());
        if lag > self.max_lag {
            return Err(Error::Behind {
                time: M::Time::from_moment(moment).as_f64(),
                lag,
            });
        }
        Ok(())
    }

    /// Makes the steps up to `moment`, and says so if one of the run's own limits is reached.
    fn steps_through(
        &mut self,
        job: &mut Job<'_, '_, M>,
        moment: Moment,
    ) -> Result<Option<Stop>, Error> {
        let stop = self.steps(job, moment, false)?;
        Ok(Some(stop).filter(|&stop| stop != Stop::Idle))
    }

    fn steps(
        &mut self,
        job: &mut Job<'_, '_, M>,
        until: Moment,
        moves_clock: bool,
    ) -> Result<Stop, Error> {
        let steps = job.last_step - job.run.simulation().steps();
        // In real time a step that is due begins even on a spent budget, as its lag is counted.
        let least = Duration::from_millis(self.paced.into());
        let budget = job
            .spent
            .map(|spent| spent.saturating_sub(self.clock.now()).max(least));
        #[cfg(feature = "std")]
        let tap = &mut |moment, output: &M::Output| self.answer(moment, output);
        #[cfg(not(feature = "std"))]
        let tap = &mut |_, _: &M::Output| {};
        Ok(job.run.part(
            Limits {
                until,
                steps,
                budget,
            },
            moves_clock,
            tap,
        )?)
    }

    #[cfg(feature = "std")]
    fn answer(&mut self, moment: Moment, output: &M::Output) {
        if self.outside.deadlines.awaits_answers() {
            let mut time = M::Time::from_moment(moment).as_f64();
            if self.paced {
                time = time.max(self.pace.units(self.running()));
            }
            self.outside.deadlines.answer(output.parts().0, time);
        }
    }
}

fn next_step<M: Model>(simulation: &mut Simulation<M>) -> Result<Moment, Error> {
    Ok(simulation
        .next_time()?
        .after(Moment::ZERO)
        .unwrap_or(Moment::NEVER))
}
