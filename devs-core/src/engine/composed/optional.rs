//! A component that may be absent. An absent one never fires, and messages to it are dropped.

use super::{Part, Slot};
#[cfg(feature = "parallel")]
use crate::engine::protocol::{Cx, Mode};
use crate::engine::protocol::{LeafVisitor, Place, Start};
use crate::kernel::model::Moment;

impl<C: Part> Part for Option<C> {
    type Times = Option<C::Times>;
    type Runtime = Option<C::Runtime>;
    #[cfg(feature = "alloc")]
    type InCollection = super::Elements<Self, super::Heap>;
    const WEIGHT: usize = C::WEIGHT;
    const CODE: usize = C::CODE;
    const CHANGES: bool = C::CHANGES;

    fn start(&mut self, start: &mut Start<'_>, place: impl Place) -> (Self::Times, Self::Runtime) {
        let started = self.as_mut().map(|model| model.start(start, place));
        started.unzip()
    }

    #[inline(always)]
    fn next(times: &Self::Times) -> Moment {
        times.as_ref().map_or(Moment::NEVER, C::next)
    }

    #[inline(always)]
    fn is_due(times: &Self::Times, mark: Moment) -> bool {
        times.as_ref().is_some_and(|times| C::is_due(times, mark))
    }

    #[inline(always)]
    fn gather(times: &Self::Times, lanes: &mut [Moment], with_leaves: bool) {
        if let Some(times) = times {
            C::gather(times, lanes, with_leaves);
        }
    }

    fn visit_leaves(
        &self,
        times: &Self::Times,
        runtime: &Self::Runtime,
        visitor: &mut LeafVisitor<'_>,
        place: impl Place,
    ) {
        if let (Some(model), Some(times), Some(runtime)) = (self, times, runtime) {
            model.visit_leaves(times, runtime, visitor, place);
        }
    }

    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle<P: Place, W: Mode>(slot: Slot<'_, Self, P>, cx: &mut Cx<'_, W>) {
        if let Some(slot) = slot.present() {
            C::settle(slot, cx);
        }
    }
}

impl<'a, C: Part, P: Place> Slot<'a, Option<C>, P> {
    /// The component, if there is one.
    #[inline(always)]
    pub fn present(self) -> Option<Slot<'a, C, P>> {
        let (times, runtime) = (self.times.as_mut()?, self.runtime.as_mut()?);
        Some(Slot::new(self.model.as_mut()?, times, runtime, self.place))
    }
}

#[cfg(feature = "parallel")]
impl<C: Part> super::Contains<C, 0> for Option<C> {
    type Place<P: Place> = P;

    #[inline(always)]
    fn part<P: Place>(slot: Slot<'_, Self, P>) -> Slot<'_, C, P> {
        slot.present().expect("only a present component is due")
    }
}
