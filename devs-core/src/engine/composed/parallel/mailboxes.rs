use super::{Peek, Roll};
use crate::engine::composed::collection::Elements;
use crate::engine::composed::{Collection, Part, Slot};
use crate::engine::protocol::Element;
use crate::engine::protocol::{Cx, Place, Probe};
use crate::kernel::coupling::NoReceiver;
use crate::kernel::model::Moment;
use alloc::boxed::Box;

/// The mail of a collection.
pub struct Mailboxes<C: Part> {
    mail: Box<[C::Mail]>,
    roll: Roll,
}

impl<C: Part> Mailboxes<C> {
    pub(in crate::engine::composed) fn new(elements: &[C]) -> Self {
        Self {
            mail: elements.iter().map(C::mail).collect(),
            roll: Roll::new(elements.len()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::engine::composed) fn settle<K, P: Place, W: Probe>(
        &mut self,
        slot: Slot<'_, K, P>,
        cx: &mut Cx<'_, W>,
    ) where
        K: Collection<Element = C> + Part<Times = Moment, Rest = Elements<K>>,
    {
        let models = slot.model.elements_mut();
        let len = models.len();
        let (times, rest) = (&mut slot.rest.times[..len], &mut slot.rest.rest[..len]);
        let mail = &mut self.mail[..len];
        self.roll.settle(
            &mut slot.rest.scheduler,
            cx.now,
            slot.times,
            #[inline(always)]
            |index| {
                let (model, place) = (&mut models[index], slot.place.element(index));
                let element = Slot::new(model, &mut times[index], &mut rest[index], place);
                C::settle(element, &mut mail[index], cx);
                C::next(&times[index])
            },
        );
    }
}

impl<'a, C, K, P> Peek<'a, K, P>
where
    C: Part,
    K: Collection<Element = C> + Part<Rest = Elements<K>, Mail = Mailboxes<C>>,
    P: Place,
{
    /// The number of elements.
    #[inline(always)]
    #[must_use]
    pub fn size(&self) -> usize {
        self.model.elements().len()
    }

    /// Gives `emit` each element that is due, with its index, in ascending order.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn imminent(self, mut emit: impl FnMut(usize, Peek<'a, C, Element<P>>)) {
        let element = self.elements();
        self.mail.roll.imminent(
            &self.rest.scheduler,
            #[inline(always)]
            |index| emit(index, element(index)),
        );
    }

    /// Gives `post` the element at `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(
        &self,
        index: usize,
        post: impl FnOnce(Peek<'a, C, Element<P>>) -> Result<(), NoReceiver>,
    ) -> Result<(), NoReceiver> {
        let len = self.size();
        if index >= len {
            return Err(NoReceiver::Range { index, len });
        }
        let element = self.elements()(index);
        self.mail.roll.mark(index);
        post(element)
    }

    /// Gives `post` every element, with whether it is the last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn all(
        &self,
        mut post: impl FnMut(Peek<'a, C, Element<P>>, bool) -> Result<(), NoReceiver>,
    ) -> Result<(), NoReceiver> {
        let (len, element) = (self.size(), self.elements());
        self.mail.roll.mark_all(len);
        for index in 0..len {
            post(element(index), index + 1 == len)?;
        }
        Ok(())
    }

    /// Finds elements by index, with the lists cut to one length so that one check covers them all.
    #[inline(always)]
    fn elements(&self) -> impl Fn(usize) -> Peek<'a, C, Element<P>> {
        let (models, rest, place) = (self.model.elements(), self.rest, self.place);
        let len = models.len();
        assert!(len <= rest.times.len() && len <= rest.rest.len() && len <= self.mail.mail.len());
        let (times, rest, mail) = (
            &rest.times[..len],
            &rest.rest[..len],
            &self.mail.mail[..len],
        );
        #[inline(always)]
        move |index| {
            let place = place.element(index);
            Peek::new(
                &models[index],
                &times[index],
                &rest[index],
                &mail[index],
                place,
            )
        }
    }
}
