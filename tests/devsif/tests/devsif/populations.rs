//! Populations, interpreted and generated. The expected values are worked out by hand.

use crate::{Printed, alike, generated, interpreted};
use serde_json::{Value as Json, json};
use std::sync::atomic::{AtomicUsize, Ordering};

const PHONES: &str = "models/phones.devsif";
const CALLS: &str = "../../models/calls.devsif";

/// Writes the inputs to a file, and gives the flag that reads them.
fn inputs(inputs: &[(f64, &str, Json)]) -> String {
    static FILES: AtomicUsize = AtomicUsize::new(0);
    let number = FILES.fetch_add(1, Ordering::Relaxed);
    let path = format!("{}/phones_{number}.jsonl", env!("CARGO_TARGET_TMPDIR"));
    let line = |(time, port, value): &(f64, &str, Json)| {
        json!({ "time": time, "port": port, "value": value }).to_string() + "\n"
    };
    std::fs::write(&path, String::from_iter(inputs.iter().map(line))).unwrap();
    format!("--inputs={path}")
}

/// A phone that rings `word` every `period`.
fn add(time: f64, period: i64, word: i64) -> (f64, &'static str, Json) {
    (time, "add", json!({ "to": period, "word": word - 1 }))
}

/// Runs the phones to time 5 under each formalism, and gives `check` the outputs and the summary.
/// Every engine and the generated program must write the same trace.
fn run(given: &[(f64, &str, Json)], check: impl Fn(Json, &Json)) {
    let inputs = inputs(given);
    for formalism in ["classic", "parallel"] {
        let flags = format!("{inputs} --until 5 --formalism {formalism}");
        let trace = alike(PHONES, &format!("{flags} --trace -"));
        let hierarchical = interpreted(PHONES, &format!("{flags} --trace - --engine hierarchical"));
        assert_eq!(hierarchical, trace);
        let outputs = (trace.lines().into_iter())
            .filter(|it| it["model"] == "" && it["kind"] == "output")
            .map(|it| json!([it["time"], it["port"], it["value"]]));
        check(
            outputs.collect(),
            &alike(PHONES, &format!("{flags} --json")).lines()[0],
        );
    }
}

#[test]
fn members_get_parameters_and_numbers_and_leave_at_their_own_request() {
    run(&[add(1.0, 3, 7), add(1.5, 1, -4)], |outputs, summary| {
        let expected = json!([
            [1.0, "added", 2],
            [1.5, "added", 3],
            [2.5, "rang", { "from": 3, "word": -4, "loud": false }],
            [4.0, "rang", { "from": 2, "word": 7, "loud": true }],
            [4.0, "second", null],
        ]);
        assert_eq!(outputs, expected);
        let states = &summary["states"];
        assert_eq!(states["west[3]"], Json::Null);
        assert_eq!(states["west[2]"]["own"], 2);
        assert_eq!(states["west[2]"]["high"], true);
        assert_eq!(states["line[0]"]["got"], json!([7]));
        assert_eq!(states["line[1]"]["got"], json!([-4]));
        // Two throughout, one for 4 units and one for 1.
        assert_eq!(summary["statistics"]["west.size"]["mean"], 3.0);
        assert_eq!(summary["statistics"]["west[..].rings"]["count"], 2.0);
    });
}

#[test]
fn a_message_reaches_one_member_or_all_but_none_that_has_left() {
    let call = |time, to, word| (time, "call", json!({ "to": to, "word": word }));
    let given = [
        add(0.5, 9, 0),
        call(1.0, 2, 5),
        (2.0, "all", json!(20)),
        (3.0, "remove", json!(0)),
        call(3.5, 0, 6),
        (4.0, "all", json!(3)),
    ];
    run(&given, |_, summary| {
        let got = ["west[0]", "west[1]", "west[2]"].map(|path| &summary["states"][path]["got"]);
        assert_eq!(json!(got), json!([null, [20, 10, 3], [5, 20, 3]]));
        assert_eq!(summary["statistics"]["west.dropped"]["count"], 1.0);
    });
}

