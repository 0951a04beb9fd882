//! The command line of `devs run`, for any model.
//!
//! ```no_run
//! use devs_core::prelude::*;
//!
//! #[atomic]
//! struct Clock { period: f64, ticks: u64 }
//!
//! impl Atomic for Clock {
//!     fn ta(&self) -> f64 { self.period }
//!     fn delta_int(&mut self, _: &mut Context) { self.ticks += 1 }
//! }
//!
//! // clock --until 100 --set period=0.5 --json
//! fn main() -> std::process::ExitCode {
//!     devs_core::cli::main(&[("period", 1.0.into())], |given| {
//!         Ok(Clock { period: given.float("period")?, ticks: 0 })
//!     })
//! }
//! ```

mod calendar;
mod diagram;
mod endless;
mod engine;
mod error;
mod fed_study;
mod files;
mod filters;
mod interrupt;
mod limits;
mod options;
mod outputs;
mod outside;
mod paths;
mod program;
mod progress;
mod report;
mod revision;
mod settings;
mod single;
mod study;
mod study_program;
mod summary;
mod sweep;
mod timing;
mod watch;

pub use program::{Program, program};
pub use study_program::study;
#[doc(hidden)]
pub use {
    diagram::{diagram_formats, print_diagram},
    error::{Error, exit, note, print},
    files::Files,
    options::{Options, Subject},
    settings::Settings,
};

use crate::kernel::description::inspect::Value;
use crate::simulation::Model;
use crate::tools::study::Parameters;
use clap::Parser;
use std::boxed::Box;
use std::process::ExitCode;

/// Simulates a model.
#[derive(Parser)]
struct Line {
    #[command(flatten)]
    options: Options,
}

/// Reads the command line, builds the model, runs it and prints the results.
///
/// `defaults` declares the parameters that `--set NAME=VALUE` may change. Each takes values of its
/// default's kind: an int, a float, a truth value or text. `build` may be called many times.
#[must_use]
pub fn main<M: Model>(
    defaults: &[(&str, Value)],
    build: impl Fn(&Parameters) -> Result<M, Box<dyn std::error::Error>> + Sync,
) -> ExitCode {
    let subject = Subject {
        name: crate::kernel::description::reflect::short_name::<M>(),
        defaults,
        source: None,
        build: &build,
    };
    let listed = defaults
        .iter()
        .map(|(name, value)| (*name, core::slice::from_ref(value)));
    exit(settings::parse::<Line>(listed).options.run(&subject))
}
