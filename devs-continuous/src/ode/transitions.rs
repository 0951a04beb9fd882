//! The functions of `Atomic` for an ODE model. `ode_model!` calls them.
//!
//! The solver is always one step ahead of the clock. The model's next internal event is the earliest of
//! that step's end, a crossing within it, a timer and a sample. A transition:
//!
//! 1. Runs the handlers of the crossings that are due, and then those of the timers or of the input.
//!    Each reads the state from the step. Unless it keeps the trajectory, the rest of the step is dropped.
//! 2. Takes the next step if the last is used up, and looks for crossings in it. After a handler that
//!    has dropped the step, this waits until the outputs have left, since more inputs often follow.
//! 3. Takes a sample if one is due.
//! 4. Schedules the next event, which is now if there are outputs to send.
//!
//! Invariant: samples, and handlers that keep the trajectory, change nothing that step 2 reads.

use super::event::Sequel;
use super::state::Run;
use super::{Cause, Equations, Event, Failure, Ode, State};
use crate::failure::PILE_UP;
use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use devs_core::NEVER;
pub use devs_core::{Atomic, Context, Emit};

/// Finds a model's field `state`.
type Field<M> = fn(&mut M) -> &mut State;

/// `Atomic::init`.
pub fn init<M: Ode>(model: &mut M, field: Field<M>, cx: &mut Context) {
    transition(model, field, cx, |run, model, cx| {
        run.settings.check(run.x.len())?;
        let mut event: Event<'_, '_> = Event {
            cx,
            timers: &mut run.timers,
            sequel: Sequel::Restart,
        };
        model.start(&mut run.x, &mut event);
        let halts: bool = event.sequel == Sequel::Halt;
        run.note_timers();
        run.causes.push(Cause::Start);
        run.restart(model, halts)
    });
}

/// `Atomic::output`.
#[inline]
pub fn output<M: Ode>(model: &M, state: &State, out: &mut impl Emit<M::Output>) {
    if let Some(run) = &state.run {
        for &cause in &run.causes {
            model.outputs(cause, run.now, &run.x, out);
        }
    }
}

/// `Atomic::delta_int`.
#[inline]
pub fn delta_int<M: Ode>(model: &mut M, field: Field<M>, cx: &mut Context) {
    transition(model, field, cx, |run, model, cx| {
        run.causes.clear();
        run.handle_crossings(model, cx)?;
        // One timer a step, so that the engine sees a timer that sets itself for the same instant.
        if run.next_timer <= run.now
            && let Some(key) = run.timers.pop(cx)
        {
            if run.timer_pace.piles_up(run.now) {
                return Err(Failure::Other(format!("timer {key}: {PILE_UP}")));
            }
            run.handle(model, Cause::Timer(key), cx, |model, x, event| {
                model.on_timer(key, x, event)
            })?;
        }
        Ok(())
    });
}

/// `Atomic::delta_ext`.
#[inline]
pub fn delta_ext<M: Ode>(model: &mut M, field: Field<M>, input: M::Input, cx: &mut Context) {
    transition(model, field, cx, |run, model, cx| {
        run.handle_crossings(model, cx)?;
        run.handle(model, Cause::Input, cx, |model, x, event| {
            model.on_input(input, x, event)
        })
    });
}

#[inline]
fn transition<M: Ode>(
    model: &mut M,
    field: Field<M>,
    cx: &mut Context,
    handlers: impl FnOnce(&mut Run, &mut M, &mut Context) -> Result<(), Failure>,
) {
    let taken: Option<Box<Run>> = field(model).run.take();
    let Some(mut run) = taken else {
        return cx.fail("the state was copied during a transition, and holds nothing");
    };
    run.now = cx.now();
    let resumed: Result<(), Failure> = if run.solution.lacks_solver() {
        run.resume(model)
    } else {
        Ok(())
    };
    let handled: Result<(), Failure> = resumed.and_then(|()| handlers(&mut run, model, cx));
    match handled.and_then(|()| run.plan(model)) {
        Ok(next) => cx.schedule_at(next),
        Err(failure) => cx.fail(run.settings.explain(failure)),
    }
    field(model).run = Some(run);
}

