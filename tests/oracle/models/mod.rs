//! The models under test. Each coupled model is stated twice, side by side: to `coupled!` for the
//! engines, and as a [`Description`] for the naive simulator.

/// Implements [`Described`] for a coupled model, from its components in declaration order and a
/// block that gives its couplings and its SELECT. A population has its brood in parentheses, and a
/// table its ends.
macro_rules! described {
    ([$($generics:tt)*] $model:ty { $($component:ident $(($rest:expr))?),* } |$this:ident| $wiring:block) => {
        impl<$($generics)*> Described for $model {
            fn describe(&self) -> Description {
                let $this = self;
                let (couplings, select) = $wiring;
                let components = vec![$((stringify!($component), $this.$component.describe($($rest)?))),*];
                Description::Coupled(components, couplings, select)
            }

            fn digests(&self, digests: &mut Vec<u64>) {
                $(self.$component.digests(digests);)*
            }
        }
    };
}

pub(crate) mod atomics;
mod brood;
mod clock;
pub(crate) mod collections;
mod draw;
pub(crate) mod estate;
pub(crate) mod narrow;
pub(crate) mod nested;
pub(crate) mod payloads;
pub(crate) mod populations;
pub(crate) mod wide;

use crate::naive::Description;
use atomics::{CommonIn, CommonOut, CommonPorts};
pub(crate) use clock::{Clock, Quarters};
use devs_core::Component;
pub(crate) use draw::{Drawn, Flaw, Recipe};

/// A component that the naive simulator can run too.
pub(crate) trait Described {
    fn describe(&self) -> Description;

    /// Appends the digest of each atomic model, population and table, depth-first.
    fn digests(&self, digests: &mut Vec<u64>);
}

/// A model with the common ports, which can be the top model or a component of a generic one.
pub(crate) trait Member<T>:
    Component<Ports = CommonPorts, Input = CommonIn, Output = CommonOut, Time = T>
    + Described
    + Drawn
    + Clone
{
}

impl<T, M> Member<T> for M where
    M: Component<Ports = CommonPorts, Input = CommonIn, Output = CommonOut, Time = T>
        + Described
        + Drawn
        + Clone
{
}

impl<M: Described> Described for [M] {
    fn describe(&self) -> Description {
        Description::Collection(self.iter().map(M::describe).collect())
    }

    fn digests(&self, digests: &mut Vec<u64>) {
        self.iter().for_each(|element| element.digests(digests));
    }
}

impl<M: Described> Described for Vec<M> {
    fn describe(&self) -> Description {
        self[..].describe()
    }
    fn digests(&self, digests: &mut Vec<u64>) {
        self[..].digests(digests);
    }
}

impl<M: Described> Described for Option<M> {
    fn describe(&self) -> Description {
        self.as_ref().map_or(Description::Absent, M::describe)
    }

    fn digests(&self, digests: &mut Vec<u64>) {
        self.as_slice().digests(digests);
    }
}

/// What the files of coupled models have in common.
mod prelude {
    pub(super) use super::atomics::{model, *};
    pub(super) use super::{Clock, Described, Drawn, Flaw, Member, Recipe};
    pub(super) use crate::naive::{Description, Select, link};
    pub(super) use devs_core::prelude::*;
}
