//! Watching a run: the same records from every engine.
//!
//! ```
//! use devs_core::observe::{Filter, Record, RecordKind};
//! use devs_core::prelude::*;
//!
//! #[atomic(outputs(tick))]
//! struct Clock;
//!
//! impl Atomic for Clock {
//!     fn ta(&self) -> f64 { 2.0 }
//!     fn output(&self, out: &mut impl Emit<ClockOut>) { out.emit(ClockOut::Tick) }
//! }
//!
//! let mut records: Vec<Record> = Vec::new();
//! let outputs = Filter::all().kind(RecordKind::Output);
//! Simulation::new(Clock).run().until(5.0).observe(&outputs, &mut records).execute()?;
//! assert_eq!(records.iter().map(|record| record.time).collect::<Vec<_>>(), [2.0, 4.0]);
//! # Ok::<(), Fault>(())
//! ```

mod filter;
mod guests;
mod record;
mod recorder;

pub use filter::Filter;
#[cfg(feature = "study")]
pub(crate) use filter::covers;
pub use record::{Observer, ObserverError, Record, RecordKind};
#[doc(hidden)]
pub use recorder::Watch;
pub(crate) use recorder::{Recorder, Ticket};
