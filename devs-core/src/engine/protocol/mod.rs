//! What the engines and the run control pass each other: a batch of steps to make, the step that
//! is under way, a model's place in the tree, and the walks over all atomic models.

mod batch;
mod budget;
mod lanes;
mod mode;
mod place;
mod step;
#[cfg(feature = "threads")]
mod threads;
mod walks;

pub use batch::{Batch, Clock};
pub(crate) use budget::StepBudget;
pub(crate) use lanes::Lanes;
pub(crate) use mode::classic;
#[cfg(feature = "parallel")]
pub(crate) use mode::parallel;
pub use mode::{Membership, Mode, Probe, Unobserved};
pub use place::{
    Anchor, Element, OfMember, Origin, Path, Place, Root, Segment, Site, Sites, Trail, Within,
};
pub use step::{Cx, ParallelStep};
#[cfg(feature = "threads")]
pub(crate) use threads::{HEAVY_STEP, ThreadUse};
pub use walks::{LeafVisitor, Start};
