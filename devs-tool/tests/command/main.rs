//! The `devs` command, as it is used from a shell.

mod calendar;
#[cfg(unix)]
mod files;
mod inspecting;
mod outside;
#[cfg(unix)]
mod signals;
mod studies;
mod warnings;

use serde_json::{Value as Json, json};
use std::process::{Command, Stdio};

fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_devs"));
    command
        .args(line.split(' '))
        .current_dir("..")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// The exit status, standard output and standard error.
fn finish(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

fn on_text(line: &str, text: &str) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("m.devsif"), text).unwrap();
    finish(command(line).arg("m.devsif").current_dir(&folder))
}

/// A folder with these files.
fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    folder
}

#[test]
fn the_summary_of_the_queue_is_as_worked_out() {
    // Jobs come at 1, 2, … 20. Services start at 1, 2.5, … 19, and all but the last have ended.
    let (status, out, err) = finish(&mut command("run models/queue.devsif --until 20 --json"));
    assert_eq!((status, &*err), (0, ""));
    let expected = json!({
        "format": 1, "time": 20.0, "steps": 20 + 13 + 12, "stop": "time", "formalism": "classic", "seed": 0,
        "parameters": { "period": 1.0, "service_time": 1.5 },
        "states": {
            "ef.genr": { "count": 20 },
            "ef.transd": { "arrivals": 20, "departures": 12 },
            "pel.buff": { "n": 7, "status": "B" },
            "pel.proc": { "status": "B" },
        },
        "statistics": {},
    });
    assert_eq!(serde_json::from_str::<Json>(&out).unwrap(), expected);
    let (_, out, _) = finish(&mut command("run models/queue.devsif --until 20"));
    assert!(
        out.contains("after 45 steps") && out.contains("n = 7, status = B"),
        "{out}"
    );
}

#[test]
fn composed_text_checks_and_runs() {
    let (_, composed, _) = finish(&mut command("compose models/queue.devsif --set period=2"));
    assert_eq!(on_text("check", &composed).0, 0);
    let summary: Json =
        serde_json::from_str(&on_text("run --until 20 --json", &composed).1).unwrap();
    assert_eq!(summary["states"][""]["ef__genr__count"], 10);
}

#[test]
fn every_command_reads_a_parameter_alike() {
    let model = "atomic model A end A;
         interface B parameters : { n : int := 1, x : float := 1, b : bool := false } end B;
         coupled model B component : { a : A } end B;";
    for (setting, status) in [
        ("n=3.0", 0),
        ("n=1e3", 0),
        ("x=inf", 0),
        ("b=TRUE", 0),
        ("n=2.5", 1),
        ("n=1e30", 1),
        ("n=9223372036854775808", 1),
        ("x=nan", 1),
        ("b=yes", 1),
    ] {
        for command in ["run", "diagram", "compose"] {
            let (got, _, err) = on_text(&format!("{command} --set {setting}"), model);
            assert_eq!(got, status, "{command} --set {setting}: {err}");
        }
    }
}

#[test]
fn a_failure_is_a_message_and_a_status() {
    for (line, status, message) in [
        ("run missing.devsif", 1, "cannot read"),
        ("check models", 1, "cannot read models"),
        ("run models/stations.devsif", 1, "--top"),
        (
            "generate models/queue.devsif --top SQS",
            1,
            "there is no model `SQS`",
        ),
        (
            "run models/queue.devsif --engine composed",
            1,
            "needs a compiled model",
        ),
        ("run models/queue.devsif --until -1", 2, "zero or more"),
        ("run models/queue.devsif --until nan", 2, "zero or more"),
        (
            "run models/queue.devsif --set period=-1",
            1,
            "`ef.genr` at time 0",
        ),
        (
            "run models/mmc.devsif --set servers=-1",
            1,
            "cannot have -1 elements",
        ),
        (
            "run models/mmc.devsif --set servers=1e12",
            1,
            "limit of 2000000",
        ),
    ] {
        let (got, out, err) = finish(&mut command(line));
        assert!(
            got == status && out.is_empty() && err.contains(message),
            "{line}: {got} {err}"
        );
    }
}

#[test]
fn check_fails_on_errors_and_not_on_warnings() {
    let (status, _, err) = on_text(
        "check",
        "atomic model A\ninitial condition : x := 1; y := 1;\nend A;",
    );
    assert!(
        status == 1 && err.contains("m.devsif:2:21") && err.contains("m.devsif:2:29"),
        "{err}"
    );
    let loose = "interface A outputs : { o } end A; atomic model A end A; coupled model B component : { a : A } end B;";
    let (status, out, err) = on_text("check", loose);
    assert!(
        status == 0 && err.contains("warning") && out.contains("1 warning"),
        "{out}{err}"
    );
}

#[test]
fn generate_and_completions_print_their_text() {
    let (_, code, _) = finish(command("generate models/queue.devsif").env("PATH", ""));
    assert!(
        code.contains("coupled! {") && code.contains("fn main()"),
        "{code}"
    );
    assert!(
        finish(&mut command("completions bash"))
            .1
            .contains("--formalism")
    );
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    for line in [
        "run models/queue.devsif --trace -",
        "run models/queue.devsif --until 1",
        "compose models/mmc.devsif",
        "completions zsh",
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let (status, _, err) = finish(command(line).stdout(writer));
        assert_eq!((status, &*err), (0, ""), "{line}");
    }
}
