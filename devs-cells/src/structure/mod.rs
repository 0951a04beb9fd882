//! Who neighbours whom. A [`Layout`] says it as the modeller did, [`Stencils`] work it out for one
//! cell, and a [`Topology`] holds it for all cells in the form that a step reads.

mod geometry;
mod layout;
mod neighbourhood;
mod stencils;
mod topology;

pub use geometry::{Address, Geometry};
pub(crate) use layout::{KindLayout, Layout};
pub use neighbourhood::Neighbourhood;
pub(crate) use stencils::{Link, Stencils};
pub(crate) use topology::Topology;
