//! Loops, indices and records, against cases worked by hand.

use crate::{Printed, alike};
use serde_json::{Value as Json, json};

fn exercise(kind: u32) -> Printed {
    alike(
        "models/loops.devsif",
        &format!("--until 2 --json --set kind={kind}"),
    )
}

fn summary(kind: u32) -> Json {
    exercise(kind).lines().remove(0)
}

fn pair(key: i64, x: f64, tag: &str) -> Json {
    json!({ "key": key, "inner": { "x": x, "tag": tag } })
}

#[test]
fn items_are_read_and_changed_from_left_to_right() {
    // [0, 2, 4, 1, 3] loses 0 and has 0 + 3 at index 1; then 2 leaves, and 9 goes in at index 3.
    assert_eq!(summary(0)["states"]["work"]["ints"], json!([3, 1, 3, 9]));
}

#[test]
fn records_are_copied_and_their_fields_assigned() {
    let work = &summary(1)["states"]["work"];
    assert_eq!(
        work["pairs"],
        json!([pair(3, 1.5, "a"), pair(1, 1.5, "b"), pair(2, -1.0, "a")])
    );
    assert_eq!(work["held"], pair(11, 1.5, "b"));
    assert_eq!(work["ones"], json!([{ "only": 0 }, { "only": 6 }]));
    assert_eq!(work["one"], json!({ "only": 4 }));
}

#[test]
fn break_leaves_the_innermost_loop() {
    // `i` = 4 adds 3, and each of 5, 6 and 7 adds 3 + 4.
    assert_eq!(summary(2)["states"]["work"]["n"], 24);
}

#[test]
fn quantiles_need_no_range() {
    let spread = &summary(2)["statistics"]["work.spread"];
    for (name, expected) in [("p50", 500e6), ("p95", 950e6), ("p99", 990e6)] {
        assert!(
            (spread[name].as_f64().unwrap() / expected - 1.0).abs() < 0.01,
            "{spread}"
        );
    }
}

#[test]
fn a_loop_sends_records_to_the_elements_that_they_name() {
    let states = &summary(0)["states"];
    assert_eq!(states["to[0]"]["got"], json!([0.0, -1.0]));
    assert_eq!(states["to[1]"]["got"], json!([0.5, 0.5]));
    assert_eq!(states["to[2]"]["got"], json!([1.0, 1.0, 1.0]));
    for formalism in ["classic", "parallel"] {
        let flags = format!("--until 2 --trace - --set kind=1 --formalism {formalism}");
        let records = alike("models/loops.devsif", &flags).lines();
        assert!(
            records
                .iter()
                .any(|record| record["value"] == pair(2, 1.0, "a"))
        );
    }
}

/// Runs the exercise, whose text stands on the one line that names its `kind`.
#[track_caller]
fn assert_faults(kind: u32, cause: &str) {
    let lines = include_str!("../../models/loops.devsif").lines();
    let guard = format!("(kind == {kind})");
    let line = lines.take_while(|line| !line.contains(&guard)).count() + 1;
    let (printed, cause) = (exercise(kind), cause.replace('#', &line.to_string()));
    assert!(
        printed.err.starts_with("error: `work` at time "),
        "{printed:?}"
    );
    assert!(
        !printed.success && printed.err.contains(&cause),
        "{cause}: {printed:?}"
    );
}

#[test]
fn a_bad_index_names_itself_its_line_and_the_length() {
    assert_faults(
        3,
        "the index 5 at line # is outside its queue, whose length is 5",
    );
    assert_faults(4, "the index -1 at line #");
    assert_faults(5, "the index 6 at line #");
    assert_faults(
        6,
        "the index 0 at line # is outside its queue, whose length is 0",
    );
    assert_faults(7, "the queue is empty");
    assert_faults(13, "the index 9 at line #");
}

#[test]
fn arithmetic_in_a_loop_keeps_its_checks() {
    assert_faults(10, "integer overflow");
    assert_faults(11, "integer overflow");
}

#[test]
fn an_endless_loop_is_a_fault() {
    assert_faults(
        8,
        "the loop at line #, or one inside it, seems endless: it passed the limit of 10000000 rounds",
    );
}

#[test]
fn an_endless_loop_that_does_more_in_each_round_ends_sooner() {
    assert_faults(9, "values shifted");
    assert_faults(12, "the limit of 1000000 values sent");
}
