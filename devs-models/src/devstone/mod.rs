//! DEVStone, the synthetic benchmark of Glinsky and Wainer, with the later HOmod.
//!
//! Each level of a DEVStone holds the level below, so its depth would be part of its type. For the
//! composed engine, [`Li`], [`Hi`], [`Ho`] and [`HoMod`] therefore lay the levels out as a
//! collection, and couple an input directly to each level that it would reach through the others.
//! The interpreted engines get the true nesting from [`nested`]. Both make the same transitions.
//!
//! ```
//! use devs_core::{Engine, Formalism};
//! use devs_models::devstone::{Devstone, Kind, Setup, Shape};
//!
//! let shape = Shape::new(Kind::Hi, 10, 5)?;
//! let mut devstone = Devstone::start(Setup::new(shape, Engine::Composed, Formalism::Parallel))?;
//! devstone.feed(1)?;
//! assert_eq!(devstone.counts().internal, 181);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod levels;
mod nesting;
mod run;
mod shape;
mod stone;

pub use levels::{Hi, Ho, HoIn, HoMod, HoModIn, HoModOut, HoOut, Li, LiIn, LiOut};
#[doc(hidden)]
pub use nesting::End;
pub use nesting::nested;
pub use run::{Devstone, Setup};
pub use shape::{Kind, MAX_ATOMICS, Shape, ShapeError};
pub use stone::{Counts, Work};
