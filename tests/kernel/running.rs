//! Run control, inputs from outside, and taking a run up again.

use crate::support::*;
use devs_core::FaultKind;
use devs_core::observe::{Filter, Observer, ObserverError, Record};
use devs_core::prelude::*;
use std::time::Duration;

/// A source that fires at 1, 2 and 3 into a log.
fn three() -> Chain<Script, Script> {
    chain(script(&[(1.0, 1), (1.0, 2), (1.0, 3)]), script(&[]))
}

#[test]
fn no_way_of_running_loses_an_output() {
    type Way = fn(&mut Simulation<Chain<Script, Script>>) -> Result<Stop, Fault>;
    let ways: [(Way, Stop, f64); 7] = [
        (
            |sim| sim.step().and(sim.step()).and(sim.step()),
            Stop::Steps,
            3.0,
        ),
        (|sim| sim.run().steps(4).execute(), Stop::Idle, 3.0),
        (|sim| sim.run_until(3.0), Stop::Time, 3.0),
        (|sim| sim.run_until(8.5), Stop::Time, 8.5),
        (|sim| sim.run_until(NEVER), Stop::Idle, 3.0),
        (
            |sim| {
                sim.run()
                    .stop_when(|model| model.first.plan.is_empty())
                    .execute()
            },
            Stop::Condition,
            3.0,
        ),
        (
            |sim| sim.run().budget(Duration::MAX).execute(),
            Stop::Idle,
            3.0,
        ),
    ];
    for (way, stop, now) in ways {
        everywhere(three, |mut sim| {
            assert_eq!((way(&mut sim), sim.now(), sim.steps()), (Ok(stop), now, 3));
            assert_eq!(sim.model().second.got, [(1.0, 1), (2.0, 2), (3.0, 3)]);
        });
    }
}

#[test]
fn a_run_does_not_overshoot_and_leaves_the_clock_at_its_end() {
    everywhere(
        || timer(3.0),
        |mut sim| {
            assert_eq!(outputs(&mut sim, 10.0), [(3.0, 0), (6.0, 0), (9.0, 0)]);
            for end in [10.0, 4.0] {
                assert_eq!(
                    (sim.run_until(end), sim.now(), sim.steps()),
                    (Ok(Stop::Time), 10.0, 3)
                );
            }
            assert_eq!(outputs(&mut sim, 12.0), [(12.0, 0)]);
            assert_eq!(sim.model().diary[3], "fires at 12 after 3");
        },
    );
}

#[test]
fn the_first_limit_reached_stops_the_run_and_leaves_the_clock_at_the_last_step() {
    everywhere(three, |mut sim| {
        assert_eq!(sim.run().steps(0).execute(), Ok(Stop::Steps));
        assert_eq!(sim.run().stop_when(|_| true).execute(), Ok(Stop::Condition));
        assert_eq!(sim.run().budget(Duration::ZERO).execute(), Ok(Stop::Budget));
        assert_eq!(sim.steps(), 0);
        assert_eq!(
            (sim.run().until(9.0).steps(1).execute(), sim.now()),
            (Ok(Stop::Steps), 1.0)
        );
        assert_eq!(
            (sim.run().until(2.5).steps(9).execute(), sim.now()),
            (Ok(Stop::Time), 2.5)
        );
    });
}

#[test]
fn a_budget_ends_a_run_that_has_no_other_end() {
    everywhere(
        || timer(1.0),
        |mut sim| {
            assert_eq!(
                sim.run().budget(Duration::from_millis(2)).execute(),
                Ok(Stop::Budget)
            );
            assert_eq!(sim.now(), sim.steps() as f64);
        },
    );
}

#[test]
fn an_end_that_is_no_time_is_refused_and_the_run_can_go_on() {
    everywhere(three, |mut sim| {
        for end in [f64::NAN, -1.0] {
            assert!(matches!(
                sim.run_until(end).unwrap_err().kind(),
                FaultKind::Usage { .. }
            ));
        }
        assert_eq!(sim.run_until(NEVER), Ok(Stop::Idle));
    });
}

