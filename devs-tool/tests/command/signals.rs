//! Ctrl-C and SIGTERM.

use crate::{command, folder};
use serde_json::Value as Json;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::Duration;

/// Emits at once, so that a reader knows the run to have begun, and never ends.
const ENDLESS: &str = "interface Clock outputs : { tick } end Clock;
    atomic model Clock output function : (true) => tick; time advance : (true) => 1; end Clock;";

fn kill(child: &Child, signals: &[&str]) {
    let kills = signals
        .iter()
        .map(|it| format!("kill -{it} {};", child.id()));
    let mut shell = Command::new("sh");
    shell.args(["-c", &kills.collect::<String>()]);
    assert!(shell.status().unwrap().success());
}

#[test]
fn ctrl_c_ends_an_endless_run_after_a_whole_step() {
    let mut child = command("run models/queue.devsif --trace -")
        .spawn()
        .unwrap();
    let (mut out, mut trace) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    out.read_line(&mut trace).unwrap();
    kill(&child, &["INT"]);
    out.read_to_string(&mut trace).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    let last: Json = serde_json::from_str(trace.lines().last().unwrap()).unwrap();
    assert!(last["state"].is_object(), "{last}");
}

#[test]
fn a_signal_even_if_doubled_gives_the_summary_and_the_files_and_then_ends_the_process() {
    for (signals, number) in [(["INT", "INT"], 2), (["TERM", "TERM"], 15)] {
        let folder = folder(&[("m.devsif", ENDLESS)]);
        let mut run = command("run m.devsif --outputs - --trace t.jsonl");
        let mut child = run.current_dir(&folder).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        kill(&child, &signals);
        let ended = child.wait_with_output().unwrap();
        assert_eq!(ended.status.signal(), Some(number));
        assert!(String::from_utf8_lossy(&ended.stderr).contains("was interrupted at"));
        assert!(folder.path().join("t.jsonl").exists());
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }
}

#[test]
fn a_later_signal_ends_a_run_that_is_stuck() {
    // Nobody reads the outputs, so the run waits on a full pipe.
    let folder = folder(&[("m.devsif", ENDLESS)]);
    let mut run = command("run m.devsif --outputs - --trace t.jsonl");
    let mut child = run.current_dir(&folder).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    for _ in 0..600 {
        std::thread::sleep(Duration::from_millis(100));
        if let Some(status) = child.try_wait().unwrap() {
            return assert_eq!(status.signal(), Some(2));
        }
        kill(&child, &["INT"]);
    }
    child.kill().unwrap();
    panic!("it went on until {}", child.wait().unwrap());
}
