//! How a command prints and ends.

use crate::Fault;
use std::io::{self, Write};
use std::prelude::rust_2024::*;
use std::process::ExitCode;
use std::{fmt, format};

/// Why a command ended early.
#[derive(Debug)]
pub enum Error {
    /// Something failed, for this reason.
    Failed(String),
    /// Something failed, and this text reports it with its own headings.
    Report(String),
    /// Ctrl-C or SIGTERM stopped it, and the results so far have been written.
    Interrupted,
    /// Whoever read its output has gone.
    ClosedPipe,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Failed(text) | Self::Report(text) => text,
            Self::Interrupted => "interrupted",
            Self::ClosedPipe => "the output was closed",
        })
    }
}

impl std::error::Error for Error {}

impl From<Box<dyn std::error::Error>> for Error {
    fn from(error: Box<dyn std::error::Error>) -> Self {
        error
            .downcast()
            .map_or_else(|other| Self::Failed(other.to_string()), |own| *own)
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::Failed(fault.to_string())
    }
}

impl Error {
    /// A failure to write to `place`.
    pub fn writing(place: impl fmt::Display, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Failed(format!("cannot write {place}: {error}")),
        }
    }
}

/// Writes to standard output. Unlike `print!` it does not panic if that is closed.
pub fn print(text: impl fmt::Display) -> Result<(), Error> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let written = write!(out, "{text}").and_then(|()| out.flush());
    written.map_err(|error| Error::writing("to standard output", &error))
}

/// Writes to standard error, if that is still open.
pub fn note(text: impl fmt::Display) {
    let _ = io::stderr().write_all(text.to_string().as_bytes());
}

/// Reports a failure, and gives the exit status. If a signal stopped the run, it ends the process.
#[must_use]
pub fn exit(result: Result<(), Error>) -> ExitCode {
    match &result {
        Err(Error::Failed(reason)) => note(format_args!("error: {reason}\n")),
        Err(Error::Report(report)) => note(report),
        _ => {}
    }
    super::interrupt::pass_on();
    match result {
        Ok(()) | Err(Error::ClosedPipe) => ExitCode::SUCCESS,
        Err(Error::Interrupted) => ExitCode::from(super::interrupt::STATUS),
        Err(_) => ExitCode::FAILURE,
    }
}
