//! The epidemic example as a program.

use crate::{ROOT, programs};
use std::fs;
use std::process::Command;

#[test]
fn the_epidemic_prints_its_totals_writes_its_files_and_spares_its_scenario() {
    let (program, folder) = (
        programs().join("examples/epidemic"),
        tempfile::tempdir().unwrap(),
    );
    let path = |name: &str| folder.path().join(name);
    fs::copy(
        format!("{ROOT}/examples/scenarios/inertial.json"),
        path("s.json"),
    )
    .unwrap();
    let run = |flags: &str| {
        let mut command = Command::new(&program);
        let output = command
            .current_dir(&folder)
            .args(["s.json", "--until", "5"])
            .args(flags.split(' '))
            .output()
            .unwrap();
        match output.status.success() {
            true => Ok(serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()),
            false => Err(String::from_utf8(output.stderr).unwrap()),
        }
    };
    let summary =
        run("--json --report r.html --log log.csv --gif i.gif --frames frames --field i").unwrap();
    assert_eq!(
        (summary["infected"].as_i64(), summary["recovered"].as_i64()),
        (Some(2420), Some(852))
    );
    assert!(
        ["r.html", "log.csv", "i.gif", "frames/frame_0001.png"]
            .iter()
            .all(|name| path(name).exists())
    );
    assert_eq!(run("--json --set rec=0").unwrap()["recovered"], 0);
    for (flags, expected) in [
        ("--log s.json", "s.json"),
        ("--gif x.gif --field z", "the state has no field `z`"),
        (
            "--log x.csv --replications 2",
            "`--log` is for a single run",
        ),
    ] {
        let error = run(flags).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
    assert!(run("--json").is_ok() && !path("x.gif").exists() && !path("x.csv").exists());
}
