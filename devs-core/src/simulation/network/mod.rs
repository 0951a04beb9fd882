//! Structure built at run time, for the interpreted engines.
//!
//! The components are the same atomic and coupled types that [`coupled!`](crate::coupled) takes.
//! Names and types are checked by [`Builder::build`], which reports all mistakes at once.
//!
//! ```
//! use devs_core::network::Network;
//! use devs_core::prelude::*;
//!
//! #[atomic(inputs(add: u32))]
//! struct Sum { total: u32 }
//!
//! impl Atomic for Sum {
//!     fn delta_ext(&mut self, SumIn::Add(amount): SumIn, _: &mut Context) { self.total += amount }
//! }
//!
//! let mut builder = Network::builder("Bank");
//! builder.input("pay", devs_core::port_type!(u32));
//! builder.collection("sums", (0..3).map(|_| Sum { total: 0 }));
//! builder.couple("self.pay", "sums[..].add");
//! builder.couple("self.pay", "sums[2].add").map(|amount: u32| 10 * amount);
//! let network = builder.build()?;
//!
//! let payment = network.input("pay", 4_u32)?;
//! let mut sim = Simulation::new(network);
//! sim.input(1.0, payment)?;
//! sim.run_until(NEVER)?;
//! assert_eq!(sim.model().get::<Sum>("sums[2]").map(|sum| sum.total), Some(44));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod between_runs;
mod builder;
mod change;
mod check;
pub(super) mod executive;
mod link;
mod mistakes;
mod model;

pub use crate::kernel::description::structure::{Message, PortType};
pub use builder::{Builder, Member};
pub use change::Change;
pub use link::Link;
pub use mistakes::{Mistake, Mistakes};
pub use model::Network;

/// The most levels that networks may be nested.
pub const MAX_DEPTH: usize = 2_000;
