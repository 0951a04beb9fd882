//! The flags that make a study of a run.

use super::calendar::TimeFlag;
use super::paths::is_standard;
use super::revision::revision;
use super::settings::pair;
use super::{Error, Files, Options, Settings, Subject, print, sweep};
use crate::kernel::description::inspect::Value;
use crate::simulation::{Model, Simulation};
use crate::tools::calendar::Calendar;
use crate::tools::diagram::Diagram;
use crate::tools::study::{self, Outcome, Precision, Replication, Results, Study};
use clap::Args;
use devs_text::AtomicFile;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::prelude::rust_2024::*;
use std::{format, vec};

const HEADING: &str = "Studies";

/// These apply to a single run too.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub(super) struct ReplicationFlags {
    /// Reset all statistics at this time
    #[arg(long, value_name = "TIME", value_parser = TimeFlag::parse, allow_negative_numbers = true, help_heading = HEADING)]
    warm_up: Option<TimeFlag>,
    /// Run only the replication with this number, counted from 0
    #[arg(long, value_name = "N", help_heading = HEADING)]
    pub(super) replication: Option<u64>,
    /// Threads for a study's replications [default: one for each core], or for one run's heavy Parallel steps
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096), help_heading = HEADING)]
    pub(super) threads: Option<u16>,
}

/// Any of these asks for a study.
#[derive(Args, Default, PartialEq)]
#[command(about = None, long_about = None)]
pub(super) struct StudyFlags {
    /// Make this many runs with different random streams, and print means with intervals [default: 10]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    replications: Option<u64>,
    /// Try each value of a parameter, as in servers=2,3,5 or rate=0.5..0.9:0.1; may be repeated
    #[arg(long, value_name = "NAME=VALUES", value_parser = pair, help_heading = HEADING)]
    sweep: Vec<(String, String)>,
    /// Add replications until a half-width is at most this, as in queue.wait.mean=2%; may be repeated
    #[arg(long, value_name = "MEASURE=WIDTH", value_parser = sweep::precision, help_heading = HEADING)]
    precision: Vec<(String, Precision)>,
    /// Give up on the precision at this many replications [default: 10000]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    max_replications: Option<u64>,
    /// The confidence level of the intervals [default: 95%]
    #[arg(long, value_name = "LEVEL", value_parser = sweep::share, help_heading = HEADING)]
    confidence: Option<f64>,
    /// Show this measure, or all under this path, and no others; may be repeated
    #[arg(long, value_name = "PATH", help_heading = HEADING)]
    measure: Vec<String>,
    /// Write the estimates as CSV; - is standard output
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    csv: Option<PathBuf>,
    /// Write each replication's values as CSV; - is standard output
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    raw_csv: Option<PathBuf>,
    /// Keep finished replications in this journal, and skip those that it holds
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    resume: Option<PathBuf>,
    /// The model's version in the journal [default: a hash of the model or the program]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    revision: Option<String>,
    /// Share the replications among the processes that mpirun or srun started
    #[arg(long, help_heading = HEADING)]
    mpi: bool,
}

/// Studies the model that the options of a run describe.
pub(super) fn run<M: Model>(options: &Options, subject: &Subject<'_, M>) -> Result<(), Error> {
    options.engine.engine::<M>()?;
    let (flags, engine) = (&options.study, &options.engine);
    let inputs = options.outside.study_revision(&options.calendar)?;
    let json = options.summary.json;
    flags.check_files(options.files(), flags.resume.clone(), json)?;
    let calendar: Calendar = options.calendar()?;
    let until: Option<f64> = options.limits.resolve(&calendar)?.until;
    let study = Study::new(subject.name)
        .seed(engine.seed)
        .until(until.unwrap_or(f64::INFINITY));
    let declare =
        |study: Study, (name, value): &(&str, Value)| study.parameter(name, value.clone());
    let study = subject.defaults.iter().fold(study, declare);
    let formalism = engine.formalism.name();
    let revision = || format!("{formalism}-{}{inputs}", revision(subject.source));
    let study = flags.plan(
        options.replication.plan(study, &calendar)?,
        &options.settings,
        revision,
    )?;
    options.outside.check_files(options, subject, &calendar)?;
    let setup = || {
        let source = subject.source.map(|source| source.to_string());
        format!(
            "{source:?} {inputs} {formalism} {:?}",
            engine.zero_delay_limit
        )
    };
    match flags.execute(&study, setup, |run| {
        options
            .outside
            .replicate(run, &mut engine.simulation(subject, run)?, &calendar)
    })? {
        Some(results) => {
            let model = || {
                (subject.build)(
                    &results
                        .points
                        .iter()
                        .find(|point| point.failures.len() < point.replications as usize)?
                        .parameters,
                )
                .ok()
            };
            let reported = options
                .report
                .write_study(&results, &calendar, || Some(Diagram::of(&model()?)));
            reported.and(flags.deliver(&results, json))
        }
        None => Ok(()),
    }
}

impl From<study::Error> for Error {
    fn from(error: study::Error) -> Self {
        Self::Failed(error.to_string())
    }
}

impl ReplicationFlags {
    /// Sets up a run that is not part of a study.
    pub(super) fn single<M: Model>(&self, simulation: Simulation<M>) -> Simulation<M> {
        let simulation = simulation.replication(self.replication.unwrap_or(0));
        simulation.threads(self.threads.map_or(1, usize::from))
    }

    /// The end of such a run's warm-up, if it has one.
    pub(super) fn warm_up(
        &self,
        until: Option<f64>,
        calendar: &Calendar,
    ) -> Result<Option<f64>, Error> {
        let times: Study = self.plan(
            Study::new("").until(until.unwrap_or(f64::INFINITY)),
            calendar,
        )?;
        times.check().map_err(Error::Failed)?;
        Ok(Some(times.warm_up).filter(|&time| time > 0.0))
    }

