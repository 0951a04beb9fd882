//! The language, without running a model.

mod files;
mod limits;
mod mistakes;
mod populations;
mod printing;
mod random;
mod real_queues;

use devsif::Program;

/// What checking `text` and building its top model reports.
fn errors(text: &str) -> String {
    let composed = Program::parse(text).and_then(|program| program.compose(None, &[]));
    composed.expect_err(text).to_string()
}

#[track_caller]
fn assert_says(report: &str, expected: &str) {
    assert!(report.contains(expected), "no {expected:?} in:\n{report}");
}
