//! Runs against a clock, inputs from outside, and deadlines.
//!
//! A [`Runner`] executes the same [`Run`](crate::Run) that virtual time does, on any engine, and
//! makes each step when its time has come on a [`Clock`].
//!
//! ```
//! use devs_core::prelude::*;
//! use devs_core::realtime::{Runner, SystemClock};
//!
//! #[atomic(inputs(add: u32))]
//! struct Sum { total: u32 }
//!
//! impl Atomic for Sum {
//!     fn delta_ext(&mut self, SumIn::Add(amount): SumIn, _: &mut Context) { self.total += amount }
//! }
//!
//! let mut sim = Simulation::new(Sum { total: 0 });
//! let mut runner = Runner::new(&sim, SystemClock::new());
//! let handle = runner.handle(16);
//! std::thread::spawn(move || (1..=4).try_for_each(|amount| handle.send(SumIn::Add(amount))));
//! // Without a stop time, the run ends when the model is idle and the last handle is gone.
//! runner.execute(sim.run())?;
//! assert_eq!(sim.model().total, 10);
//! # Ok::<(), devs_core::realtime::Error>(())
//! ```
//!
//! The runner and [`Clock`] need neither `std` nor an allocator. Handles, deadlines and the two
//! clocks here need the feature `std`, and input files the feature `inputs`.

mod arrival;
mod clock;
mod control;
#[cfg(feature = "std")]
mod deadlines;
mod error;
mod execute;
#[cfg(feature = "inputs")]
pub(crate) mod files;
#[cfg(feature = "std")]
mod handle;
mod intake;
#[cfg(feature = "std")]
mod mock;
#[cfg(feature = "std")]
mod outside;
mod pace;
#[cfg(feature = "std")]
mod queue;
mod runner;
#[cfg(feature = "std")]
mod system;

pub use clock::Clock;
pub use error::Error;
pub use runner::Runner;
#[cfg(feature = "std")]
pub use {
    deadlines::{Deadlines, Miss},
    handle::Handle,
    mock::MockClock,
    queue::SendError,
    system::SystemClock,
};

/// Locks data that a panic cannot leave half changed.
#[cfg(feature = "std")]
fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex
        .lock()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
}
