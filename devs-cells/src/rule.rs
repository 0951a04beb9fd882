//! What a modeller writes, and what it sees of a cell.

use crate::engine::sweep::{self, Sweep};
use devs_core::Time;
use devs_core::inspect::Inspect;
use devs_core::rand::{Rng, distr::Distribution};
use std::fmt::{Debug, Display};

/// The behaviour of a cell. The value that implements it holds the parameters, which Cadmium calls
/// the cell's `config`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a rule for cells",
    note = "write `impl Rule for {Self} {{ … }}`"
)]
pub trait Rule: Clone + Send + Sync + 'static {
    /// A cell's state. Two states that compare equal must mean the same: either may be published
    /// and measured in place of the other.
    type State: Clone + PartialEq + Inspect + Send + Sync;
    /// The weight of a neighbour, or `()`.
    type Vicinity: Clone + Send + Sync;
    /// What other models send to cells, or `()`.
    type Input: Clone + Debug + Send + Sync;
    /// `f64` or [`Ticks`](devs_core::Ticks).
    type Time: Time;

    /// Numbers to be summed over all cells, by name. Each sum is a statistic of the space.
    const MEASURES: Measures<Self> = &[];

    /// The cell's new state. It is asked once in each step in which a neighbour has published or an
    /// input has come.
    fn next(&self, cell: &impl Cell<Self>) -> Self::State;

    /// How long it takes until the neighbours see a new state. With `NEVER` they never do.
    fn delay(&self, state: &Self::State) -> Self::Time;

    // As a method, the loop is compiled in the rule's own unit, where `next` can be inlined.
    #[doc(hidden)]
    #[inline(never)]
    fn __sweep(sweep: Sweep<'_, Self>) {
        sweep::run(sweep);
    }
}

/// The type of [`Rule::MEASURES`]: names, each with what one cell adds to its sum.
pub type Measures<R> = &'static [(&'static str, fn(&<R as Rule>::State) -> f64)];

/// A cell as its rule sees it. Only this crate implements it.
pub trait Cell<R: Rule>: crate::view::Sealed {
    /// Its present state, which it may not have published yet.
    fn state(&self) -> &R::State;

    /// Its neighbours: on a grid row by row, and then the absolute and the linked ones by index.
    fn neighbours(
        &self,
    ) -> impl ExactSizeIterator<Item = Neighbour<'_, R::State, R::Vicinity>> + Clone;

    /// The published state of the neighbour at `offset`, unless the neighbourhood lacks it or it
    /// lies off the grid.
    #[inline(always)]
    fn neighbour<const N: usize>(&self, offset: [i32; N]) -> Option<&R::State> {
        let found = self.neighbours().find(|it| it.offset == offset);
        found.map(|neighbour| neighbour.state)
    }

    /// What other models have sent to it in this step, in delivery order.
    fn inputs(&self) -> &[R::Input];

    /// Its number in the space.
    fn index(&self) -> usize;

    /// Its coordinate on an axis of the grid; zero on an axis that the space does not have.
    fn coordinate(&self, axis: usize) -> i32;

    /// The present time.
    fn now(&self) -> R::Time;

    /// Its own random numbers, which no other cell's draws change.
    fn rng(&self) -> impl Rng;

    /// One draw from `distribution`.
    #[inline(always)]
    fn sample<V>(&self, distribution: impl Distribution<V>) -> V {
        distribution.sample(&mut self.rng())
    }

    /// Ends the run with a fault that names the cell, the time and `reason`.
    fn fail(&self, reason: impl Display);
}

/// One neighbour of a cell.
#[derive(Debug)]
#[non_exhaustive]
pub struct Neighbour<'a, S, V> {
    /// The state that it last published.
    pub state: &'a S,
    /// Its weight for this cell.
    pub vicinity: &'a V,
    /// Whether it has published in this step.
    pub is_new: bool,
    /// Its number in the space.
    pub index: usize,
    /// The way to it along each axis. It is empty for an absolute or a linked neighbour.
    pub offset: &'a [i32],
}

/// What a new state does to those that the cell has yet to publish.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Delay {
    /// It replaces them all.
    #[default]
    Inertial,
    /// It replaces only one that is due at the same time.
    Transport,
    /// It replaces those that are due at the same time or later.
    Hybrid,
}

/// The key of the time `at`, which is now plus `delay`, or why `delay` is none.
#[inline]
pub(crate) fn due_key<T: Time>(delay: T, at: T) -> Result<u64, String> {
    if delay >= T::ZERO && !at.as_f64().is_nan() {
        return Ok(at.to_key());
    }
    std::hint::cold_path();
    let delay: f64 = delay.as_f64();
    Err(format!(
        "its delay is {delay}, but must be zero or more and fit the clock"
    ))
}
