//! The solution from the last event on, in a form that can be cloned and saved.
//!
//! diffsol's solvers can be neither. So a copy keeps where the solver started, how many steps it has
//! taken, and the last step's polynomials. At its next transition it takes those steps again. If they
//! end elsewhere, as after a change to the model's fields, it starts anew from the polynomials.

use super::solver::Solver;
use super::state::Settings;
use super::{Equations, Failure, Method};
use alloc::vec::Vec;
use devs_core::NEVER;

/// The solver starts again after so many steps, which bounds the work of a copy.
const MOST_STEPS: u32 = 4096;
/// Steps double for ever once nothing moves. From this time on the state is held.
const END_OF_TIME: f64 = 1e100;

#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Solution {
    /// Where the solver starts.
    origin: f64,
    initial: Vec<f64>,
    /// Its first step, if that is known, and a bound on it.
    first_step: (Option<f64>, f64),
    is_halted: bool,
    /// The steps since the origin. While there are none, the state is `initial`.
    steps: u32,
    /// Where the last of them began and ended.
    span: (f64, f64),
    last_step: LastStep,
}

#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "save",
    serde(from = "Vec<Vec<f64>>", into = "Vec<Vec<f64>>")
)]
enum LastStep {
    Live(Solver),
    Copied(Vec<Vec<f64>>),
}

impl LastStep {
    fn polynomials(&self) -> Vec<Vec<f64>> {
        match self {
            Self::Live(solver) => solver.polynomials(),
            Self::Copied(polynomials) => polynomials.clone(),
        }
    }
}

impl Clone for LastStep {
    fn clone(&self) -> Self {
        Self::Copied(self.polynomials())
    }
}

impl From<Vec<Vec<f64>>> for LastStep {
    fn from(polynomials: Vec<Vec<f64>>) -> Self {
        Self::Copied(polynomials)
    }
}

impl From<LastStep> for Vec<Vec<f64>> {
    fn from(step: LastStep) -> Self {
        step.polynomials()
    }
}

impl Solution {
    pub(super) fn new(initial: Vec<f64>) -> Self {
        Self {
            origin: 0.0,
            initial,
            first_step: (None, NEVER),
            is_halted: false,
            steps: 0,
            span: (0.0, 0.0),
            last_step: LastStep::Copied(Vec::new()),
        }
    }

    /// Whether the solver has yet to take its first step from the origin.
    #[inline]
    pub(super) fn is_at_origin(&self) -> bool {
        self.steps == 0
    }

    #[inline]
    pub(super) fn is_halted(&self) -> bool {
        self.is_halted
    }

    /// The time up to which the state is known.
    #[inline]
    pub(super) fn end(&self) -> f64 {
        self.span.1
    }

    /// Whether this is a copy, which must [`replay`](Self::replay) before it goes on.
    #[inline]
    pub(super) fn lacks_solver(&self) -> bool {
        self.steps > 0 && matches!(self.last_step, LastStep::Copied(_))
    }

    /// Gives a copy its solver back, and says whether it could. If not, `now` is the new origin.
    pub(super) fn replay(
        &mut self,
        equations: &dyn Equations,
        settings: &Settings,
        now: f64,
    ) -> bool {
        let replayed = || -> Result<Solver, Failure> {
            let mut solver: Solver = Solver::new(settings)?;
            solver.start(equations, (self.origin, &self.initial), self.first_step)?;
            let end: f64 = (0..self.steps).try_fold(0.0, |_, _| solver.step(equations))?;
            let is_same: bool =
                end == self.span.1 && solver.polynomials() == self.last_step.polynomials();
            is_same
                .then_some(solver)
                .ok_or(Failure::Other("the steps differ".into()))
        };
        match replayed() {
            Ok(solver) => self.last_step = LastStep::Live(solver),
            Err(_) => {
                *self = Self {
                    origin: now,
                    span: (now, now),
                    ..Self::new(self.values_at(now))
                };
            }
        }
        self.steps > 0
    }

    /// The state at a `time` within the last step, during a transition.
    #[inline]
    pub(super) fn state_at(&mut self, time: f64) -> &[f64] {
        match &mut self.last_step {
            LastStep::Live(solver) if self.steps > 0 && time > self.origin => solver.state_at(time),
            _ => &self.initial,
        }
    }

    /// Makes `x` at `now` the origin.
    pub(super) fn restart(&mut self, settings: &Settings, now: f64, x: &[f64], halts: bool) {
        if now > self.origin {
            // The explicit method goes on with its step. Frequent events would double that for ever.
            let cap: f64 = (2.0 * (now - self.origin)).max(self.first_step.0.unwrap_or(0.0));
            let step: Option<f64> = match (&self.last_step, settings.method) {
                (LastStep::Live(solver), Method::Explicit) if self.steps > 0 => {
                    Some(solver.next_step().min(cap))
                }
                _ => None,
            };
            self.first_step = (step, NEVER);
        }
        self.initial.copy_from_slice(x);
        (self.origin, self.span, self.steps, self.is_halted) = (now, (now, now), 0, halts);
    }

    /// Keeps the first step so short that it shows an excursion like one that has just lasted `gap`.
    pub(super) fn expect_crossing(&mut self, settings: &Settings, gap: f64) {
        if self.steps == 0 && gap > 0.0 {
            // The stiff method starts with straight lines.
            let share: f64 = if settings.method == Method::Stiff {
                1e-3
            } else {
                1.0
            };
            self.first_step.1 = self.first_step.1.min(share * gap);
        }
    }

    /// Takes the next step, or halts at the end of time.
    #[inline]
    pub(super) fn step(
        &mut self,
        equations: &dyn Equations,
        settings: &Settings,
    ) -> Result<(), Failure> {
        let now: f64 = self.end();
        if self.steps >= MOST_STEPS || now > END_OF_TIME {
            let x: Vec<f64> = self.state_at(now).to_vec();
            self.restart(settings, now, &x, now > END_OF_TIME);
            if self.is_halted {
                return Ok(());
            }
        }
        if let LastStep::Copied(_) = self.last_step {
            self.last_step = LastStep::Live(Solver::new(settings)?);
        }
        if let LastStep::Live(solver) = &mut self.last_step {
            if self.steps == 0 {
                solver.start(equations, (self.origin, &self.initial), self.first_step)?;
            }
            self.span = (now, solver.step(equations)?);
            self.steps += 1;
        }
        Ok(())
    }

    /// A time, and each state as a polynomial in the time since then. A copy gives the same bits.
    pub(super) fn polynomials(&self) -> (f64, Vec<Vec<f64>>) {
        if self.steps == 0 {
            return (
                self.origin,
                self.initial
                    .iter()
                    .map(|&value| alloc::vec![value])
                    .collect(),
            );
        }
        let (start, end): (f64, f64) = self.span;
        let mut polynomials: Vec<Vec<f64>> = self.last_step.polynomials();
        for terms in &mut polynomials {
            for power in 1..terms.len() {
                terms[power..]
                    .iter_mut()
                    .for_each(|term| *term /= end - start);
            }
        }
        (start, polynomials)
    }

    /// The state at `time`, from the polynomials.
    pub(super) fn values_at(&self, time: f64) -> Vec<f64> {
        let (since, polynomials): (f64, Vec<Vec<f64>>) = self.polynomials();
        let value = |terms: &Vec<f64>| {
            terms
                .iter()
                .rev()
                .copied()
                .reduce(|sum, term| sum * (time - since) + term)
        };
        polynomials.iter().filter_map(value).collect()
    }
}
