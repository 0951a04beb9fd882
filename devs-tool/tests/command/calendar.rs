//! Dates, origins and units of time on the command line.

use crate::{command, finish, folder};
use serde_json::{Value as Json, json};
use std::fs;
use tempfile::TempDir;

const DESK: &str = include_str!("../../../models/desk.devsif");
const LOG: &str = "2024-03-01T08:00:00,job,3\n2024-03-01T08:05:00,job,3";

fn with_rows(model: &str, rows: &str) -> TempDir {
    folder(&[
        ("m.devsif", model),
        ("in.csv", &format!("time,port,value\n{rows}\n")),
    ])
}

fn run(folder: &TempDir, flags: &str) -> (i32, String, String) {
    finish(command(&format!("run m.devsif --inputs in.csv {flags}")).current_dir(folder))
}

#[test]
fn logs_give_the_same_outputs_in_float_and_in_exact_time() {
    for model in [
        DESK.to_owned(),
        format!("exact time : 1000 ticks per unit;\n{DESK}"),
    ] {
        for (rows, flags, done) in [
            (LOG, "--time-unit minutes", &[3.0, 8.0][..]),
            (LOG, "--time-unit s --until 4min", &[3.0]),
            (
                LOG,
                "--time-unit min --origin 2024-03-01 --until 2024-03-01T08:07",
                &[483.0],
            ),
            (
                "23:58,job,3\n00:03,job,3",
                "--time-unit minutes --until 00:06",
                &[3.0, 8.0],
            ),
            (
                "01/03/2024,job,3\n02/03/2024,job,3",
                "--time-unit hours --date-order day-first --until 30d",
                &[3.0, 27.0],
            ),
            (
                "2024-03-31 01:00,job,1\n2024-03-31 04:00,job,1",
                "--time-unit h --time-zone Europe/Berlin",
                &[1.0, 3.0],
            ),
            (
                "1700000000000000000,job,100\n1700000000000000100,job,100",
                "--origin 1700000000000000000",
                &[100.0, 200.0],
            ),
            (
                "120,job,1",
                "--time-unit minutes --input-unit seconds",
                &[3.0],
            ),
            (
                "0,job,3\n10,job,1\n9.5,job,1",
                "--sort-inputs",
                &[3.0, 10.5, 11.5],
            ),
        ] {
            let (status, out, err) = run(&with_rows(&model, rows), &format!("--outputs - {flags}"));
            let time = |line: &str| line.parse::<Json>().unwrap()["time"].as_f64().unwrap();
            assert_eq!(
                (status, &*Vec::from_iter(out.lines().map(time))),
                (0, done),
                "{flags}: {err}"
            );
        }
    }
}

#[test]
fn the_summary_the_trace_and_the_report_follow_the_calendar() {
    let folder = with_rows(DESK, LOG);
    let flags = "--time-unit minutes --until 1h --json --report r.html --trace t.jsonl --filter-time 08:04..6min";
    let (_, out, err) = run(&folder, flags);
    let expected =
        json!({"unit": "minutes", "origin": "2024-03-01T08:00:00", "end": "2024-03-01T09:00:00"});
    assert_eq!(
        (&out.parse::<Json>().unwrap()["calendar"], &*err),
        (&expected, "")
    );
    let text = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let trace = text("t.jsonl");
    let times = trace
        .lines()
        .filter_map(|line| line.parse::<Json>().unwrap()["time"].as_f64());
    let mut times: Vec<f64> = times.collect();
    times.dedup();
    assert_eq!(times, [5.0]);
    assert!(text("r.html").contains(r#""origin":"2024-03-01T08:00:00""#));
}

#[test]
fn counts_since_1970_without_an_origin_are_warned_of() {
    let folder = with_rows(DESK, "1700000000,job,5\n1700000010,job,5");
    for study in ["", " --replications 2"] {
        let (_, out, err) = run(&folder, &format!("--json{study}"));
        assert_eq!(
            out.parse::<Json>().unwrap()["warnings"][0]["kind"],
            "distant_inputs"
        );
        assert!(err.contains("`--origin 1700000000`"), "{err}");
        assert_eq!(run(&folder, &format!("--origin 1700000000{study}")).2, "");
    }
}

#[test]
fn a_study_takes_dates_and_its_journal_notices_how_they_are_read() {
    let counting = DESK.replace("served : int", "served : counter");
    let folder = with_rows(
        &counting.replace("served := served + 1", "served.increment()"),
        LOG,
    );
    let study = |flags| {
        run(
            &folder,
            &format!("--replications 2 --json --resume j --time-unit {flags}"),
        )
    };
    let (status, out, err) = study("minutes --warm-up 2024-03-01T08:04 --until 1h");
    assert_eq!(status, 0, "{err}");
    let results: Json = out.parse().unwrap();
    assert_eq!([&results["warm_up"], &results["until"]], [4.0, 60.0]);
    assert_eq!(
        results["points"][0]["estimates"]["served.count"]["mean"],
        1.0
    );
    assert_eq!(study("min --warm-up 4 --until 60").1, out);
    for other in [
        "seconds --warm-up 4 --until 60",
        "min --warm-up 4 --until 60 --origin 07:59",
        "min --warm-up 4 --until 60 --time-zone UTC",
        "min --warm-up 4 --until 60 --date-order day-first",
        "min --warm-up 4 --until 60 --input-unit s",
        "min --warm-up 4 --until 60 --sort-inputs",
    ] {
        assert!(study(other).2.contains("its revision is"), "{other}");
    }
}

#[test]
fn times_that_cannot_be_meant_are_refused() {
    let folder = with_rows(DESK, "0,job,3");
    for (flags, status, cause) in [
        (
            "--until 8h",
            1,
            "`--until`: `8h` needs the model's unit of time",
        ),
        ("--time-unit s --warm-up 2024-03-01", 1, "needs an origin"),
        (
            "--time-unit s --until 1h --warm-up 2h",
            1,
            "the warm-up must end",
        ),
        (
            "--time-unit s --trace - --filter-time 2h..1h",
            1,
            "later than the second",
        ),
        ("--until soon", 2, "such as 8h"),
        ("--until -1", 2, "zero or more"),
        ("--time-unit months", 2, "seconds, minutes"),
        ("--origin 8h", 2, "is a length"),
        ("--time-zone Mars", 2, "no time zone"),
    ] {
        let (found, _, err) = run(&folder, flags);
        assert!(found == status && err.contains(cause), "{flags}: {err}");
    }
}
