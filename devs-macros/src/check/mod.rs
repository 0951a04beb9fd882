//! Resolves names and finds the mistakes that tokens alone show. Those that depend on other
//! models' types are left to the compiler, by way of the traits in `devs_core::composed::link`.

mod bounds;
mod changing;
mod couplings;
mod model;
mod ports;
mod scope;
mod shape;

pub(crate) use changing::{NEWS, Role, Via};
pub(crate) use model::{Component, Coupled, ResolvedCoupling, Select, coupled};
pub(crate) use ports::interface;
pub(crate) use scope::{Scope, parameter, size};
pub(crate) use shape::{Shape, is_called_population};
