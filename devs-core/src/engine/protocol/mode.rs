//! What is known of a composed step at compile time: its formalism, and who watches it.

use super::Place;
use crate::kernel::description::reflect::Reflect;
use crate::kernel::model::transition::TransitionKind;
use crate::kernel::model::{Declared, Direction, PortSet};

/// Watches a composed run. With [`Unobserved`] every call compiles to nothing.
pub trait Probe: Copy {
    /// Whether it does anything.
    const WATCHES: bool = true;

    /// A message passes a port of the model at `place`.
    fn message(self, place: impl Place, direction: Direction, message: &impl PortSet);

    /// The atomic model at `place` has made a transition.
    fn transition(self, place: impl Place, kind: TransitionKind, model: &impl Declared);

    /// The `model` at `place` has joined or left the population whose own ports are at `executive`.
    #[inline(always)]
    fn membership(
        self,
        _executive: impl Place,
        _place: impl Place,
        _: Membership,
        _model: &impl Reflect,
    ) {
    }
}

/// That a member has joined or left.
#[derive(Clone, Copy, Debug)]
pub struct Membership {
    /// Whether it has joined.
    pub joins: bool,
    /// How many requests the population had before this one in the step.
    pub turn: usize,
    /// How many members it has now.
    pub size: usize,
}

impl Membership {
    /// A member has joined.
    #[inline(always)]
    #[must_use]
    pub fn joined(turn: usize, size: usize) -> Self {
        Self {
            joins: true,
            turn,
            size,
        }
    }

    /// A member has left.
    #[inline(always)]
    #[must_use]
    pub fn left(turn: usize, size: usize) -> Self {
        Self {
            joins: false,
            turn,
            size,
        }
    }
}

/// The probe of a run that nobody watches.
#[derive(Clone, Copy, Debug)]
pub struct Unobserved;

impl Probe for Unobserved {
    const WATCHES: bool = false;

    #[inline(always)]
    fn message(self, _: impl Place, _: Direction, _: &impl PortSet) {}

    #[inline(always)]
    fn transition(self, _: impl Place, _: TransitionKind, _: &impl Declared) {}
}

/// A probe together with a formalism.
pub trait Mode: Probe {
    /// Whether the formalism is Parallel DEVS.
    const PARALLEL: bool;
}

/// The probe `W` under Classic DEVS or, with `PARALLEL`, under Parallel DEVS.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Under<W, const PARALLEL: bool>(pub(crate) W);

/// The mode of a Classic step that `probe` watches.
#[inline(always)]
pub(crate) fn classic<W: Probe>(probe: W) -> Under<W, false> {
    Under(probe)
}

/// The mode of a Parallel step that `probe` watches.
#[cfg(feature = "parallel")]
#[inline(always)]
pub(crate) fn parallel<W: Probe>(probe: W) -> Under<W, true> {
    Under(probe)
}

impl<W: Probe, const PARALLEL: bool> Mode for Under<W, PARALLEL> {
    const PARALLEL: bool = PARALLEL;
}

impl<W: Probe, const PARALLEL: bool> Probe for Under<W, PARALLEL> {
    const WATCHES: bool = W::WATCHES;

    #[inline(always)]
    fn message(self, place: impl Place, direction: Direction, message: &impl PortSet) {
        self.0.message(place, direction, message);
    }

    #[inline(always)]
    fn transition(self, place: impl Place, kind: TransitionKind, model: &impl Declared) {
        self.0.transition(place, kind, model);
    }

    #[inline(always)]
    fn membership(
        self,
        executive: impl Place,
        place: impl Place,
        change: Membership,
        model: &impl Reflect,
    ) {
        self.0.membership(executive, place, change, model);
    }
}
