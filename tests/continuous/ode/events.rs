use crate::support::*;
use crate::*;
use Cause::{Crossing, Input, Sample, Timer};
use std::f64::consts::PI;

fn ramp(method: Method) -> Any {
    any(precise([0.0], method), |rate, _, _, dx| dx[0] = rate)
}

#[test]
fn an_input_sees_the_state_at_its_time_and_changes_the_equations_from_then() {
    for method in METHODS {
        let mut sim = Simulation::new(decay(precise([1.0], method)));
        sim.input(0.3217, AnyIn::Set(5.0)).unwrap();
        sim.input(0.3217, AnyIn::Set(2.0)).unwrap();
        sim.input(1.3217, AnyIn::Look).unwrap();
        let (causes, times, states) = seen(&mut sim, 2.0);
        assert_eq!(
            (causes, times),
            (vec![Input; 3], vec![0.3217, 0.3217, 1.3217])
        );
        all_near(&states, &[-0.3217, -0.3217, -2.3217].map(f64::exp), 1e-8);
    }
}

#[test]
fn reading_and_sampling_change_no_bit() {
    for method in METHODS {
        let run = |is_watched: bool| {
            // Some steps end on the very times of samples and inputs.
            let state = State::new([2.0, 0.0]).method(method).max_step(0.125);
            let state = if is_watched {
                state.sample_every(0.0625)
            } else {
                state
            };
            let crossings = |_, _, x: &[f64], watch: &mut Crossings| watch.falling(x[0]);
            let mut sim = Simulation::new(Any {
                crossings,
                handler: |_, _, x, _| x[1] *= 0.9,
                ..van_der_pol(state, 1.0)
            });
            for time in [1.0, 1.125, 4.0] {
                sim.input(time, AnyIn::Set(time)).unwrap();
            }
            for time in (0..100)
                .map(|it| f64::from(it) * 0.09375)
                .filter(|_| is_watched)
            {
                sim.input(time, AnyIn::Look).unwrap();
                values(&mut sim, time + 0.01);
            }
            values(&mut sim, 10.0)
        };
        assert_eq!(run(true), run(false));
    }
}

#[test]
fn samples_come_at_exact_multiples_of_the_period() {
    let (causes, times, states) = seen(
        &mut Simulation::new(decay(precise([1.0], Method::Explicit).sample_every(0.1))),
        3.01,
    );
    assert_eq!(causes, [Sample; 31]);
    assert_eq!(
        times,
        Vec::from_iter((0..=30).map(|it| f64::from(it) * 0.1))
    );
    all_near(
        &states,
        &Vec::from_iter(times.iter().map(|t| (-t).exp())),
        1e-8,
    );
}

#[test]
fn crossings_fire_in_their_directions_and_ties_in_order() {
    for method in METHODS {
        let cosine = any(precise([1.0, 0.0], method), |_, _, x, dx| {
            dx.copy_from_slice(&[x[1], -x[0]])
        });
        let crossings = |_, _, x: &[f64], watch: &mut Crossings| {
            watch.rising(x[0]);
            watch.falling(x[0]);
            watch.falling(x[0] - 0.5);
            watch.falling(2.0 * x[0]);
        };
        let (causes, times, _) = seen(
            &mut Simulation::new(Any {
                crossings,
                ..cosine
            }),
            6.0,
        );
        assert_eq!(causes, [2, 1, 3, 0].map(Crossing));
        all_near(&times, &[PI / 3.0, PI / 2.0, PI / 2.0, 1.5 * PI], 1e-6);
    }
}

#[test]
fn two_crossings_within_one_step_are_both_found() {
    // The solver is exact for 4t - t², so its steps are far longer than the 0.02 spent above the level.
    let crossings = |_, _, x: &[f64], watch: &mut Crossings| {
        watch.rising(x[0] - 3.9999);
        watch.falling(x[0] - 3.9999);
    };
    let arch = any(precise([0.0], Method::Explicit), |_, t, _, dx| {
        dx[0] = 4.0 - 2.0 * t
    });
    let (causes, times, _) = seen(
        &mut Simulation::new(Any {
            crossings,
            ..arch.clone()
        }),
        6.0,
    );
    assert_eq!(causes, [0, 1].map(Crossing));
    all_near(&times, &[1.99, 2.01], 1e-9);
    let crossings = |_, _, x: &[f64], watch: &mut Crossings| watch.falling(x[0] - 3.9999);
    all_near(
        &seen(&mut Simulation::new(Any { crossings, ..arch }), 6.0).1,
        &[2.01],
        1e-9,
    );
}

