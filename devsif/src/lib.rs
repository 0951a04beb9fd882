//! DEVSIF, a small language for DEVS models.
//!
//! This crate is internal to the DEVS crates and promises no API: any release may change it.
//!
//! A [`Program`] is a checked file. It prints as DEVSIF again, [composes](Program::compose) into
//! one atomic model, and [generates](Program::generate) Rust. The `devs` command, in the package
//! `devs-tool`, runs programs.
//!
//! ```
//! let text = "
//!     atomic model Clock
//!         state variables : ticks : int;
//!         internal transition : (true) => { ticks := ticks + 1; };
//!         time advance : (true) => 1;
//!     end Clock;
//!     coupled model Pair
//!         component : { left : Clock; right : Clock; }
//!     end Pair;";
//! let program = devsif::Program::parse(text)?;
//! assert!(program.compose(None, &[])?.contains("left__ticks : int;"));
//! # Ok::<(), devsif::Diagnostics>(())
//! ```

mod check;
mod compose;
mod diagnostic;
#[doc(hidden)]
pub mod eval;
mod footprint;
mod fresh;
mod generate;
mod limits;
mod load;
#[doc(hidden)]
pub mod model;
mod print;
mod program;
mod source;
#[doc(hidden)]
pub mod structure;
mod syntax;
mod writer;

/// What `devs-opi` shares for writing source text; it is not promised to others.
#[doc(hidden)]
pub mod writing {
    pub use crate::fresh::Fresh;
    pub use crate::generate::names::{LOCALS, SUFFIXES, TYPES, camel, renamed, snake, unreserved};
    pub use crate::writer::Writer;
}

pub use diagnostic::Diagnostics;
pub use program::Program;
