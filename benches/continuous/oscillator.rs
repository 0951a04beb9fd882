//! x' = -x - y + 0.2 and y' = x - y + 1.2 from (4, -4): two `Linear` blocks, or two integrators and
//! two sums, against a QSS loop in locals.

use crate::roots::{leaves_band, monomial_reaches};
use devs_bench::{Bench, Timer};
use devs_continuous::prelude::*;
use std::hint::black_box;

const UNTIL: f64 = 5.0;
const INITIAL: [f64; 2] = [4.0, -4.0];
/// For each state, the weights of both and a constant.
const ROWS: [[f64; 3]; 2] = [[-1.0, -1.0, 0.2], [1.0, -1.0, 1.2]];

coupled! {
    struct WithSums<const N: usize> {
        components { x: Integrator<N>, y: Integrator<N>, dx: Sum<N, 2>, dy: Sum<N, 2> }
        couplings {
            x.out -> dx.input map |x| (0, x);
            y.out -> dx.input map |y| (1, y);
            x.out -> dy.input map |x| (0, x);
            y.out -> dy.input map |y| (1, y);
            dx.out -> x.derivative;
            dy.out -> y.derivative;
        }
    }

    struct OfLinearBlocks<const N: usize> {
        components { x: Linear<N, 1>, y: Linear<N, 1> }
        couplings {
            x.out -> y.input map |x| (0, x);
            y.out -> x.input map |y| (0, y);
        }
    }
}

/// The engine makes `steps_each` steps for one of an integrator.
fn solve<M: Component<Time = f64>>(
    timer: &mut Timer,
    model: M,
    engine: Engine,
    steps_each: u64,
) -> Simulation<M> {
    let mut sim: Simulation<M> = Simulation::new(model).engine(engine);
    timer
        .time(|| sim.run_until(UNTIL))
        .expect("the run has no fault");
    timer.did(sim.steps() / steps_each);
    sim
}

pub(crate) fn run(bench: &mut Bench) {
    compare::<1>(bench, 5e-5);
    compare::<2>(bench, 1e-9);
    compare::<3>(bench, 1e-13);
}

fn compare<const N: usize>(bench: &mut Bench, absolute: f64) {
    let quantum = move || black_box(Quantum::absolute(absolute));
    let name: String = format!("QSS{N} oscillator");
    let with_sums = move |timer: &mut Timer, engine: Engine| {
        let [x, y] = INITIAL.map(|initial| Integrator::<N>::new(initial, quantum()));
        let [dx, dy] = black_box(ROWS).map(|[a, b, offset]| Sum::new([a, b]).offset(offset));
        // An integrator's step is followed by one of each sum.
        solve(timer, WithSums { x, y, dx, dy }, engine, 3)
            .model()
            .x
            .value_at(UNTIL)
    };
    let linear = move |timer: &mut Timer, engine: Engine| {
        let [x, y] = [0, 1].map(|own: usize| {
            let row: [f64; 3] = black_box(ROWS)[own];
            Linear::<N, 1>::new(INITIAL[own], row[own], [row[1 - own]], quantum()).offset(row[2])
        });
        solve(timer, OfLinearBlocks { x, y }, engine, 1)
            .model()
            .x
            .value_at(UNTIL)
    };
    let exact: f64 = -0.5 + (-UNTIL).exp() * (4.5 * UNTIL.cos() + 4.7 * UNTIL.sin());
    bench
        .compare(name, 1, "step")
        .contender("hand-written", |timer| {
            let (x, steps): (f64, u64) = timer.time(|| by_hand::<N>(black_box(ROWS), quantum()));
            timer.did(steps);
            x
        })
        .contender("Linear", |timer| linear(timer, Engine::Composed))
        .tracked()
        .contender("Sum", |timer| with_sums(timer, Engine::Composed))
        .tracked()
        .contender("Linear, hierarchical", |timer| {
            linear(timer, Engine::Hierarchical)
        })
        .contender("Sum, hierarchical", |timer| {
            with_sums(timer, Engine::Hierarchical)
        })
        .check(|x| (x - exact).abs() < 4.0 * absolute + 1e-12)
        .at_most("Linear", 1.3, "hand-written")
        .at_most("Sum", 1.3, "hand-written")
        .as_fast("Linear", 1.0, "Linear, hierarchical")
        .as_fast("Sum", 1.0, "Sum, hierarchical")
        .run();
}

/// The first `terms` coefficients of a polynomial, seen from `elapsed` later.
#[inline(always)]
fn shift(polynomial: &mut [f64; 4], terms: usize, elapsed: f64) {
    for first in 0..terms - 1 {
        for power in (first..terms - 1).rev() {
            polynomial[power] += elapsed * polynomial[power + 1];
        }
    }
}

/// Both states depend on both, so all polynomials start at the time of the last step.
fn by_hand<const N: usize>(rows: [[f64; 3]; 2], quantum: Quantum) -> (f64, u64) {
    let mut x: [[f64; 4]; 2] = INITIAL.map(|initial| [initial, 0.0, 0.0, 0.0]);
    let (mut q, mut bounds): ([[f64; 4]; 2], [f64; 2]) = (x, [0.0; 2]);
    let (mut next, mut last, mut steps): ([f64; 2], f64, u64) = ([0.0; 2], 0.0, 0);
    macro_rules! step {
        ($own:literal, $other:literal) => {{
            let now: f64 = next[$own];
            if now > UNTIL {
                break;
            }
            shift(&mut x[0], N + 1, now - last);
            shift(&mut x[1], N + 1, now - last);
            shift(&mut q[$other], N, now - last);
            q[$own] = x[$own];
            (bounds[$own], last, steps) = (quantum.of(x[$own][0]), now, steps + 1);
            for state in 0..2 {
                let [a, b, offset]: [f64; 3] = rows[state];
                x[state][1] = a * q[0][0] + b * q[1][0] + offset;
                for power in 1..N {
                    x[state][power + 1] =
                        (a * q[0][power] + b * q[1][power]) * [1.0, 0.5, 1.0 / 3.0][power];
                }
            }
            let gap = |state: usize| -> [f64; 4] {
                std::array::from_fn(|power| {
                    if power < N {
                        x[state][power] - q[state][power]
                    } else {
                        x[state][power]
                    }
                })
            };
            let [_, slope, curve, cubic]: [f64; 4] = gap($own);
            next[$own] = now
                + match N {
                    1 => monomial_reaches::<1>(slope, bounds[$own]),
                    _ => leaves_band::<N>([0.0, slope, curve, cubic], bounds[$own]),
                };
            next[$other] = now + leaves_band::<N>(gap($other), bounds[$other]);
        }};
    }
    loop {
        if next[0] <= next[1] {
            step!(0, 1)
        } else {
            step!(1, 0)
        }
    }
    shift(&mut x[0], N + 1, UNTIL - last);
    (x[0][0], steps)
}
