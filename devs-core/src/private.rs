//! What the macros' output uses. Nothing here is promised: the two crates are pinned to each other.
#![allow(missing_docs)]

pub use crate::engine::composed::*;
pub use crate::engine::protocol::*;
pub use crate::kernel::coupling::*;
pub use crate::kernel::description::reflect::Reflect;
pub use crate::kernel::model::{Direction, In, Moment, Out, PortSet, Ports, Sealed, Variant};
pub use crate::kernel::scheduler::{FixedScheduler, Scheduler};
pub use core::option::Option::{None, Some};
pub use core::result::Result::{Err, Ok};
#[cfg(feature = "serde")]
pub use serde;
#[cfg(feature = "alloc")]
pub use {
    crate::kernel::description::inspect::{Name, Value, autoref},
    crate::kernel::description::statistic::Statistic,
    crate::kernel::description::structure::*,
    alloc::{sync::Arc, vec::Vec},
};

/// Keeps its contents if `devs-core` has an allocator, which a macro cannot see from outside.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_alloc {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_alloc {
    ($($tokens:tt)*) => {};
}

/// Keeps its contents if `devs-core` can save runs.
#[cfg(feature = "save")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_save {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[cfg(not(feature = "save"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_save {
    ($($tokens:tt)*) => {};
}
