//! A number that cannot be trusted says so: on standard error, in JSON and in the report.

use crate::{command, finish, folder};
use serde_json::{Value as Json, json};
use std::fs;

const METER: &str = "interface Meter inputs : { x : float } outputs : { y : float } end Meter;
    atomic model Meter
        state variables : h : histogram(0, 10, 10); l : level; last : float; busy : bool;
        external transition : (true) * x => { h.record(value); l.set(value); last := value; busy := true; };
        internal transition : (true) => { busy := false; };
        output function : (true) => y(-last);
        time advance : (busy) => 0.5;
    end Meter;";
const RARE: &str = "interface Rare parameters : { p : float := 0.05 } end Rare;
    atomic model Rare
        state variables : done : bool; failed : counter;
        internal transition : (true) => { done := true; if (bernoulli(p)) { failed.increment(); } };
        time advance : (!done) => 1;
    end Rare;";

/// The JSON and the page, after checking that both and standard error have the same warnings.
fn run(model: &str, rows: &str, flags: &str) -> (Json, String) {
    let folder = folder(&[
        ("m.devsif", model),
        ("in.csv", &format!("time,port,value\n{rows}")),
    ]);
    let line = format!("run m.devsif --inputs in.csv --json --report r.html {flags}");
    let (status, out, err) = finish(command(&line).current_dir(&folder));
    assert_eq!(status, 0, "{err}");
    let json: Json = out.parse().unwrap();
    let page = fs::read_to_string(folder.path().join("r.html")).unwrap();
    let warnings = json["warnings"].as_array().map_or(&[][..], Vec::as_slice);
    let lines = warnings
        .iter()
        .map(|it| format!("warning: {}\n", it["message"].as_str().unwrap()));
    assert_eq!(err, lines.collect::<String>());
    let top = page
        .split("<main>")
        .nth(1)
        .unwrap()
        .split("<noscript>")
        .next();
    assert_eq!(top.unwrap().matches("<li>").count(), warnings.len());
    (json, page)
}

fn kinds(json: &Json) -> Vec<String> {
    let warnings = json["warnings"].as_array().into_iter().flatten();
    let name = |it: &Json| format!("{} {}", it["kind"], it["subject"]).replace('"', "");
    warnings.map(name).collect()
}

#[test]
fn a_run_and_a_study_warn_alike_and_not_when_clean() {
    for (rows, until, expected) in [
        ("1,x,1\n2,x,9", "10", &[][..]),
        ("1,x,1\n2,x,500", "10", &["outside_histogram h"]),
        (
            "1,x,-infinity",
            "10",
            &["not_finite h", "not_finite l", "outside_histogram h"],
        ),
        ("1,x,1\n20,x,1\n30,x,1", "10", &["unused_inputs in.csv"]),
        ("1,x,1\n1e16,x,1", "inf", &["lost_delays "]),
    ] {
        for study in ["", " --replications 2"] {
            let mut found = kinds(&run(METER, rows, &format!("--until {until}{study}")).0);
            // The inputs' own warnings of where time starts are not the subject here.
            found.retain(|kind| until != "inf" || !kind.ends_with("in.csv"));
            found.sort();
            assert_eq!(found, expected, "{rows}{study}");
        }
    }
}

#[test]
fn unused_inputs_are_counted() {
    let (json, _) = run(METER, "1,x,1\n20,x,1\n30,x,1", "--until 10");
    assert_eq!(
        json["warnings"][0]["message"],
        "2 inputs of in.csv lie past the end of the run, and were not used; the first is for time 20"
    );
}

#[test]
fn the_summary_has_the_figures_that_exist_and_no_others() {
    let (json, _) = run(METER, "1,x,1\n2,x,2\n3,x,500", "--until 10");
    for shown in [&json["statistics"]["h"], &json["states"][""]["h"]] {
        assert_eq!([&shown["p50"], &shown["p95"]], [&json!(2.5), &Json::Null]);
    }
    let (json, _) = run(METER, "1,x,1\n2,x,2\n3,x,infinity", "--until 10");
    let h = &json["statistics"]["h"];
    assert_eq!(
        [&h["min"], &h["p50"], &h["mean"]],
        [&json!(1.0), &json!(2.5), &Json::Null]
    );
}

#[test]
fn a_reports_final_states_run_to_the_end_in_plain_words() {
    // The level is 0 for one unit and 5 for nine.
    let (_, page) = run(METER, "1,x,5", "--until 10");
    assert!(page.contains("l: {value: 5.0, mean: 4.5,") && page.contains("std_dev: none"));
    assert!(!page.contains("mean: ()"));
}

#[test]
fn a_rare_event_is_not_taken_for_none() {
    let (json, _) = run(RARE, "", "--seed 1 --precision failed.count=25%");
    let point = &json["points"][0];
    let mean = point["estimates"]["failed.count"]["mean"].as_f64().unwrap();
    assert!(
        point["precise"] == true && (0.03..0.07).contains(&mean),
        "{point}"
    );
    let (json, _) = run(
        RARE,
        "",
        "--set p=1e-9 --precision failed.count=5% --max-replications 90",
    );
    let point = &json["points"][0];
    assert_eq!(
        [&point["precise"], &point["replications"]],
        [&json!(false), &json!(90)]
    );
    assert_eq!(kinds(&json), ["precision_unjudged failed.count"]);
    // A model that draws nothing has no other value to give.
    let (json, _) = run(METER, "1,x,5", "--until 10 --precision l.mean=5%");
    let point = &json["points"][0];
    assert_eq!(
        [&point["precise"], &point["replications"]],
        [&json!(true), &json!(10)]
    );
}

#[test]
fn a_csv_trace_keeps_infinities_as_numbers() {
    let folder = folder(&[
        ("m.devsif", METER),
        ("in.csv", "time,port,value\n1,x,infinity"),
    ]);
    finish(command("run m.devsif --inputs in.csv --trace t.csv").current_dir(&folder));
    let trace = fs::read_to_string(folder.path().join("t.csv")).unwrap();
    assert!(
        trace.contains(",y,-infinity,") && trace.contains(",x,infinity,"),
        "{trace}"
    );
}
