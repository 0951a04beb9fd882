//! Reading a simulation from outside: its statistics, its records and its names.

use crate::support::*;
use devs_core::observe::Filter;
use devs_core::prelude::*;
use devs_core::stats::Tally;

#[atomic(ports = ScriptPorts)]
#[derive(Default)]
struct Meter {
    values: Tally,
}

impl Atomic for Meter {
    fn delta_ext(&mut self, ScriptIn::Put(value): ScriptIn, _: &mut Context) {
        self.values.record(value as f64);
    }
}

#[test]
fn statistics_are_found_and_reset_at_any_depth() {
    let inner = Meter::default;
    let build = || chain(script(&[(1.0, 3), (1.0, 5)]), Boxed { inner: inner() });
    everywhere(build, |mut sim| {
        sim.run_until(1.5).unwrap();
        sim.reset_statistics();
        sim.run_until(2.5).unwrap();
        assert_eq!(sim.model().second.inner.values.mean(), Some(5.0));
        let mut found = Vec::new();
        sim.visit_statistics(|path, name, _| found.push(format!("{path}: {name}")));
        assert_eq!(found, ["second.inner: values"]);
    });
}

#[test]
fn each_run_is_observed_through_its_own_filter() {
    everywhere(
        || chain(timer(1.0), script(&[])),
        |mut sim| {
            for (end, path) in [(1.0, "first"), (2.0, "second"), (3.0, "second")] {
                let lines = trace(&mut sim, end, &Filter::all().path(path));
                assert_eq!(lines.len(), 2, "{lines:?}");
                assert!(lines.iter().all(|line| line.contains(path)), "{lines:?}");
            }
        },
    );
}

#[test]
fn a_simulation_and_its_fault_show_what_they_hold() {
    let mut sim = Simulation::new(timer(2.0));
    sim.run_until(5.0).unwrap();
    assert_eq!(format!("{sim:?}"), "Simulation { now: 5.0, steps: 2, .. }");
    let fault = sim.run_until(-1.0).unwrap_err();
    assert_eq!(
        format!("{:?}", fault.kind()),
        r#"Usage { reason: "cannot run until time -1" }"#
    );
}

#[test]
fn engines_and_formalisms_have_the_names_of_the_command_line() {
    let engines = Engine::ALL.iter().map(|engine| engine.name());
    let formalisms = Formalism::ALL.iter().map(|formalism| formalism.name());
    assert_eq!(
        Vec::from_iter(engines.chain(formalisms)),
        ["composed", "flat", "hierarchical", "classic", "parallel"]
    );
}
