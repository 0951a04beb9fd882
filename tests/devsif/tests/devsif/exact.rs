//! Exact time, and records in input files.

use crate::{Printed, alike};
use devs_core::{Simulation, Ticks};
use devs_tool::Interpreter;
use devsif::Program;
use serde_json::json;

#[test]
fn periods_coincide_and_sums_of_times_are_exact() {
    for formalism in ["classic", "parallel"] {
        let flags = format!("--until 3000 --json --formalism {formalism}");
        let watch = &alike("models/periods.devsif", &flags).lines()[0]["states"]["watch"];
        assert_eq!(watch["together"], 10_000);
        assert_eq!(watch["foreseen"], 10_000);
        assert_eq!(watch["even"], 30_000);
        assert_eq!(watch["due"], 10_000);
    }
    let records = alike("models/periods.devsif", "--until 0.95 --trace -").lines();
    assert_eq!(records.last().unwrap()["time"], 0.9);
}

#[test]
fn a_time_that_ticks_cannot_hold_is_a_fault() {
    for (setting, cause) in [
        (
            "fast=-0.5",
            "`fast` at time 0: the time advance is -0.5, but must be zero or more",
        ),
        (
            "fast=1e300",
            "the time advance is 1e300, which is past the last tick",
        ),
    ] {
        let printed = alike("models/periods.devsif", &format!("--set {setting}"));
        assert!(
            !printed.success && printed.err.contains(cause),
            "{printed:?}"
        );
    }
}

fn interpreter(text: &str) -> Interpreter {
    Interpreter::new(Program::parse(text).unwrap(), None).unwrap()
}

#[test]
fn a_model_cannot_read_a_time_that_a_float_would_blur() {
    let clock = interpreter(
        "exact time : 1000 ticks per unit; atomic model A state variables : t : float;
         internal transition : (true) => { t := now; }; time advance : (true) => 5e11; end A;",
    );
    let mut sim = Simulation::new(clock.network_in::<Ticks<1000>>(&[]).unwrap());
    let fault = sim.run_until(Ticks::NEVER).unwrap_err();
    assert_eq!(fault.time(), 1.5e12);
    assert!(fault.to_string().contains("only up to 1e15 ticks"));
}

#[test]
fn a_network_has_the_time_type_that_its_file_declares() {
    let exact = interpreter("exact time : 60 ticks per unit; atomic model A end A;");
    assert!(exact.network_in::<Ticks<60>>(&[]).is_ok());
    assert!(exact.network_in::<Ticks<61>>(&[]).is_err());
    assert!(exact.network_in::<Ticks<59>>(&[]).is_err());
    assert!(
        exact
            .network(&[])
            .unwrap_err()
            .to_string()
            .contains("`Ticks<60>`")
    );
    assert!(
        interpreter("atomic model A end A;")
            .network_in::<Ticks>(&[])
            .is_err()
    );
}

fn fed(name: &str, lines: &str, flags: &str) -> Printed {
    let file = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&file, lines).unwrap();
    alike("models/till.devsif", &format!("--inputs {file} {flags}"))
}

#[test]
fn an_answer_at_its_deadline_is_in_time() {
    let job = |length| {
        format!(r#""{{""length"": {length}, ""Owner"": {{""type"": ""guest"", ""id"": 1}}}}""#)
    };
    // As floats, 0.1 + 0.2 is past 0.3, and 0.1 + 0.7 falls short of 0.8.
    for (column, length, limit) in [("deadline", 0.2, 0.3), ("within", 0.7, 0.7)] {
        let lines = format!(
            "time,port,value,{column}\n0.1,job,{},{limit}\n",
            job(length)
        );
        let summary = &fed("deadline.csv", &lines, "--json").lines()[0];
        assert_eq!(summary["deadlines"]["met"], 1, "{summary}");
    }
}

#[test]
fn records_come_in_and_go_out_as_json() {
    let run = |value: &str| {
        let line = format!(r#"{{"time": 1, "port": "job", "value": {value}}}"#);
        fed("records.jsonl", &line, "--outputs -")
    };
    let job = json!({ "length": 0.5, "Owner": { "type": "member", "id": -7 } });
    let output = &run(&job.to_string()).lines()[0];
    assert_eq!((&output["time"], &output["value"]), (&json!(1.5), &job));
    for (value, cause) in [
        (
            "3",
            "expected a JSON object with the fields `length`, `Owner`",
        ),
        (r#"{"length": 1}"#, "missing field `Owner`"),
        (r#"{"lenght": 1}"#, "unknown field `lenght`"),
        (
            r#"{"length": 1, "Owner": {"type": "boss", "id": 1}}"#,
            "in the field `Owner`: in the field `type`: unknown variant `boss`",
        ),
    ] {
        let printed = run(value);
        assert!(
            !printed.success && printed.err.contains(cause),
            "{printed:?}"
        );
    }
}

#[test]
fn an_event_comes_at_the_absolute_time_that_was_named_last() {
    let bell = &alike("models/timetable.devsif", "--until 0.9 --json").lines()[0]["states"]["bell"];
    assert_eq!(bell, &json!({ "rung": 2, "at": 0.9, "nudges": 1 }));
    assert!(alike("models/timetable.devsif", "--until 200 --trace -").success);
    let past = alike("models/timetable.devsif", "--until 200 --set factor=0.5");
    assert!(
        past.err.contains("`bell` at time 0.9") && past.err.contains("0.45"),
        "{past:?}"
    );
}
