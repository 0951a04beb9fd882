//! The lowest floor: what a model is, and what describes and schedules it. It runs nothing.

pub(crate) mod coupling;
pub(crate) mod description;
pub(crate) mod model;
pub mod neighbours;
#[cfg(feature = "parallel")]
pub mod population;
pub(crate) mod scheduler;
