//! `--until` and `--steps`.

use clap::Args;
use std::prelude::rust_2024::*;

#[derive(Args)]
pub(super) struct LimitFlags {
    /// Stop at this time [default: when no event is left]
    #[arg(long, value_name = "TIME", value_parser = time, allow_negative_numbers = true)]
    pub(super) until: Option<f64>,
    /// Stop after this many steps
    #[arg(long, value_name = "N", conflicts_with = "StudyFlags")]
    pub(super) steps: Option<u64>,
}

/// Reads a time of the model.
pub(super) fn time(text: &str) -> Result<f64, &'static str> {
    let time = text.parse().ok().filter(|&time: &f64| time >= 0.0);
    time.ok_or("expected a number that is zero or more, such as 100, 2.5 or 1e6")
}
