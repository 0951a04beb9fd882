//! The composed engine: the traits that `coupled!` implements and the loops that run them.
//!
//! A coupled model implements the same trait as an atomic one, in absolute time, and hands each
//! output to a closure from its parent. Inlining then fuses all levels into one function. What the
//! engine keeps for a model lives in two trees beside it, each shaped like the model:
//!
//! - `Times`, the schedule: small and `Copy`, so that the run loop can hold it in registers;
//! - `Runtime`, what is big or seldom used: random streams, mailboxes and schedulers.
//!
//! `classic.rs` tells a Classic step, and `parallel/mod.rs` a Parallel one.

mod alike;
mod classic;
mod collection;
mod inlining;
mod leaf;
mod member_queue;
mod optional;
#[cfg(feature = "parallel")]
mod parallel;
mod part;
#[cfg(feature = "parallel")]
mod population;
#[cfg(feature = "alloc")]
mod run_on;
mod schedule;
mod select;
mod sink;
mod split_slice;
mod wide_queue;

pub use alike::{Alike, Called, ComponentIn, Otherwise, OwnPopulation};
#[cfg(feature = "alloc")]
pub use collection::Heap;
pub use collection::{Collection, Elements, Receivers};
pub use inlining::{apart_if_large, inlined_code, outlined};
#[cfg(feature = "parallel")]
pub use parallel::{Contains, Lens, fire_imminent_in, fire_imminent_within, inner, top};
pub use part::{Component, Part, Slot};
#[cfg(feature = "alloc")]
pub use population::{Extent, relink};
#[cfg(feature = "parallel")]
pub use population::{MemberLens, Slots, fire_imminent_members, restructure};
pub use schedule::Schedule;
pub use select::{MAX_WEIGHT, break_tie, heaviest, select_tied};
pub use wide_queue::WideQueue;