    pub(super) fn plan(&self, mut study: Study, calendar: &Calendar) -> Result<Study, Error> {
        let warm_up: Option<f64> = TimeFlag::resolve(self.warm_up.as_ref(), "--warm-up", calendar)?;
        study.warm_up = warm_up.unwrap_or(study.warm_up);
        study.only = self.replication.or(study.only);
        study.threads = self.threads.map_or(study.threads, usize::from);
        Ok(study)
    }
}

impl StudyFlags {
    pub(super) fn are_given(&self) -> bool {
        *self != Self::default()
    }

    /// Changes `study` where a flag was given. Its own parameters are those that can be set.
    pub(super) fn plan(
        &self,
        mut study: Study,
        settings: &Settings,
        revision: impl FnOnce() -> String,
    ) -> Result<Study, Error> {
        let axes = study.axes.clone();
        let defaults = axes
            .iter()
            .filter_map(|(name, values)| Some((name.as_str(), values.first()?.clone())));
        let defaults: Vec<(&str, Value)> = defaults.collect();
        let mut given = vec![];
        for (name, text) in settings.pairs() {
            study = study.parameter(name, super::settings::read(&defaults, name, text)?.1);
            given.push(name);
        }
        for (name, list) in &self.sweep {
            if given.contains(&name.as_str()) {
                return Err(Error::Failed(format!(
                    "`{name}` is given twice; keep one `--sweep` or `--set` of it"
                )));
            }
            study = study.sweep(name, sweep::values(&defaults, name, list)?);
            given.push(name);
        }
        study.replications = self.replications.unwrap_or(study.replications);
        study.max_replications = self.max_replications.unwrap_or(study.max_replications);
        study.confidence = self.confidence.unwrap_or(study.confidence);
        study.journal = self.resume.clone().or(study.journal);
        study.revision = self.revision.clone().unwrap_or(study.revision);
        if study.journal.is_some() && study.revision.is_empty() {
            study.revision = revision();
        }
        if !self.precision.is_empty() {
            study.precisions.clone_from(&self.precision);
        }
        if !self.measure.is_empty() {
            study.measures.clone_from(&self.measure);
        }
        Ok(study)
    }

    /// Runs the study. Of several MPI ranks only the first gets results.
    ///
    /// `setup` describes what decides the results besides the study and the program.
    pub(super) fn execute(
        &self,
        study: &Study,
        setup: impl FnOnce() -> String,
        replicate: impl Fn(&Replication<'_>) -> Outcome + Sync,
    ) -> Result<Option<Results>, Error> {
        let replicate = super::endless::noting(study, replicate);
        if !self.mpi {
            return Ok(Some(study.run(replicate)?));
        }
        self.spread(study, &setup(), replicate)
    }

    #[cfg(feature = "mpi")]
    fn spread(
        &self,
        study: &Study,
        setup: &str,
        replicate: impl Fn(&Replication<'_>) -> Outcome + Sync,
    ) -> Result<Option<Results>, Error> {
        let cluster = study::Cluster::join()?;
        for advice in cluster.advice(study) {
            super::note(format_args!("warning: {advice}\n"));
        }
        Ok(cluster.run_with_setup(study, setup, replicate)?)
    }

    #[cfg(not(feature = "mpi"))]
    fn spread(&self, _: &Study, _: &str, _: impl Sized) -> Result<Option<Results>, Error> {
        Err(Error::Failed(
            "`--mpi` needs a program that was built with the feature `mpi`".into(),
        ))
    }

    /// Adds the study's files to the command's others, and checks them all.
    pub(super) fn check_files(
        &self,
        mut files: Files,
        journal: Option<PathBuf>,
        json: bool,
    ) -> Result<(), Error> {
        files.keeps_journal(&journal);
        files.writes("--csv", &self.csv);
        files.writes("--raw-csv", &self.raw_csv);
        files.writes("--json", &json.then(|| "-".into()));
        files.check()
    }

    /// Writes all outputs, even if one fails, and then fails if any replication did.
    pub(super) fn deliver(&self, results: &Results, json: bool) -> Result<(), Error> {
        let written = [
            write(self.csv.as_deref(), |output| results.write_csv(output)),
            write(self.raw_csv.as_deref(), |output| {
                results.write_raw_csv(output)
            }),
        ];
        let piped = self
            .csv
            .iter()
            .chain(&self.raw_csv)
            .any(|path| is_standard(path));
        let printed = match (piped, json) {
            (true, _) => Ok(()),
            (false, true) => print(results.to_json()),
            (false, false) => print(std::fmt::from_fn(|f| results.write_table(f))),
        };
        super::note(study::warning_text(results.warning_lines()));
        written
            .into_iter()
            .chain([printed])
            .collect::<Result<(), _>>()?;
        let (failed, all) = (
            results.failures().count(),
            results
                .points
                .iter()
                .map(|point| point.replications)
                .sum::<u64>(),
        );
        match results.failures().next() {
            None => Ok(()),
            Some(first) if piped || json => Err(Error::Failed(format!(
                "{failed} of {all} replications failed\n{first}"
            ))),
            Some(_) => Err(Error::Failed(format!(
                "{failed} of {all} replications failed"
            ))),
        }
    }
}

fn write(
    path: Option<&Path>,
    content: impl Fn(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let Some(path) = path else { return Ok(()) };
    let written = if is_standard(path) {
        content(&mut io::stdout().lock())
    } else {
        AtomicFile::create(path)
            .and_then(|mut file| content(&mut file).and_then(|()| file.commit()))
    };
    written.map_err(|error| Error::writing(path.display(), &error))
}
