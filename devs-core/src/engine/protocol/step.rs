//! The step that is under way, and the faults that end it.

use super::{Lanes, Mode, Origin, Path, Place, Probe, StepBudget};
use crate::kernel::coupling::NoReceiver;
use crate::kernel::model::transition::Faulted;
use crate::kernel::model::{FaultKind, Moment, Shared, Text};

/// The step that is under way. A run loop keeps it in registers.
pub struct Cx<'a, W> {
    /// Its time.
    pub now: Moment,
    /// Who watches it.
    pub probe: W,
    pub(crate) shared: &'a mut Shared,
    pub(crate) budget: StepBudget,
    /// Whether the step has left a model due at the same instant. Under Classic DEVS it may be
    /// false all the same, and under Parallel DEVS true although a later message undid that.
    pub(crate) again: bool,
    /// Whether a message has left a collection or a wide model since the run loop last chose a
    /// model. Until then, the choices of all SELECTs above them stand.
    pub escaped: bool,
    /// What the Classic run loop knows of the schedule of a model with lanes.
    pub(crate) lanes: Lanes,
    /// A delay above which rounding does no harm at this time, if the run loop keeps one.
    pub(crate) safe_delay: Option<f64>,
    /// What only a Parallel step needs.
    pub parallel: ParallelStep,
}

/// How far a composed Parallel step has come.
#[derive(Clone, Copy, Debug)]
pub struct ParallelStep {
    /// What stands for `next` in the models that are imminent in this step: the step's time, in
    /// every second step of an instant with its top bit set.
    pub mark: Moment,
    /// Whether any model has fired.
    pub fired: bool,
    /// Whether a message waits in the mailbox of some atomic model.
    pub deferred: bool,
    /// Whether some model has left work for the end of the step. Under Classic DEVS only a change of
    /// structure does.
    pub unsettled: bool,
}

impl ParallelStep {
    /// The start of a step whose imminent models have `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(mark: Moment) -> Self {
        Self {
            mark,
            fired: false,
            deferred: false,
            unsettled: false,
        }
    }

    /// What stands for `next` in the models that this step leaves due at the same instant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn following(self) -> Moment {
        self.mark.flipped()
    }
}

impl<'a, W: Probe> Cx<'a, W> {
    /// A single step at `now`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(now: Moment, shared: &'a mut Shared, probe: W) -> Self {
        Self {
            now,
            probe,
            shared,
            budget: StepBudget::new(1),
            again: false,
            escaped: false,
            lanes: Lanes::EMPTY,
            safe_delay: None,
            parallel: ParallelStep::new(now),
        }
    }

    /// Whether a collection or a wide model that has made a Classic step may make the next one
    /// itself, if it has a member that is due.
    #[inline(always)]
    pub(crate) fn may_go_on(&self) -> bool {
        !self.escaped && !self.budget.is_spent()
    }

    /// Whether a wide top model with lanes may follow its Classic step with another, because a
    /// transition has left a model due. If so, that step begins as it would in the run loop.
    #[inline(always)]
    pub fn begin_following(&mut self) -> bool {
        if self.budget.is_spent() {
            core::hint::cold_path();
            return false;
        }
        let follows: bool = self.lanes.due != 0 || self.again;
        if follows {
            (self.again, self.escaped) = (false, false);
        }
        follows
    }

    /// Notes that a change of structure waits for the end of the step. No other may begin before.
    #[inline(always)]
    pub fn request_change(&mut self) {
        (self.parallel.unsettled, self.escaped) = (true, true);
    }

    /// Blames the model at `place` for any broken rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn check(&mut self, result: Result<(), Faulted>, place: impl Place) {
        if result.is_err() {
            self.blame(place.path());
        }
    }

    /// Blames the model at `path` for the rule that has been broken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn blame(&mut self, path: Path<impl Origin>) {
        locate(self.shared, self.now, path);
        self.budget.cut_off(self.shared);
    }

    /// Raises the fault of a `coupling` of the model at `place` that found no receiver.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn delivered(&mut self, result: Result<(), NoReceiver>, place: impl Place, coupling: &str) {
        if let Err(miss) = result {
            missed(self.shared, self.now, place.path(), miss, coupling);
            self.budget.cut_off(self.shared);
        }
    }

    /// Raises the fault of a SELECT function that chose a component that is not tied.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn invalid_select(&mut self, place: impl Place) {
        self.shared
            .raise(&place.path(), self.now, FaultKind::InvalidSelect);
        self.budget.spend();
        self.budget.cut_off(self.shared);
    }
}

impl<W: Mode> Cx<'_, W> {
    /// Whether this is a Parallel step, and a part that stores `next` has yet to fire in it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_imminent(&self, next: Moment) -> bool {
        W::PARALLEL && next == self.parallel.mark
    }
}

#[cold]
#[inline(never)]
fn locate(shared: &mut Shared, now: Moment, path: Path<impl Origin>) {
    shared.locate(&path, now);
}

#[cold]
#[inline(never)]
fn missed(
    shared: &mut Shared,
    now: Moment,
    path: Path<impl Origin>,
    miss: NoReceiver,
    coupling: &str,
) {
    shared.raise(&path, now, miss.fault(Text::of(coupling)));
}
