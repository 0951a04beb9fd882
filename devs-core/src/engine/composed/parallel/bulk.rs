//! A Parallel step of a collection of atomic models, made for all its elements together.
//!
//! 1. When the collection is first touched, all imminent elements emit into one outbox. If the
//!    type is known to have neither bags nor a confluent transition, each also makes its internal
//!    transition. Otherwise they wait.
//! 2. The outbox is routed. A message for a waiting element, or for a type that may take bags, goes
//!    into a bag. Any other is an external transition at once.
//! 3. The waiting elements make their transitions, and all that took part are rescheduled, once
//!    each and 64 at a time.
//!
//! The `ta` that follows a transition made in 1 or 2 is asked late: just before the element's next
//! transition, or else in 3. So it is still asked once, but where it is pure and a later message
//! replaces it, the compiler drops the call.
//!
//! The elements' own times hold no marks.

use super::Lens;
use super::bags::Bags;
use super::bulk_loops::{InBulk, Work};
use crate::engine::composed::Collection;
use crate::engine::composed::collection::{CollectionSlot, LeafReceivers, Leaves};
use crate::engine::protocol::{Cx, Mode, Place};
use crate::kernel::model::transition::{self, Faulted, Leaf, LeafTimes, MayDefine, TransitionKind};
use crate::kernel::model::{Atomic, Direction, StreamSource};
use crate::kernel::scheduler::{ActiveSet, HeapWords};
use alloc::vec::Vec;

pub(super) type Set = ActiveSet<HeapWords>;

/// The elements that take part in a step, and their messages. Between steps only `due` has members.
pub(in crate::engine::composed) struct BulkStep<A: Atomic> {
    /// Whether the collection takes part in the step that is under way.
    pub(super) has_joined: bool,
    pub(super) may_define: MayDefine,
    pub(super) len: usize,
    /// Due at the present instant by a zero delay. Their keys in the scheduler mean nothing.
    pub(super) due: Set,
    /// Their transitions are all yet to be made.
    pub(super) waiting: Set,
    /// They have made a transition whose `ta` is yet to be asked. Their times are out of date.
    pub(super) unscheduled: Set,
    /// Their times are new, and the scheduler does not have them yet.
    pub(super) moved: Set,
    /// Each output with its sender.
    pub(super) outbox: Vec<(u32, A::Output)>,
    pub(super) bags: Bags<A::Input>,
}

impl<A: Atomic> BulkStep<A> {
    pub(in crate::engine::composed) fn new(len: usize) -> Self {
        Self {
            has_joined: false,
            may_define: MayDefine::BOTH,
            len,
            due: Set::new(len),
            waiting: Set::new(len),
            unscheduled: Set::new(len),
            moved: Set::new(len),
            outbox: Vec::new(),
            bags: Bags::new(len),
        }
    }

    /// Whether any message may have to wait.
    #[inline(always)]
    pub(in crate::engine::composed) fn may_gather(&self) -> bool {
        self.may_define.bag | self.may_define.confluent
    }

    /// Whether every message has to.
    #[inline(always)]
    pub(in crate::engine::composed) fn takes_bags(&self) -> bool {
        self.may_define.bag
    }

    /// Puts `input` into the bag of every element.
    #[inline(always)]
    pub(in crate::engine::composed) fn broadcast(
        &mut self,
        input: A::Input,
        copy: fn(&A::Input) -> A::Input,
    ) {
        if self.bags.broadcast(input, copy) {
            self.waiting.insert_below(self.len);
        }
    }
}

/// Gives an element its times before the end of the step, in place of a `ta` that is yet to be asked.
#[inline(always)]
pub(super) fn fix(
    index: usize,
    times: &mut LeafTimes,
    new: LeafTimes,
    (unscheduled, moved): (&mut Set, &mut Set),
) {
    *times = new;
    unscheduled.remove(index);
    moved.insert(index);
}

pub(super) const STARTED: &str = "a Parallel run gives each collection a step";

/// Has the collection take part in the step, which for one that is due begins with its outputs.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn join_step<A: Atomic, P: Place, W: Mode>(
    slot: &mut CollectionSlot<'_, A, Leaves<A>, P>,
    cx: &mut Cx<'_, W>,
) {
    let step = slot.runtime.step.as_mut().expect(STARTED);
    if !step.has_joined {
        (step.has_joined, cx.parallel.unsettled) = (true, true);
        if *slot.next == cx.parallel.mark {
            in_bulk(
                slot,
                cx,
                if const { W::WATCHES } {
                    A::emit_all::<true>
                } else {
                    A::emit_all::<false>
                },
            );
        }
    }
}

