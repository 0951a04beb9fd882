//! `--diagram`.

use super::engine::named;
use super::filters::HEADING;
use super::{Error, print};
use crate::simulation::Model;
use crate::tools::diagram::{Diagram, Format};
use clap::Args;
use clap::builder::TypedValueParser;
use std::prelude::rust_2024::*;

#[derive(Args)]
pub(super) struct DiagramFlags {
    /// Print a diagram of the model, and don't run it
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = diagram_formats(), help_heading = HEADING)]
    #[arg(conflicts_with_all = ["watched", "json", "StudyFlags"])]
    pub(super) diagram: Option<Format>,
    /// Draw only so many levels below the top model
    #[arg(long, value_name = "LEVELS", requires = "diagram", help_heading = HEADING)]
    pub(super) depth: Option<usize>,
}

/// Accepts the name of a diagram's format.
#[must_use]
pub fn diagram_formats() -> impl TypedValueParser<Value = Format> {
    named(Format::ALL, Format::name)
}

/// Prints the diagram of `model`.
pub fn print_diagram<M: Model>(
    model: &M,
    format: Format,
    depth: Option<usize>,
) -> Result<(), Error> {
    print(
        Diagram::of(model)
            .depth(depth.unwrap_or(usize::MAX))
            .render(format),
    )
}
