//! diffsol's two methods behind one face: start somewhere, take a step, and read within that step.
//!
//! Invariant: the steps after [`Solver::start`] depend on its arguments and the equations alone, and
//! not on what the solver did before.

use super::glue::{Matrix, StandIn, Vector, lend};
use super::state::Settings;
use super::{Equations, Failure, Method};
use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use diffsol::ode_solver::state::StateCommon;
use diffsol::{
    Bdf, BdfState, DiffsolError, ExplicitRk, NalgebraContext, NalgebraLU, OdeBuilder,
    OdeSolverMethod, OdeSolverProblem, OdeSolverState, RkState, StateRef, Vector as _,
};

/// A first step spans at least so many roundings of the clock.
const LEAST_FIRST_STEP: f64 = 256.0 * f64::EPSILON;
/// A step that fails is at least halved, so this many reach any size.
const MOST_REJECTIONS: usize = 2100;

type Problem = OdeSolverProblem<StandIn>;

enum Stepper<'a> {
    Unstarted,
    Explicit(Box<ExplicitRk<'a, StandIn>>),
    Stiff(Box<Bdf<'a, StandIn, NalgebraLU<f64>>>),
}

self_cell::self_cell!(
    struct Cell {
        owner: Problem,
        #[not_covariant]
        dependent: Stepper,
    }
);

pub(super) struct Solver {
    cell: Cell,
    method: Method,
    max_step: f64,
    /// Where the last step began and ended.
    span: (f64, f64),
    scratch: Vector,
}

impl From<DiffsolError> for Failure {
    fn from(error: DiffsolError) -> Self {
        match error {
            DiffsolError::OdeSolverError(error) => {
                Self::Other(format!("the solver gave up: {error}"))
            }
            error => Self::Other(format!("the solver gave up: {error}")),
        }
    }
}

fn first_not_finite(values: &[f64]) -> Option<usize> {
    values.iter().position(|value| !value.is_finite())
}

fn zeros(len: usize) -> Vector {
    Vector::zeros(len, NalgebraContext::default())
}

/// A state of diffsol's that has room for `len` values.
fn blank<S: OdeSolverState<Vector>>(len: usize) -> S {
    let [g, dg, s, ds, sg, dsg]: [Vector; 6] = [0; 6].map(zeros);
    S::new_from_common(StateCommon {
        y: zeros(len),
        dy: zeros(len),
        g,
        dg,
        s,
        ds,
        sg,
        dsg,
        t: 0.0,
        h: 1.0,
    })
}

impl Stepper<'_> {
    #[inline]
    fn state(&self) -> StateRef<'_, Vector> {
        match self {
            Self::Explicit(solver) => solver.state(),
            Self::Stiff(solver) => solver.state(),
            Self::Unstarted => unreachable!("a solver is started before it is used"),
        }
    }

    /// Gives NaN for a `time` outside the last step.
    #[inline]
    fn interpolate(&self, time: f64, x: &mut Vector) {
        let result: Result<(), DiffsolError> = match self {
            Self::Explicit(solver) => solver.interpolate_inplace(time, x),
            Self::Stiff(solver) => solver.interpolate_inplace(time, x),
            Self::Unstarted => return x.fill(f64::NAN),
        };
        if result.is_err() {
            x.fill(f64::NAN);
        }
    }
}

impl Solver {
    pub(super) fn new(settings: &Settings) -> Result<Self, Failure> {
        let scales: Vec<f64> = settings
            .absolute
            .iter()
            .map(|absolute| absolute / settings.relative)
            .collect();
        let mut problem: Problem = OdeBuilder::<Matrix>::new()
            .rtol(settings.relative)
            .atol(settings.absolute.iter().copied())
            .build_from_eqn(StandIn::new(scales))?;
        problem.ode_options.max_number_timesteps = usize::MAX;
        problem.ode_options.max_error_test_failures = MOST_REJECTIONS;
        problem.ode_options.max_nonlinear_solver_failures = MOST_REJECTIONS;
        problem.ode_options.min_timestep = f64::MIN_POSITIVE;
        Ok(Self {
            cell: Cell::new(problem, |_| Stepper::Unstarted),
            method: settings.method,
            max_step: settings.max_step,
            span: (0.0, 0.0),
            scratch: zeros(settings.absolute.len()),
        })
    }

