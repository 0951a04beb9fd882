//! A component that may be absent. An absent one never fires, and messages to it are dropped.

#[cfg(feature = "alloc")]
use super::Peek;
use super::{Part, Slot};
#[cfg(feature = "alloc")]
use crate::engine::protocol::{Cx, Probe};
use crate::engine::protocol::{LeafVisitor, Place, Start};
use crate::kernel::model::Moment;

impl<C: Part> Part for Option<C> {
    type Times = Option<C::Times>;
    type Rest = Option<C::Rest>;
    const WEIGHT: usize = C::WEIGHT;

    fn start(&mut self, start: &mut Start<'_>, place: impl Place) -> (Self::Times, Self::Rest) {
        let started = self.as_mut().map(|model| model.start(start, place));
        started.unzip()
    }

    #[inline(always)]
    fn next(times: &Self::Times) -> Moment {
        times.as_ref().map_or(Moment::NEVER, C::next)
    }

    fn visit_leaves(
        &self,
        times: &Self::Times,
        rest: &Self::Rest,
        visitor: &mut LeafVisitor<'_>,
        place: impl Place,
    ) {
        if let (Some(model), Some(times), Some(rest)) = (self, times, rest) {
            model.visit_leaves(times, rest, visitor, place);
        }
    }

    #[cfg(feature = "alloc")]
    type Mail = Option<C::Mail>;

    #[cfg(feature = "alloc")]
    fn mail(&self) -> Self::Mail {
        self.as_ref().map(C::mail)
    }

    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle<P: Place, W: Probe>(
        slot: Slot<'_, Self, P>,
        mail: &mut Self::Mail,
        cx: &mut Cx<'_, W>,
    ) {
        if let (Some(slot), Some(mail)) = (slot.present(), mail) {
            C::settle(slot, mail, cx);
        }
    }
}

impl<'a, C: Part, P: Place> Slot<'a, Option<C>, P> {
    /// The component, if there is one.
    #[inline(always)]
    pub fn present(self) -> Option<Slot<'a, C, P>> {
        let (times, rest) = (self.times.as_mut()?, self.rest.as_mut()?);
        Some(Slot::new(self.model.as_mut()?, times, rest, self.place))
    }
}

#[cfg(feature = "alloc")]
impl<'a, C: Part, P: Place> Peek<'a, Option<C>, P> {
    /// The component, if there is one.
    #[inline(always)]
    pub fn present(self) -> Option<Peek<'a, C, P>> {
        let (model, times) = (self.model.as_ref()?, self.times.as_ref()?);
        let (rest, mail) = (self.rest.as_ref()?, self.mail.as_ref()?);
        Some(Peek::new(model, times, rest, mail, self.place))
    }
}