#[test]
fn a_member_moves_where_it_is_sent_with_its_state_and_its_schedule() {
    let given = [
        add(0.5, 2, 8),
        (1.0, "east", json!(2)),
        (1.0, "north", json!(1)),
        (1.0, "remove", json!(0)),
    ];
    run(&given, |outputs, summary| {
        assert_eq!(outputs, json!([[0.5, "added", 2], [2.5, "moved", 8]]));
        let states = &summary["states"];
        let sizes = ["west", "east", "north"].map(|path| &states[path]["size"]);
        assert_eq!(json!(sizes), json!([0, 0, 2]));
        assert_eq!(states["north[1]"]["own"], 2);
        assert_eq!(states["north[1]"]["rings"], 2);
    });
}

#[test]
fn a_coupled_member_has_its_own_size_and_its_own_population() {
    let given = [
        (1.0, "open", json!(1)),
        (3.0, "open", json!(3)),
        (3.125, "hire", json!(0.25)),
    ];
    run(&given, |outputs, summary| {
        // Each guest rings its office's size and its own number, and leaves.
        let expected = [
            (3.375, 1),
            (3.375, 10),
            (3.375, 103),
            (3.375, 110),
            (4.5, 103),
            (4.5, 111),
        ];
        assert_eq!(
            outputs,
            json!(expected.map(|(time, value)| (time, "office", value)))
        );
        assert_eq!(summary["states"]["offices[1].desk[2]"]["rings"], 2);
        assert_eq!(summary["states"]["offices[0].desk[1]"], Json::Null);
    });
}

#[track_caller]
fn assert_fails(printed: &Printed, cause: &str) {
    assert!(
        !printed.success && printed.err.contains(cause),
        "{cause}: {printed:?}"
    );
}

#[test]
fn each_fault_names_its_cause() {
    let huge = (1.0, "add", json!({ "to": 1, "word": i64::MAX }));
    for (given, cause) in [
        (vec![huge], "`west` at time 1: integer overflow"),
        (vec![add(1.0, 9, 0); 4], "cannot have more than 5 members"),
        (vec![(1.0, "remove", json!(2))], "`remove` names member 2"),
        (
            vec![(1.0, "poke", json!(-1))],
            "west[value].poke` names member -1",
        ),
        (
            vec![add(1.0, -2, 0)],
            "`west[2]` at time 1: the time advance is -2",
        ),
        // No first member's word is large enough for this.
        (
            vec![add(1.0, 9, 3), (2.0, "poke", json!(2))],
            "`west[2]` at time 2: integer overflow",
        ),
    ] {
        assert_fails(
            &alike(PHONES, &format!("{} --until 5", inputs(&given))),
            cause,
        );
    }
    for (flags, cause) in [
        (inputs(&[(1.0, "open", json!(-1))]), "`offices` at time 1: "),
        ("--set lines=0".to_owned(), "division by zero"),
        ("--set most=1".to_owned(), "its limit"),
    ] {
        assert_fails(&interpreted(PHONES, &flags), cause);
        assert_fails(&generated(PHONES, &flags), cause);
    }
}

#[test]
fn the_mean_number_of_calls_is_the_rate_times_the_stay() {
    assert!(alike(CALLS, "--until 30 --trace -").lines().len() > 500);
    let study = alike(CALLS, "--until 30 --warm-up 5 --replications 3 --json");
    assert!(study.success && study.out.contains("calls.size.mean"));
    let summary = &generated(CALLS, "--until 4000 --warm-up 40 --json").lines()[0];
    let mean = |path: &str| summary["statistics"][path]["mean"].as_f64().unwrap();
    // The standard errors are sqrt(2 * rate * stay^2 / time) = 0.2, and stay / sqrt(calls) = 0.03.
    assert!((mean("calls.size") - 5.0 * 4.0).abs() < 0.8, "{summary}");
    assert!((mean("calls[..].lasted") - 4.0).abs() < 0.12, "{summary}");
}

mod included {
    use devs_core::prelude::*;

    devs_core::include_devsif!("../../models/calls.devsif");

    #[test]
    fn an_included_population_has_the_members_that_the_interpreter_has() {
        let mut sim = Simulation::new(Exchange::build(ExchangeParameters::default()).unwrap());
        sim.run_until(20.0).unwrap();
        let summary = &crate::interpreted(super::CALLS, "--until 20 --json").lines()[0];
        let calls = &sim.model().calls;
        assert_eq!(summary["states"]["calls"]["size"], calls.len());
        assert!(calls.len() > 5);
        for number in calls.numbers() {
            assert!(summary["states"][format!("calls[{number}]")].is_object());
        }
    }
}
