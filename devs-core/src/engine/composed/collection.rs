//! Arrays and `Vec`s of components, scheduled by a scheduler.

#[cfg(feature = "alloc")]
use super::parallel::Mailboxes;
use super::{Part, Slot, split_slice::SplitSlice};
#[cfg(feature = "alloc")]
use crate::engine::protocol::{Cx, Probe};
use crate::engine::protocol::{LeafVisitor, Place, Start};
use crate::kernel::coupling::NoReceiver;
use crate::kernel::model::Moment;
use crate::kernel::scheduler::{Scheduler, prefetch};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::DerefMut;

/// An array or a `Vec` of parts.
pub trait Collection: Sized {
    /// The type of its elements.
    type Element: Part;
    /// A list with one entry for each element.
    type List<T: Send + 'static>: DerefMut<Target = [T]> + Extend<T> + Default + Send;
    /// Its scheduler.
    type Scheduler: Scheduler + Send;

    /// The elements.
    fn elements(&self) -> &[Self::Element];

    /// The elements.
    fn elements_mut(&mut self) -> &mut [Self::Element];
}

/// What the engine keeps for the elements of a collection.
pub struct Elements<K: Collection> {
    pub(super) times: K::List<<K::Element as Part>::Times>,
    pub(super) rest: K::List<<K::Element as Part>::Rest>,
    pub(super) scheduler: K::Scheduler,
}

macro_rules! collection {
    ([$($generics:tt)*] $collection:ty, $list:ty, $scheduler:ty) => {
        impl<C: Part, $($generics)*> Collection for $collection {
            type Element = C;
            type List<T: Send + 'static> = $list;
            type Scheduler = $scheduler;

            #[inline(always)]
            fn elements(&self) -> &[C] {
                self
            }

            #[inline(always)]
            fn elements_mut(&mut self) -> &mut [C] {
                self
            }
        }

        impl<C: Part, $($generics)*> Part for $collection {
            type Times = Moment;
            type Rest = Elements<Self>;
            const WEIGHT: usize = 1;

            fn start(&mut self, start: &mut Start<'_>, place: impl Place) -> (Moment, Self::Rest) {
                let rest = Elements::start(self, start, place);
                (Moment(rest.scheduler.first().0), rest)
            }

            #[inline(always)]
            fn next(times: &Moment) -> Moment {
                *times
            }

            fn visit_leaves(&self, _: &Moment, rest: &Self::Rest, visitor: &mut LeafVisitor<'_>, place: impl Place) {
                rest.visit_leaves(self, visitor, place);
            }

            #[cfg(feature = "alloc")]
            type Mail = Mailboxes<C>;

            #[cfg(feature = "alloc")]
            fn mail(&self) -> Mailboxes<C> {
                Mailboxes::new(self)
            }

            #[cfg(feature = "alloc")]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn settle<P: Place, W: Probe>(
                slot: Slot<'_, Self, P>,
                mail: &mut Mailboxes<C>,
                cx: &mut Cx<'_, W>,
            ) {
                mail.settle(slot, cx);
            }
        }
    };
}

// With an allocator an array's schedule goes on the heap too, once, at the start: it is several
// times the size of a small model, and a long array's would overflow the stack.
#[cfg(feature = "alloc")]
collection!([const N: usize] [C; N], Vec<T>, crate::kernel::scheduler::TreeScheduler);
#[cfg(feature = "alloc")]
collection!([] Vec<C>, Vec<T>, crate::kernel::scheduler::TreeScheduler);
#[cfg(not(feature = "alloc"))]
collection!([const N: usize] [C; N], arrayvec::ArrayVec<T, N>, crate::kernel::scheduler::FixedScheduler<N>);

impl<K: Collection> Elements<K> {
    fn start(collection: &mut K, start: &mut Start<'_>, place: impl Place) -> Self {
        let elements = collection.elements_mut().iter_mut().enumerate();
        let (times, rest): (K::List<_>, K::List<_>) = elements
            .map(|(index, element)| element.start(start, place.element(index)))
            .unzip();
        let scheduler = K::Scheduler::new(times.len(), |index| K::Element::next(&times[index]).0);
        Self {
            times,
            rest,
            scheduler,
        }
    }

    fn visit_leaves(&self, collection: &K, visitor: &mut LeafVisitor<'_>, place: impl Place) {
        for (index, element) in collection.elements().iter().enumerate() {
            let (times, rest) = (&self.times[index], &self.rest[index]);
            if visitor.wants(K::Element::next(times)) {
                element.visit_leaves(times, rest, visitor, place.element(index));
                if visitor.selected {
                    break;
                }
            }
        }
    }
}

