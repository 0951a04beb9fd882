//! `devs run`.

use super::source::Source;
use clap::Args;
use devs_core::cli::{Error, Options};

#[derive(Args)]
pub(crate) struct Run {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    options: Options,
}

impl Run {
    pub(crate) fn execute(self) -> Result<(), Error> {
        let (interpreter, files) = self.source.interpreter()?;
        interpreter.run(&self.options.with_sources(files))
    }
}
