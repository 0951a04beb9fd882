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

// The kernel. It needs no allocator.
mod agenda;
mod composed;
mod macros;
mod model;
pub mod neighbours;
mod reflect;

// The description of a model, and the engines that interpret it.
#[cfg(feature = "alloc")]
pub mod inspect;
#[cfg(feature = "alloc")]
mod interpreted;
#[cfg(feature = "alloc")]
pub mod network;
#[cfg(feature = "alloc")]
pub mod observe;
#[cfg(feature = "alloc")]
pub mod regroup;
#[cfg(feature = "alloc")]
mod structure;

// Running a model on any engine.
#[cfg(feature = "alloc")]
pub mod equivalence;
pub mod realtime;
mod simulation;

// Seeing what a model does.
#[cfg(feature = "diagram")]
pub mod diagram;
#[cfg(feature = "report")]
pub mod report;
#[cfg(feature = "trace")]
pub mod trace;
#[cfg(any(feature = "diagram", feature = "inputs", feature = "trace"))]
mod words;

// What a study needs.
#[cfg(feature = "save")]
pub mod save;
pub mod stats;
#[cfg(feature = "study")]
pub mod study;

// The command line, and what Rust generated from DEVSIF calls.
#[cfg(feature = "std")]
pub mod checked;
#[cfg(feature = "cli")]
pub mod cli;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod profile;

pub use composed::Component;
/// Declares the models of a DEVSIF file as types, which couple with hand-written ones.
///
/// The path starts at the crate's folder. Editing the file, or one that it includes, causes a
/// rebuild. A model `Name` is made by `Name::build()`, or by `Name::build(NameParameters { .. })`
/// if it has parameters.
#[cfg(feature = "devsif")]
pub use devs_macros::include_devsif;
#[cfg(feature = "alloc")]
pub use interpreted::MessageCounts;
pub use macros::{atomic, coupled};
pub use model::{
    Atomic, Bag, Context, Declared, Emit, Fault, FaultKind, NEVER, NoPort, Stream, Text, Ticks,
    Time,
};
#[cfg(feature = "alloc")]
pub use simulation::{Engine, Formalism};
pub use simulation::{Model, Run, Simulation, Stop};
pub use {rand, rand_distr};

/// What nearly every model needs: `use devs_core::prelude::*`.
pub mod prelude {
    pub use crate::{
        Atomic, Bag, Component, Context, Emit, Fault, NEVER, Simulation, Stop, Ticks, Time, atomic,
        coupled,
    };
    #[cfg(feature = "alloc")]
    pub use crate::{Engine, Formalism, equivalence::assert_equivalent};
    // The derive alone: the trait's method would shadow `Option::inspect` on a reference.
    #[cfg(feature = "alloc")]
    pub use devs_macros::Inspect;
    pub use rand::RngExt as _;
}
