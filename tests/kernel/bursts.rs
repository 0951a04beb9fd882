//! A component of a collection or a wide model that makes several Classic steps at one instant.

use crate::support::*;
use devs_core::prelude::*;

const BURST: &[(f64, i64)] = &[(1.0, 1), (0.0, 2), (0.0, 3), (0.0, 4)];

fn cells() -> Vec<Boxed<Script>> {
    [script(&[]), script(BURST)]
        .map(|inner| Boxed { inner })
        .into()
}

coupled! {
    struct Row {
        components { early: Relay, cells: Vec<Boxed<Script>> }
        couplings {
            cells[1].out -> cells[0].put;
            cells[1].out -> early.put filter |&value| value == 2;
            early.out -> cells[0].put;
        }
    }

    /// Logs its inputs, and passes on those that are 2.
    struct Cell {
        ports { ScriptPorts }
        components { script: Script, relay: Relay }
        couplings {
            self.put -> script.put;
            self.put -> relay.put filter |&value| value == 2;
            script.out -> self.out;
            relay.out -> script.put;
        }
    }

    struct Grid {
        components { rows: Vec<Vec<Cell>> }
        couplings { rows[1][0].out -> rows[0][0].put; }
    }

    #[derive(Default)]
    struct Wide {
        ports { ScriptPorts }
        components {
            first: Relay, burst: Script, last: Relay, log: Script,
            a: Relay, b: Relay, c: Relay, d: Relay, e: Relay, f: Relay, g: Relay, h: Relay, i: Relay,
        }
        couplings {
            burst.out -> log.put;
            burst.out -> last.put filter |&value| value == 1;
            burst.out -> self.out filter |&value| value == 2;
            burst.out -> first.put filter |&value| value == 3;
            self.put -> log.put;
            first.out -> log.put;
            last.out -> log.put;
        }
    }

    struct Around {
        components { early: Relay, wide: Wide }
        couplings {
            wide.out -> early.put;
            early.out -> wide.put;
        }
    }
}

/// Checks the whole run, and every run that is stopped after some of its steps. Each logs a value.
fn logs_in_turn<M: Component<Time = f64>>(
    build: impl Fn() -> M,
    log: impl Fn(&M) -> &Script,
    expected: &[i64],
) {
    for steps in 1..=expected.len() {
        on_every_engine(Formalism::Classic, &build, |mut sim| {
            sim.run().steps(steps as u64).execute().unwrap();
            assert_eq!(log(sim.model()).values(), expected[..steps]);
            sim.run_until(NEVER).unwrap();
            assert_eq!(log(sim.model()).values(), expected);
        });
    }
}

#[test]
fn an_element_gives_way_to_a_model_that_it_wakes_outside_its_collection() {
    let build = || Row {
        early: relay(100),
        cells: cells(),
    };
    logs_in_turn(build, |row| &row.cells[0].inner, &[1, 2, 102, 3, 4]);
}

#[test]
fn a_component_of_a_wide_model_gives_way_to_those_that_select_prefers() {
    let build = || Around {
        early: relay(100),
        wide: Wide {
            first: relay(200),
            burst: script(BURST),
            last: relay(300),
            ..Wide::default()
        },
    };
    logs_in_turn(build, |all| &all.wide.log, &[1, 2, 102, 3, 203, 4, 301]);
}

#[test]
fn an_element_gives_way_to_one_that_it_wakes_in_an_earlier_row() {
    let row = |plan| {
        vec![Cell {
            script: script(plan),
            relay: relay(100),
        }]
    };
    let build = || Grid {
        rows: vec![row(&[]), row(BURST)],
    };
    logs_in_turn(build, |grid| &grid.rows[0][0].script, &[1, 2, 102, 3, 4]);
}
