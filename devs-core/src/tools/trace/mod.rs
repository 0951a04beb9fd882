//! Trace files, and comparing them.
//!
//! ```
//! use devs_core::observe::Filter;
//! use devs_core::prelude::*;
//! use devs_core::trace::{Format, Trace};
//!
//! #[atomic]
//! struct Clock { ticks: u32 }
//!
//! impl Atomic for Clock {
//!     fn ta(&self) -> f64 { 2.0 }
//!     fn delta_int(&mut self, _: &mut Context) { self.ticks += 1 }
//! }
//!
//! let mut sim = Simulation::new(Clock { ticks: 0 });
//! let mut bytes = Vec::new();
//! let mut trace = Trace::new(&mut bytes, Format::JsonLines, &mut sim)?;
//! sim.run().until(3.0).observe(&Filter::all(), &mut trace).execute()?;
//! trace.finish()?;
//! assert_eq!(
//!     String::from_utf8(bytes)?.trim_end(),
//!     r#"{"step":1,"time":2.0,"model":"","kind":"internal","state":{"ticks":1},"format":1}"#,
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod csv;
mod diff;
mod golden;
mod jsonl;
mod text;
mod vcd;
mod writer;

pub use diff::{Difference, diff};
pub use golden::assert_golden;
pub use writer::{Format, Trace};

use std::{fmt, format, io};

/// The version that every format states. Keys, columns and kinds may be added without a new one.
const FORMAT_VERSION: u32 = 1;

/// Puts what was being done before an error's cause.
fn context(doing: impl fmt::Display, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{doing}: {error}"))
}
