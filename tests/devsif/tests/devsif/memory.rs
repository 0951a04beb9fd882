//! A model that does not fit in memory is refused, and does not end the process.

use crate::{PROGRAMS, Printed};
use std::process::Command;

/// The interpreter and the generated program, each with 300 MB of address space.
fn limited(flags: &str) -> [Printed; 2] {
    limited_to(300_000, ("models/large.devsif", "large"), flags)
}

/// The same for a model's file and its program's name, with so many kibibytes.
fn limited_to(size: u32, (file, program): (&str, &str), flags: &str) -> [Printed; 2] {
    let script = format!("ulimit -v {size}; exec \"$0\" \"$@\"");
    let shell = || {
        let mut command = Command::new("sh");
        command.args(["-c", &script, PROGRAMS]);
        command
    };
    [
        Printed::of(shell().env_remove("PROGRAM").arg(file), flags),
        Printed::of(shell().env("PROGRAM", program), flags),
    ]
}

#[track_caller]
fn assert_refused(flags: &str, cause: &str) {
    for printed in limited(flags) {
        let says = printed.err.contains(cause) || printed.out.contains(cause);
        assert!(!printed.success && says, "{printed:?}");
    }
}

#[test]
fn a_model_that_fits_runs() {
    for printed in limited("--set length=500 --json") {
        assert_eq!(printed.lines()[0]["stop"], "idle");
    }
}

#[test]
fn a_model_that_does_not_fit_is_refused() {
    for size in [
        "--set length=100000",
        "--set rows=1000 --set length=100",
        "--set rows=1999990 --set length=0",
    ] {
        assert_refused(size, "MB of memory that this process can have");
    }
}

#[test]
fn the_threads_of_a_study_share_the_memory() {
    assert_refused(
        "--set length=500 --until 1 --replications 4 --threads 2",
        "fewer `--threads`",
    );
}

#[test]
fn a_queue_that_outgrows_the_memory_is_a_fault() {
    assert_refused("--set gap=1", "there is no memory left for a longer queue");
}

#[test]
fn members_count_against_the_memory_for_as_long_as_they_stay() {
    // This leaves a model the least that any gets, which is room for about 4,000 calls.
    let calls = |stay: &str| {
        let flags = format!("--until 1500 --json --set stay={stay}");
        limited_to(130_000, ("../../models/calls.devsif", "calls"), &flags)
    };
    for printed in calls("1") {
        assert_eq!(printed.lines()[0]["stop"], "time");
    }
    for printed in calls("1e9") {
        let says = printed.err.contains("`calls` at time") && printed.err.contains("MB of memory");
        assert!(!printed.success && says, "{}", printed.err);
    }
}
