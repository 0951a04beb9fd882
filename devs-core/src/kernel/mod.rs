//! The lowest floor: what a model is, and what describes and schedules it. It runs nothing.

pub(crate) mod coupling;
pub(crate) mod description;
pub(crate) mod model;
pub mod neighbours;
pub(crate) mod scheduler;
