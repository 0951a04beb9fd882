//! A prepared run, made in parts by a caller that decides when.

use super::{Model, Simulation, Stop};
use crate::kernel::model::{Fault, Moment};
use core::time::Duration;

/// The limits of a run, or of a part of it.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) until: Moment,
    pub(crate) steps: u64,
    pub(crate) budget: Option<Duration>,
}

/// Sees each output of the top model before the run's receiver does.
pub(crate) type Tap<'a, M> =
    &'a mut dyn FnMut(Moment, &<M as crate::kernel::model::Declared>::Output);

/// A [`Run`](super::Run) with the types of its closures erased.
pub(crate) trait Stepper<M: Model> {
    fn simulation(&mut self) -> &mut Simulation<M>;

    /// The limits that the whole run was given.
    fn limits(&self) -> Result<Limits, Fault>;

    /// Runs to the limits of `part`, or until the condition holds. Unless it `moves_clock`, reaching
    /// its time leaves the clock at the last step and gives [`Stop::Idle`].
    fn part(&mut self, part: Limits, moves_clock: bool, tap: Tap<'_, M>) -> Result<Stop, Fault>;
}
