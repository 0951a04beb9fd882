use crate::support::*;
use devs_core::FaultKind;
use devs_core::prelude::*;

fn values(logs: &[Script]) -> Vec<Vec<i64>> {
    logs.iter().map(Script::values).collect()
}

coupled! {
    struct Hub {
        params { neighbours: Vec<Vec<usize>>, offset: i64 }
        components { source: Script, all: [Script; 2], aimed: Vec<Script>, senders: Vec<Script>, sink: Script }
        couplings {
            source.out -> all[..].put;
            source.out -> aimed[|&value| value % 10].put filter |&value| value > 0;
            senders[i].out -> sink.put map |value| self.offset * i as i64 + value;
            senders[i].out -> senders[in &self.neighbours[i]].put;
            senders[i].out -> aimed[(i + 1) % self.aimed.len()].put if i != 1 map |_| -1;
            senders[2].out -> all[0].put;
        }
    }
}

fn hub(plan: &[(f64, i64)]) -> Hub {
    Hub {
        neighbours: vec![vec![2, 1, 2], vec![], vec![0]],
        offset: 100,
        source: script(plan),
        all: Default::default(),
        aimed: logs(3),
        senders: vec![
            script(&[(5.0, 1)]),
            script(&[(4.0, 2)]),
            script(&[(5.0, 3)]),
        ],
        sink: Script::default(),
    }
}

#[test]
fn each_kind_of_coupling_reaches_the_elements_that_it_names() {
    let build = || hub(&[(1.0, 12), (1.0, -7), (1.0, 20)]);
    assert_equivalent(build, NEVER);
    everywhere(build, |mut sim| {
        sim.run_until(NEVER).unwrap();
        let hub = sim.model();
        assert_eq!(values(&hub.all), [vec![12, -7, 20, 3], vec![12, -7, 20]]);
        assert_eq!(values(&hub.aimed), [vec![20, -1], vec![-1], vec![12]]);
        assert_eq!(hub.sink.values(), [102, 1, 203]);
        assert_eq!(values(&hub.senders), [vec![3], vec![1], vec![1, 1]]);
    });
}

#[test]
fn an_index_out_of_range_is_a_fault_that_names_the_coupling() {
    everywhere(
        || hub(&[(1.5, 7)]),
        |mut sim| {
            assert_eq!(
                sim.run_until(NEVER).unwrap_err().to_string(),
                "the top model at time 1.5: the coupling `source.out -> aimed[|&value| value % 10].put` \
             gave index 7, but the collection has 3 elements"
            );
        },
    );
}

coupled! {
    struct Grid {
        components { rows: Vec<[Script; 2]> }
        couplings {
            rows[i][j].out -> rows[i][1 - j].put;
            rows[i][_j].out -> rows[i + 1][..].put if i + 1 < self.rows.len();
        }
    }
}

#[test]
fn nested_collections_reach_their_own_row_and_others() {
    let build = || Grid {
        rows: vec![
            [script(&[]), script(&[(1.0, 5)])],
            [script(&[(1.0, 6)]), script(&[])],
        ],
    };
    assert_equivalent(build, NEVER);
    everywhere(build, |mut sim| {
        sim.run_until(NEVER).unwrap();
        assert_eq!(
            values(sim.model().rows.as_flattened()),
            [vec![5], vec![], vec![5], vec![5, 6]]
        );
        assert_eq!(sim.states()[2].0, "rows[1][0]");
    });
}

coupled! {
    enum Stage {
        Plain(Script),
        Nested(Boxed<Relay>),
    }

    struct Line {
        components { stages: Vec<Stage>, probe: Option<Script> }
        couplings {
            stages[i].out -> stages[i + 1].put;
            stages[..].out -> probe.put;
        }
    }
}

#[test]
fn an_enum_mixes_models_and_an_optional_one_may_be_absent() {
    for probe in [None, Some(Script::default())] {
        let build = || Line {
            stages: vec![
                Stage::Plain(script(&[(1.0, 1)])),
                Stage::Nested(Boxed { inner: relay(10) }),
                Stage::Plain(script(&[])),
            ],
            probe: probe.clone(),
        };
        assert_equivalent(build, NEVER);
        everywhere(build, |mut sim| {
            sim.run_until(NEVER).unwrap();
            assert!(
                matches!(&sim.model().stages[2], Stage::Plain(last) if last.got == [(1.0, 11)])
            );
            assert_eq!(
                sim.model().probe.as_ref().map(Script::values),
                probe.as_ref().map(|_| vec![1, 11])
            );
            assert_eq!(sim.states()[1].0, "stages[1].inner");
        });
    }
}

