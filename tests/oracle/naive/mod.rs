//! The naive simulator. It follows `docs/semantics.md` with linear scans, and takes nothing from
//! the library but the random stream of a path, which `tests/kernel/streams.rs` pins.
//!
//! Its times are `f64`. Ticks are quarters, which `f64` holds exactly.

mod changes;
mod description;
mod results;
mod routing;
mod simulator;
mod tree;

pub(crate) use description::{Description, Select, link, pair, unpair};
pub(crate) use results::{Breach, Entry, Rule};
pub(crate) use simulator::{Settings, Simulator};
