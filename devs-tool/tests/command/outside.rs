//! Inputs, outputs and real time on the command line.

use crate::{command, finish};
use serde_json::{Value as Json, json};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

fn desk(flags: &str) -> (i32, String, String) {
    finish(&mut command(&format!("run models/desk.devsif {flags}")))
}

#[test]
fn a_file_gives_the_same_outputs_in_virtual_and_in_real_time() {
    let done = [(3.0, 3.0), (11.0, 1.0), (15.0, 4.0), (31.5, 1.0)];
    let expected = done.map(|(time, value)| json!({"time": time, "port": "done", "value": value}));
    for pace in ["", " --real-time --scale 1e9"] {
        let (status, out, err) = desk(&format!("--inputs models/arrivals.csv --outputs -{pace}"));
        assert!(
            out.lines()
                .map(|line| line.parse::<Json>().unwrap())
                .eq(expected.clone()),
            "{out}"
        );
        assert_eq!(
            (status, err.contains("served = 4"), err.contains("Lateness")),
            (0, true, !pace.is_empty())
        );
    }
}

#[test]
fn the_summary_and_a_study_give_the_deadlines() {
    let summary: Json = desk("--inputs models/deadlines.csv --json")
        .1
        .parse()
        .unwrap();
    let deadlines = &summary["deadlines"];
    assert_eq!(
        (&deadlines["success"], &deadlines["response"]["worst"]),
        (&json!(75.0), &json!(5.0))
    );
    assert_eq!(
        deadlines["misses"],
        json!([{"port": "job", "time": 10.0, "deadline": 14.0, "answered": 15.0}])
    );
    // After the warm-up, one of three is missed.
    for (flags, success) in [("", "75"), (" --warm-up 5", "66.6")] {
        let (_, out, err) = desk(&format!(
            "--inputs models/deadlines.csv --until 40 --replications 2 --csv -{flags}"
        ));
        assert!(
            out.lines()
                .any(|row| row.contains("deadlines.success") && row.contains(success)),
            "{out}{err}"
        );
    }
}

#[test]
fn a_live_conversation_survives_a_bad_line_and_replays() {
    let folder = tempfile::tempdir().unwrap();
    let [record, lived, replayed] =
        ["in.csv", "lived.jsonl", "replayed.jsonl"].map(|name| folder.path().join(name));
    let mut live =
        command("run models/desk.devsif --real-time --scale 1e6 --inputs - --outputs - --record");
    let mut child = live
        .arg(&record)
        .arg("--trace")
        .arg(&lived)
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut answers) = (
        child.stdin.take().unwrap(),
        BufReader::new(child.stdout.take().unwrap()).lines(),
    );
    for value in [0.1, 0.7] {
        writeln!(
            input,
            "{}\nnonsense",
            json!({"port": "job", "value": value})
        )
        .unwrap();
        assert_eq!(
            answers.next().unwrap().unwrap().parse::<Json>().unwrap()["value"],
            value
        );
    }
    drop(input);
    let ended = child.wait_with_output().unwrap();
    assert!(
        ended.status.success()
            && String::from_utf8_lossy(&ended.stderr).contains("warning: standard input, line 4: ")
    );
    finish(
        command("run models/desk.devsif --inputs")
            .arg(&record)
            .arg("--trace")
            .arg(&replayed),
    );
    let [lived, replayed] = [lived, replayed].map(|path| std::fs::read_to_string(path).unwrap());
    assert!(lived.contains("0.7"));
    assert_eq!(lived, replayed);
}

#[test]
fn a_journal_of_version_1_knows_its_model_and_inputs_again() {
    let folder = tempfile::tempdir().unwrap();
    let [model, inputs, journal] = ["devsif", "csv", "journal"].map(|extension| {
        let name = format!("version_1.{extension}");
        let copy = folder.path().join(&name);
        std::fs::copy(format!("tests/command/fixtures/{name}"), &copy).unwrap();
        copy
    });
    let resume = || {
        let mut study = command("run --until 40 --replications 3");
        study.arg(&model).arg("--inputs").arg(&inputs);
        finish(study.arg("--resume").arg(&journal))
    };
    let stored = std::fs::read_to_string(&journal).unwrap();
    let (status, _, err) = resume();
    assert_eq!(status, 0, "{err}");
    let extended = std::fs::read_to_string(&journal).unwrap();
    assert_eq!(extended.strip_prefix(&stored).unwrap().lines().count(), 1);
    std::fs::write(&inputs, "time,port,value\n0,job,4\n").unwrap();
    assert!(resume().2.contains("its revision is"));
}

#[test]
fn flags_that_cannot_work_are_refused() {
    for (flags, cause) in [
        ("--inputs missing.csv", "missing.csv: cannot read it"),
        ("--inputs models/desk.devsif", "line 1: expected a header"),
        ("--inputs missing.csv --record ./missing.csv", "named twice"),
        ("--outputs - --json", "standard output"),
        ("--scale 2", "--real-time"),
        ("--real-time --scale 0", "above zero"),
        (
            "--inputs models/arrivals.csv --real-time --scale 1e12 --max-lag 1e-9",
            "behind the clock",
        ),
        ("--inputs - --replications 2", "only once"),
        ("--real-time --replications 2", "a study"),
    ] {
        let (status, _, err) = desk(flags);
        assert!(status != 0 && err.contains(cause), "{flags}: {err}");
    }
}

#[test]
fn a_study_overwrites_neither_its_inputs_nor_its_report() {
    let (folder, content) = (tempfile::tempdir().unwrap(), "time,port,value\n0,job,3\n");
    let file = folder.path().join("kept.html");
    std::fs::write(&file, content).unwrap();
    for (first, second) in [
        ("--inputs", "--csv"),
        ("--inputs", "--raw-csv"),
        ("--inputs", "--resume"),
        ("--inputs", "--report"),
        ("--report", "--csv"),
    ] {
        let mut study = command("run models/desk.devsif --until 9 --replications 2");
        let (status, _, err) = finish(study.arg(first).arg(&file).arg(second).arg(&file));
        assert!(
            status != 0 && err.contains("named twice"),
            "{second}: {err}"
        );
        assert_eq!(std::fs::read_to_string(&file).unwrap(), content);
    }
}
