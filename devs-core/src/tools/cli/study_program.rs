//! The command line of a program that is one study.

use super::calendar::{CalendarFlags, TimeFlag};
use super::report::ReportFlags;
use super::revision::revision;
use super::study::{ReplicationFlags, StudyFlags};
use super::summary::SummaryFlags;
use super::{Error, Files, Settings, exit, settings};
use crate::tools::calendar::Calendar;
use crate::tools::study::{Outcome, Replication, Study};
use clap::Parser;
use std::prelude::rust_2024::*;
use std::process::ExitCode;

/// Runs a study, and prints its means with their intervals. The flags change the program's own settings.
#[derive(Parser)]
struct Program {
    /// The seed of all random draws
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// End each replication at this time: a number, or with --time-unit a length such as 8h or a date
    #[arg(long, value_name = "TIME", value_parser = TimeFlag::parse, allow_negative_numbers = true)]
    until: Option<TimeFlag>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    summary: SummaryFlags,
    #[command(flatten)]
    replication: ReplicationFlags,
    #[command(flatten)]
    study: StudyFlags,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    calendar: CalendarFlags,
}

/// As [`Study::run`], after the command line has changed `study`; then prints the results.
///
/// `--set` and `--sweep` can give the study's parameters other values of the same kind. The exit
/// status is a failure if any replication failed.
#[must_use]
pub fn study(study: Study, replicate: impl Fn(&Replication<'_>) -> Outcome + Sync) -> ExitCode {
    let listed = study
        .axes
        .iter()
        .map(|(name, values)| (name.as_str(), &values[..]));
    exit(settings::parse::<Program>(listed).run(study, replicate))
}

impl Program {
    fn run(
        &self,
        mut study: Study,
        replicate: impl Fn(&Replication<'_>) -> Outcome + Sync,
    ) -> Result<(), Error> {
        study.seed = self.seed.unwrap_or(study.seed);
        let calendar: Calendar = self.calendar.calendar()?;
        let until: Option<f64> = TimeFlag::resolve(self.until.as_ref(), "--until", &calendar)?;
        study.until = until.unwrap_or(study.until);
        let study = self.study.plan(
            self.replication.plan(study, &calendar)?,
            &self.settings,
            || revision(None),
        )?;
        let mut files = Files::default();
        files.writes("--report", &self.report.report);
        self.study
            .check_files(files, study.journal.clone(), self.summary.json)?;
        let results = self.study.execute(&study, String::new, replicate)?;
        results.map_or(Ok(()), |results| {
            let reported = self.report.write_study(&results, &calendar, || None);
            reported.and(self.study.deliver(&results, self.summary.json))
        })
    }
}
