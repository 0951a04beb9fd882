use crate::ball::Ball;
use crate::diagram::Diagram;
use crate::support::*;
use crate::{Rate, pair};
use devs_continuous::blocks::{IntegratorIn, IntegratorOut, LinearIn, Liqss, Qss, Quantiser};
use devs_continuous::prelude::*;
use devs_core::rand::SeedableRng;

const DECAY: [Rate; 2] = [|[x, _]| -x, |_| 0.0];
const SPIRAL: [Rate; 2] = [|[x, y]| -x - y + 0.2, |[x, y]| x - y + 1.2];
const STIFF: [Rate; 2] = [|[_, y]| 0.01 * y, |[x, y]| 2020.0 - 100.0 * x - 100.0 * y];

/// The values of the first state at 50 even times, and the steps of the run.
type Solve = fn([f64; 2], [Rate; 2], Quantum, f64) -> (Vec<(f64, f64)>, f64);

fn solve<const N: usize, M: Quantiser<N>>(
    initial: [f64; 2],
    rates: [Rate; 2],
    quantum: Quantum,
    until: f64,
) -> (Vec<(f64, f64)>, f64) {
    let mut sim = pair::<N, M>(initial, rates, quantum);
    let read = |part| {
        let time = until * f64::from(part) / 50.0;
        sim.run_until(time).unwrap();
        (time, sim.model().x[0].value_at(time))
    };
    ((1..=50).map(read).collect(), sim.steps() as f64)
}

/// Each with its order.
const METHODS: [(Solve, i32); 5] = [
    (solve::<1, Qss>, 1),
    (solve::<2, Qss>, 2),
    (solve::<3, Qss>, 3),
    (solve::<1, Liqss>, 1),
    (solve::<2, Liqss>, 2),
];

fn worst(values: &[(f64, f64)], exact: fn(f64) -> f64) -> f64 {
    values
        .iter()
        .map(|&(t, x)| (x - exact(t)).abs())
        .fold(0.0, f64::max)
}

#[test]
fn decay_stays_within_the_quantum() {
    for (solve, _) in METHODS {
        let (values, _) = solve([1.0, 0.0], DECAY, Quantum::absolute(1e-3), 10.0);
        near(worst(&values, |t| (-t).exp()), 0.0, 1e-3);
    }
}

#[test]
fn a_relative_quantum_keeps_the_digits_of_a_small_state() {
    for (solve, _) in METHODS {
        let (values, _) = solve([1.0, 0.0], DECAY, Quantum::new(1e-3, 1e-15), 20.0);
        near(values[49].1 / (-20.0_f64).exp(), 1.0, 0.03);
    }
}

#[test]
fn the_error_falls_with_the_quantum_and_the_steps_grow_as_its_root() {
    for (solve, order) in METHODS {
        // Each tenth of the quantum, to the power of the order, takes ten times the steps.
        let quanta = [[1e-2, 1e-3], [1e-4, 1e-6], [1e-6, 1e-9]][order as usize - 1];
        let [(coarse, few), (fine, many)] = quanta.map(|quantum| {
            let (values, steps) = solve([4.0, -4.0], SPIRAL, Quantum::absolute(quantum), 5.0);
            near(worst(&values, spiral), 0.0, 3.0 * quantum);
            (worst(&values, spiral), steps)
        });
        assert!(
            fine < coarse * 3.0 * quanta[1] / quanta[0],
            "order {order}: {coarse} and {fine}"
        );
        assert!(
            (8.0..12.0).contains(&(many / few)),
            "order {order}: {few} and {many} steps"
        );
    }
}

coupled! {
    struct LinearPair<const N: usize, M: Quantiser<N>> {
        components { x: [Linear<N, 1, M>; 2] }
        couplings { x[i].out -> x[1 - i].input map |x| (0, x); }
    }
}

#[test]
fn linear_blocks_solve_the_same_systems() {
    let quantum = Quantum::absolute(1e-6);
    let x = [
        Linear::<3, 1>::new(4.0, -1.0, [-1.0], quantum).offset(0.2),
        Linear::new(-4.0, -1.0, [1.0], quantum).offset(1.2),
    ];
    let mut sim = Simulation::new(LinearPair { x });
    for t in [0.0, 0.3, 1.0, 5.0] {
        sim.run_until(t).unwrap();
        near(sim.model().x[0].value_at(t), spiral(t), 3e-6);
    }

    let (until, [expected, _]) = STIFF_LINEAR;
    let quantum = Quantum::absolute(1e-3);
    let x = [
        Linear::<2, 1, Liqss>::new(0.0, 0.0, [0.01], quantum),
        Linear::new(20.0, -100.0, [-100.0], quantum).offset(2020.0),
    ];
    let mut sim = Simulation::new(LinearPair { x });
    sim.run_until(until).unwrap();
    near(sim.model().x[0].value_at(until), expected, 2e-3);
    assert!(sim.steps() < 400, "{}", sim.steps());

    let mut sim = Simulation::new(Linear::<3, 0>::new(1.0, -1.0, [], quantum));
    sim.input(2.0, LinearIn::Reset(5.0)).unwrap();
    sim.run_until(3.0).unwrap();
    near(sim.model().value_at(3.0), 5.0 * (-1.0_f64).exp(), 1e-3);
}

#[test]
fn van_der_pol_agrees_with_scipy() {
    let (until, [expected, _]) = VAN_DER_POL;
    for (solve, order) in METHODS {
        let quantum = if order == 1 { 1e-3 } else { 1e-6 };
        let rates: [Rate; 2] = [|[_, v]| v, |[x, v]| (1.0 - x * x) * v - x];
        near(
            solve([2.0, 0.0], rates, Quantum::absolute(quantum), until).0[49].1,
            expected,
            10.0 * quantum,
        );
    }
}

