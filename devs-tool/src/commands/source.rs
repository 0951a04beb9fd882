//! The arguments that name a model.

use clap::{Args, ValueHint};
use devs_core::cli::{Error, Files};
use devs_tool::Interpreter;
use devsif::{Diagnostics, Program};
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Source {
    /// A DEVSIF file
    #[arg(value_hint = ValueHint::FilePath)]
    pub(super) file: PathBuf,
    /// The model to take [default: the one that no other contains]
    #[arg(long, value_name = "NAME")]
    pub(super) top: Option<String>,
    #[command(flatten)]
    pruner: super::opi::Pruner,
}

pub(super) fn report(mistakes: Diagnostics) -> Error {
    Error::Report(mistakes.to_string())
}

impl Source {
    /// The program, and the files that it came from.
    fn load(&self) -> Result<(Program, Files), Error> {
        let (program, mut files) = (Program::load(&self.file).map_err(report)?, Files::default());
        files.reads("the model", program.files());
        files.reads("the matrix", &self.pruner.file);
        files.check()?;
        Ok((self.pruner.apply(program, self.top.as_deref())?, files))
    }

    pub(super) fn program(&self) -> Result<Program, Error> {
        Ok(self.load()?.0)
    }

    pub(super) fn interpreter(&self) -> Result<(Interpreter, Files), Error> {
        let (program, files) = self.load()?;
        let interpreter = Interpreter::new(program, self.top.as_deref());
        Ok((interpreter.map_err(report)?, files))
    }
}
