//! `--inputs`, `--outputs`, `--record`, `--real-time` and the flags that go with them.

use super::calendar::{self, mark};
use super::outputs::Outputs;
use super::paths::{is_standard, is_stream};
use super::timing::Timing;
use super::{Error, Options, note};
use crate::kernel::description::structure::Interfaces;
use crate::kernel::model::{PortSet, Time};
use crate::simulation::{Model, Run, Simulation, Stop, Warning};
use crate::tools::calendar::{Calendar, TimeUnit};
use crate::tools::realtime::{self, Runner, SystemClock};
use clap::{Args, ValueHint};
use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::prelude::rust_2024::*;
use std::time::Duration;

const HEADING: &str = "Inputs and real time";

#[derive(Args)]
#[command(about = None, long_about = None)]
pub(super) struct OutsideFlags {
    /// Take inputs from a CSV or JSON Lines file; `-` is standard input; may be repeated
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = HEADING)]
    pub(super) inputs: Vec<PathBuf>,
    /// Let the rows of the inputs be in any order
    #[arg(long, requires = "inputs", help_heading = HEADING)]
    sort_inputs: bool,
    /// What the plain numbers in the inputs' times count [default: the model's unit, or what suits a count since 1970]
    #[arg(long, value_name = "UNIT", requires_all = ["inputs", "time_unit"], help_heading = calendar::HEADING)]
    input_unit: Option<TimeUnit>,
    /// Write the top model's outputs as JSON Lines; `-` is standard output
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = HEADING)]
    pub(super) outputs: Option<PathBuf>,
    /// Write the run's inputs to a .csv or .jsonl file, from which --inputs replays it
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, requires = "inputs", help_heading = HEADING)]
    pub(super) record: Option<PathBuf>,
    /// Run against the wall clock; with `--inputs -`, a line without a time is a live input
    #[arg(long, help_heading = HEADING)]
    pub(super) real_time: bool,
    /// Units of time in a second [default: 1, or the true pace with --time-unit]
    #[arg(long, value_name = "FACTOR", value_parser = positive, allow_negative_numbers = true, requires = "real_time", help_heading = HEADING)]
    scale: Option<f64>,
    /// Fail if a step is more than this late, as in 0.05 or 50ms [default: catch up]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true, requires = "real_time", help_heading = HEADING)]
    max_lag: Option<f64>,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text
        .parse()
        .ok()
        .filter(|&number: &f64| number > 0.0 && number.is_finite());
    number.ok_or("expected a number above zero, such as 0.05 or 60")
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let length = Calendar::new().unit(TimeUnit::Seconds).time(text);
    positive(&length.map_or_else(|_| String::new(), |seconds| seconds.to_string()))
}

impl From<realtime::Error> for Error {
    fn from(error: realtime::Error) -> Self {
        Self::Failed(error.to_string())
    }
}

impl OutsideFlags {
    /// Whether the outputs have standard output to themselves.
    pub(super) fn takes_stdout(&self) -> bool {
        self.outputs.as_deref().is_some_and(is_standard)
    }

    /// Whether a progress bar would get in the way.
    pub(super) fn is_interactive(&self) -> bool {
        self.real_time || self.takes_stdout() || self.inputs.iter().any(|path| is_standard(path))
    }

    /// Refuses flags that would spoil each other's files.
    pub(super) fn check(&self, options: &Options) -> Result<(), Error> {
        let refuse = |reason: &str| Err(Error::Failed(reason.to_owned()));
        if self.takes_stdout() && (options.summary.json || options.watch.takes_stdout()) {
            return refuse(
                "`--outputs -` needs standard output to itself; give the outputs a file, or leave out `--json` or `--trace -`",
            );
        }
        if self.record.as_deref().is_some_and(is_standard) {
            return refuse("`--record` needs the name of a file");
        }
        if self.inputs.iter().filter(|path| is_standard(path)).count() > 1 {
            return refuse("standard input can be read only once; give `--inputs -` once");
        }
        if options.watch.takes_stdout() && options.summary.json {
            return refuse(
                "`--trace -` and `--json` both need standard output; give the trace a file",
            );
        }
        options.files().check()
    }

    /// Adds to `calendar` what these flags and the input files say.
    pub(super) fn settle(&self, calendar: Calendar) -> Result<Calendar, Error> {
        let calendar: Calendar = self
            .input_unit
            .into_iter()
            .fold(calendar, Calendar::input_unit);
        let files = self.inputs.iter().filter(|path| !is_stream(path));
        Ok(realtime::files::settled(calendar, files, self.sort_inputs)?)
    }

