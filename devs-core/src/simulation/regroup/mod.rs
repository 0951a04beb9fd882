//! Structure optimisation for models that stay interpreted, after Kim, Ahn and Kim (1997).
//!
//! [`Simulation::regroup`](crate::Simulation::regroup) replaces a model's own coordinators with a
//! binary tree of a given height, whose lowest coordinators share the simulators evenly. Traces,
//! paths and random draws stay the same. A higher tree passes more messages, and has fewer
//! children to search in each coordinator; a `CostModel` finds the balance from a sample run.

#[cfg(feature = "std")]
mod cost;

#[cfg(feature = "std")]
pub use cost::CostModel;

pub use crate::engine::interpreted::Scheduling;
