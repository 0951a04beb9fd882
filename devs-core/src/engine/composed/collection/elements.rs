//! A collection whose elements are parts like any other, each with its times and its runtime.

use super::{
    Collection, CollectionRuntime, CollectionSlot, Receivers, Storage, check_receiver, fetch,
    one_each,
};
use crate::engine::composed::member_queue::MemberQueue;
#[cfg(feature = "parallel")]
use crate::engine::composed::parallel::{Lens, fire_imminent_within};
use crate::engine::composed::split_slice::SplitSlice;
use crate::engine::composed::{Component, Part, Slot};
use crate::engine::protocol::{Cx, Element, LeafVisitor, Mode, Place, Start};
use crate::kernel::coupling::NoReceiver;
use crate::kernel::model::{In, Moment, Out};
use crate::kernel::scheduler::EventSet;

/// What the engine keeps for the elements of a collection.
pub struct Elements<C: Part, S: Storage> {
    pub(in crate::engine::composed) times: S::List<C::Times>,
    pub(in crate::engine::composed) runtimes: S::List<C::Runtime>,
    pub(in crate::engine::composed) queue: MemberQueue<S::Events, S::Set>,
}

impl<C: Part, S: Storage> CollectionRuntime<C> for Elements<C, S> {
    type Receivers<'a, P: Place> = ElementReceivers<'a, C, S, P>;

    fn start(models: &mut [C], start: &mut Start<'_>, place: impl Place) -> (Moment, Self) {
        let path = start.path();
        let start_one = |(index, model): (usize, &mut C)| {
            model.start(start.element(path, index), place.element(index))
        };
        let (times, runtimes): (S::List<_>, S::List<_>) =
            models.iter_mut().enumerate().map(start_one).unzip();
        let queue = MemberQueue::new(times.len(), start.parallel || C::CHANGES, |index| {
            C::next(&times[index])
        });
        let next = queue.earliest();
        let elements = Self {
            times,
            runtimes,
            queue,
        };
        (next, elements)
    }

    fn visit_leaves(&self, models: &[C], visitor: &mut LeafVisitor<'_>, place: impl Place) {
        for (index, model) in models.iter().enumerate() {
            let (times, runtime) = (&self.times[index], &self.runtimes[index]);
            if visitor.due.is_none_or(|mark| C::is_due(times, mark)) {
                model.visit_leaves(times, runtime, visitor, place.element(index));
                if visitor.selected {
                    break;
                }
            }
        }
    }

    #[inline(always)]
    fn receivers<'a, P: Place, W: Mode>(
        slot: CollectionSlot<'a, C, Self, P>,
        _: &mut Cx<'_, W>,
    ) -> ElementReceivers<'a, C, S, P> {
        let (len, runtime) = (slot.models.len(), slot.runtime);
        ElementReceivers {
            models: SplitSlice::whole(slot.models),
            times: SplitSlice::whole(one_each(&mut runtime.times, len)),
            runtimes: SplitSlice::whole(one_each(&mut runtime.runtimes, len)),
            queue: &mut runtime.queue,
            next: slot.next,
            place: slot.place,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire<P: Place, W: Mode>(
        slot: CollectionSlot<'_, C, Self, P>,
        cx: &mut Cx<'_, W>,
        mut out: impl FnMut(usize, &mut ElementReceivers<'_, C, S, P>, &mut Cx<'_, W>, Out<C>),
    ) where
        C: Component,
    {
        slot.fire_with(
            cx,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |index, sender, siblings, cx| {
                C::fire(
                    sender,
                    cx,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |cx, output| out(index, siblings, cx, output),
                );
            },
        );
    }

    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire_imminent<L: Lens<Target: Collection<Element = C, Runtime = Self>>, W: Mode>(
        root: &mut L::Root,
        lens: L,
        cx: &mut Cx<'_, W>,
        receives_later: bool,
        mut out: impl FnMut(usize, &mut L::Root, &mut Cx<'_, W>, Out<C>),
    ) where
        C: Component,
    {
        fire_imminent_within(
            root,
            lens,
            cx,
            receives_later,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |index, root, element, cx, receives_later| {
                C::fire_imminent(
                    root,
                    element,
                    cx,
                    receives_later,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |root, cx, output| out(index, root, cx, output),
                );
            },
        );
    }

    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle<P: Place, W: Mode>(slot: CollectionSlot<'_, C, Self, P>, cx: &mut Cx<'_, W>) {
        let Self {
            times,
            runtimes,
            queue,
        } = slot.runtime;
        if !queue.has_unsettled() {
            return;
        }
        while let Some(index) = queue.next_unsettled() {
            let (model, times) = (&mut slot.models[index], &mut times[index]);
            let (place, before) = (slot.place.element(index), C::next(times));
            C::settle(Slot::new(model, times, &mut runtimes[index], place), cx);
            if const { W::PARALLEL } {
                queue.settled::<C, W>(index, times, cx);
            } else if C::next(times) != before {
                queue.events.reschedule(index, C::next(times).0, cx.now.0);
            }
        }
        *slot.next = queue.next(cx);
    }
}

impl<C: Part, S: Storage, P: Place> CollectionSlot<'_, C, Elements<C, S>, P> {
    /// Gives `fire` the first element that is due, with its index and its siblings, and again
    /// while the next step is that element's too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire_with<W: Mode>(
        self,
        cx: &mut Cx<'_, W>,
        mut fire: impl FnMut(
            usize,
            Slot<'_, C, Element<P>>,
            &mut ElementReceivers<'_, C, S, P>,
            &mut Cx<'_, W>,
        ),
    ) {
        let (runtime, place, len) = (self.runtime, self.place, self.models.len());
        let (now, index) = (cx.now, runtime.queue.events.select());
        let starts = (self.models.as_ptr(), runtime.times.as_ptr());
        let (model, models) = SplitSlice::split(self.models, index);
        let (own_times, times) = SplitSlice::split(one_each(&mut runtime.times, len), index);
        let (own_runtime, runtimes) =
            SplitSlice::split(one_each(&mut runtime.runtimes, len), index);
        debug_assert!(C::next(own_times) == now);
        let mut siblings = ElementReceivers {
            models,
            times,
            runtimes,
            queue: &mut runtime.queue,
            next: self.next,
            place,
        };
        let next: Moment = loop {
            let sender = Slot::new(model, own_times, own_runtime, place.element(index));
            fire(index, sender, &mut siblings, cx);
            let next: Moment = C::next(own_times);
            if next != now || !(cx.may_go_on() && siblings.queue.events.is_selected(index)) {
                break next;
            }
        };
        runtime.queue.note_changes::<C, W>(index, cx);
        let events = &mut runtime.queue.events;
        if next != now {
            events.reschedule_selected(index, next.0, now.0);
            *self.next = Moment(events.earliest());
            // Tied elements fire in the order of their memory, which needs no help.
            if *self.next != now
                && let Some(soon) = events.upcoming(index)
            {
                fetch(starts.0, soon);
                fetch(starts.1, soon);
            }
        }
    }
}

