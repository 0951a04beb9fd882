//! What the macros' output uses. Nothing here is promised: the two crates are pinned to each other.
#![allow(missing_docs)]

pub use crate::engine::composed::*;
pub use crate::engine::protocol::*;
pub use crate::kernel::coupling::*;
pub use crate::kernel::description::reflect::Reflect;
pub use crate::kernel::description::statistic::Totals;
#[cfg(all(feature = "parallel", not(feature = "alloc")))]
pub use crate::kernel::model::{Capacity, DEFAULT_CAPACITY};
pub use crate::kernel::model::{
    Direction, In, Moment, Out, Parts, PortSet, Ports, Sealed, Variant, debug_message,
};
#[cfg(feature = "alloc")]
pub use crate::kernel::population::links::{Side, table_of};
#[cfg(feature = "parallel")]
pub use crate::kernel::population::{
    executive::{Executive, Listeners, News, PopulationPorts, Request},
    members::Members,
    parts::Populated,
};
pub use core::option::Option::{None, Some};
pub use core::result::Result::{Err, Ok};
#[cfg(feature = "serde")]
pub use serde;
#[cfg(feature = "alloc")]
pub use {
    crate::kernel::description::inspect::{Name, Value, autoref},
    crate::kernel::description::reflect::{add_child, name_at},
    crate::kernel::description::statistic::Statistic,
    crate::kernel::description::structure::*,
    crate::kernel::model::take_as,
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

/// Keeps its contents if `devs-core` has Parallel DEVS.
#[cfg(feature = "parallel")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_parallel {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[cfg(not(feature = "parallel"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_parallel {
    ($($tokens:tt)*) => {};
}

/// Keeps its contents if `devs-core` has Parallel DEVS but no allocator.
#[cfg(all(feature = "parallel", not(feature = "alloc")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_capacity {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[cfg(not(all(feature = "parallel", not(feature = "alloc"))))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_capacity {
    ($($tokens:tt)*) => {};
}