#[test]
fn a_run_split_anywhere_equals_the_whole_run() {
    let build = || chain(script(&[(0.1, 1), (0.2, 2), (0.0, 3), (0.7, 4)]), relay(10));
    let whole = [(0.1, 11), (0.1 + 0.2, 12), (0.1 + 0.2, 13), (1.0, 14)];
    everywhere(build, |sim| {
        for end in [0.0, 0.1, 0.2, 0.3, 0.1 + 0.2, 1.0, 2.0] {
            let mut sim = sim.clone();
            assert_eq!(
                [outputs(&mut sim, end), outputs(&mut sim, NEVER)].concat(),
                whole
            );
        }
        for steps in 0..9 {
            let (mut sim, mut heard) = (sim.clone(), Vec::new());
            let hear = |time, ScriptOut::Out(value)| heard.push((time, value));
            sim.run().steps(steps).on_output(hear).execute().unwrap();
            heard.extend(outputs(&mut sim.clone(), NEVER));
            assert_eq!(heard, whole);
        }
    });
}

#[test]
fn inputs_come_at_their_absolute_times_and_keep_their_order_within_an_instant() {
    everywhere(
        || script(&[]),
        |mut sim| {
            feed(&mut sim, &[(30.0, 1), (10.0, 3), (0.0, 4), (10.0, 2)]);
            assert_eq!(sim.run_until(NEVER), Ok(Stop::Idle));
            assert_eq!(sim.model().got, [(0.0, 4), (10.0, 3), (10.0, 2), (30.0, 1)]);
        },
    );
}

coupled! {
    struct Merge {
        ports { ScriptPorts }
        components { source: Script, log: Script }
        couplings { source.out -> log.put; self.put -> log.put; }
    }
}

#[test]
fn inputs_go_ahead_of_the_models_messages_and_a_late_one_makes_a_further_step() {
    let build = || Merge {
        source: script(&[(1.0, 3)]),
        log: script(&[]),
    };
    for (formalism, steps) in [(Formalism::Classic, 3), (Formalism::Parallel, 1)] {
        on_every_engine(formalism, build, |mut sim| {
            feed(&mut sim, &[(1.0, 1), (1.0, 2)]);
            sim.run_until(1.0).unwrap();
            assert_eq!(sim.steps(), steps);
            feed(&mut sim, &[(1.0, 4)]);
            sim.run_until(1.0).unwrap();
            assert_eq!(
                (sim.model().log.values(), sim.steps()),
                (vec![1, 2, 3, 4], steps + 1)
            );
        });
    }
}

#[test]
fn an_input_in_the_past_or_at_no_time_is_refused_and_the_run_can_go_on() {
    everywhere(
        || script(&[]),
        |mut sim| {
            sim.run_until(5.0).unwrap();
            for (time, message) in [
                (4.0, "an input for time 4 comes too late"),
                (-1.0, "an input for time -1 comes too late"),
                (NEVER, "an input needs a finite time, not inf"),
                (f64::NAN, "an input needs a finite time, not NaN"),
            ] {
                let refusal = sim.input(time, ScriptIn::Put(1)).unwrap_err();
                assert_eq!(refusal.to_string(), format!("at time 5: {message}"));
            }
            feed(&mut sim, &[(5.0, 2)]);
            sim.run_until(NEVER).unwrap();
            assert_eq!(sim.model().got, [(5.0, 2)]);
        },
    );
}

