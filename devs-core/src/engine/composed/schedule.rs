//! What the composed engine keeps for a top model between batches.

use super::{Component, Part, Slot};
use crate::engine::protocol::{LeafVisitor, Place, Start};
use crate::kernel::model::Moment;

/// What the engine keeps for a composed model.
pub struct Schedule<M: Part> {
    pub(super) times: M::Times,
    pub(super) runtime: M::Runtime,
    /// The mark of the next Parallel step, if a batch ended in the middle of an instant.
    pub(super) pending: Option<Moment>,
}

/// The largest schedule, in bytes, that a run loop copies into locals.
const MAX_LOCAL: usize = 512;

impl<M: Component> Schedule<M> {
    pub(crate) fn start(model: &mut M, start: &mut Start<'_>, place: impl Place) -> Self {
        let (times, runtime) = model.start(start, place);
        Self {
            times,
            runtime,
            pending: None,
        }
    }

    pub(crate) fn next(&self) -> Moment {
        (self.pending).map_or_else(|| M::next(&self.times), Moment::unmarked)
    }

    pub(crate) fn visit_leaves(&self, model: &M, visitor: &mut LeafVisitor<'_>, place: impl Place) {
        let due = visitor.due;
        visitor.due = due.map(|due| self.pending.unwrap_or(due));
        model.visit_leaves(&self.times, &self.runtime, visitor, place);
        visitor.due = due;
    }

    #[inline(always)]
    pub(crate) fn slot<'a, P: Place>(&'a mut self, model: &'a mut M, place: P) -> Slot<'a, M, P> {
        Slot::new(model, &mut self.times, &mut self.runtime, place)
    }

    /// Lends `run` the two trees. A small schedule is a local copy meanwhile, which the optimiser
    /// can keep in registers.
    #[inline(always)]
    pub(super) fn with_local_times(&mut self, run: impl FnOnce(&mut M::Times, &mut M::Runtime)) {
        let mut local = core::mem::MaybeUninit::uninit();
        let small = const { size_of::<M::Times>() <= MAX_LOCAL };
        let held = if small {
            local.write(self.times)
        } else {
            &mut self.times
        };
        run(held, &mut self.runtime);
        if small {
            self.times = *held;
        }
    }
}