type ElementSlot<'a, K, P> =
    Slot<'a, <K as Collection>::Element, crate::engine::protocol::Element<P>>;

impl<K, P: Place> Slot<'_, K, P>
where
    K: Collection + Part<Times = Moment, Rest = Elements<K>>,
{
    /// The number of elements.
    #[inline(always)]
    #[must_use]
    pub fn size(&self) -> usize {
        self.model.elements().len()
    }

    /// Gives `fire` the first element that is due, with its index and the other elements.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first(self, fire: impl FnOnce(usize, ElementSlot<'_, K, P>, &mut Others<'_, K, P>)) {
        let Elements {
            times,
            rest,
            scheduler,
        } = self.rest;
        let (now, sender) = scheduler.first();
        let models = self.model.elements_mut();
        let len = models.len();
        let starts = (models.as_ptr(), times.as_ptr());
        let (model, models) = SplitSlice::split(models, sender);
        let (own_times, times) = SplitSlice::split(&mut times[..len], sender);
        let (own_rest, rest) = SplitSlice::split(&mut rest[..len], sender);
        let place = self.place;
        let mut others = Others {
            sender,
            len,
            models,
            times,
            rest,
            scheduler,
            place,
        };
        let slot = Slot::new(model, own_times, own_rest, place.element(sender));
        fire(sender, slot, &mut others);
        let next = K::Element::next(own_times).0;
        if next != now {
            scheduler.replace_first(sender, next);
            *self.times = Moment(scheduler.first().0);
            // Tied elements fire in the order of their memory, which needs no help.
            if self.times.0 != now
                && let Some(soon) = scheduler.upcoming(sender)
            {
                fetch(starts.0, soon);
                fetch(starts.1, soon);
            }
        }
    }

    /// Gives `receive` the element at `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(
        &mut self,
        index: usize,
        receive: impl FnOnce(ElementSlot<'_, K, P>) -> Result<(), NoReceiver>,
    ) -> Result<(), NoReceiver> {
        let len = self.size();
        let model = self.model.elements_mut().get_mut(index);
        let model = model.ok_or(NoReceiver::Range { index, len })?;
        let Elements {
            times,
            rest,
            scheduler,
        } = &mut *self.rest;
        let (times, rest) = (&mut times[..len][index], &mut rest[..len][index]);
        let before = K::Element::next(times);
        let result = receive(Slot::new(model, times, rest, self.place.element(index)));
        let after = K::Element::next(times);
        if after != before {
            scheduler.set(index, after.0);
            *self.times = Moment(scheduler.first().0);
        }
        result
    }
}

/// Starts to fetch the entry at `index` and the line after its first: the rest of it, or a neighbour.
#[inline(always)]
fn fetch<T>(start: *const T, index: usize) {
    let entry = start.wrapping_add(index);
    prefetch(entry);
    prefetch(entry.wrapping_byte_add(64));
}

/// The elements of a collection besides the one that is firing.
pub struct Others<'a, K: Collection, P> {
    sender: usize,
    len: usize,
    models: SplitSlice<'a, K::Element>,
    times: SplitSlice<'a, <K::Element as Part>::Times>,
    rest: SplitSlice<'a, <K::Element as Part>::Rest>,
    scheduler: &'a mut K::Scheduler,
    place: P,
}

impl<K: Collection, P: Place> Others<'_, K, P> {
    /// The number of elements, the sender included.
    #[inline(always)]
    #[must_use]
    pub fn size(&self) -> usize {
        self.len
    }

    /// Gives `receive` the element at `index`, which must not be the sender.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(
        &mut self,
        index: usize,
        receive: impl FnOnce(ElementSlot<'_, K, P>) -> Result<(), NoReceiver>,
    ) -> Result<(), NoReceiver> {
        let (sender, len) = (self.sender, self.len);
        if index >= len {
            return Err(NoReceiver::Range { index, len });
        }
        if index == sender {
            return Err(NoReceiver::Sender);
        }
        let (model, rest) = (self.models.get(index), self.rest.get(index));
        let times = self.times.get(index);
        let before = K::Element::next(times);
        let result = receive(Slot::new(model, times, rest, self.place.element(index)));
        let after = K::Element::next(times);
        if after != before {
            self.scheduler.set(index, after.0);
        }
        result
    }
}
