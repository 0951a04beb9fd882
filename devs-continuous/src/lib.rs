#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "save")]
mod array;
pub mod blocks;
mod failure;
// Documenting it does not take diffsol.
#[cfg(any(feature = "ode", all(doc, not(doctest), feature = "std")))]
pub mod ode;
mod pace;
mod quantum;
mod roots;
mod segment;
mod trajectory;

pub use quantum::Quantum;
pub use segment::Segment;
pub use trajectory::Trajectory;

/// What a continuous model needs, with the prelude of `devs-core`.
pub mod prelude {
    pub use crate::blocks::{
        Crossing, Delay, Formula, Function, Gauge, Hysteresis, Integrator, Linear, Liqss, Liqss1,
        Liqss2, Pid, Product, Qss1, Qss2, Qss3, Ramp, SampleHold, Saturation, Sine, Step, Sum,
        Switch,
    };
    pub use crate::{Quantum, Segment, Trajectory};
    #[cfg(any(feature = "ode", all(doc, not(doctest), feature = "std")))]
    pub use crate::{
        ode::{Cause, Crossings, Event, Method, Ode, State},
        ode_model,
    };
    pub use devs_core::prelude::*;
}

/// Both versions round correctly, so they give the same bits.
#[inline(always)]
fn sqrt(x: f64) -> f64 {
    #[cfg(feature = "std")]
    return x.sqrt();
    #[cfg(not(feature = "std"))]
    libm::sqrt(x)
}
