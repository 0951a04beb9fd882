//! Holds a user's function in a block that is `Clone` and `Debug`.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// A user's function or timing, shared between the clones of a block. It cannot be saved.
pub(super) struct Opaque<F: ?Sized>(pub(super) Arc<F>);

impl<F: ?Sized> Clone for Opaque<F> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<F: ?Sized> fmt::Debug for Opaque<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a function")
    }
}

// Without these, a `Queue` that holds none could not cross `catch_unwind`.
impl<F: ?Sized> UnwindSafe for Opaque<F> {}
impl<F: ?Sized> RefUnwindSafe for Opaque<F> {}
