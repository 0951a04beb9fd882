//! A program with flags, files and results of its own beside those of every run.

use super::{Error, Files, Options, Subject, exit};
use crate::kernel::description::inspect::Value;
use crate::simulation::Model;
use crate::tools::study::Parameters;
use clap::{Args, Parser};
use std::path::PathBuf;
use std::prelude::rust_2024::*;
use std::process::ExitCode;
use std::{fmt, format};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// What [`program`] runs: a model that depends on further flags or on files.
pub trait Program: Sync {
    /// The top model.
    type Model: Model;

    /// The name in summaries.
    fn name(&self) -> &str;

    /// The parameters that `--set` and `--sweep` may change, with their defaults.
    fn parameters(&self) -> Vec<(String, Value)>;

    /// Makes the model. It may be called many times.
    ///
    /// # Errors
    /// An error ends the program, or fails one replication of a study.
    fn build(&self, parameters: &Parameters) -> Fallible<Self::Model>;

    /// The files that the model comes from. No output may replace one, and a study's journal is
    /// not resumed after one has changed.
    fn reads(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The files that [`Program::finish`] writes, each with its flag. With any, a study is refused.
    fn writes(&self) -> Vec<(&'static str, PathBuf)> {
        Vec::new()
    }

    /// Ends a single run, also after a fault. What it gives joins the keys of the JSON summary,
    /// unless the summary has a key of that name.
    ///
    /// # Errors
    /// An error makes the program fail.
    fn finish(&self, _model: &mut Self::Model) -> Fallible<Vec<(String, Value)>> {
        Ok(Vec::new())
    }
}

/// Simulates a model.
#[derive(Parser)]
struct Line<F: Args> {
    #[command(flatten)]
    own: F,
    #[command(flatten)]
    options: Options,
}

/// As [`main`](super::main), with the further flags `F`, from which `open` makes the program.
/// `F` derives `Args` of clap 4.
#[must_use]
pub fn program<F: Args, P: Program>(open: impl FnOnce(F) -> Fallible<P>) -> ExitCode {
    let Line { own, options } = Line::<F>::parse();
    exit(
        open(own)
            .map_err(Error::from)
            .and_then(|program| run(&program, options)),
    )
}

fn run<P: Program>(program: &P, options: Options) -> Result<(), Error> {
    let (parameters, source, mut files) = (
        program.parameters(),
        Source(program.reads()),
        Files::default(),
    );
    files.reads("the model", &source.0);
    for (flag, path) in program.writes() {
        if options.study.are_given() {
            return Err(Error::Failed(format!(
                "`{flag}` is for a single run, and not for a study"
            )));
        }
        files.writes(flag, &Some(path));
    }
    let defaults: Vec<(&str, Value)> = parameters
        .iter()
        .map(|(name, value)| (&**name, value.clone()))
        .collect();
    let subject = Subject {
        name: program.name(),
        defaults: &defaults,
        source: Some(&source),
        build: &|parameters| program.build(parameters),
    };
    options
        .with_sources(files)
        .run_and(&subject, &|model| program.finish(model))
}

/// Prints a hash of this program and of each of these files.
struct Source(Vec<PathBuf>);

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&super::revision::revision(None))?;
        self.0.iter().try_for_each(|path| {
            let bytes: Vec<u8> = std::fs::read(path).unwrap_or_default();
            write!(
                f,
                " {:x}",
                crate::kernel::model::PathHash::default().then_bytes(&bytes)
            )
        })
    }
}
