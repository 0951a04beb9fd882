//! The [`Cell`] that a rule is given, over any way of finding the neighbours.

use crate::random::Generator;
use crate::{Cell, Geometry, Neighbour, Rule};
use devs_core::rand::Rng;
use std::cell::OnceCell;
use std::fmt::Display;

/// Keeps [`Cell`] for this crate to implement.
pub trait Sealed {}

/// The neighbours of one cell.
pub(crate) trait Neighbours<R: Rule> {
    fn count(&self) -> usize;

    /// The one at a place below [`Neighbours::count`].
    fn get(&self, place: usize) -> Neighbour<'_, R::State, R::Vicinity>;
}

pub(crate) struct View<'a, R: Rule, N> {
    pub(crate) state: &'a R::State,
    pub(crate) neighbours: N,
    pub(crate) inputs: &'a [R::Input],
    pub(crate) index: usize,
    pub(crate) geometry: &'a Geometry,
    pub(crate) now: R::Time,
    pub(crate) generator: Generator,
    pub(crate) failure: OnceCell<String>,
}

impl<R: Rule, N> Sealed for View<'_, R, N> {}

impl<R: Rule, N: Neighbours<R>> Cell<R> for View<'_, R, N> {
    #[inline(always)]
    fn state(&self) -> &R::State {
        self.state
    }

    #[inline(always)]
    fn neighbours(
        &self,
    ) -> impl ExactSizeIterator<Item = Neighbour<'_, R::State, R::Vicinity>> + Clone {
        (0..self.neighbours.count()).map(
            #[inline(always)]
            |place| self.neighbours.get(place),
        )
    }

    #[inline(always)]
    fn inputs(&self) -> &[R::Input] {
        self.inputs
    }

    #[inline(always)]
    fn index(&self) -> usize {
        self.index
    }

    #[inline(always)]
    fn coordinate(&self, axis: usize) -> i32 {
        self.geometry.coordinates(self.index).nth(axis).unwrap_or(0)
    }

    #[inline(always)]
    fn now(&self) -> R::Time {
        self.now
    }

    #[inline(always)]
    fn rng(&self) -> impl Rng {
        &self.generator
    }

    #[inline(always)]
    fn fail(&self, reason: impl Display) {
        std::hint::cold_path();
        let _ = self.failure.set(reason.to_string());
    }
}