    /// Starts from `x` at `time`. The first step is `first_step`, or else diffsol's choice, and at most
    /// `longest`.
    pub(super) fn start(
        &mut self,
        equations: &dyn Equations,
        (time, x): (f64, &[f64]),
        (first_step, longest): (Option<f64>, f64),
    ) -> Result<(), Failure> {
        if let Some(index) = first_not_finite(x) {
            return Err(Failure::State(index));
        }
        self.span = (time, time);
        let prepare = |mut state: diffsol::StateRefMut<'_, Vector>,
                       problem: &Problem,
                       order: usize| {
            *state.t = time;
            state.y.batch_as_mut_slice(0).copy_from_slice(x);
            equations.derivatives(time, x, state.dy.batch_as_mut_slice(0));
            if let Some(index) = first_not_finite(state.dy.batch_as_slice(0)) {
                return Err(Failure::Derivative(index));
            }
            match first_step {
                Some(step) => *state.h = step,
                None => state.set_step_size(1.0, &problem.atol, problem.rtol, &problem.eqn, order),
            }
            *state.h = state
                .h
                .min(longest)
                .max(LEAST_FIRST_STEP * time)
                .max(f64::MIN_POSITIVE);
            Ok(())
        };
        let method: Method = self.method;
        lend(equations, || {
            self.cell.with_dependent_mut(|problem, stepper| {
                match (method, &mut *stepper) {
                    (_, Stepper::Explicit(solver)) => {
                        let order: usize = solver.order();
                        prepare(solver.state_mut(), problem, order)?;
                    }
                    (Method::Explicit, _) => {
                        let mut solver =
                            problem.tsit45_solver(blank::<RkState<Vector>>(x.len()))?;
                        let order: usize = solver.order();
                        prepare(solver.state_mut(), problem, order)?;
                        *stepper = Stepper::Explicit(Box::new(solver));
                    }
                    // A solver that is used again would keep its Jacobian.
                    (Method::Stiff, _) => {
                        let mut state: BdfState<Vector> = blank(x.len());
                        prepare(state.as_mut(), problem, 1)?;
                        *stepper = Stepper::Stiff(Box::new(problem.bdf_solver(state)?));
                    }
                }
                Ok(())
            })
        })
    }

    /// Takes one step, and gives the time of its end.
    #[inline]
    pub(super) fn step(&mut self, equations: &dyn Equations) -> Result<f64, Failure> {
        let (start, max_step): (f64, f64) = (self.span.1, self.max_step);
        let end: f64 = lend(equations, || {
            self.cell.with_dependent_mut(|_, stepper| {
                let is_too_long: bool = stepper.state().h > max_step;
                match stepper {
                    Stepper::Explicit(solver) => {
                        if is_too_long {
                            *solver.state_mut().h = max_step;
                        }
                        solver.step()?;
                    }
                    Stepper::Stiff(solver) => {
                        // To set the step itself would drop the method to first order.
                        if is_too_long {
                            solver.set_stop_time(start + max_step)?;
                        }
                        solver.step()?;
                    }
                    Stepper::Unstarted => {}
                }
                let state: StateRef<'_, Vector> = stepper.state();
                first_not_finite(state.y.batch_as_slice(0))
                    .map_or(Ok(state.t), |index| Err(Failure::State(index)))
            })
        })?;
        if end > start {
            self.span = (start, end);
            Ok(end)
        } else {
            Err(Failure::Other(
                "the solver gave up: its step is too short to move the clock, as where a state goes to \
                 infinity or a derivative has no value"
                    .into(),
            ))
        }
    }

    /// The length of the step that it would try next.
    pub(super) fn next_step(&self) -> f64 {
        self.cell.with_dependent(|_, stepper| stepper.state().h)
    }

    /// The state at a `time` within the last step.
    #[inline]
    pub(super) fn state_at(&mut self, time: f64) -> &[f64] {
        let (scratch, is_end): (&mut Vector, bool) = (&mut self.scratch, time == self.span.1);
        self.cell.with_dependent(move |_, stepper| {
            if is_end {
                return stepper.state().y.batch_as_slice(0);
            }
            stepper.interpolate(time, scratch);
            scratch.batch_as_slice(0)
        })
    }

    /// For each state, the last step's polynomial in the share of the step that has passed.
    ///
    /// diffsol keeps its coefficients private, so they are recovered from values, by Newton's divided
    /// differences.
    pub(super) fn polynomials(&self) -> Vec<Vec<f64>> {
        let (start, end): (f64, f64) = self.span;
        let degree: usize = match self.method {
            _ if end - start < LEAST_FIRST_STEP * end => 1,
            Method::Explicit => 4,
            Method::Stiff => 5,
        };
        let time = |node: usize| (start + (end - start) * (node as f64 / degree as f64)).min(end);
        let shares: Vec<f64> = (0..=degree)
            .map(|node| (time(node) - start) / (end - start))
            .collect();
        let mut x: Vector = self.scratch.clone();
        let mut polynomials: Vec<Vec<f64>> = alloc::vec![Vec::new(); x.len()];
        for node in 0..=degree {
            self.cell
                .with_dependent(|_, stepper| stepper.interpolate(time(node), &mut x));
            for (values, &value) in polynomials.iter_mut().zip(x.batch_as_slice(0)) {
                values.push(value);
            }
        }
        for terms in &mut polynomials {
            for order in 1..=degree {
                for node in (order..=degree).rev() {
                    terms[node] =
                        (terms[node] - terms[node - 1]) / (shares[node] - shares[node - order]);
                }
            }
            // From Newton's form to powers.
            for node in (0..degree).rev() {
                for power in node..degree {
                    terms[power] -= shares[node] * terms[power + 1];
                }
            }
        }
        polynomials
    }
}