/// Hands each output of a collection that is due to `out`, with its sender's index.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn route_outbox<A: Atomic, L, W: Mode>(
    root: &mut L::Root,
    lens: L,
    cx: &mut Cx<'_, W>,
    mut out: impl FnMut(usize, &mut L::Root, &mut Cx<'_, W>, A::Output),
) where
    L: Lens<Target: Collection<Element = A, Runtime = Leaves<A>>>,
{
    let mut slot = lens.slot(root).open();
    join_step(&mut slot, cx);
    let (place, step) = (slot.place, slot.runtime.step.as_mut().expect(STARTED));
    let mut outbox = core::mem::take(&mut step.outbox);
    for (sender, output) in outbox.drain(..) {
        let sender = sender as usize;
        (cx.probe).message(place.element(sender), Direction::Output, &output);
        out(sender, root, cx, output);
    }
    lens.slot(root).runtime.step.as_mut().expect(STARTED).outbox = outbox;
}

/// Takes `input` to the element at `index`, which exists.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn deliver<A: Atomic, P: Place, W: Mode>(
    receivers: &mut LeafReceivers<'_, A, P>,
    index: usize,
    cx: &mut Cx<'_, W>,
    input: A::Input,
) {
    let step = receivers.step.as_deref_mut().expect(STARTED);
    if receivers.gathers && (step.may_define.bag || step.waiting.contains(index)) {
        step.bags.post(index, input);
        step.waiting.insert(index);
        return;
    }
    let (model, times) = (receivers.models.get(index), &mut receivers.times[index]);
    let (now, place) = (cx.now, receivers.place.element(index));
    let (mut before, mut next) = (*times, None);
    if step.unscheduled.contains(index) {
        (before.last, next) = (now, transition::after(model, model.ta(), now, cx.shared));
        cx.check(next.map(drop).ok_or(Faulted), place);
    }
    let stream = StreamSource::Element(receivers.streams, index);
    let request = Leaf::new(model, &mut before, stream, cx.shared, now).delta_ext(input);
    cx.check(if request.failed { Err(Faulted) } else { Ok(()) }, place);
    (cx.probe).transition(place, TransitionKind::External(1), model);
    if !request.keeps_schedule && request.at.is_none() {
        step.unscheduled.insert(index);
    } else if let Some(next) = request.at.or(next) {
        let sets = (&mut step.unscheduled, &mut step.moved);
        fix(index, times, LeafTimes { next, last: now }, sets);
    } else {
        times.last = now;
    }
}

/// Ends the step, if the collection has taken part in it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn settle<A: Atomic, P: Place, W: Mode>(
    mut slot: CollectionSlot<'_, A, Leaves<A>, P>,
    cx: &mut Cx<'_, W>,
) {
    if !slot.runtime.step.as_ref().expect(STARTED).has_joined {
        return;
    }
    let settle_all = if const { W::WATCHES } {
        A::settle_all::<true>
    } else {
        A::settle_all::<false>
    };
    *slot.next = in_bulk(&mut slot, cx, settle_all);
    if *slot.next == cx.now {
        (*slot.next, cx.again) = (cx.parallel.following(), true);
    }
}

/// Runs one of the loops of [`InBulk`], and blames the element that it found at fault.
#[inline(always)]
fn in_bulk<A: Atomic, P: Place, W: Mode, R>(
    slot: &mut CollectionSlot<'_, A, Leaves<A>, P>,
    cx: &mut Cx<'_, W>,
    run: fn(&mut [A], &mut Leaves<A>, &mut Work<'_, A>) -> R,
) -> R {
    let (probe, place) = (cx.probe, slot.place);
    let tell = move |index, kind, model: &A| probe.transition(place.element(index), kind, model);
    let mut work = Work {
        now: cx.now,
        shared: cx.shared,
        listener: if const { W::WATCHES } {
            Some(&tell)
        } else {
            None
        },
        faulted: None,
    };
    let result = run(slot.models, slot.runtime, &mut work);
    if let Some(index) = work.faulted {
        cx.check(Err(Faulted), place.element(index));
    }
    result
}
