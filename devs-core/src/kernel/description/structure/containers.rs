//! Arrays, `Vec`s and `Option`s of models as [`Node`]s.

use super::{Interfaces, Node, Outline};
use crate::kernel::description::reflect::Reflect;
use alloc::vec::Vec;

impl<C: Reflect> Reflect for Option<C> {
    fn node(&self) -> Option<&dyn Node> {
        self.as_ref()?.node()
    }

    fn node_mut(&mut self) -> Option<&mut dyn Node> {
        self.as_mut()?.node_mut()
    }
}

macro_rules! collection {
    ([$($generics:tt)*] $collection:ty) => {
        impl<C: Reflect + Send + 'static, $($generics)*> Reflect for $collection {
            fn node(&self) -> Option<&dyn Node> {
                Some(self)
            }

            fn node_mut(&mut self) -> Option<&mut dyn Node> {
                Some(self)
            }
        }

        impl<C: Reflect + Send + 'static, $($generics)*> Node for $collection {
            fn outline(&self, known: &mut Interfaces) -> Outline {
                Outline::collection(known)
            }

            fn positions(&self) -> usize {
                self.len()
            }

            fn child(&self, position: usize) -> Option<&dyn Node> {
                self.get(position)?.node()
            }

            fn child_mut(&mut self, position: usize) -> Option<&mut dyn Node> {
                self.get_mut(position)?.node_mut()
            }

            fn children_mut<'a>(&'a mut self, into: &mut Vec<&'a mut dyn Node>) {
                into.extend(self.iter_mut().filter_map(C::node_mut));
            }
        }
    };
}

collection!([] Vec<C>);
collection!([const N: usize] [C; N]);
