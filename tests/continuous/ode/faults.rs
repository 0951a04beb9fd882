use crate::ball::Ball;
use crate::equations::Equations;
use crate::support::*;
use crate::*;

coupled! {
    struct Named { components { plant: Any } }
}

#[track_caller]
fn time_of_fault(plant: Any, reason: &str) -> f64 {
    fault(Simulation::new(Named { plant }), "plant", reason).time()
}

#[test]
fn a_ball_that_never_rests_is_a_fault_at_the_end_of_its_bounces() {
    for method in METHODS {
        for restitution in [0.05, 0.7, 0.9] {
            let ball = Ball {
                restitution,
                rest_speed: 0.0,
                ..BALL
            };
            let sim = Simulation::new(Equations {
                ball,
                state: precise([1.0, 0.0], method),
            });
            near(
                fault(sim, "", "crossing function 0: events pile up").time(),
                end_of_bouncing(restitution),
                1e-4,
            );
        }
    }
}

#[test]
fn a_relay_without_hysteresis_and_timers_that_halve_are_faults() {
    let relay = Any {
        crossings: |rate, _, x, watch| {
            if rate > 0.0 {
                watch.rising(x[0] - 2.0)
            } else {
                watch.falling(x[0] - 2.0)
            }
        },
        handler: |rate, cause, _, _| *rate = if cause == Cause::Start { 1.0 } else { -*rate },
        ..any(State::new([0.0]), |rate, _, _, dx| dx[0] = rate)
    };
    near(time_of_fault(relay, "pile up"), 2.0, 1e-8);
    let handler: Handler = |_, _, _, cx| cx.set_timer(3, 0.5 * (2.0 - cx.now()));
    near(
        time_of_fault(
            Any {
                handler,
                ..decay(State::new([1.0]))
            },
            "timer 3: events pile up",
        ),
        2.0,
        1e-9,
    );
}

#[test]
fn a_solver_that_gives_up_is_a_fault() {
    for method in METHODS {
        // x = 1 / (1 - t)
        let state = State::new([1.0]).method(method);
        near(
            time_of_fault(
                any(state.clone(), |_, _, x, dx| dx[0] = x[0] * x[0]),
                "the solver gave up",
            ),
            1.0,
            1e-3,
        );
        near(
            time_of_fault(
                any(state, |_, t, _, dx| dx[0] = (2.0 - t).sqrt()),
                "the solver gave up",
            ),
            2.0,
            1e-6,
        );
    }
}

#[test]
fn values_that_are_not_finite_are_faults_that_name_the_state() {
    let state = State::new([1.0, 0.0]).names(["level", "flow"]);
    assert_eq!(
        time_of_fault(
            any(state.clone(), |_, _, x, dx| dx[1] = 1.0 / x[1]),
            "the derivative of `flow` is not finite"
        ),
        0.0
    );
    let handler: Handler = |_, cause, x, cx| {
        if cause == Cause::Start {
            cx.set_timer(0, 2.0)
        } else {
            x[0] = f64::NAN
        }
    };
    assert_eq!(
        time_of_fault(
            Any {
                handler,
                ..decay(state.clone())
            },
            "the state `level` is not finite"
        ),
        2.0
    );
    time_of_fault(
        Any {
            crossings: |_, _, _, watch| watch.rising(f64::NAN),
            ..decay(state)
        },
        "crossing function 0 is NaN",
    );
}

#[test]
fn mistakes_in_a_model_are_faults() {
    let one = || State::new([1.0]);
    for (state, reason) in [
        (State::new([]), "at least one state"),
        (State::new([f64::NAN]), "the state `x0` is not finite"),
        (one().tolerances(0.0, 1e-9), "relative tolerance"),
        (one().tolerances(1e-6, 0.0), "absolute tolerance"),
        (
            one().absolute_tolerances([1.0, 1.0]),
            "2 absolute tolerances",
        ),
        (one().names(["a", "b"]), "2 names"),
        (one().max_step(0.0), "max_step"),
        (one().sample_every(-1.0), "period"),
    ] {
        assert_eq!(time_of_fault(decay(state), reason), 0.0);
    }
    let crossings = |_, t, _: &[f64], watch: &mut Crossings| {
        if t > 1.0 {
            watch.rising(0.0)
        }
    };
    time_of_fault(
        Any {
            crossings,
            ..decay(one())
        },
        "went from 0 to 1",
    );
    time_of_fault(
        Any {
            handler: |_, _, _, cx| cx.set_timer(0, -1.0),
            ..decay(one())
        },
        "delay is -1",
    );
    time_of_fault(
        Any {
            handler: |_, _, _, cx| cx.fail("no fuel"),
            ..decay(one())
        },
        "no fuel",
    );
}
