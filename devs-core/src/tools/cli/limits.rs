//! `--until` and `--steps`.

use super::Error;
use super::calendar::TimeFlag;
use crate::tools::calendar::Calendar;
use clap::Args;
use std::prelude::rust_2024::*;

#[derive(Args)]
pub(super) struct LimitFlags {
    /// Stop at this time: a number, or with --time-unit a length such as 8h or a date [default: when no event is left]
    #[arg(long, value_name = "TIME", value_parser = TimeFlag::parse, allow_negative_numbers = true)]
    until: Option<TimeFlag>,
    /// Stop after this many steps
    #[arg(long, value_name = "N", conflicts_with = "StudyFlags")]
    steps: Option<u64>,
}

/// Where a run ends.
pub(super) struct Limits {
    pub(super) until: Option<f64>,
    pub(super) steps: Option<u64>,
}

impl LimitFlags {
    pub(super) fn resolve(&self, calendar: &Calendar) -> Result<Limits, Error> {
        Ok(Limits {
            until: TimeFlag::resolve(self.until.as_ref(), "--until", calendar)?,
            steps: self.steps,
        })
    }
}
