//! Van der Pol's oscillator as an ODE model, against the same method of diffsol in a plain loop. Two
//! states with cheap derivatives are the worst case for the model's own costs.

use devs_bench::{Bench, Timer};
use devs_continuous::prelude::*;
use diffsol::{
    NalgebraLU, NalgebraMat, OdeBuilder, OdeEquations, OdeSolverMethod, OdeSolverStopReason,
    Vector as _,
};
use std::cell::Cell;
use std::hint::black_box;

type Vector = diffsol::NalgebraVec<f64>;

const RELATIVE: f64 = 1e-8;
const ABSOLUTE: f64 = 1e-10;
const INITIAL: [f64; 2] = [2.0, 0.0];

#[derive(Clone, Copy)]
struct Case {
    method: Method,
    damping: f64,
    until: f64,
    task: Task,
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Solve,
    /// Sums the first state at this period.
    Sample(f64),
    /// Counts the zeros of the first state.
    Count,
    /// Sets the force from the first state at this period.
    Control(f64),
}

#[inline(always)]
fn van_der_pol(damping: f64, force: f64, x: &[f64], dx: &mut [f64]) {
    dx[0] = x[1];
    dx[1] = damping * (1.0 - x[0] * x[0]) * x[1] - x[0] + force;
}

#[atomic(outputs(sample: f64))]
struct Oscillator {
    case: Case,
    force: f64,
    state: State,
}

impl Ode for Oscillator {
    fn derivatives(&self, _: f64, x: &[f64], dx: &mut [f64]) {
        van_der_pol(self.case.damping, self.force, x, dx);
    }

    fn crossings(&self, _: f64, x: &[f64], watch: &mut Crossings) {
        if self.case.task == Task::Count {
            watch.falling(x[0]);
            watch.rising(x[0]);
        }
    }

    fn start(&mut self, _: &mut [f64], cx: &mut Event) {
        if let Task::Control(period) = self.case.task {
            cx.set_timer(0, period);
        }
    }

    fn on_timer(&mut self, _: usize, x: &mut [f64], cx: &mut Event) {
        self.force = -0.5 * x[0];
        self.start(x, cx);
    }

    fn outputs(&self, cause: Cause, _: f64, x: &[f64], out: &mut impl Emit<OscillatorOut>) {
        match cause {
            Cause::Sample => out.emit(OscillatorOut::Sample(x[0])),
            Cause::Crossing(_) => out.emit(OscillatorOut::Sample(1.0)),
            _ => {}
        }
    }
}

ode_model!(Oscillator);

/// The first state at the end, and the sum of the samples or the count.
fn as_model(timer: &mut Timer, case: Case) -> (f64, f64) {
    let mut state: State = State::new(INITIAL)
        .method(case.method)
        .tolerances(RELATIVE, ABSOLUTE);
    if let Task::Sample(period) = case.task {
        state = state.sample_every(period);
    }
    let (mut sim, mut sum) = (
        Simulation::new(Oscillator {
            case,
            force: 0.0,
            state,
        }),
        0.0,
    );
    let add = |_, OscillatorOut::Sample(sample)| sum += sample;
    timer
        .time(|| sim.run().until(case.until).on_output(add).execute())
        .expect("the run has no fault");
    (sim.model().state.values_at(case.until)[0], sum)
}

fn alone(timer: &mut Timer, case: Case) -> (f64, f64) {
    let (damping, force): (f64, Cell<f64>) = (case.damping, Cell::new(0.0));
    let builder = OdeBuilder::<NalgebraMat<f64>>::new()
        .rtol(RELATIVE)
        .atol([ABSOLUTE])
        .rhs_implicit(
            |x: &[f64], _: &[f64], _, dx: &mut [f64]| van_der_pol(damping, force.get(), x, dx),
            |x: &[f64], _: &[f64], _, v: &[f64], product: &mut [f64]| {
                product[0] = v[1];
                product[1] =
                    damping * ((1.0 - x[0] * x[0]) * v[1] - 2.0 * x[0] * x[1] * v[0]) - v[0];
            },
        )
        .init(|_: &[f64], _, x: &mut [f64]| x.copy_from_slice(&INITIAL), 2);
    macro_rules! solve {
        ($builder:expr) => {{
            let mut problem = $builder.build().expect("the problem is valid");
            problem.ode_options.max_number_timesteps = usize::MAX;
            timer.time(|| match case.method {
                Method::Stiff => drive(problem.bdf::<NalgebraLU<f64>>()?, case, &force),
                _ => drive(problem.tsit45()?, case, &force),
            })
        }};
    }
    let result = match case.task {
        Task::Count => {
            solve!(builder.root(|x: &[f64], _: &[f64], _, g: &mut [f64]| g[0] = x[0], 1))
        }
        _ => solve!(builder),
    };
    result.expect("diffsol solves it")
}

fn drive<'a, E: OdeEquations<T = f64, V = Vector> + 'a>(
    mut solver: impl OdeSolverMethod<'a, E>,
    case: Case,
    force: &Cell<f64>,
) -> Result<(f64, f64), diffsol::DiffsolError> {
    let (mut x, mut sum, mut ticks): (Vector, f64, f64) = (solver.state().y.clone(), 0.0, 0.0);
    while solver.state().t < case.until {
        if let Task::Control(period) = case.task {
            ticks += 1.0;
            solver.set_stop_time(ticks * period)?;
            while solver.step()? != OdeSolverStopReason::TstopReached {}
            let state = solver.state_mut();
            force.set(-0.5 * state.y.get_index(0));
            van_der_pol(
                case.damping,
                force.get(),
                state.y.batch_as_slice(0),
                state.dy.batch_as_mut_slice(0),
            );
            continue;
        }
        if let OdeSolverStopReason::RootFound(time, _) = solver.step()? {
            sum += f64::from(time <= case.until);
        }
        while let Task::Sample(period) = case.task
            && ticks * period <= solver.state().t.min(case.until)
        {
            solver.interpolate_inplace(ticks * period, &mut x)?;
            (sum, ticks) = (sum + x.get_index(0), ticks + 1.0);
        }
    }
    solver.interpolate_inplace(case.until, &mut x)?;
    Ok((x.get_index(0), sum))
}

pub(crate) fn run(bench: &mut Bench) {
    for (name, method, damping, task) in [
        ("explicit", Method::Explicit, 1.0, Task::Solve),
        ("stiff", Method::Stiff, 100.0, Task::Solve),
        ("with crossings", Method::Explicit, 1.0, Task::Count),
        ("with samples", Method::Explicit, 1.0, Task::Sample(0.125)),
        (
            "with a sampled controller",
            Method::Explicit,
            1.0,
            Task::Control(0.25),
        ),
    ] {
        let until: f64 = if method == Method::Stiff {
            5_000.0
        } else {
            4_000.0
        };
        let case: Case = black_box(Case {
            method,
            damping,
            until,
            task,
        });
        let first: Cell<Option<(f64, f64)>> = Cell::new(None);
        let agrees = |&(x, sum): &(f64, f64)| {
            let (first_x, first_sum): (f64, f64) = first.get().unwrap_or((x, sum));
            first.set(Some((first_x, first_sum)));
            (x - first_x).abs() < 1e-3 && (sum - first_sum).abs() < 1e-2
        };
        bench
            .compare(format!("ODE, {name}"), until as u64, "unit of time")
            .contender("diffsol alone", |timer| alone(timer, case))
            .contender("model", |timer| as_model(timer, case))
            .check(agrees)
            .at_most("model", 1.2, "diffsol alone")
            .run();
    }
}
