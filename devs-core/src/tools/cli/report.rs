//! `--report`.

use super::Error;
use super::filters::HEADING;
use super::watch::failure;
use crate::tools::calendar::Calendar;
use crate::tools::diagram::Diagram;
use crate::tools::report::Report;
use crate::tools::study::Results;
use clap::{Args, ValueHint};
use std::path::PathBuf;
use std::prelude::rust_2024::*;

#[derive(Args)]
pub(super) struct ReportFlags {
    /// Write one HTML page with the diagram, a timeline, plots and the events, or a study's intervals
    #[arg(long, value_name = "FILE.html", value_parser = page, value_hint = ValueHint::FilePath, help_heading = HEADING)]
    pub(super) report: Option<PathBuf>,
}

/// Another extension is more likely a model's file that took the place of a forgotten value.
fn page(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    if extension == "html" || extension == "htm" {
        Ok(path)
    } else {
        Err("expected a file name that ends in .html")
    }
}

impl ReportFlags {
    pub(super) fn write(&self, report: impl FnOnce() -> Report) -> Result<(), Error> {
        self.report
            .as_ref()
            .map_or(Ok(()), |path| report().write(path).map_err(failure))
    }

    pub(super) fn write_study(
        &self,
        results: &Results,
        calendar: &Calendar,
        diagram: impl FnOnce() -> Option<Diagram>,
    ) -> Result<(), Error> {
        self.write(|| {
            diagram().iter().fold(
                Report::of_study(results).calendar(calendar),
                Report::diagram,
            )
        })
    }
}