#[test]
fn a_clone_takes_the_waiting_inputs_along_and_leaves_the_original_alone() {
    everywhere(
        || timer(3.0),
        |mut sim| {
            feed(&mut sim, &[(5.0, 1)]);
            sim.run_until(4.0).unwrap();
            let mut clone = sim.clone();
            feed(&mut clone, &[(7.0, 2)]);
            assert_eq!(outputs(&mut clone, 10.0), [(10.0, 3)]);
            assert_eq!(clone.model().diary[1], "1 at 5 after 2");
            assert_eq!(outputs(&mut sim, 10.0), [(8.0, 1)]);
        },
    );
}

#[test]
fn a_changed_model_and_its_clone_keep_the_schedule_until_the_next_transition() {
    everywhere(
        || timer(3.0),
        |mut sim| {
            sim.run_until(4.0).unwrap();
            sim.model_mut().period = 1.0;
            assert_eq!(outputs(&mut sim.clone(), 6.5), [(6.0, 0)]);
            assert_eq!(outputs(&mut sim, 7.0), [(6.0, 0), (7.0, 0)]);
        },
    );
}

coupled! {
    struct Rows {
        components { left: Vec<Script>, right: Vec<Script> }
    }
}

#[test]
fn adding_removing_or_moving_components_in_a_run_is_a_fault() {
    let changes: [fn(&mut Rows); 3] = [
        |rows| rows.right.push(script(&[])),
        |rows| rows.left.clear(),
        |rows| rows.right.append(&mut rows.left),
    ];
    for change in changes {
        everywhere(
            || Rows {
                left: vec![script(&[(2.0, 1)])],
                right: logs(1),
            },
            |mut sim| {
                sim.run_until(1.0).unwrap();
                change(sim.model_mut());
                assert!(matches!(
                    sim.step().unwrap_err().kind(),
                    FaultKind::Usage { .. }
                ));
            },
        );
    }
}

#[test]
fn a_filters_times_take_the_steps_at_both_ends_and_no_others() {
    let windows = [
        (0.0, 1.0),
        (1.5, 2.5),
        (2.0, 2.0),
        (2.5, 9.0),
        (3.5, 9.0),
        (-1.0, 2.0),
    ];
    for (from, until) in windows {
        everywhere(three, |mut sim| {
            feed(&mut sim, &[(1.5, 8), (2.5, 9)]);
            let (filter, mut times) = (Filter::all().between(from, until), Vec::new());
            let mut note = |record: &Record| times.push(record.time);
            let run = sim.run().until(2.75).observe(&filter, &mut note);
            assert_eq!((run.execute(), sim.steps()), (Ok(Stop::Time), 4));
            times.dedup();
            let mut expected = vec![1.0, 1.5, 2.0, 2.5];
            expected.retain(|time| (from..=until).contains(time));
            assert_eq!(times, expected);
        });
    }
}

struct FullDisk;

impl Observer for FullDisk {
    fn record(&mut self, _: &Record) -> Result<(), ObserverError> {
        Err("the disk is full".into())
    }
}

#[test]
fn an_observers_error_stops_the_run_after_a_whole_step() {
    everywhere(three, |mut sim| {
        let stop = sim.run().observe(&Filter::all(), &mut FullDisk).execute();
        assert_eq!(stop.unwrap_err().to_string(), "at time 1: the disk is full");
        sim.run_until(NEVER).unwrap();
        assert_eq!(sim.model().second.values(), [1, 2, 3]);
    });
}

#[test]
fn composing_a_type_that_the_model_does_not_hold_is_refused() {
    let fault = Simulation::new(three())
        .compose::<Relay>()
        .start()
        .unwrap_err();
    assert_eq!(
        fault.to_string(),
        "at time 0: the model holds no `kernel::support::Relay` to compose"
    );
}

#[test]
fn a_filters_times_begin_in_the_middle_of_a_long_run() {
    everywhere(
        || timer(1.0),
        |mut sim| {
            let lines = trace(&mut sim, 9.0, &Filter::all().between(4.5, 5.5));
            assert!(lines.len() == 2 && lines[0].starts_with("5:"), "{lines:?}");
        },
    );
}