#[test]
fn a_ball_that_is_not_put_back_on_the_floor_still_bounces() {
    let ball = any(precise([1.0, 0.0], Method::Explicit), |_, _, x, dx| {
        dx.copy_from_slice(&[x[1], -9.81])
    });
    let ball = Any {
        crossings: |_, _, x, watch| watch.falling(x[0]),
        handler: |_, _, x, _| x[1] *= -0.7,
        ..ball
    };
    all_near(
        &seen(&mut Simulation::new(ball.clone()), 2.49).1,
        &impacts()[..10],
        1e-12,
    );
    near(
        fault(Simulation::new(ball), "", "pile up").time(),
        end_of_bouncing(0.7),
        1e-9,
    );
}

#[test]
fn a_handler_that_carries_a_function_across_zero_fires_it() {
    let level = any(precise([0.0], Method::Explicit), |_, _, _, dx| dx[0] = 1.0);
    let mut sim = Simulation::new(Any {
        parameter: 9.0,
        crossings: |limit, _, x, watch| watch.rising(x[0] - limit),
        ..level
    });
    for (time, limit) in [(2.0, 1.0), (3.0, 0.5), (4.0, 5.0)] {
        sim.input(time, AnyIn::Set(limit)).unwrap();
    }
    let (causes, times, _) = seen(&mut sim, 20.0);
    assert_eq!(causes, [Input, Crossing(0), Input, Input, Crossing(0)]);
    all_near(&times, &[2.0, 2.0, 3.0, 4.0, 5.0], 1e-12);
}

#[test]
fn an_input_at_the_very_time_of_a_crossing_comes_after_it() {
    let model = Any {
        crossings: |_, _, x, watch| watch.rising(x[0] - 0.7),
        ..ramp(Method::Explicit)
    };
    let time = seen(&mut Simulation::new(model.clone()), 1.0).1[0];
    let mut sim = Simulation::new(model);
    sim.input(time, AnyIn::Set(-1.0)).unwrap();
    assert_eq!(seen(&mut sim, 1.0).0, [Crossing(0), Input]);
}

#[test]
fn timers_fire_move_and_halt_the_state() {
    let handler: Handler = |rate, cause, x, cx| match cause {
        Cause::Start => [(7, 1.0), (8, 2.0), (9, 2.5)]
            .into_iter()
            .for_each(|(key, at)| cx.set_timer_at(key, at)),
        Timer(7) => {
            assert_eq!(cx.cancel_timer(9), Some(1.5));
            cx.set_timer(1, 3.0);
            (*rate, x[0]) = (2.0, 10.0);
        }
        Timer(8) => cx.halt(),
        _ => {}
    };
    for method in METHODS {
        let mut sim = Simulation::new(Any {
            handler,
            ..ramp(method)
        });
        let (causes, times, states) = seen(&mut sim, 5.0);
        assert_eq!(
            (causes, times),
            ([7, 8, 1].map(Timer).into(), vec![1.0, 2.0, 4.0])
        );
        all_near(&states, &[10.0, 12.0, 12.0], 1e-9);
        near(values(&mut sim, 5.0)[0], 14.0, 1e-9);
    }
}

#[test]
fn a_changed_state_counts_even_if_the_handler_keeps_the_trajectory() {
    let handler: Handler = |_, cause, x, cx| {
        cx.keep_trajectory();
        if cause == Cause::Start {
            cx.set_timer(0, 1.0)
        } else {
            x[0] = 5.0
        }
    };
    near(
        values(
            &mut Simulation::new(Any {
                handler,
                ..ramp(Method::Explicit)
            }),
            2.0,
        )[0],
        6.0,
        1e-9,
    );
}
