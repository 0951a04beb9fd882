//! Broken rules end a run with a value that says where, when and why.

use crate::support::*;
use devs_core::prelude::*;

#[test]
fn an_invalid_time_advance_is_a_fault_with_path_and_time_and_the_clock_stays() {
    for (plan, time, ta) in [
        (&[(f64::NAN, 0)][..], 0.0, "NaN"),
        (&[(-2.0, 0)], 0.0, "-2"),
        (&[(12.0, 1), (-2.0, 0)], 12.0, "-2"),
        (&[(12.0, 1), (f64::NAN, 0)], 12.0, "NaN"),
        (&[(12.0, 1), (-NEVER, 0)], 12.0, "-inf"),
    ] {
        everywhere(
            || {
                chain(
                    timer(5.0),
                    Boxed {
                        inner: script(plan),
                    },
                )
            },
            |mut sim| {
                let fault = sim.run_until(100.0).unwrap_err();
                assert_eq!(
                    fault.to_string(),
                    format!(
                        "`second.inner` at time {time}: the time advance is {ta}, but must be zero or more"
                    )
                );
                assert_eq!(sim.model().second.inner.plan.len(), 1);
                for mut sim in [sim.clone(), sim.clone().engine(Engine::Flat).seed(1), sim] {
                    assert_eq!((sim.step(), sim.now()), (Err(fault.clone()), time));
                }
            },
        );
    }
}

#[test]
fn an_invalid_time_advance_after_an_input_names_the_receiver() {
    everywhere(
        || chain(script(&[(2.0, 1)]), timer(5.0)),
        |mut sim| {
            sim.start().unwrap();
            sim.model_mut().second.period = -1.0;
            let fault = sim.run_until(NEVER).unwrap_err();
            assert_eq!((fault.path(), fault.time()), ("second", 2.0));
        },
    );
}

/// Gives up in the function of this name.
#[atomic(ports = ScriptPorts)]
struct Quitter(&'static str);

impl Quitter {
    fn reach(&self, function: &str, cx: &mut Context) {
        if self.0 == function {
            cx.fail(format_args!("gave up in {function}"));
        }
    }
}

impl Atomic for Quitter {
    fn init(&mut self, cx: &mut Context) {
        self.reach("init", cx);
    }

    fn ta(&self) -> f64 {
        if self.0 == "ta" { f64::NAN } else { 2.0 }
    }

    fn ta_failure(&self) -> Option<&'static str> {
        Some("gave up in ta")
    }

    fn output(&self, out: &mut impl Emit<ScriptOut>) {
        if self.0 == "output" {
            out.fail("gave up in output");
        }
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.reach("delta_int", cx);
    }

    fn delta_ext(&mut self, _: ScriptIn, cx: &mut Context) {
        cx.keep_schedule();
        self.reach("delta_ext", cx);
    }
}

#[test]
fn a_model_can_end_the_run_from_each_of_its_functions() {
    for (function, time) in [
        ("init", 0),
        ("ta", 0),
        ("delta_ext", 1),
        ("output", 2),
        ("delta_int", 2),
    ] {
        everywhere(
            || chain(script(&[(1.0, 0)]), Quitter(function)),
            |mut sim| {
                assert_eq!(
                    sim.run_until(9.0).unwrap_err().to_string(),
                    format!("`second` at time {time}: gave up in {function}")
                );
            },
        );
    }
}

coupled! {
    struct Picky {
        ports { ScriptPorts }
        params { wanted: usize }
        components { senders: Vec<Script>, log: Script }
        couplings { senders[self.wanted + 1].out -> log.put; }
    }
}

#[test]
fn a_source_index_out_of_range_is_a_fault_at_the_start() {
    let build = |wanted| Boxed {
        inner: Picky {
            wanted,
            senders: logs(3),
            log: script(&[]),
        },
    };
    everywhere(|| build(1), |mut sim| assert_eq!(sim.start(), Ok(())));
    everywhere(
        || build(2),
        |mut sim| {
            assert_eq!(
                sim.start().unwrap_err().to_string(),
                "`inner` at time 0: the coupling `senders[self.wanted + 1].out -> log.put` gave index 3, \
             but the collection has 3 elements"
            );
        },
    );
}

#[test]
fn faults_are_equal_when_path_time_and_rule_are() {
    let fault = |first: &[(f64, i64)], second: &[(f64, i64)]| {
        let mut sim = Simulation::new(chain(script(first), script(second)));
        sim.run_until(NEVER).unwrap_err()
    };
    let faults = [
        fault(&[(-1.0, 0)], &[]),
        fault(&[(-2.0, 0)], &[]),
        fault(&[(f64::NAN, 0)], &[]),
        fault(&[], &[(-1.0, 0)]),
        fault(&[(1.0, 0), (-1.0, 0)], &[]),
    ];
    for (row, a) in faults.iter().enumerate() {
        assert_eq!(format!("{a:?}"), a.to_string());
        for (column, b) in faults.iter().enumerate() {
            assert_eq!(a == b, row == column, "{a} and {b}");
        }
    }
}

/// Panics, once, in the function of this name.
#[atomic(ports = ScriptPorts)]
#[derive(Clone)]
struct Panicker(&'static str);

impl Panicker {
    fn reach(&mut self, function: &str) {
        if self.0 == function {
            self.0 = "";
            panic!("in {function}");
        }
    }
}

impl Atomic for Panicker {
    fn init(&mut self, _: &mut Context) {
        self.reach("init");
    }

    fn ta(&self) -> f64 {
        3.0
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.reach("delta_int");
    }

    fn delta_ext(&mut self, _: ScriptIn, _: &mut Context) {
        self.reach("delta_ext");
    }
}

#[test]
fn no_engine_goes_on_after_a_caught_panic() {
    for function in ["init", "delta_int", "delta_ext"] {
        everywhere(
            || chain(script(&[(2.0, 1)]), Panicker(function)),
            |mut sim| {
                let run = std::panic::AssertUnwindSafe(|| sim.run_until(100.0));
                assert!(std::panic::catch_unwind(run).is_err());
                assert_eq!(sim.states().len(), 2);
                for mut sim in [sim.clone(), sim.clone().engine(Engine::Flat).seed(1), sim] {
                    let fault = sim.run_until(100.0).unwrap_err();
                    assert_eq!(fault.kind(), &devs_core::FaultKind::Panicked);
                }
            },
        );
    }
}
