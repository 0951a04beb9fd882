#![doc = include_str!("../README.md")]
#![no_std]
// Some types are reachable only through the description, which needs an allocator.
#![cfg_attr(not(feature = "alloc"), allow(unreachable_pub))]
// With no box to put it in, a fault holds its texts in place.
#![cfg_attr(not(feature = "alloc"), allow(clippy::result_large_err))]

#[cfg(feature = "alloc")]
extern crate alloc;
extern crate self as devs_core;
#[cfg(feature = "std")]
extern crate std;

// The four floors, from the bottom. Each uses only those below it.
mod kernel;

mod engine;

mod simulation;

mod tools;

// What users name: the macros' manual, their support, and the floors' public parts.
#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod macros;

#[cfg(feature = "alloc")]
pub use engine::observe;
#[cfg(feature = "alloc")]
pub use kernel::description::inspect;
pub use kernel::neighbours;
#[cfg(feature = "parallel")]
pub use kernel::population;
#[cfg(feature = "save")]
pub use simulation::save;
#[cfg(feature = "alloc")]
pub use simulation::{equivalence, network, regroup};
#[cfg(feature = "calendar")]
pub use tools::calendar;
#[cfg(feature = "cli")]
pub use tools::cli;
#[cfg(feature = "std")]
pub use tools::devsif_runtime as checked;
#[cfg(feature = "diagram")]
pub use tools::diagram;
#[cfg(feature = "std")]
#[doc(hidden)]
pub use tools::profile;
#[cfg(feature = "report")]
pub use tools::report;
#[cfg(feature = "study")]
pub use tools::study;
pub use tools::timers::Timers;
#[cfg(feature = "trace")]
pub use tools::trace;
pub use tools::{realtime, stats};

/// Declares the models of a DEVSIF file as types, which couple with hand-written ones.
///
/// The path starts at the crate's folder. Editing the file, or one that it includes, causes a
/// rebuild. A model `Name` is made by `Name::build()`, or by `Name::build(NameParameters { .. })`
/// if it has parameters.
#[cfg(feature = "devsif")]
pub use devs_macros::include_devsif;
pub use engine::composed::Component;
#[cfg(feature = "alloc")]
pub use engine::interpreted::MessageCounts;
pub use kernel::model::{
    Atomic, Bag, Context, Declared, Emit, Fault, FaultKind, NEVER, NoPort, Stream, Text, Ticks,
    Time,
};
pub use macros::{atomic, coupled};
#[cfg(feature = "parallel")]
pub use simulation::Formalism;
#[cfg(feature = "alloc")]
pub use simulation::{Engine, Warning, WarningKind};
pub use simulation::{Model, Run, Simulation, Stop};
pub use {rand, rand_distr};

/// What nearly every model needs: `use devs_core::prelude::*`.
pub mod prelude {
    #[cfg(feature = "parallel")]
    pub use crate::Formalism;
    pub use crate::{
        Atomic, Bag, Component, Context, Emit, Fault, NEVER, Simulation, Stop, Ticks, Time, atomic,
        coupled,
    };
    #[cfg(feature = "alloc")]
    pub use crate::{Engine, equivalence::assert_equivalent};
    // The derive alone: the trait's method would shadow `Option::inspect` on a reference.
    #[cfg(feature = "alloc")]
    pub use devs_macros::Inspect;
    pub use rand::RngExt as _;
}
