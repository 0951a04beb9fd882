//! The top floor: what a study needs around a run. Nothing below uses it.

#[cfg(feature = "calendar")]
pub mod calendar;
#[cfg(feature = "cli")]
pub mod cli;
#[cfg(feature = "std")]
pub mod devsif_runtime;
#[cfg(feature = "diagram")]
pub mod diagram;
#[cfg(feature = "std")]
pub mod profile;
pub mod realtime;
#[cfg(feature = "report")]
pub mod report;
pub mod stats;
#[cfg(feature = "study")]
pub mod study;
pub(crate) mod timers;
#[cfg(feature = "trace")]
pub mod trace;
#[cfg(any(feature = "calendar", feature = "diagram", feature = "trace"))]
mod words;
