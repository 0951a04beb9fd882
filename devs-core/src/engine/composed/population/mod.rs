//! The members of a population as a part.
//!
//! They are scheduled by their slots, as the elements of a collection are by their indices, and an
//! empty slot is passive. `changes.rs` tells how they join and leave.
//!
//! A part that has just been started expects a Parallel step whose mark is the time itself, as the
//! first of an instant is. A member that joins before a step with the other mark therefore sees the
//! two marks swapped, for the rest of that instant.

mod changes;
mod firing;
mod receivers;

pub use changes::restructure;
#[cfg(feature = "alloc")]
pub use changes::{Extent, relink};
pub use firing::{MemberLens, Slots, fire_imminent_members};

use super::collection::Storage;
use super::member_queue::MemberQueue;
use super::{Part, Slot};
use crate::engine::protocol::{Cx, LeafVisitor, Mode, Place, Start};
use crate::kernel::description::reflect::Reflect;
use crate::kernel::model::{Declared, Moment, PathHash};
use crate::kernel::population::List;
use crate::kernel::population::members::Members;
use crate::kernel::scheduler::EventSet;

#[cfg(feature = "alloc")]
type Store<const N: usize> = super::Heap;
#[cfg(not(feature = "alloc"))]
type Store<const N: usize> = super::collection::Inline<N>;

type Queue<const N: usize> = MemberQueue<<Store<N> as Storage>::Events, <Store<N> as Storage>::Set>;

/// What a member's type must be.
pub trait Member: Part + Declared + Reflect {}

impl<C: Part + Declared + Reflect> Member for C {}

/// What the engine keeps for one member.
struct Entry<C: Part> {
    times: C::Times,
    runtime: C::Runtime,
    /// The instant in which it sees the marks swapped, if any.
    swapped_at: Moment,
}

impl<C: Part> Entry<C> {
    fn new((times, runtime): (C::Times, C::Runtime)) -> Self {
        Self {
            times,
            runtime,
            swapped_at: Moment::NEVER,
        }
    }

    #[inline(always)]
    fn is_swapped<W: Mode>(&self, cx: &Cx<'_, W>) -> bool {
        W::PARALLEL && self.swapped_at == cx.now
    }

    /// What stands for its next event in the population: one of the step's marks, or a time.
    #[inline(always)]
    fn next<W: Mode>(&self, cx: &Cx<'_, W>) -> Moment {
        if const { W::PARALLEL } {
            for mark in [cx.parallel.mark, cx.parallel.following()] {
                if C::is_due(&self.times, swap_if(self.is_swapped(cx), mark)) {
                    return mark;
                }
            }
        }
        C::next(&self.times)
    }
}

#[inline(always)]
fn swap_if(swaps: bool, mark: Moment) -> Moment {
    if swaps { mark.flipped() } else { mark }
}

/// Runs `code` with the step's marks swapped, if they are to be.
#[inline(always)]
fn with_marks<W: Mode>(swaps: bool, cx: &mut Cx<'_, W>, code: impl FnOnce(&mut Cx<'_, W>)) {
    cx.parallel.mark = swap_if(swaps, cx.parallel.mark);
    code(cx);
    cx.parallel.mark = swap_if(swaps, cx.parallel.mark);
}

/// What the engine keeps for the members of a population.
pub struct MemberRuntime<C: Part, const N: usize> {
    /// One for each slot that has been used, empty where that is.
    entries: List<Option<Entry<C>>, N>,
    queue: Queue<N>,
    /// The population's path, from which the streams of new members are derived.
    path: PathHash,
    /// The slot of a member that has made this Classic step, if the queue is yet to hear of it. It
    /// often leaves at the step's end, and is then rescheduled once.
    fired: Option<usize>,
}

impl<C: Member, const N: usize> MemberRuntime<C, N> {
    /// A queue for `room` slots, in which each member has the event that `next` gives.
    fn queue(
        entries: &[Option<Entry<C>>],
        (room, parallel): (usize, bool),
        next: impl Fn(&Entry<C>) -> Moment,
    ) -> Queue<N> {
        let next = |slot: usize| match entries.get(slot) {
            Some(Some(entry)) => next(entry),
            _ => Moment::NEVER,
        };
        MemberQueue::new(room, parallel || C::CHANGES, next)
    }

