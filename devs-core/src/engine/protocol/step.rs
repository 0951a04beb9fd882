use super::{Path, Place};
use crate::kernel::coupling::NoReceiver;
use crate::kernel::model::transition::{Faulted, TransitionKind};
use crate::kernel::model::{Declared, Direction, FaultKind, Moment, PortSet, Shared, Text};

/// Watches a composed run. With [`Unobserved`] every call compiles to nothing.
pub trait Probe: Copy {
    /// Whether it does anything.
    const WATCHES: bool = true;

    /// A message passes a port of the model at `place`.
    fn message(self, place: impl Place, direction: Direction, message: &impl PortSet);

    /// The atomic model at `place` has made a transition.
    fn transition(self, place: impl Place, made: TransitionKind, model: &impl Declared);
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

/// The step that is under way.
pub struct Cx<'a, W> {
    /// Its time.
    pub now: Moment,
    /// Who watches it.
    pub probe: W,
    pub(crate) shared: &'a mut Shared,
    /// The further steps that the run loop may make. A fault takes them away, so that the loop
    /// needs no test of its own for one.
    pub(crate) left: u64,
    /// Whether the step has given a model a time advance of zero. Models in collections do not
    /// say so, since their scheduler has the earliest time at hand anyway.
    pub(crate) again: bool,
}

impl<'a, W: Probe> Cx<'a, W> {
    #[inline(always)]
    pub(crate) fn new(now: Moment, shared: &'a mut Shared, probe: W) -> Self {
        Self {
            now,
            probe,
            shared,
            left: 1,
            again: false,
        }
    }

    #[inline(always)]
    fn stop(&mut self) {
        self.shared.unmade |= core::mem::take(&mut self.left);
    }

    /// Blames the model at `place` for any trouble.
    #[inline(always)]
    pub(crate) fn check(&mut self, result: Result<(), Faulted>, place: impl Place) {
        if result.is_err() {
            locate(self.shared, self.now, place);
            self.stop();
        }
    }

    /// Raises the fault of a `coupling` of the model at `place` that found no receiver.
    #[inline(always)]
    pub fn delivered(&mut self, result: Result<(), NoReceiver>, place: impl Place, coupling: &str) {
        if let Err(miss) = result {
            missed(self.shared, self.now, place, miss, coupling);
            self.stop();
        }
    }

    /// Raises the fault of a SELECT function that chose a component that is not tied.
    #[inline(always)]
    pub fn invalid_select(&mut self, place: impl Place) {
        self.shared
            .raise(&Path(place), self.now, FaultKind::InvalidSelect);
        self.left = self.left.wrapping_sub(1);
        self.stop();
    }
}

#[cold]
#[inline(never)]
fn locate(shared: &mut Shared, now: Moment, place: impl Place) {
    shared.locate(&Path(place), now);
}

#[cold]
#[inline(never)]
fn missed(shared: &mut Shared, now: Moment, place: impl Place, miss: NoReceiver, coupling: &str) {
    shared.raise(&Path(place), now, miss.fault(Text::of(coupling)));
}
