//! The flags of a study, on `devs run`.

use serde_json::{Value as Json, json};
use std::fs;
use std::process::Command;
use tempfile::TempDir;

const MODEL: &str = "
interface Dice
    parameters : { period : float := 1, sides : int := 6 }
end Dice;
atomic model Dice
    state variables : throws : counter; score : tally;
    internal transition : (true) => { throws.increment(); score.record(exponential(sides)); };
    time advance : (true) => period;
end Dice;";

struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::write(desk.0.path().join("dice.devsif"), MODEL).unwrap();
        desk
    }

    /// Standard output, and standard error if the command failed.
    fn run(&self, flags: &str) -> (String, Option<String>) {
        let mut devs = Command::new(env!("CARGO_BIN_EXE_devs"));
        devs.args(["run", "dice.devsif", "--until", "100"])
            .args(flags.split(' '));
        let output = devs.current_dir(&self.0).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        (
            text(&output.stdout),
            (!output.status.success()).then(|| text(&output.stderr)),
        )
    }

    fn json(&self, flags: &str) -> Json {
        let (out, error) = self.run(&format!("--json {flags}"));
        assert_eq!(error, None);
        serde_json::from_str(&out).unwrap()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

fn each(results: &Json, pointer: &str) -> Json {
    let points = results["points"].as_array().unwrap().iter();
    points
        .map(|point| point.pointer(pointer).unwrap().clone())
        .collect()
}

#[test]
fn a_sweep_takes_lists_and_ranges_and_counts_from_the_warm_up() {
    let desk = Desk::new();
    let results = desk.json("--warm-up 20 --sweep period=2,4 --replications 2");
    assert_eq!(
        each(&results, "/estimates/throws.count/mean"),
        json!([40.0, 20.0])
    );
    for (sweep, values) in [
        ("period=0.1..0.4:0.1", json!([0.1, 0.2, 0.3, 0.4])),
        ("period=2..1:-0.4,7", json!([2.0, 1.6, 1.2, 7.0])),
        ("period=0.5..2.5", json!([0.5, 1.5, 2.5])),
        ("sides=1..3,9..4:-4", json!([1, 2, 3, 9, 5])),
    ] {
        let results = desk.json(&format!("--replications 1 --sweep {sweep}"));
        let name = sweep.split('=').next().unwrap();
        assert_eq!(each(&results, &format!("/parameters/{name}")), values);
    }
}

#[test]
fn a_single_run_repeats_one_replication_of_a_study() {
    let desk = Desk::new();
    let study = desk
        .run("--seed 7 --warm-up 20 --replications 4 --measure score.mean --raw-csv -")
        .0;
    let single = desk.json("--seed 7 --warm-up 20 --replication 2");
    let score = &single["statistics"]["score"];
    assert_eq!(score["count"], 80.0);
    assert!(
        study.contains(&format!(",2,score.mean,{},", score["mean"])),
        "{study}"
    );
}

#[test]
fn a_precision_is_reached_alike_on_any_threads_and_engine() {
    let desk = Desk::new();
    let flags = "--precision score.mean=3% --confidence 90%";
    let results = desk.json(&format!("{flags} --threads 1"));
    assert_eq!(
        results,
        desk.json(&format!("{flags} --threads 3 --engine hierarchical"))
    );
    let (point, score) = (
        &results["points"][0],
        &results["points"][0]["estimates"]["score.mean"],
    );
    assert_eq!(
        (&point["precise"], &results["confidence"]),
        (&json!(true), &json!(0.9))
    );
    assert!(point["replications"].as_u64() > Some(10));
    assert!(score["half_width"].as_f64().unwrap() <= 0.03 * score["mean"].as_f64().unwrap());
}

#[test]
fn a_failure_keeps_the_other_results_and_its_flags_repeat_it() {
    let desk = Desk::new();
    let (out, error) = desk.run("--replications 2 --sweep period=1,-1 --json --csv out.csv");
    assert!(error.unwrap().contains("2 of 4 replications failed"));
    assert!(desk.read("out.csv").contains("1.0,6,throws.count,2,100.0,"));
    let results: Json = serde_json::from_str(&out).unwrap();
    let failure = &results["points"][1]["failures"][1];
    let again = desk.run(failure["rerun"].as_str().unwrap()).1.unwrap();
    assert!(
        again.contains(failure["reason"].as_str().unwrap()),
        "{again}"
    );
}

#[test]
fn a_journal_is_extended_until_the_model_changes() {
    let desk = Desk::new();
    desk.json("--replications 2 --resume j");
    assert_eq!(
        desk.json("--replications 3 --resume j"),
        desk.json("--replications 3")
    );
    let journal = desk.read("j");
    assert_eq!(journal.lines().count(), 4);
    assert!(
        desk.run("--resume j --formalism parallel")
            .1
            .unwrap()
            .contains("its revision is")
    );
    fs::write(
        desk.0.path().join("dice.devsif"),
        MODEL.replace("(sides)", "(sides + 1)"),
    )
    .unwrap();
    let refusal = desk.run("--resume j").1.unwrap();
    assert_eq!(desk.read("j"), journal);
    let revision = refusal.split('"').nth(1).unwrap();
    desk.json(&format!(
        "--replications 3 --resume j --revision {revision}"
    ));
}

#[test]
fn a_mistake_is_named_before_anything_is_printed() {
    let desk = Desk::new();
    for (flags, expected) in [
        ("--sweep perod=1,2", "did you mean `period`?"),
        ("--sweep sides=1,2.5", "takes a whole number, not `2.5`"),
        ("--sweep sides=5..1", "its step must lead from FROM to TO"),
        ("--sweep sides=1..5:0", "its step must lead from FROM to TO"),
        ("--sweep period=0.1..0.9", "give a step"),
        ("--sweep period=0.5..2", "give a step"),
        ("--sweep sides=1..3:5", "give a step"),
        ("--sweep period=1..inf", "must be finite"),
        ("--sweep sides=1..1e15", "limit of 100000 points"),
        ("--sweep sides=1,2 --set sides=3", "`sides` is given twice"),
        ("--precision score.men=1%", "did you mean `score.mean`?"),
        ("--precision 1%", "expected a measure and a half-width"),
        ("--confidence 95", "between 0 and 1"),
        ("--replications 0", "at least one replication"),
        (
            "--warm-up 100",
            "the warm-up must end between 0 and the end time 100",
        ),
        ("--replications 2 --steps 5", "cannot be used with"),
        ("--replications 2 --trace t.csv", "cannot be used with"),
        ("--csv missing/out.csv", "cannot write missing/out.csv"),
        ("--csv j --resume j", "two of the outputs"),
        ("--csv - --json", "two of the outputs"),
    ] {
        let (out, error) = desk.run(flags);
        assert!(
            out.is_empty() && error.as_ref().is_some_and(|error| error.contains(expected)),
            "{flags}: {error:?}"
        );
    }
}

#[test]
fn an_endless_study_says_that_it_has_no_end_time() {
    use std::io::{BufRead, BufReader};
    let desk = Desk::new();
    let mut devs = Command::new(env!("CARGO_BIN_EXE_devs"));
    devs.args([
        "run",
        "dice.devsif",
        "--replications",
        "2",
        "--threads",
        "1",
    ]);
    let mut child = devs
        .current_dir(&desk.0)
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    let (send, first_line) = std::sync::mpsc::channel();
    std::thread::spawn(move || send.send(lines.next()));
    let said = first_line.recv_timeout(std::time::Duration::from_secs(60));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(
        said.unwrap()
            .unwrap()
            .unwrap()
            .contains("Without `--until`")
    );
}