#[test]
fn liqss_solves_a_stiff_van_der_pol() {
    let (until, [expected, _]) = STIFF_VAN_DER_POL;
    let rates: [Rate; 2] = [|[_, v]| v, |[x, v]| 1000.0 * (1.0 - x * x) * v - x];
    let (values, steps) = solve::<2, Liqss>([2.0, 0.0], rates, Quantum::new(1e-4, 1e-6), until);
    near(values[49].1, expected, 2e-3);
    // An explicit method would need a million steps of the integrators alone to stay stable.
    assert!(steps < 100_000.0, "{steps}");
}

#[test]
fn liqss_does_not_chatter_where_qss_does() {
    let (until, [expected, _]) = STIFF_LINEAR;
    let [qss1, qss2, _, liqss1, liqss2] = METHODS.map(|(solve, order)| {
        let quantum = if order == 1 { 0.3 } else { 1e-3 };
        let (values, steps) = solve([0.0, 20.0], STIFF, Quantum::absolute(quantum), until);
        near(values[49].1, expected, 2.0 * quantum);
        steps
    });
    assert!(
        liqss1 < 400.0 && qss1 > 20.0 * liqss1,
        "{qss1} and {liqss1}"
    );
    assert!(
        liqss2 < 1000.0 && qss2 > 10.0 * liqss2,
        "{qss2} and {liqss2}"
    );
}

#[test]
fn liqss_comes_to_rest_at_an_equilibrium() {
    let rates: [Rate; 2] = [|[x, _]| 1e6 * (0.123 - x), |_| 0.0];
    for (solve, _) in &METHODS[3..] {
        let (values, steps) = solve([1.0, 0.0], rates, Quantum::absolute(1e-2), 1e3);
        near(values[49].1, 0.123, 2e-2);
        assert!(steps < 500.0, "{steps}");
    }
}

#[test]
fn the_ball_hits_the_floor_on_time_and_comes_to_rest() {
    all_near(&impacts()[..2], &[0.451524, 1.083657], 1e-6);
    for &formalism in Formalism::ALL {
        let mut sim = Simulation::new(Diagram::<3, Qss>::new(BALL, Quantum::absolute(1e-3)))
            .formalism(formalism);
        all_near(&output_times(&mut sim, 5.0), &impacts(), 1e-12);
        assert_eq!(sim.run_until(NEVER), Ok(Stop::Idle));
        assert_eq!(sim.model().height.value_at(5.0), 0.0);
    }
    let mut sim = Simulation::new(Diagram::<2, Qss>::new(BALL, Quantum::absolute(1e-7)));
    all_near(&output_times(&mut sim, 1.2), &impacts()[..2], 1e-6);
    let ball = Ball {
        height: 0.0,
        ..BALL
    };
    let mut sim = Simulation::new(Diagram::<3, Qss>::new(ball, Quantum::absolute(1e-3)));
    assert_eq!(output_times(&mut sim, 5.0), [0.0]);
}

/// An impact changes the height's derivative just as the height sends, which looks like stiffness.
#[test]
fn liqss_forgets_a_stiffness_that_was_a_coincidence() {
    let mut sim = Simulation::new(Diagram::<2, Liqss>::new(BALL, Quantum::absolute(1e-6)));
    // Each impact can be off by two quanta over its speed, and the slowest is 0.125.
    all_near(&output_times(&mut sim, 3.0), &impacts(), 1e-4);
    // A step lasts sqrt(2 quantum / g), and the ball flies for 2.5.
    assert!(sim.steps() < 6000, "{}", sim.steps());
}

/// Feeds random parabolas of very different sizes, and looks at the state all the way to each output.
#[test]
fn qss3_sends_when_the_state_first_strays_by_the_quantum() {
    let mut dice = devs_core::rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
    for case in 0..3000 {
        let mut draw = || match dice.random_range(0..8) {
            0 => 0.0,
            1 => dice.random_range(-1.0..1.0) * 10_f64.powi(dice.random_range(-20..4)),
            _ => dice.random_range(-3.0..3.0),
        };
        let (drift, derivative) = (draw().clamp(-0.9, 0.9), [draw(), draw(), draw()]);
        let mut sim = Simulation::new(Qss3::new(0.0, Quantum::absolute(1.0)));
        // The output stays zero, while the state drifts from time 1 to 2.
        sim.input(1.0, IntegratorIn::Derivative(Segment::constant(drift)))
            .unwrap();
        sim.input(2.0, IntegratorIn::Derivative(Segment::new(derivative)))
            .unwrap();
        sim.run_until(2.0).unwrap();
        let mut sent = None;
        let note = |time, IntegratorOut::Out(segment): IntegratorOut<3>| {
            sent = Some((time - 2.0, segment.value()))
        };
        sim.run().steps(1).on_output(note).execute().unwrap();
        let Some((delay, value)) = sent else {
            assert_eq!(derivative, [0.0; 3]);
            continue;
        };
        let [a, b, c] = derivative;
        let state = |t: f64| drift + t * (a + t * (b / 2.0 + t * c / 3.0));
        let stays = (0..100).all(|part| state(delay * f64::from(part) / 100.0).abs() < 1.0);
        assert!(
            stays && (value.abs() - 1.0).abs() < 1e-5,
            "case {case}: {drift}, {derivative:?} give {value} after {delay}"
        );
    }
}
