use crate::ball::Ball;
use crate::diagram::Diagram;
use crate::pair;
use crate::support::*;
use devs_continuous::blocks::{IntegratorIn, Qss, SumIn};
use devs_continuous::prelude::*;

const QUANTUM: Quantum = Quantum::new(1e-3, 1e-3);

#[test]
fn a_ball_that_never_rests_is_a_fault_at_the_end_of_its_bounces() {
    for restitution in [0.01, 0.3, 0.7, 0.99] {
        for &formalism in Formalism::ALL {
            let ball = Ball {
                restitution,
                rest_speed: 0.0,
                ..BALL
            };
            let sim = Simulation::new(Diagram::<3, Qss>::new(ball, QUANTUM)).formalism(formalism);
            near(
                fault(sim, "floor", "pile up").time(),
                end_of_bouncing(restitution),
                1e-7,
            );
        }
    }
}

#[test]
fn a_state_that_runs_to_infinity_is_a_fault() {
    // x = 1 / (1 - t)
    let mut sim = pair::<2, Qss>([1.0, 0.0], [|[x, _]| x * x, |_| 0.0], QUANTUM);
    let fault = sim.run_until(2.0).unwrap_err();
    assert!(["x[0]", "rates[0]"].contains(&fault.path()), "{fault}");
    near(fault.time(), 1.0, 1e-2);
}

#[test]
fn values_that_are_not_finite_are_faults() {
    let sim = pair::<2, Qss>([1.0, 0.0], [|_| -1.0, |[x, _]| x.sqrt()], QUANTUM);
    near(
        fault(sim, "rates[1]", "the function gives NaN for the inputs [-").time(),
        1.0,
        1e-9,
    );
    for bad in [f64::NAN, f64::INFINITY] {
        let inputs = [
            (IntegratorIn::Reset(bad), "the state is not finite"),
            (
                IntegratorIn::Derivative(Segment::new([bad, 0.0, 0.0])),
                "the derivative is not finite",
            ),
            (
                IntegratorIn::Derivative(Segment::new([1.0, bad, 0.0])),
                "the derivative is not finite",
            ),
            (
                IntegratorIn::Derivative(Segment::new([1.0, bad, 1.0])),
                "the derivative is not finite",
            ),
            (
                IntegratorIn::Derivative(Segment::new([1.0, -1.0, bad])),
                "the derivative is not finite",
            ),
        ];
        for (input, reason) in inputs {
            let mut sim = Simulation::new(Qss3::new(0.0, QUANTUM));
            sim.input(2.0, input).unwrap();
            assert_eq!(fault(sim, "", reason).time(), 2.0);
        }
    }
}

#[test]
fn a_quantum_below_the_clocks_resolution_is_a_fault() {
    let mut sim = Simulation::new(Qss1::new(0.0, Quantum::absolute(1e-30)));
    sim.input(2.0, IntegratorIn::Derivative(Segment::constant(1.0)))
        .unwrap();
    near(fault(sim, "", "steps pile up").time(), 2.0, 1e-9);
}

coupled! {
    /// y = step + gain * y
    struct Loop {
        params { gain: f64 }
        components { step: Step<1>, sum: Sum<1, 2>, limit: Saturation<1> }
        couplings {
            step.out -> sum.input map |step| (0, step);
            sum.out -> limit.input;
            limit.out -> sum.input map |y| (1, y * self.gain);
        }
    }
}

#[test]
fn an_algebraic_loop_is_a_fault() {
    // One that swings for ever, and one that diverges.
    for gain in [-1.0, 10.0] {
        let (step, sum, limit) = (
            Step::new(3.0, 0.0, 1.0),
            Sum::new([1.0; 2]),
            Saturation::new(-NEVER, NEVER),
        );
        let sim = Simulation::new(Loop {
            gain,
            step,
            sum,
            limit,
        });
        assert_eq!(fault(sim, "sum", "an algebraic loop").time(), 3.0);
    }
}

#[test]
fn invalid_parameters_are_faults_at_the_start() {
    for quantum in [
        Quantum::absolute(0.0),
        Quantum::new(1e-3, 0.0),
        Quantum::new(f64::NAN, 1.0),
    ] {
        fault(
            Simulation::new(Qss3::new(0.0, quantum)),
            "",
            "quantum must be",
        );
    }
    fault(
        Simulation::new(Qss3::new(f64::NAN, QUANTUM)),
        "",
        "initial state",
    );
    fault(
        Simulation::new(Hysteresis::<3>::new(2.0, 1.0)),
        "",
        "lower one first",
    );
    fault(
        Simulation::new(Saturation::<3>::new(2.0, 1.0)),
        "",
        "lower one first",
    );
    fault(Simulation::new(SampleHold::<3>::every(0.0)), "", "period");
    fault(Simulation::new(Delay::<2>::new(-1.0)), "", "delay");
    fault(
        Simulation::new(Sine::<3>::new(1.0, 0.0, QUANTUM)),
        "",
        "period",
    );
    fault(
        Simulation::new(Pid::<3>::new(1.0, 1.0, QUANTUM).derivative(1.0, 0.0)),
        "demand",
        "weights",
    );
    let mut sim = Simulation::new(Sum::<3, 2>::new([1.0; 2]));
    sim.input(1.0, SumIn::Input((2, Segment::default())))
        .unwrap();
    fault(sim, "", "there is no input 2");
}
