//! All flags of a run. Each group has its own file.

use super::calendar::CalendarFlags;
use super::diagram::{DiagramFlags, print_diagram};
use super::engine::EngineFlags;
use super::limits::LimitFlags;
use super::outside::OutsideFlags;
use super::report::ReportFlags;
use super::study::{self, ReplicationFlags, StudyFlags};
use super::summary::SummaryFlags;
use super::watch::WatchFlags;
use super::{Error, Files, Settings, single};
use crate::kernel::description::inspect::Value;
use crate::simulation::Model;
use crate::tools::calendar::Calendar;
use crate::tools::study::Parameters;
use clap::Args;
use std::prelude::rust_2024::*;

/// Makes a model from its parameters.
type Build<'a, M> = &'a (dyn Fn(&Parameters) -> Result<M, Box<dyn std::error::Error>> + Sync);

/// Ends a single run, and gives further keys for its summary.
pub(super) type Finish<'a, M> =
    &'a dyn Fn(&mut M) -> Result<Vec<(String, Value)>, Box<dyn std::error::Error>>;

/// What is to be run.
pub struct Subject<'a, M> {
    /// The top model's name.
    pub name: &'a str,
    /// Its parameters, with their defaults.
    pub defaults: &'a [(&'a str, Value)],
    /// Its text, unless it is compiled into this program.
    pub source: Option<&'a (dyn std::fmt::Display + Sync)>,
    /// Makes it.
    pub build: Build<'a, M>,
}

// The flags that `devs run`, generated programs and users' programs share. A doc comment here
// would replace the description of the command that holds them.
#[allow(missing_docs)]
#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    pub(super) limits: LimitFlags,
    #[command(flatten)]
    pub(super) settings: Settings,
    #[command(flatten)]
    pub(super) engine: EngineFlags,
    #[command(flatten)]
    pub(super) summary: SummaryFlags,
    #[command(flatten)]
    pub(super) watch: WatchFlags,
    #[command(flatten)]
    pub(super) report: ReportFlags,
    #[command(flatten)]
    diagram: DiagramFlags,
    #[command(flatten)]
    pub(super) replication: ReplicationFlags,
    #[command(flatten)]
    pub(super) study: StudyFlags,
    #[command(flatten)]
    pub(super) outside: OutsideFlags,
    #[command(flatten)]
    pub(super) calendar: CalendarFlags,
    /// The files that the model came from.
    #[arg(skip)]
    sources: Files,
}

impl Options {
    /// Names the files that the model came from, so that no output replaces one.
    #[must_use]
    pub fn with_sources(self, sources: Files) -> Self {
        Self { sources, ..self }
    }

    /// Every file of the run or the study.
    pub(super) fn files(&self) -> Files {
        let mut files = self.sources.clone();
        files.reads("the inputs", &self.outside.inputs);
        files.writes("--outputs", &self.outside.outputs);
        files.writes("--record", &self.outside.record);
        files.writes("--trace", &self.watch.trace);
        files.writes("--report", &self.report.report);
        files
    }

    /// The calendar, with all that the input files settle.
    pub(super) fn calendar(&self) -> Result<Calendar, Error> {
        self.outside.settle(self.calendar.calendar()?)
    }

    /// Does what the flags say.
    pub fn run<M: Model>(&self, subject: &Subject<'_, M>) -> Result<(), Error> {
        self.run_and(subject, &|_| Ok(Vec::new()))
    }

    pub(super) fn run_and<M: Model>(
        &self,
        subject: &Subject<'_, M>,
        finish: Finish<'_, M>,
    ) -> Result<(), Error> {
        if let Some(format) = self.diagram.diagram {
            self.sources.check()?;
            let model = (subject.build)(&self.settings.parameters(subject.defaults)?)?;
            return print_diagram(&model, format, self.diagram.depth);
        }
        if self.study.are_given() {
            return study::run(self, subject);
        }
        single::run(self, subject, finish)
    }
}