impl<C: Part, S: Storage, K, P: Place> Slot<'_, K, P>
where
    K: Collection<Element = C, Runtime = Elements<C, S>>,
{
    /// A Classic step in a collection of collections: gives `fire` the first element that is due,
    /// with its index and its siblings.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fire_within<W: Mode>(
        self,
        cx: &mut Cx<'_, W>,
        fire: impl FnMut(
            usize,
            Slot<'_, C, Element<P>>,
            &mut ElementReceivers<'_, C, S, P>,
            &mut Cx<'_, W>,
        ),
    ) {
        self.open().fire_with(cx, fire);
    }
}

/// The elements of a collection, but for one that is firing in a Classic step.
pub struct ElementReceivers<'a, C: Part, S: Storage, P> {
    models: SplitSlice<'a, C>,
    times: SplitSlice<'a, C::Times>,
    runtimes: SplitSlice<'a, C::Runtime>,
    queue: &'a mut MemberQueue<S::Events, S::Set>,
    next: &'a mut Moment,
    place: P,
}

impl<C: Part, S: Storage, P: Place> ElementReceivers<'_, C, S, P> {
    /// Gives `receive` the element at `index`, and reschedules it afterwards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at<W: Mode>(
        &mut self,
        index: usize,
        cx: &mut Cx<'_, W>,
        receive: impl FnOnce(Slot<'_, C, Element<P>>, &mut Cx<'_, W>) -> Result<(), NoReceiver>,
    ) -> Result<(), NoReceiver> {
        check_receiver(index, self.models.len(), self.models.lent())?;
        let (model, runtime) = (self.models.get(index), self.runtimes.get(index));
        let times = self.times.get(index);
        let before = C::next(times);
        #[cfg(feature = "parallel")]
        let was_due = W::PARALLEL && C::is_due(times, cx.parallel.following());
        let result = receive(
            Slot::new(model, times, runtime, self.place.element(index)),
            cx,
        );
        #[cfg(feature = "parallel")]
        if const { W::PARALLEL } {
            // The earliest `next` tells nothing where a mark may be hidden behind it.
            let following = cx.parallel.following();
            if cx.parallel.unsettled
                || C::next(times) != before
                || was_due
                || C::is_due(times, following)
            {
                self.queue.took_part::<C, W, false>(index, times, cx);
                self.queue.after_input(self.next, cx);
            }
            return result;
        }
        self.queue.note_changes::<C, W>(index, cx);
        let after = C::next(times);
        if after != before {
            self.queue.events.reschedule(index, after.0, cx.now.0);
            *self.next = self.queue.earliest();
        }
        result
    }
}

impl<C: Part, S: Storage, P: Place> Receivers<C> for ElementReceivers<'_, C, S, P> {
    #[inline(always)]
    fn size(&self) -> usize {
        self.models.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deliver<W: Mode>(
        &mut self,
        index: usize,
        cx: &mut Cx<'_, W>,
        input: In<C>,
    ) -> Result<(), NoReceiver>
    where
        C: Component,
    {
        self.at(
            index,
            cx,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |element, cx| {
                C::receive(element, cx, input);
                Ok(())
            },
        )
    }
}
