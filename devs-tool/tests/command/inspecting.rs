//! `--trace`, `--report`, `devs diff` and `devs diagram`.

use super::{command, finish};
use serde_json::Value as Json;
use std::fs;
use std::path::Path;

const QUEUE: &str = "run models/queue.devsif --until 3";

/// Runs a command whose last argument is `path`.
fn writing(line: &str, path: &Path) -> (i32, String, String) {
    finish(command(line).arg(path))
}

#[test]
fn filters_choose_the_records() {
    let filters =
        "--filter-path pel.buff,ef.genr --filter-port in --filter-kind External --filter-time 2..";
    let (_, out, _) = finish(&mut command(&format!("{QUEUE} --trace - {filters}")));
    let records = out
        .lines()
        .map(|line| serde_json::from_str::<Json>(line).unwrap());
    let found: Vec<String> = records
        .map(|it| format!("{} {} {}", it["time"], it["model"], it["kind"]))
        .collect();
    assert_eq!(
        found,
        [
            r#"2.0 "pel.buff" "external""#,
            r#"3.0 "pel.buff" "external""#
        ]
    );
}

#[test]
fn a_mistake_in_the_flags_is_named() {
    for (flags, message) in [
        ("--trace - --filter-path buff", "did you mean `pel.buff`?"),
        ("--trace - --filter-port redy", "did you mean `ready`?"),
        ("--trace - --filter-time 5..2", "later than the second"),
        ("--trace - --json", "both need standard output"),
        ("--filter-kind input", "--trace"),
        (
            "--trace absent/trace.csv",
            "cannot write the trace absent/trace.csv",
        ),
        (
            "--report absent/page.html",
            "cannot write the report absent/page.html",
        ),
        ("--report absent/model.devsif", "ends in .html"),
        ("--diagram svg --trace -", "cannot be used with"),
    ] {
        let (status, out, err) = finish(&mut command(&format!("{QUEUE} {flags}")));
        assert!(
            status != 0 && out.is_empty() && err.contains(message),
            "{flags}: {err}"
        );
    }
}

#[test]
fn diff_passes_a_real_time_run_and_fails_another_model() {
    let folder = tempfile::tempdir().unwrap();
    let [plain, paced, slower] =
        ["plain", "paced", "slower"].map(|name| folder.path().join(name).with_extension("jsonl"));
    writing(&format!("{QUEUE} --trace"), &plain);
    writing(&format!("{QUEUE} --real-time --scale 1000 --trace"), &paced);
    writing(&format!("{QUEUE} --set service_time=1.75 --trace"), &slower);
    assert_eq!(finish(command("diff").args([&plain, &paced])).0, 0);
    let (status, out, _) = finish(command("diff").args([&plain, &slower]));
    assert!(
        status == 1 && out.contains("`time` is 2.5 in") && out.contains("but 2.75 in"),
        "{out}"
    );
    let (status, _, err) = finish(command("diff missing.jsonl").arg(&plain));
    assert!(status == 2 && err.contains("missing.jsonl"), "{err}");
}

#[test]
fn a_run_a_fault_and_a_study_each_leave_a_report() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    for (flags, status, text) in [
        ("--set period=0.5", 0, r#"["period","0.5"]"#),
        (
            "--set service_time=-1",
            1,
            "`pel.proc` at time 1: the time advance is -1",
        ),
        ("--sweep period=1,2", 0, r#""sort":"study""#),
    ] {
        assert_eq!(
            writing(&format!("{QUEUE} {flags} --report"), &page).0,
            status
        );
        let html = fs::read_to_string(&page).unwrap();
        assert!(html.contains(text) && html.contains(">Transd<"), "{flags}");
    }
}

#[test]
fn the_subcommand_and_the_flag_draw_the_manuals_diagram() {
    let picture = fs::read_to_string("../docs/images/queue.svg").unwrap();
    for line in [
        "diagram models/queue.devsif",
        "run models/queue.devsif --diagram svg",
    ] {
        assert_eq!(finish(&mut command(line)).1, picture, "{line}");
    }
    let (_, dot, _) = finish(&mut command(
        "diagram models/mmc.devsif --format dot --set servers=12",
    ));
    assert!(
        dot.starts_with("digraph") && dot.contains("Server × 12"),
        "{dot}"
    );
}
