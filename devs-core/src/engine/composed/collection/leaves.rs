//! A collection of atomic models. An element costs its two times and its place in the scheduler;
//! random streams and buffers for messages exist only once they are needed.
//!
//! Its Parallel step is in `parallel/bulk.rs`.

use super::{
    Collection, CollectionRuntime, CollectionSlot, Receivers, check_receiver, deliver_in_turn,
    fetch,
};
use crate::engine::composed::parallel::bulk_delivery::{self, All, One, Several};
use crate::engine::composed::parallel::{Lens, bulk};
use crate::engine::composed::sink::output;
use crate::engine::composed::split_slice::SplitSlice;
use crate::engine::protocol::{Cx, LeafVisitor, Mode, Place, Start};
use crate::kernel::coupling::{Copier, End, NoReceiver, copies};
use crate::kernel::model::transition::{Leaf, LeafTimes, TransitionKind};
use crate::kernel::model::{Atomic, Direction, In, Moment, Out, StreamSource, StreamTable};
use crate::kernel::scheduler::{AdaptiveScheduler, EventSet};
use alloc::boxed::Box;

/// What the engine keeps for a collection of atomic models.
pub struct Leaves<A: Atomic> {
    pub(in crate::engine::composed) times: Box<[LeafTimes]>,
    pub(in crate::engine::composed) streams: StreamTable,
    pub(in crate::engine::composed) events: AdaptiveScheduler,
    /// Only under Parallel DEVS.
    pub(in crate::engine::composed) step: Option<Box<bulk::BulkStep<A>>>,
}

impl<A: Atomic> CollectionRuntime<A> for Leaves<A> {
    type Receivers<'a, P: Place> = LeafReceivers<'a, A, P>;

    fn start(models: &mut [A], start: &mut Start<'_>, place: impl Place) -> (Moment, Self) {
        Self::start_at(models, start, &|index, blame| {
            blame(&place.element(index).path())
        })
    }

