//! Diagrams of a model's structure: its nesting, ports and couplings.
//!
//! ```
//! use devs_core::diagram::{Diagram, Format};
//! use devs_core::prelude::*;
//!
//! #[atomic(inputs(take), outputs(give))]
//! #[derive(Clone)]
//! struct Cell;
//!
//! impl Atomic for Cell {
//!     fn ta(&self) -> f64 { NEVER }
//! }
//!
//! coupled! {
//!     struct Ring {
//!         components { cells: Vec<Cell> }
//!         couplings { cells[i].give -> cells[(i + 1) % self.cells.len()].take; }
//!     }
//! }
//!
//! let svg = Diagram::of(&Ring { cells: vec![Cell; 1000] }).render(Format::Svg);
//! assert!(svg.contains("Cell × 1,000"));
//! ```

mod block;
mod dot;
mod layout;
mod mermaid;
mod svg;
pub(crate) mod words;

use crate::kernel::description::structure::Structure;
use crate::simulation::Model;
use alloc::string::String;
use block::Block;
pub(crate) use block::Count;

/// A drawing of a model. A collection is drawn once, with its size.
#[derive(Clone, Debug)]
pub struct Diagram {
    top: Block,
}

/// The language of a diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A finished picture, which follows the viewer's light or dark theme.
    Svg,
    /// Source for Graphviz.
    Dot,
    /// Source for Mermaid, which many sites draw inside Markdown.
    Mermaid,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Svg, Self::Dot, Self::Mermaid];

    /// The format's name on the command line.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Dot => "dot",
            Self::Mermaid => "mermaid",
        }
    }
}

impl Diagram {
    /// The diagram of `model`, to 32 levels of nesting.
    #[must_use]
    pub fn of<M: Model>(model: &M) -> Self {
        let top = model.node().expect("only a component can be absent");
        Self::counted(&Structure::with_members(top), None)
    }

    pub(crate) fn counted(structure: &Structure, count: Option<Count<'_>>) -> Self {
        Self {
            top: Block::top(structure, count),
        }
    }

    /// Keeps so many levels below the top model, and closes the coupled models of the last.
    #[must_use]
    pub fn depth(mut self, levels: usize) -> Self {
        self.top.cut(levels);
        self
    }

    /// The diagram as text. SVG closes the levels that would take it past 400 boxes or 1,000
    /// couplings, and each closed model says how many components it hides.
    #[must_use]
    pub fn render(&self, format: Format) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = match format {
            Format::Svg => svg::write(&mut text, &self.top),
            Format::Dot => dot::write(&mut text, &self.top),
            Format::Mermaid => mermaid::write(&mut text, &self.top),
        };
        text
    }
}
