//! States and messages as plain data, for traces and comparisons.

#[doc(hidden)]
#[allow(missing_docs)]
pub mod autoref;
#[cfg(feature = "serde")]
mod json;
#[cfg(any(feature = "report", feature = "trace"))]
mod leaves;
mod polynomial;
mod standard;
mod value;

/// Derives [`Inspect`](trait@Inspect): a struct shows as a record of its fields, and an enum as the name
/// of its variant, with the fields if it has any. `#[devs(skip)]` and `#[devs(name = "…")]` apply.
pub use devs_macros::Inspect;
pub use value::{Inspect, Name, Value};