impl Run {
    /// Begins the first transition of a copy.
    #[cold]
    fn resume(&mut self, equations: &dyn Equations) -> Result<(), Failure> {
        if self.solution.replay(equations, &self.settings, self.now) {
            return Ok(());
        }
        self.watch.arrive(self.now);
        self.x.copy_from_slice(self.solution.state_at(self.now));
        self.watch.before_handler(equations, self.now, &self.x);
        self.restart(equations, false)
    }

    #[inline]
    fn handle_crossings<M: Ode>(&mut self, model: &mut M, cx: &mut Context) -> Result<(), Failure> {
        self.watch.arrive(self.now);
        if self.watch.due.is_empty() {
            return Ok(());
        }
        // Those that these handlers make due wait for the next step.
        let due: Vec<usize> = core::mem::take(&mut self.watch.due);
        for index in due {
            let gap: f64 = self.watch.fire(index, self.now)?;
            self.handle(model, Cause::Crossing(index), cx, |model, x, event| {
                model.on_crossing(index, x, event)
            })?;
            self.solution.expect_crossing(&self.settings, gap);
        }
        Ok(())
    }

    #[inline]
    fn handle<M: Ode>(
        &mut self,
        model: &mut M,
        cause: Cause,
        cx: &mut Context,
        handler: impl FnOnce(&mut M, &mut [f64], &mut Event),
    ) -> Result<(), Failure> {
        self.x.copy_from_slice(self.solution.state_at(self.now));
        self.watch.before_handler(model, self.now, &self.x);
        let mut event: Event<'_, '_> = Event {
            cx,
            timers: &mut self.timers,
            sequel: Sequel::Restart,
        };
        handler(model, &mut self.x, &mut event);
        let sequel: Sequel = event.sequel;
        self.note_timers();
        self.causes.push(cause);
        if sequel == Sequel::Keep && self.x == self.solution.state_at(self.now) {
            return Ok(());
        }
        self.restart(model, sequel == Sequel::Halt)
    }

    fn restart(&mut self, equations: &dyn Equations, halts: bool) -> Result<(), Failure> {
        if let Some(index) = self.x.iter().position(|value| !value.is_finite()) {
            return Err(Failure::State(index));
        }
        self.solution
            .restart(&self.settings, self.now, &self.x, halts);
        self.watch.restart(equations, self.now, &self.x)
    }

    #[inline]
    fn note_timers(&mut self) {
        self.next_timer = self.timers.iter().next().map_or(NEVER, |(_, time)| time);
    }

    #[inline]
    fn next_sample(&self) -> f64 {
        self.settings
            .period
            .map_or(NEVER, |period| self.samples as f64 * period)
    }

    /// Steps 2 to 4. Gives the time of the next event.
    fn plan(&mut self, equations: &dyn Equations) -> Result<f64, Failure> {
        let now: f64 = self.now;
        let waits: bool = self.solution.is_at_origin() && !self.causes.is_empty();
        if !waits
            && !self.solution.is_halted()
            && (self.watch.is_behind(now) || self.solution.is_at_origin())
        {
            if self.solution.end() <= now {
                self.solution.step(equations, &self.settings)?;
            }
            self.watch.look_ahead(equations, &mut self.solution)?;
        }
        if self.next_sample() <= now {
            self.x.copy_from_slice(self.solution.state_at(now));
            self.causes.push(Cause::Sample);
            self.samples += 1;
        }
        if !self.causes.is_empty() || !self.watch.due.is_empty() {
            return Ok(now);
        }
        let solver: f64 = if self.solution.is_halted() {
            NEVER
        } else {
            self.watch.next()
        };
        Ok(solver.min(self.next_timer).min(self.next_sample()))
    }
}
