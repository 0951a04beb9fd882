//! `--trace`, and the observer of a single run.

use super::filters::{FilterFlags, HEADING};
use super::{Error, Options};
use crate::engine::observe::{Filter, Observer, ObserverError, Record};
use crate::kernel::description::inspect::Value;
use crate::simulation::{Model, Simulation, Warning};
use crate::tools::calendar::Calendar;
use crate::tools::report::{Report, Reporter};
use crate::tools::study::Parameters;
use crate::tools::trace::{Format, Trace};
use clap::{ArgGroup, Args, ValueHint};
use std::io;
use std::path::PathBuf;
use std::prelude::rust_2024::*;

#[derive(Args)]
#[command(group = ArgGroup::new("watched").args(["trace", "report"]).multiple(true))]
pub(super) struct WatchFlags {
    /// Write every event to a .jsonl, .csv, .vcd or .txt file; `-` prints JSON Lines and nothing else
    #[arg(long, value_name = "PATH", conflicts_with = "StudyFlags", value_hint = ValueHint::FilePath, help_heading = HEADING)]
    pub(super) trace: Option<PathBuf>,
    #[command(flatten)]
    filters: FilterFlags,
}

impl WatchFlags {
    /// Whether the trace has standard output to itself.
    pub(super) fn takes_stdout(&self) -> bool {
        self.trace.as_deref().is_some_and(super::paths::is_standard)
    }
}

/// Everything that the flags ask to be told about a run.
pub(super) struct Watchers {
    filter: Filter,
    observers: Observers,
}

struct Observers {
    trace: Option<Trace<'static>>,
    reporter: Option<Reporter>,
}

impl Watchers {
    /// Opens the files, so that a bad path shows before the run.
    pub(super) fn open<M: Model>(
        options: &Options,
        simulation: &mut Simulation<M>,
        calendar: &Calendar,
    ) -> Result<Self, Error> {
        let flags = &options.watch;
        let reported = options.report.report.is_some();
        let filter = if flags.trace.is_some() || reported {
            flags.filters.filter(&simulation.structure(), calendar)?
        } else {
            Filter::all()
        };
        let trace = flags.trace.as_ref().map(|path| match flags.takes_stdout() {
            true => Trace::new(io::stdout(), Format::JsonLines, simulation),
            false => Trace::create(path, simulation),
        });
        let observers = Observers {
            trace: trace.transpose().map_err(failure)?,
            reporter: reported.then(|| Reporter::new(simulation, &filter)),
        };
        Ok(Self { filter, observers })
    }

    /// What to give `Run::observe`. Nothing if no flag asks, so that the run keeps its full speed.
    pub(super) fn observation(&mut self) -> Option<(&Filter, &mut dyn Observer)> {
        let wanted = self.observers.trace.is_some() || self.observers.reporter.is_some();
        wanted.then_some((&self.filter, &mut self.observers))
    }

    /// Passes on the records so far. A failure is kept, and ends the run at its next record.
    pub(super) fn flush(&mut self) {
        if let Some(trace) = &mut self.observers.trace {
            let _ = trace.flush();
        }
    }

    /// Completes the files, however the run ended.
    pub(super) fn finish<M: Model>(
        self,
        options: &Options,
        simulation: &Simulation<M>,
        parameters: &Parameters,
        of_inputs: &[Warning],
        calendar: &Calendar,
    ) -> Result<(), Error> {
        let Observers { trace, reporter } = self.observers;
        let traced = trace.map_or(Ok(()), Trace::finish).map_err(failure);
        let with =
            |report: Report, (name, value): (&str, &Value)| report.parameter(name, value.clone());
        let reported = reporter.map_or(Ok(()), |reporter| {
            options.report.write(|| {
                let report = Report::of_run(&reporter, simulation)
                    .warnings(of_inputs)
                    .calendar(calendar);
                parameters.iter().fold(report, with)
            })
        });
        reported.and(traced)
    }
}

impl Observer for Observers {
    fn record(&mut self, record: &Record) -> Result<(), ObserverError> {
        if let Some(reporter) = &mut self.reporter {
            reporter.record(record)?;
        }
        self.trace
            .as_mut()
            .map_or(Ok(()), |trace| trace.record(record))
    }
}

/// These errors already name their file.
pub(super) fn failure(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Error::ClosedPipe,
        _ => Error::Failed(error.to_string()),
    }
}
