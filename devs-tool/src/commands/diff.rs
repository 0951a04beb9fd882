//! `devs diff`.

use clap::{Args, ValueHint};
use devs_core::cli::{Error, Files, exit, print};
use std::path::PathBuf;
use std::process::ExitCode;

/// As with `diff` and `cmp`, 1 only ever means that the two differ.
const TROUBLE: u8 = 2;

#[derive(Args)]
pub(crate) struct Diff {
    /// A JSON Lines trace
    #[arg(value_name = "A", value_hint = ValueHint::FilePath)]
    first: PathBuf,
    /// Another
    #[arg(value_name = "B", value_hint = ValueHint::FilePath)]
    second: PathBuf,
}

impl Diff {
    pub(crate) fn execute(&self) -> ExitCode {
        self.compare().unwrap_or_else(|error| {
            let _ = exit(Err(error));
            ExitCode::from(TROUBLE)
        })
    }

    fn compare(&self) -> Result<ExitCode, Error> {
        let mut files = Files::default();
        files.reads("a trace", [&self.first, &self.second]);
        files.check()?;
        let found = devs_core::trace::diff(&self.first, &self.second);
        let (text, status) = match found.map_err(|error| Error::Failed(error.to_string()))? {
            None => ("the traces are the same".to_owned(), ExitCode::SUCCESS),
            Some(difference) => (difference.to_string(), ExitCode::FAILURE),
        };
        match print(format_args!("{text}\n")) {
            // The exit status tells of the difference even if nobody reads the text.
            Ok(()) | Err(Error::ClosedPipe) => Ok(status),
            Err(error) => Err(error),
        }
    }
}