    /// Tells the queue that the next event in `slot` has gone from `before` to `after`, at the end of
    /// a step.
    #[inline(always)]
    fn refile<W: Mode>(&mut self, slot: usize, (before, after): (Moment, Moment), cx: &Cx<'_, W>) {
        if const { W::PARALLEL } {
            self.queue.settled::<Members<C, N>, W>(slot, &after, cx);
        } else if self.fired == Some(slot) {
            self.fired = None;
            if after != cx.now {
                (self.queue.events).reschedule_selected(slot, after.0, cx.now.0);
            }
        } else if after != before {
            self.queue.events.reschedule(slot, after.0, cx.now.0);
        }
    }
}

impl<C: Member, const N: usize> Part for Members<C, N> {
    type Times = Moment;
    type Runtime = MemberRuntime<C, N>;
    #[cfg(feature = "alloc")]
    type InCollection = super::Elements<Self, super::Heap>;
    const WEIGHT: usize = 1;
    const CODE: usize = 8 + super::inlined_code(&[C::CODE]);
    const CHANGES: bool = true;

    fn start(&mut self, start: &mut Start<'_>, place: impl Place) -> (Moment, Self::Runtime) {
        if let Some(kind) = self.excess() {
            start.shared.raise(&place.path(), start.now, kind);
        }
        let path: PathHash = start.path();
        let start_one = |(&number, model): (&usize, &mut Option<C>)| {
            let (start, place) = (start.element(path, number), place.element(number));
            Some(Entry::new(model.as_mut()?.start(start, place)))
        };
        let slots = self.numbers.of_slots.iter().zip(&mut self.models);
        let entries: List<Option<Entry<C>>, N> = slots.map(start_one).collect();
        let next = |entry: &Entry<C>| C::next(&entry.times);
        let queue: Queue<N> =
            MemberRuntime::<C, N>::queue(&entries, (self.room, start.parallel), next);
        let next: Moment = queue.earliest();
        let runtime: MemberRuntime<C, N> = MemberRuntime {
            entries,
            queue,
            path,
            fired: None,
        };
        (next, runtime)
    }

    #[inline(always)]
    fn next(times: &Moment) -> Moment {
        *times
    }

    #[inline(always)]
    fn is_due(times: &Moment, mark: Moment) -> bool {
        *times == mark
    }

    fn visit_leaves(
        &self,
        _: &Moment,
        runtime: &Self::Runtime,
        visitor: &mut LeafVisitor<'_>,
        place: impl Place,
    ) {
        let due: Option<Moment> = visitor.due;
        for (slot, model) in self.models.iter().enumerate() {
            let (Some(model), Some(entry)) = (model, &runtime.entries[slot]) else {
                continue;
            };
            visitor.due = due.map(|mark| swap_if(entry.swapped_at == mark.unmarked(), mark));
            if visitor.due.is_none_or(|mark| C::is_due(&entry.times, mark)) {
                let place = place.element(self.numbers.of_slots[slot]);
                model.visit_leaves(&entry.times, &entry.runtime, visitor, place);
                if visitor.selected {
                    break;
                }
            }
        }
        visitor.due = due;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle<P: Place, W: Mode>(slot: Slot<'_, Self, P>, cx: &mut Cx<'_, W>) {
        if const { W::PARALLEL || C::CHANGES } {
            let (members, runtime) = (slot.model, slot.runtime);
            while let Some(at) = runtime.queue.next_unsettled() {
                let (Some(model), Some(entry)) =
                    (&mut members.models[at], &mut runtime.entries[at])
                else {
                    continue;
                };
                let (before, place) = (entry.next(cx), slot.place);
                let place = place.element(members.numbers.of_slots[at]);
                with_marks(entry.is_swapped(cx), cx, |cx| {
                    C::settle(
                        Slot::new(model, &mut entry.times, &mut entry.runtime, place),
                        cx,
                    );
                });
                let after: Moment = entry.next(cx);
                runtime.refile(at, (before, after), cx);
            }
            *slot.times = runtime.queue.next(cx);
        }
    }
}
