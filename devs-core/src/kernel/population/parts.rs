//! How `coupled!` names the two components that a population stands for.

use super::executive::{News, PopulationPorts, Request};
use super::{Executive, Members, Population};
use crate::kernel::model::{Declared, Sealed};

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

#[diagnostic::do_not_recommend]
impl<C, const N: usize> Sealed for Population<C, N> {}

/// `coupled!` takes a population that no coupling indexes for a single model, which is an error. With
/// these ports, the couplings that name it add no further ones.
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<C: Declared, const N: usize> Declared for Population<C, N> {
    type Time = C::Time;
    type Input = Request<C>;
    type Output = News<C>;
    type Ports = PopulationPorts<C>;
    #[cfg(not(feature = "alloc"))]
    type Capacity = crate::kernel::model::Capacity<N>;

    #[cfg(feature = "alloc")]
    fn type_name(&self) -> crate::kernel::description::inspect::Name {
        self.executive.type_name()
    }
}