coupled! {
    struct Addressed {
        components { cells: Vec<Script> }
        couplings { cells[..].out -> cells[|&to| to].put; }
    }
}

#[test]
fn a_computed_index_that_is_the_senders_faults_under_classic_devs_alone() {
    let build = || Addressed {
        cells: vec![script(&[(1.0, 1), (1.0, 0)]), script(&[])],
    };
    on_every_engine(Formalism::Classic, build, |mut sim| {
        let fault = sim.run_until(NEVER).unwrap_err();
        assert!(
            matches!(fault.kind(), FaultKind::SelfCoupling { .. }) && fault.time() == 2.0,
            "{fault}"
        );
    });
    on_every_engine(Formalism::Parallel, build, |mut sim| {
        sim.run_until(NEVER).unwrap();
        assert_eq!(values(&sim.model().cells), [[0], [1]]);
    });
}

#[test]
fn a_negative_index_is_shown_as_such() {
    everywhere(
        || Addressed {
            cells: vec![script(&[(1.0, -2)])],
        },
        |mut sim| {
            let fault = sim.run_until(NEVER).unwrap_err();
            assert!(
                matches!(
                    fault.kind(),
                    FaultKind::IndexOutOfRange {
                        index: -2,
                        len: 1,
                        ..
                    }
                ),
                "{fault}"
            );
        },
    );
}

#[test]
fn an_empty_collection_is_idle() {
    everywhere(
        || Addressed { cells: Vec::new() },
        |mut sim| assert_eq!(sim.run_until(NEVER), Ok(Stop::Idle)),
    );
}

coupled! {
    struct Wide {
        components {
            a: Script, b: Script, c: Script, d: Script, e: Script, f: Script, g: Script,
            h: Script, i: Script, j: Script, k: Script, l: Relay, log: Script,
        }
        couplings { a.out -> l.put; c.out -> log.put; k.out -> log.put; l.out -> log.put; }
        select { k, l, a }
    }

    struct Fickle {
        params { last_wins: bool }
        components { a: Script, b: Script, c: Script, log: Script }
        couplings { a.out -> log.put; b.out -> log.put; c.out -> log.put; }
        select { |tied| if self.last_wins { tied[tied.len() - 1] } else { FickleComponent::Log } }
    }
}

#[test]
fn many_named_components_keep_select_and_the_delivery_order() {
    let at_one = |value| script(&[(1.0, value)]);
    let build = || Wide {
        a: at_one(1),
        b: at_one(0),
        c: at_one(3),
        d: at_one(0),
        e: at_one(0),
        f: at_one(0),
        g: at_one(0),
        h: at_one(0),
        i: at_one(0),
        j: at_one(0),
        k: at_one(11),
        l: relay(0),
        log: script(&[]),
    };
    assert_equivalent(build, NEVER);
    for (formalism, order) in [
        (Formalism::Classic, [11, 1, 3]),
        (Formalism::Parallel, [3, 11, 1]),
    ] {
        on_every_engine(formalism, build, |mut sim| {
            sim.run_until(NEVER).unwrap();
            assert_eq!(sim.model().log.values(), order);
        });
    }
}

#[test]
fn a_select_function_chooses_among_the_tied() {
    let build = |last_wins| Fickle {
        last_wins,
        a: script(&[(1.0, 1)]),
        b: script(&[(1.0, 2)]),
        c: script(&[(2.0, 3)]),
        log: script(&[]),
    };
    on_every_engine(
        Formalism::Classic,
        || build(true),
        |mut sim| {
            sim.run_until(NEVER).unwrap();
            assert_eq!(sim.model().log.values(), [2, 1, 3]);
        },
    );
    on_every_engine(
        Formalism::Classic,
        || build(false),
        |mut sim| {
            assert_eq!(
                *sim.run_until(NEVER).unwrap_err().kind(),
                FaultKind::InvalidSelect
            );
        },
    );
}

coupled! {
    struct Third {
        components { senders: Vec<Script>, log: Script }
        couplings { senders[2].out -> log.put; }
    }
}

#[test]
fn a_sender_that_is_named_must_exist_unless_its_collection_is_empty() {
    for (count, sound) in [(0, true), (1, false), (2, false), (3, true)] {
        let build = || Third {
            senders: logs(count),
            log: script(&[]),
        };
        everywhere(build, |mut sim| assert_eq!(sim.start().is_ok(), sound));
    }
}