    /// The flags that change how inputs are read, for a study's revision. It is empty without any.
    pub(super) fn reading_revision(&self) -> String {
        mark("input unit", self.input_unit) + &mark("inputs", self.sort_inputs.then_some("sorted"))
    }

    /// A runner with its inputs checked, unless the run needs none.
    pub(super) fn runner<M: Model>(
        &self,
        simulation: &Simulation<M>,
        calendar: &Calendar,
    ) -> Result<Option<Runner<M, SystemClock>>, Error> {
        let runner = if self.real_time {
            let lag = self
                .max_lag
                .and_then(|lag| Duration::try_from_secs_f64(lag).ok());
            let true_pace: f64 = calendar.unit.map_or(1.0, |unit| 1.0 / unit.seconds());
            let runner =
                Runner::new(simulation, SystemClock::new()).scale(self.scale.unwrap_or(true_pace));
            runner.max_lag(lag.unwrap_or(Duration::MAX))
        } else if self.inputs.is_empty() {
            return Ok(None);
        } else {
            Runner::virtual_time(simulation)
        };
        let mut runner = runner
            .with_calendar(calendar.clone())
            .sort_inputs(self.sort_inputs);
        let warn = |error| note(format_args!("warning: {error}\n"));
        for path in &self.inputs {
            if is_standard(path) {
                runner.read_stream("standard input", io::stdin(), warn)?;
            } else if is_stream(path) {
                runner.read_stream(&path.display().to_string(), Pipe(path.clone(), None), warn)?;
            } else {
                runner.read_file(path)?;
            }
        }
        Ok(Some(runner))
    }
}

/// A pipe that its reading thread opens, since opening one waits for a writer.
struct Pipe(PathBuf, Option<File>);

impl io::Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.1 {
            Some(file) => file.read(buffer),
            None => self.1.insert(File::open(&self.0)?).read(buffer),
        }
    }
}

/// All that lies outside the model in one run.
pub(super) struct Outside<M: Model> {
    runner: Option<Runner<M, SystemClock>>,
    outputs: Option<Outputs>,
    real_time: bool,
    calendar: Calendar,
}

impl<M: Model> Outside<M> {
    pub(super) fn open(
        flags: &OutsideFlags,
        simulation: &Simulation<M>,
        calendar: Calendar,
    ) -> Result<Self, Error> {
        let interface = || simulation.model().interface(&mut Interfaces::default());
        let outputs = flags
            .outputs
            .as_ref()
            .map(|path| Outputs::open(path, interface(), flags.real_time));
        let (outputs, mut runner) = (outputs.transpose()?, flags.runner(simulation, &calendar)?);
        if let (Some(runner), Some(path)) = (&mut runner, &flags.record) {
            runner.record(path)?;
        }
        Ok(Self {
            runner,
            outputs,
            real_time: flags.real_time,
            calendar,
        })
    }

    /// The calendar, whose origin a stream may have given by now.
    pub(super) fn calendar(&self) -> Calendar {
        self.runner
            .as_ref()
            .map_or_else(|| self.calendar.clone(), Runner::calendar)
    }

    pub(super) fn execute(&mut self, run: Run<'_, M>) -> Result<Stop, Error> {
        let run = run.on_output(|time: M::Time, output: M::Output| {
            if let Some(outputs) = &mut self.outputs {
                outputs.write(time.as_f64(), output.parts());
            }
        });
        let stop = match &mut self.runner {
            Some(runner) => runner.execute(run)?,
            None => run.execute()?,
        };
        self.outputs.iter_mut().try_for_each(Outputs::flush)?;
        Ok(stop)
    }

    pub(super) fn reset_statistics(&mut self) {
        self.runner.iter_mut().for_each(Runner::reset_statistics);
    }

    pub(super) fn warnings(&self) -> Vec<Warning> {
        self.runner.iter().flat_map(Runner::warnings).collect()
    }

    /// Completes the files, however the run ended.
    pub(super) fn finish(self) -> Result<Timing, Error> {
        let written = self.outputs.map_or(Ok(()), Outputs::finish);
        let timing = self
            .runner
            .map(|runner| Timing::of(runner, self.real_time))
            .transpose()?;
        written.map(|()| timing.unwrap_or_default())
    }
}
