//! Blocks for queueing models, each with its usual statistics as public fields.
//!
//! | Block | Does |
//! | --- | --- |
//! | [`Source`] | makes jobs: at random gaps, at [`Rates`] that change, or at [`Recorded`] times |
//! | [`Replay`] | emits recorded jobs, with all their fields |
//! | [`Assign`] | changes each job by a closure |
//! | [`Station`] | a [`Queue`] and its [`Servers`], wired together |
//! | [`Workstation`] | the same with pre-emption, a [`Roster`], [`Breakdowns`], blocking and more |
//! | [`Delay`] | holds any number of jobs, each for its own time |
//! | [`Router`] | chooses one of several ways for each job |
//! | [`Batch`], [`Split`] | gather jobs into one, and take it apart |
//! | [`Gate`] | holds jobs while it is closed |
//! | [`Sink`], [`Transducer`] | measure the jobs that leave, or that enter and leave |
//!
//! Jobs enter at the port `job` and leave at the port `out`. Every block is generic over the
//! [`Job`], which is a [`Ticket`] by default, and over the time type, which is its last parameter.
//! A setting that makes no sense is a fault at time 0 that names the block's path.
//!
//! ```
//! use devs_core::{prelude::*, rand_distr::Exp};
//! use devs_models::blocks::{Fixed, Queue, Servers, Sink, Source, Station};
//!
//! coupled! {
//!     struct Shop {
//!         components { door: Source<Exp<f64>>, tills: Station<Fixed>, exit: Sink }
//!         couplings { door.out -> tills.job; tills.out -> exit.job; }
//!     }
//! }
//!
//! let mut sim = Simulation::new(Shop {
//!     door: Source::new(Exp::new(1.0)?).limit(100),
//!     tills: Station::new(Queue::fifo(), Servers::new(2, Fixed(1.5))),
//!     exit: Sink::new(),
//! });
//! sim.run_until(NEVER)?;
//! assert_eq!(sim.model().exit.departures.count(), 100);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod any_timing;
mod arrivals;
mod assign;
mod batch;
mod delay;
mod gate;
mod job;
mod line;
mod opaque;
mod queue;
mod replay;
mod router;
mod servers;
mod sink;
mod source;
mod station;
mod timetable;
mod timing;
mod workstation;

pub use arrivals::{Arrivals, Rates, Recorded};
pub use assign::{Assign, AssignIn, AssignOut, AssignPorts};
pub use batch::{Batch, BatchIn, BatchOut, BatchPorts, Split, SplitIn, SplitOut, SplitPorts};
pub use delay::{Delay, DelayIn, DelayOut, DelayPorts};
pub use gate::{Gate, GateIn, GateOut, GatePorts};
pub use job::{Job, NewJob, Ticket};
pub use queue::{Queue, QueueIn, QueueOut, QueuePorts};
pub use replay::{Replay, ReplayIn, ReplayOut, ReplayPorts};
pub use router::{Routed, Router, RouterIn, RouterOut, RouterPorts};
pub use servers::{Servers, ServersIn, ServersOut, ServersPorts};
pub use sink::{Sink, SinkIn, SinkPorts, Transducer, TransducerIn, TransducerOut, TransducerPorts};
pub use source::{Source, SourceIn, SourceOut, SourcePorts};
pub use station::{Station, StationIn, StationOut, StationPorts};
pub use timing::{ByJob, Fixed, Timing};
pub use workstation::{
    Breakdowns, Offer, Receipt, Roster, Workstation, WorkstationIn, WorkstationOut,
    WorkstationPorts,
};
