//! How `coupled!` names the two components that a population stands for.

use super::{Executive, Members, Population};

/// A [`Population`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the library's `Population`, so it takes no index",
    label = "has an index in a coupling"
)]
pub trait Populated {
    /// What has its own ports.
    type Executive;
    /// What holds its members.
    type Members;
}

impl<C, const N: usize> Populated for Population<C, N> {
    type Executive = Executive<C, N>;
    type Members = Members<C, N>;
}
