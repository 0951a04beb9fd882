//! What processes compete for and pass to each other. Each is a field of their model.

mod container;
mod line;
mod queue;
mod resource;
mod shifts;
mod signal;
mod stock;
mod store;

pub use container::Container;
pub use queue::Waiting;
pub use resource::Resource;
pub use shifts::Shifts;
pub use signal::Signal;
pub use store::Store;

pub(crate) mod waits {
    pub use super::container::{GetAmount, PutAmount};
    pub use super::resource::Acquire;
    pub use super::signal::Raised;
    pub use super::store::{Get, GetIf, Put};
}

use crate::scheduler::Scheduler;
use devs_core::inspect::{Name, Value};
use devs_core::{Atomic, Time};
use std::any::Any;

/// A field that processes wait for, and that the scheduler knows by a number.
pub(crate) trait Facility: Any + Sized {
    /// Its number, which is `UNKNOWN` until it is used.
    fn number_mut(&mut self) -> &mut u32;

    fn identify(any: &mut dyn Any) -> Option<&mut u32> {
        any.downcast_mut().map(Self::number_mut)
    }

    /// Its number, which it is given if it has none.
    #[inline]
    fn register<T: Time, C>(&mut self, scheduler: &mut Scheduler<T, C>) -> u32 {
        scheduler.number(self.number_mut(), Self::identify)
    }

    /// Calls `act` with the one in `model` that has `number`.
    fn with<T: Time, C, R>(
        model: &mut impl Atomic,
        number: u32,
        scheduler: &mut Scheduler<T, C>,
        act: impl FnOnce(&mut Self, &mut Scheduler<T, C>) -> R,
    ) -> Option<R> {
        scheduler.with(model, (number, Self::identify), act)
    }
}

fn record<const N: usize>(fields: [(&'static str, Value); N]) -> Value {
    Value::Record(fields.map(|(name, value)| (Name::from(name), value)).into())
}
