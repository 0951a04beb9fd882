//! The two walks over all atomic models: the one that starts them and the one that reads them.

use super::{Path, Place};
use crate::kernel::coupling::NoReceiver;
use crate::kernel::model::transition::{self, LeafState, LeafTimes};
use crate::kernel::model::{Atomic, Moment, PathHash, Shared, Stream, Text};
use core::fmt::Display;

/// Starts a run, or resumes one.
pub struct Start<'a> {
    /// Whether the run is under Parallel DEVS.
    pub parallel: bool,
    pub(crate) now: Moment,
    pub(crate) shared: &'a mut Shared,
    /// The atomic models' states in declaration order, if the run is being resumed.
    pub(crate) resume: Option<&'a [LeafState]>,
    /// How many atomic models have been started.
    pub(crate) leaves: usize,
}

impl Start<'_> {
    /// Counts one more atomic model, and gives its state if the run is being resumed.
    pub(crate) fn resumed(&mut self) -> Option<LeafState> {
        self.leaves += 1;
        // The simulation compares the counts afterwards, and refuses a model that has grown.
        let state = self.resume?.get(self.leaves - 1);
        Some(state.cloned().unwrap_or_default())
    }

    pub(crate) fn leaf<A: Atomic>(&mut self, model: &mut A, path: &dyn Display) -> LeafState {
        self.resumed().unwrap_or_else(|| {
            let hash = PathHash::default().then(path);
            let (state, result) = transition::init(model, hash, self.shared);
            if result.is_err() {
                self.shared.locate(path, self.now);
            }
            state
        })
    }

    /// Refuses, under Classic DEVS, a `coupling` from a component to itself, if it `exists`.
    pub fn self_coupling(&mut self, exists: bool, place: impl Place, coupling: &str) {
        let miss = (exists && !self.parallel).then_some(NoReceiver::Sender);
        self.refuse(miss, place, coupling);
    }

    /// Refuses a `coupling` that is known to miss.
    pub fn refuse(&mut self, miss: Option<NoReceiver>, place: impl Place, coupling: &str) {
        if let Some(miss) = miss {
            let kind = miss.fault(Text::of(coupling));
            self.shared.raise(&Path(place), self.now, kind);
        }
    }
}

/// Reads atomic models' paths and states, in declaration order.
pub struct LeafVisitor<'a> {
    /// Only the models due at this moment.
    pub(crate) due: Option<Moment>,
    /// Only the one that SELECT chooses.
    pub(crate) selected: bool,
    pub(crate) visit: &'a mut dyn FnMut(&dyn Display, &LeafTimes, &Stream),
}

impl LeafVisitor<'_> {
    /// The moment for which SELECT is to choose one component, if it is to.
    #[must_use]
    pub fn selects(&self) -> Option<Moment> {
        self.due.filter(|_| self.selected)
    }

    /// Whether the component at `position` may hold any that are wanted, given SELECT's choice.
    #[must_use]
    pub fn enters(&self, chosen: Option<usize>, position: usize, next: Moment) -> bool {
        self.wants(next) && (!self.selected || chosen == Some(position))
    }

    /// Whether a model whose next event is at `next` may hold any that are wanted.
    #[must_use]
    pub fn wants(&self, next: Moment) -> bool {
        self.due.is_none_or(|due| due == next)
    }
}
