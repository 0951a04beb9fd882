//! The two walks over all atomic models: the one that starts them and the one that reads them.

use super::Place;
use crate::kernel::coupling::NoReceiver;
use crate::kernel::model::transition::{self, Initialise, LeafState, LeafTimes};
use crate::kernel::model::{Moment, PathHash, Shared, Stream, StreamSource, Text, Time};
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

#[cfg(feature = "parallel")]
impl<'a> Start<'a> {
    /// Starts or resumes the model at `path` alone, which joins a run at the end of a step.
    pub(crate) fn within(
        (now, shared, parallel): (Moment, &'a mut Shared, bool),
        path: PathHash,
        resume: Option<&'a [LeafState]>,
    ) -> Self {
        Self {
            parallel,
            now,
            shared,
            resume,
            path,
            leaves: 0,
            #[cfg(feature = "threads")]
            threads: super::ThreadUse::default(),
        }
    }

    /// Refuses the member at `path`, unless it has brought a state for each of its atomic models.
    pub(crate) fn check_admitted(&mut self, path: &dyn Display) {
        let leaves: usize = self.leaves;
        if let Some(brought) = self.resume.map(<[_]>::len).filter(|&len| len != leaves) {
            self.shared.fail(format_args!(
                "it has {leaves} atomic models, but brings the schedules of {brought}"
            ));
            self.shared.locate(path, self.now);
        }
    }
}

impl Start<'_> {
    /// Counts one more atomic model, and gives its state if the run is being resumed.
    pub(crate) fn resumed(&mut self) -> Option<LeafState> {
        self.leaves += 1;
        // The simulation compares the counts afterwards, and refuses a model that has grown.
        let state = self.resume?.get(self.leaves - 1);
        Some(state.cloned().unwrap_or_default())
    }

    /// The path of the part that is being started.
    pub fn path(&self) -> PathHash {
        self.path
    }

    /// Goes on to the component `name` of the model at `parent`.
    pub fn component(&mut self, parent: PathHash, name: &str) -> &mut Self {
        self.path = parent.component(name);
        self
    }

    /// Goes on to the element at `index` of the collection at `parent`.
    pub(crate) fn element(&mut self, parent: PathHash, index: usize) -> &mut Self {
        self.path = parent.element(index);
        self
    }

    /// Initialises or resumes the atomic model whose path reads as `path`.
    #[inline(never)]
    pub(crate) fn leaf<T: Time>(
        &mut self,
        model: &mut dyn Initialise<T>,
        path: &dyn Display,
    ) -> LeafState {
        if let Some(state) = self.resumed() {
            return state;
        }
        let mut stream = self.shared.stream(self.path);
        let source = StreamSource::Own(&mut stream);
        let (times, result) =
            transition::init_with(model, self.path, source, (self.now, self.shared));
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
            self.shared.raise(&place.path(), self.now, kind);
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
    pub fn enters(&self, chosen: Option<usize>, position: usize) -> bool {
        !self.selected || chosen == Some(position)
    }

    /// Shows it an atomic model whose `next` may be a mark, if that is wanted.
    #[inline(never)]
    pub(crate) fn leaf(&mut self, path: &dyn Display, times: LeafTimes, stream: &Stream) {
        if self.wants(times.next) {
            let next = times.next.unmarked();
            (self.visit)(path, &LeafTimes { next, ..times }, stream);
        }
    }

    /// Whether a model whose next event is at `next` may hold any that are wanted.
    #[must_use]
    pub fn wants(&self, next: Moment) -> bool {
        self.due.is_none_or(|due| due == next)
    }
}