    fn visit_leaves(&self, _: &[A], visitor: &mut LeafVisitor<'_>, place: impl Place) {
        for (index, times) in self.times.iter().enumerate() {
            if visitor.due.is_none_or(|mark| mark.unmarked() == times.next) {
                (visitor.visit)(
                    &place.element(index).path(),
                    times,
                    &self.streams.read(index),
                );
                if visitor.selected {
                    break;
                }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn receivers<'a, P: Place, W: Mode>(
        mut slot: CollectionSlot<'a, A, Self, P>,
        cx: &mut Cx<'_, W>,
    ) -> LeafReceivers<'a, A, P> {
        let phase = if const { W::PARALLEL } {
            bulk::join_step(&mut slot, cx)
        } else {
            bulk::Phase::Idle
        };
        let (len, runtime) = (slot.models.len(), slot.runtime);
        let step = runtime.step.as_deref_mut().filter(|_| W::PARALLEL);
        LeafReceivers {
            models: SplitSlice::whole(slot.models),
            times: if const { W::PARALLEL } {
                &mut runtime.times
            } else {
                &mut runtime.times[..len]
            },
            streams: &mut runtime.streams,
            events: &mut runtime.events,
            phase,
            step,
            next: slot.next,
            place: slot.place,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire<P: Place, W: Mode>(
        slot: CollectionSlot<'_, A, Self, P>,
        cx: &mut Cx<'_, W>,
        mut out: impl FnMut(usize, &mut LeafReceivers<'_, A, P>, &mut Cx<'_, W>, Out<A>),
    ) {
        let (runtime, len, first_model) = (slot.runtime, slot.models.len(), slot.models.as_ptr());
        let (now, index) = (cx.now, runtime.events.select());
        let (model, models) = SplitSlice::split(slot.models, index);
        let (times, place) = (&mut runtime.times[..len], slot.place.element(index));
        debug_assert!(times[index].next == now);
        let mut siblings = LeafReceivers {
            models,
            times,
            streams: &mut runtime.streams,
            events: &mut runtime.events,
            step: None,
            phase: bulk::Phase::Idle,
            next: slot.next,
            place: slot.place,
        };
        cx.budget.spend();
        output(
            &*model,
            cx,
            place,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |cx, output| out(index, &mut siblings, cx, output),
        );
        let stream = StreamSource::Element(&mut runtime.streams, index);
        let mut leaf = Leaf::new(model, &mut times[index], stream, cx.shared, now);
        leaf.kept.in_loop(false, cx.safe_delay);
        let result = leaf.internal();
        let (next, events) = (times[index].next, &mut runtime.events);
        cx.check(result, place);
        cx.probe.transition(place, TransitionKind::Internal, model);
        if next != now {
            events.reschedule_selected(index, next.0, now.0);
            *slot.next = Moment(events.earliest());
            // Tied elements fire in the order of their memory, which needs no help.
            if *slot.next != now
                && let Some(soon) = events.upcoming(index)
            {
                fetch(first_model, soon);
                fetch(times.as_ptr(), soon);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire_imminent<L: Lens<Target: Collection<Element = A, Runtime = Self>>, W: Mode>(
        root: &mut L::Root,
        lens: L,
        cx: &mut Cx<'_, W>,
        receives_later: bool,
        out: impl FnMut(usize, &mut L::Root, &mut Cx<'_, W>, Out<A>),
    ) {
        bulk::route_outputs(root, lens, cx, receives_later, out);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle<P: Place, W: Mode>(slot: CollectionSlot<'_, A, Self, P>, cx: &mut Cx<'_, W>) {
        bulk::settle(slot, cx);
    }
}

/// Shows a function the path of the element at an index.
type ElementPaths<'a> = &'a dyn Fn(usize, &mut dyn FnMut(&dyn core::fmt::Display));

impl<A: Atomic> Leaves<A> {
    /// Compiled once for each type of element, wherever its collections lie.
    fn start_at(
        models: &mut [A],
        start: &mut Start<'_>,
        paths: ElementPaths<'_>,
    ) -> (Moment, Self) {
        let mut streams = StreamTable::new(models.len(), start.path, start.shared);
        let start_one = |(index, model): (usize, &mut A)| {
            if let Some(state) = start.resumed() {
                streams.restore(index, state.stream);
                return state.times;
            }
            let (path, stream) = (start.path, StreamSource::Element(&mut streams, index));
            let (times, result) = crate::kernel::model::transition::init(
                model,
                path,
                stream,
                (start.now, start.shared),
            );
            if result.is_err() {
                paths(index, &mut |path| start.shared.locate(path, start.now));
            }
            times
        };
        let times: Box<[LeafTimes]> = models.iter_mut().enumerate().map(start_one).collect();
        let events = AdaptiveScheduler::of(times.len(), |index| times[index].next.0);
        let next = Moment(events.earliest());
        let step = start
            .parallel
            .then(|| Box::new(bulk::BulkStep::new(times.len(), start)));
        let leaves = Self {
            times,
            streams,
            events,
            step,
        };
        (next, leaves)
    }
}

/// The elements of a collection of atomic models, but for one that is firing in a Classic step.
pub struct LeafReceivers<'a, A: Atomic, P> {
    pub(in crate::engine::composed) models: SplitSlice<'a, A>,
    pub(in crate::engine::composed) times: &'a mut [LeafTimes],
    pub(in crate::engine::composed) streams: &'a mut StreamTable,
    pub(in crate::engine::composed) events: &'a mut AdaptiveScheduler,
    pub(in crate::engine::composed) step: Option<&'a mut bulk::BulkStep<A>>,
    /// A copy of the step's phase that can stay in a register.
    pub(in crate::engine::composed) phase: bulk::Phase,
    pub(in crate::engine::composed) next: &'a mut Moment,
    pub(in crate::engine::composed) place: P,
}

impl<A: Atomic, P: Place> Receivers<A> for LeafReceivers<'_, A, P> {
    #[inline(always)]
    fn size(&self) -> usize {
        self.models.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deliver<W: Mode>(
        &mut self,
        index: usize,
        cx: &mut Cx<'_, W>,
        input: In<A>,
    ) -> Result<(), NoReceiver> {
        if const { W::PARALLEL } {
            return bulk_delivery::deliver::<One, A, P, W>(
                self,
                cx,
                core::iter::once((index, input)),
            );
        }
        check_receiver(index, self.models.len(), self.models.lent())?;
        let place = self.place.element(index);
        cx.probe.message(place, Direction::Input, &input);
        let (model, times) = (self.models.get(index), &mut self.times[index]);
        let (before, stream) = (times.next, StreamSource::Element(self.streams, index));
        let mut leaf = Leaf::new(model, times, stream, cx.shared, cx.now);
        leaf.kept.in_loop(false, cx.safe_delay);
        let result = leaf.external(input);
        let after = times.next;
        cx.check(result, place);
        cx.probe
            .transition(place, TransitionKind::External(1), model);
        if after != before {
            self.events.reschedule(index, after.0, cx.now.0);
            *self.next = Moment(self.events.earliest());
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deliver_all<W: Mode>(
        &mut self,
        cx: &mut Cx<'_, W>,
        inputs: impl Iterator<Item = (usize, In<A>)>,
    ) -> Result<(), NoReceiver> {
        if const { W::PARALLEL } {
            bulk_delivery::deliver::<Several, A, P, W>(self, cx, inputs)
        } else {
            deliver_in_turn(self, cx, inputs)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn broadcast<E: End<Set = In<A>>, W: Mode>(
        &mut self,
        cx: &mut Cx<'_, W>,
        copier: &Copier<E>,
        value: E::Value,
    ) -> Result<(), NoReceiver> {
        if const { W::PARALLEL }
            && self.phase == bulk::Phase::Bags
            // Threads cannot share one message, whose type need not be `Sync`.
&& let Some(step) = self.step.as_deref_mut().filter(|step| !step.has_threads())
        {
            let input = E::END.wrap(value);
            for index in 0..if W::WATCHES { self.models.len() } else { 0 } {
                (cx.probe).message(self.place.element(index), Direction::Input, &input);
            }
            step.broadcast(input, copier.message);
            return Ok(());
        }
        let (indices, held) = (&mut (0..self.size()), &mut Some(value));
        let inputs = copies(copier, indices, held);
        if const { W::PARALLEL } {
            bulk_delivery::deliver::<All, A, P, W>(self, cx, inputs)
        } else {
            deliver_in_turn(self, cx, inputs)
        }
    }
}
