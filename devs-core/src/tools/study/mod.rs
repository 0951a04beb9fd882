//! Experiments: replications, sweeps, paired comparisons and running until a precision.
//!
//! A [`Study`] calls a function once for each [`Replication`] of each point of a sweep, on all
//! cores. The function gives a [`Sample`], and the samples become [`Results`] with confidence
//! intervals. Results depend on the seed alone: not on threads, MPI ranks or interruptions.
//!
//! ```
//! use devs_core::{prelude::*, stats::Counter, study::Study};
//!
//! #[atomic]
//! #[derive(Default)]
//! struct Geiger { rate: f64, gap: f64, clicks: Counter }
//!
//! impl Atomic for Geiger {
//!     fn init(&mut self, cx: &mut Context) {
//!         self.gap = cx.sample::<f64>(devs_core::rand_distr::Exp1) / self.rate;
//!     }
//!     fn ta(&self) -> f64 { self.gap }
//!     fn delta_int(&mut self, cx: &mut Context) {
//!         self.clicks.increment();
//!         self.init(cx);
//!     }
//! }
//!
//! let study = Study::new("geiger").until(1000.0).sweep("rate", [2.0, 3.0]);
//! let results = study.run(|run| {
//!     let geiger = Geiger { rate: run.float("rate")?, ..Geiger::default() };
//!     run.simulate(&mut Simulation::new(geiger))
//! })?;
//! println!("{results}");
//! let clicks = results.points[1].estimate("clicks.rate")?;
//! assert!((clicks.tally.mean().unwrap() - 3.0).abs() < 0.1);
//! # Ok::<(), devs_core::study::Error>(())
//! ```

#[cfg(feature = "mpi")]
mod cluster;
mod collect;
mod csv;
mod dispatch;
mod error;
mod journal;
mod json;
#[cfg(feature = "mpi")]
mod launch;
mod parameters;
mod plan;
mod precision;
mod replication;
mod results;
mod sample;
mod table;
mod warnings;
mod workers;

#[cfg(feature = "mpi")]
pub use cluster::Cluster;
pub use error::Error;
pub use parameters::Parameters;
#[cfg(feature = "cli")]
pub(crate) use plan::MAX_POINTS;
pub use plan::{Precision, Study};
pub use replication::{Outcome, Replication};
pub use results::{Estimate, Failure, Point, PooledHistogram, Results};
pub use sample::Sample;
#[cfg(feature = "cli")]
pub(crate) use table::warning_text;
