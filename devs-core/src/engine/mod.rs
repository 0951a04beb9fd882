//! The second floor: the engines, which make the steps of a model.
//!
//! `composed` and `interpreted` do not use each other. Both build on `protocol`, and `partial`
//! puts the first inside the second.

pub(crate) mod composed;
#[cfg(feature = "alloc")]
pub(crate) mod interpreted;
#[cfg(feature = "alloc")]
pub mod observe;
#[cfg(feature = "alloc")]
mod partial;
pub(crate) mod protocol;
