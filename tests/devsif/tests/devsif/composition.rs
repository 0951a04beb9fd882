//! The composed text goes through the states of the original, at the same times.

use crate::{conformance_cases, random_programs};
use devs_core::inspect::Value;
use devs_core::{Simulation, Ticks, Time};
use devs_tool::Interpreter;
use devsif::Program;
use std::path::Path;

/// Compares every variable after each step, and returns the number of steps.
fn assert_composes(file: &Path, most_steps: u64) -> u64 {
    match Program::load(file).unwrap().ticks_per_unit {
        None => assert_composes_in::<f64>(file, &[], most_steps),
        Some(1000) => assert_composes_in::<Ticks<1000>>(file, &[], most_steps),
        Some(_) => assert_composes_in::<Ticks<60_000>>(file, &[], most_steps),
    }
}

fn assert_composes_in<T: Time>(file: &Path, settings: &[(&str, &str)], most_steps: u64) -> u64 {
    let program = Program::load(file).unwrap();
    let composed = Program::parse(&program.compose(None, settings).unwrap()).unwrap();
    let [mut original, mut composed] =
        [(program, settings), (composed, &[])].map(|(program, settings)| {
            let network = Interpreter::new(program, None)
                .unwrap()
                .network_in::<T>(settings);
            Simulation::new(network.unwrap()).seed(5)
        });
    while original.steps() < most_steps {
        let (before, results) = (original.steps(), [original.step(), composed.step()]);
        assert_eq!(
            results[0].is_ok(),
            results[1].is_ok(),
            "{file:?}: {results:?}"
        );
        if results[0].is_err() || original.steps() == before {
            break;
        }
        assert_eq!(original.steps(), composed.steps(), "{file:?}");
        assert_eq!(original.now(), composed.now(), "{file:?}");
        let [(_, whole)] = &composed.states()[..] else {
            panic!("{file:?} is not one model")
        };
        for (path, state) in original.states() {
            let Value::Record(fields) = state else {
                panic!("{path} has no fields")
            };
            for (field, value) in &fields {
                let name = format!(
                    "{}__{field}",
                    path.replace(['.', '['], "__").replace(']', "")
                );
                assert_eq!(
                    whole.field(&name),
                    Some(value),
                    "{file:?}: {name} in step {}",
                    before + 1
                );
            }
        }
    }
    original.steps()
}

#[test]
fn each_conformance_case_composes() {
    for case in conformance_cases() {
        assert!(assert_composes(&case, 200) > 0);
    }
}

#[test]
fn arrays_draws_and_faults_compose() {
    assert_eq!(
        assert_composes("../../models/network.devsif".as_ref(), 500),
        500
    );
    assert_eq!(assert_composes("models/growth.devsif".as_ref(), 500), 40);
    assert!(
        random_programs()
            .map(|file| assert_composes(&file, 200))
            .sum::<u64>()
            > 200
    );
}

#[test]
fn exact_time_loops_and_records_compose() {
    for file in [
        "../../models/clinic.devsif",
        "models/periods.devsif",
        "models/timetable.devsif",
    ] {
        assert_eq!(assert_composes(file.as_ref(), 2000), 2000);
    }
    for kind in ["0", "1", "2"] {
        let made = assert_composes_in::<f64>("models/loops.devsif".as_ref(), &[("kind", kind)], 9);
        assert_eq!(made, 1);
    }
}
