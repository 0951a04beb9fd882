//! `devs diagram`.

use super::source::{Source, report};
use clap::Args;
use devs_core::cli::{Error, Settings, diagram_formats, print_diagram};
use devs_core::diagram::Format;

#[derive(Args)]
pub(crate) struct Diagram {
    #[command(flatten)]
    source: Source,
    /// A picture, or source for Graphviz or Mermaid
    #[arg(long, default_value = "svg", ignore_case = true, value_parser = diagram_formats())]
    format: Format,
    /// Draw only so many levels below the top model
    #[arg(long, value_name = "LEVELS")]
    depth: Option<usize>,
    #[command(flatten)]
    settings: Settings,
}

impl Diagram {
    pub(crate) fn execute(&self) -> Result<(), Error> {
        let (interpreter, _) = self.source.interpreter()?;
        let network = interpreter.structure(&self.settings.pairs());
        print_diagram(&network.map_err(report)?, self.format, self.depth)
    }
}
