use super::solution::Solution;
use super::watch::Watch;
use super::{Cause, Failure};
use crate::failure::is_positive;
use crate::pace::Pace;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;
use devs_core::inspect::{Inspect, Value};
use devs_core::{NEVER, Timers};

/// Below this, rounding is larger than the error that the solver is asked to keep to.
const LEAST_RELATIVE: f64 = 1e-14;

/// The continuous state of an [`Ode`](super::Ode), with its solver and its timers.
///
/// Its settings are given before the run. An invalid one is a fault at the start.
#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "save", serde(transparent))]
pub struct State {
    /// A transition takes it out, so that handlers can borrow the whole model.
    pub(super) run: Option<Box<Run>>,
}

/// How an [`Ode`](super::Ode) is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Method {
    /// Tsitouras's Runge-Kutta pair of orders 5 and 4.
    #[default]
    Explicit,
    /// Backward differentiation of orders 1 to 5, with a dense Jacobian from finite differences.
    Stiff,
}

#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Settings {
    pub(super) method: Method,
    pub(super) relative: f64,
    /// One for each state.
    pub(super) absolute: Vec<f64>,
    pub(super) max_step: f64,
    pub(super) period: Option<f64>,
    /// None, or one for each state.
    names: Vec<String>,
}

#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Run {
    pub(super) settings: Settings,
    pub(super) solution: Solution,
    pub(super) watch: Watch,
    pub(super) timers: Timers<usize>,
    /// The time of the first of them.
    pub(super) next_timer: f64,
    pub(super) timer_pace: Pace,
    /// How many samples have been taken.
    pub(super) samples: u64,
    /// What the next output is for, with its time and state.
    pub(super) causes: Vec<Cause>,
    pub(super) now: f64,
    pub(super) x: Vec<f64>,
}

impl State {
    /// States with these values at time zero, solved by [`Method::Explicit`] with a relative tolerance
    /// of 1e-6 and an absolute one of 1e-9.
    #[must_use]
    pub fn new(initial: impl Into<Vec<f64>>) -> Self {
        let x: Vec<f64> = initial.into();
        let settings: Settings = Settings {
            method: Method::default(),
            relative: 1e-6,
            absolute: vec![1e-9; x.len()],
            max_step: NEVER,
            period: None,
            names: Vec::new(),
        };
        let run: Run = Run {
            settings,
            solution: Solution::new(x.clone()),
            watch: Watch::default(),
            timers: Timers::new(),
            next_timer: NEVER,
            timer_pace: Pace::default(),
            samples: 0,
            causes: Vec::new(),
            now: 0.0,
            x,
        };
        Self {
            run: Some(Box::new(run)),
        }
    }

    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        if let Some(run) = &mut self.run {
            change(&mut run.settings);
        }
        self
    }

    /// Chooses the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        self.with(|settings| settings.method = method)
    }

    /// Keeps each step's error in a state `x` to about `relative · |x| + absolute`.
    #[must_use]
    pub fn tolerances(self, relative: f64, absolute: f64) -> Self {
        self.with(|settings| {
            settings.relative = relative;
            settings.absolute.fill(absolute);
        })
    }

    /// Gives each state an absolute tolerance of its own, where their sizes differ widely.
    #[must_use]
    pub fn absolute_tolerances(self, absolute: impl Into<Vec<f64>>) -> Self {
        self.with(|settings| settings.absolute = absolute.into())
    }

    /// Limits the solver's steps, so that it cannot pass over a short pulse or two crossings.
    #[must_use]
    pub fn max_step(self, max_step: f64) -> Self {
        self.with(|settings| settings.max_step = max_step)
    }

    /// Has [`Ode::outputs`](super::Ode::outputs) called at time 0 and at each multiple of `period`. The
    /// solver's steps stay as they are.
    #[must_use]
    pub fn sample_every(self, period: f64) -> Self {
        self.with(|settings| settings.period = Some(period))
    }

    /// Names the states for traces, reports and faults, in place of `x0`, `x1` and so on.
    #[must_use]
    pub fn names(self, names: impl IntoIterator<Item: ToString>) -> Self {
        self.with(|settings| {
            settings.names = names.into_iter().map(|name| name.to_string()).collect()
        })
    }

    /// The states at `time`, which is the simulation's present time.
    ///
    /// # Panics
    /// In the model's own equations and handlers, which get the states as `x`.
    #[must_use]
    pub fn values_at(&self, time: f64) -> Vec<f64> {
        let run: &Run = self
            .run
            .as_ref()
            .expect("an ODE model's functions read its states from `x`");
        run.solution.values_at(time)
    }
}

impl Settings {
    pub(super) fn check(&self, states: usize) -> Result<(), Failure> {
        let (tolerances, names): (usize, usize) = (self.absolute.len(), self.names.len());
        Err(Failure::Other(if states == 0 {
            "an ODE needs at least one state".into()
        } else if tolerances != states {
            format!("there are {states} states, but {tolerances} absolute tolerances")
        } else if names != states && names != 0 {
            format!("there are {states} states, but {names} names")
        } else if !(LEAST_RELATIVE..1.0).contains(&self.relative) {
            format!("the relative tolerance must be from {LEAST_RELATIVE:e} to below 1")
        } else if !self.absolute.iter().copied().all(is_positive) {
            "an absolute tolerance must be finite and above 0".into()
        } else if self.max_step.is_nan() || self.max_step <= 0.0 {
            "`max_step` must be above 0".into()
        } else if !self.period.is_none_or(is_positive) {
            "the sampling period must be finite and above 0".into()
        } else {
            return Ok(());
        }))
    }

    fn name(&self, index: usize) -> String {
        self.names
            .get(index)
            .cloned()
            .unwrap_or_else(|| format!("x{index}"))
    }

    /// The reason for a fault.
    pub(super) fn explain(&self, failure: Failure) -> String {
        match failure {
            Failure::State(index) => format!("the state `{}` is not finite", self.name(index)),
            Failure::Derivative(index) => {
                format!("the derivative of `{}` is not finite", self.name(index))
            }
            Failure::Other(reason) => reason,
        }
    }
}

/// A record of the states, each as its polynomial over the solver's step.
impl Inspect for State {
    fn inspect(&self) -> Value {
        let Some(run) = &self.run else {
            return Value::Null;
        };
        let (since, polynomials): (f64, Vec<Vec<f64>>) = run.solution.polynomials();
        let field = |(index, terms): (usize, &Vec<f64>)| {
            (
                run.settings.name(index).into(),
                Value::polynomial(since, terms),
            )
        };
        Value::Record(polynomials.iter().enumerate().map(field).collect())
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.inspect(), f)
    }
}
