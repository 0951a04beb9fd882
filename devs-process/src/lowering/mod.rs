//! What the macro's output uses. Nothing here is promised: the two crates are pinned to each other.
#![allow(missing_docs, missing_debug_implementations)]

mod calls;
mod loops;

pub use crate::host::{init, output, transition};
pub use crate::program::Frame;
pub use crate::waits::condition::checked;
pub use calls::*;
pub use core::option::Option::{None, Some};
pub use core::result::Result::{Err, Ok};
pub use core::{convert::Infallible, marker::PhantomData};
pub use devs_core as devs;
pub use loops::*;
#[cfg(feature = "save")]
pub use serde;

/// A local's type. Named so, a `&'static str` does not make serde's derive borrow.
pub type Local<T> = T;

/// Gives `$item` serde's traits with these attributes, if this crate can save.
#[cfg(feature = "save")]
#[doc(hidden)]
#[macro_export]
macro_rules! __saveable {
    ($(#[$serde:meta])* => $item:item) => {
        #[derive(__p::serde::Serialize, __p::serde::Deserialize)]
        $(#[$serde])*
        $item
    };
}

#[cfg(not(feature = "save"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __saveable {
    ($(#[$serde:meta])* => $item:item) => {
        $item
    };
}
