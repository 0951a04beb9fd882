use crate::equations::Equations;
use crate::support::*;
use crate::*;

#[test]
fn linear_systems_follow_their_formulas_between_steps() {
    for method in METHODS {
        let mut falling = Simulation::new(decay(precise([1.0], method)));
        let derivatives = |_, _, x: &[f64], dx: &mut [f64]| {
            dx.copy_from_slice(&[-x[0] - x[1] + 0.2, x[0] - x[1] + 1.2])
        };
        let mut turning = Simulation::new(any(precise([4.0, -4.0], method), derivatives));
        for t in (0..50).map(|tenths| f64::from(tenths) / 10.0) {
            near(values(&mut falling, t)[0], (-t).exp(), 1e-7);
            near(values(&mut turning, t)[0], spiral(t), 1e-7);
        }
    }
}

#[test]
fn van_der_pol_agrees_with_scipy() {
    for method in METHODS {
        let mut sim = Simulation::new(van_der_pol(precise([2.0, 0.0], method), 1.0));
        all_near(&values(&mut sim, VAN_DER_POL.0), &VAN_DER_POL.1, 1e-6);
    }
}

#[test]
fn stiff_systems_agree_with_scipy_in_few_steps() {
    let mut sim = Simulation::new(van_der_pol(precise([2.0, 0.0], Method::Stiff), 1000.0));
    all_near(
        &values(&mut sim, STIFF_VAN_DER_POL.0),
        &STIFF_VAN_DER_POL.1,
        1e-6,
    );
    assert!(sim.steps() < 3000, "{}", sim.steps());

    let state = precise([1.0, 0.0, 0.0], Method::Stiff).absolute_tolerances([1e-10, 1e-15, 1e-10]);
    let mut sim = Simulation::new(any(state, |_, _, x, dx| {
        dx[0] = -0.04 * x[0] + 1e4 * x[1] * x[2];
        dx[2] = 3e7 * x[1] * x[1];
        dx[1] = -dx[0] - dx[2];
    }));
    for (got, expected) in values(&mut sim, ROBERTSON.0).into_iter().zip(ROBERTSON.1) {
        near(got / expected, 1.0, 1e-6);
    }
    assert!(sim.steps() < 1000, "{}", sim.steps());
}

#[test]
fn the_ball_hits_the_floor_on_time_and_comes_to_rest() {
    for (method, tolerance) in [(Method::Explicit, 1e-12), (Method::Stiff, 1e-6)] {
        let mut sim = Simulation::new(Equations {
            ball: BALL,
            state: precise([1.0, 0.0], method),
        });
        all_near(&output_times(&mut sim, 5.0), &impacts(), tolerance);
        assert_eq!(sim.run_until(NEVER), Ok(Stop::Idle));
        assert_eq!(sim.model().state.values_at(5.0), [0.0, 0.0]);
    }
}

#[test]
fn a_max_step_finds_a_short_pulse() {
    for method in METHODS {
        let state = precise([0.0], method).max_step(0.25);
        let mut sim = Simulation::new(any(state, |_, t, _, dx| {
            dx[0] = (0.5 - (t - 50.0).abs()).max(0.0)
        }));
        near(values(&mut sim, 60.0)[0], 0.25, 1e-6);
    }
}

#[test]
fn a_state_at_rest_lets_an_endless_run_end() {
    for method in METHODS {
        let mut sim = Simulation::new(any(precise([3.0], method), |_, _, _, _| {}));
        assert_eq!(sim.run_until(NEVER), Ok(Stop::Idle));
        assert_eq!(sim.model().state.values_at(sim.now()), [3.0]);
    }
}
