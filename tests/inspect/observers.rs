use crate::models::{plant, records, refusing};
use devs_core::observe::{Filter, Record, RecordKind};
use devs_core::prelude::*;
use devs_models::queue::Ssq;
use devs_models::ring::{Equal, Ring};

/// Checks the plant's records up to time 3.25 on every engine, under both formalisms.
#[track_caller]
fn assert_records(filter: &Filter, expected: &[&str]) {
    for &formalism in Formalism::ALL {
        let partly_composed = plant().compose::<crate::models::Shop>();
        let engines = Engine::ALL.iter().map(|&engine| plant().engine(engine));
        for sim in engines.chain([partly_composed]) {
            let found = records(sim.formalism(formalism), 3.25, filter);
            assert_eq!(
                Vec::from_iter(found.iter().map(Record::to_string)),
                expected
            );
        }
    }
}

#[test]
fn a_step_lists_its_messages_on_every_level_and_then_its_transitions() {
    assert_records(
        &Filter::all().between(0.0, 2.0),
        &[
            "`source` at time 1.5: output out(0)",
            "`shop` at time 1.5: input job(0)",
            "`shop.workers[0]` at time 1.5: input job(0)",
            "`source` at time 1.5: internal -> {sent: 1}",
            "`shop.workers[0]` at time 1.5: external job(0) -> {phase: {Busy: {job: 0}}}",
            "`shop.workers[0]` at time 1.75: output done(-1)",
            "`shop` at time 1.75: output done(-1)",
            "`shop.workers[0]` at time 1.75: internal -> {phase: Idle}",
        ],
    );
}

#[test]
fn an_uncoupled_port_of_an_inner_coupled_model_can_be_watched() {
    assert_records(
        &Filter::all().path("shop").port("done").between(3.25, 3.25),
        &[
            "`shop.workers[1]` at time 3.25: output done(0)",
            "`shop` at time 3.25: output done(0)",
        ],
    );
}

#[test]
fn values_of_one_sort_are_alternatives_and_all_sorts_must_match() {
    let filter = Filter::all().path("source").path("shop.workers[1]");
    assert_records(
        &filter.kind(RecordKind::Internal).kind(RecordKind::Input),
        &[
            "`source` at time 1.5: internal -> {sent: 1}",
            "`shop.workers[1]` at time 3: input job(1)",
            "`source` at time 3: internal -> {sent: 2}",
            "`shop.workers[1]` at time 3.25: internal -> {phase: Idle}",
        ],
    );
}

#[test]
fn a_port_filter_keeps_the_transitions_that_took_its_messages() {
    assert_records(
        &Filter::all()
            .path("shop.workers[..]")
            .port("job")
            .between(3.0, 4.0),
        &[
            "`shop.workers[1]` at time 3: input job(1)",
            "`shop.workers[1]` at time 3: external job(1) -> {phase: {Busy: {job: 1}}}",
        ],
    );
}

#[test]
fn a_path_matches_whole_names_only() {
    assert_records(
        &Filter::all().path("sho").path("shop.work").path("workers"),
        &[],
    );
}

#[test]
fn every_engine_gives_the_same_records_of_ties_and_of_zero_delays() {
    fn check<M: Component<Time = f64>>(build: impl Fn() -> M) {
        for &formalism in Formalism::ALL {
            let on = |engine| {
                records(
                    Simulation::new(build()).formalism(formalism).engine(engine),
                    30.0,
                    &Filter::all(),
                )
            };
            let textbook = on(Engine::Hierarchical);
            assert!(textbook.len() > 300);
            assert_eq!(on(Engine::Composed), textbook);
            assert_eq!(on(Engine::Flat), textbook);
        }
    }
    check(|| Ssq::<f64>::with_jobs(100));
    check(|| Ring::<Equal, true>::with_cells(9));
    check(|| Ring::<Equal, false>::with_cells(9));
}

#[test]
fn a_step_that_faults_gives_no_records() {
    for &engine in Engine::ALL {
        let (mut sim, mut found) = (refusing(Some(1)).engine(engine), Vec::new());
        let fault = sim
            .run()
            .observe(&Filter::all(), &mut found)
            .execute()
            .unwrap_err();
        assert_eq!((fault.time(), found.last().unwrap().time), (3.0, 1.75));
    }
}

#[test]
fn standard_containers_show_their_items() {
    use devs_core::inspect::Inspect;
    use std::collections::{BTreeMap, BTreeSet};
    let state = (
        BTreeMap::from([(2, 0.5), (1, 1.5)]),
        BTreeSet::from(['b', 'a']),
        std::sync::Arc::new((i128::MIN + 1,)),
    );
    assert_eq!(
        state.inspect().to_string(),
        format!("[[[1, 1.5], [2, 0.5]], [a, b], [-{}]]", i128::MAX)
    );
}
