//! A model as data: its tree and couplings, its fields' values and its statistics.
//!
//! The traits in `model` hand out this description, so those two modules know each other.

#[cfg(feature = "alloc")]
pub mod inspect;
pub(crate) mod reflect;
pub(crate) mod statistic;
#[cfg(feature = "alloc")]
pub(crate) mod structure;
