//! The two walks over all atomic models: the one that starts them and the one that reads them.

use super::{Path, Place};
use crate::kernel::coupling::NoReceiver;
use crate::kernel::model::transition::{self, LeafState, LeafTimes};
use crate::kernel::model::{Atomic, Moment, PathHash, Shared, Stream, StreamSource, Text};
use core::fmt::Display;

/// Starts a run, or resumes one.
pub struct Start<'a> {
    /// Whether the run is under Parallel DEVS.
    pub parallel: bool,
    pub(crate) now: Moment,
    pub(crate) shared: &'a mut Shared,
    /// The atomic models' states in declaration order, if the run is being resumed.
    pub(crate) resume: Option<&'a [LeafState]>,
    /// The path of the part that is being started, which keys its random streams.
    pub(crate) path: PathHash,
    /// How many atomic models have been started.
    pub(crate) leaves: usize,
    #[cfg(feature = "threads")]
    pub(crate) threads: super::ThreadUse,
}

impl Start<'_> {
    /// Counts one more atomic model, and gives its state if the run is being resumed.
    pub(crate) fn resumed(&mut self) -> Option<LeafState> {
        self.leaves += 1;
        // The simulation compares the counts afterwards, and refuses a model that has grown.
        let state = self.resume?.get(self.leaves - 1);
        Some(state.cloned().unwrap_or_default())
    }

    /// Has `start` start the component `name`.
    pub fn component<R>(&mut self, name: &str, start: impl FnOnce(&mut Self) -> R) -> R {
        self.below(self.path.component(name), start)
    }

    /// Has `start` start the element at `index`.
    pub(crate) fn element<R>(&mut self, index: usize, start: impl FnOnce(&mut Self) -> R) -> R {
        self.below(self.path.element(index), start)
    }

    #[inline(always)]
    fn below<R>(&mut self, path: PathHash, start: impl FnOnce(&mut Self) -> R) -> R {
        let above = core::mem::replace(&mut self.path, path);
        let started = start(self);
        self.path = above;
        started
    }

    /// Initialises or resumes the atomic model whose path reads as `path`.
    pub(crate) fn leaf<A: Atomic>(&mut self, model: &mut A, path: &dyn Display) -> LeafState {
        if let Some(state) = self.resumed() {
            return state;
        }
        let mut stream = self.shared.stream(self.path);
        let source = StreamSource::Own(&mut stream);
        let (times, result) = transition::init(model, self.path, source, self.shared);
        if result.is_err() {
            self.shared.locate(path, self.now);
        }
        LeafState { times, stream }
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
    /// `is_due` says whether it has a model that is due at a moment.
    #[must_use]
    pub fn enters(
        &self,
        chosen: Option<usize>,
        position: usize,
        is_due: impl FnOnce(Moment) -> bool,
    ) -> bool {
        self.due.is_none_or(is_due) && (!self.selected || chosen == Some(position))
    }

    /// Whether a model whose next event is at `next` may hold any that are wanted.
    #[must_use]
    pub fn wants(&self, next: Moment) -> bool {
        self.due.is_none_or(|due| due == next)
    }
}
