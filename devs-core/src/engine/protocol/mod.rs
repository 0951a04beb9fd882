//! What the engines and the run control pass each other: a batch of steps to make, the step that
//! is under way, a model's place in the tree, and the walks over all atomic models.

mod batch;
mod place;
mod step;
mod walks;

pub use batch::{Batch, Clock};
pub use place::{Anchor, Element, Path, Place, Root, Segment, Site};
pub use step::{Cx, Probe, Unobserved};
pub use walks::{LeafVisitor, Start};
