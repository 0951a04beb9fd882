//! The members of a population as a part.
//!
//! They are scheduled by their slots, as the elements of a collection are by their indices, and an
//! empty slot is passive. `changes.rs` tells how they join and leave.
//!
//! A part that has just been started expects a Parallel step whose mark is the time itself, as the
//! first of an instant is. A member that joins before a step with the other mark therefore sees the
//! two marks swapped, for the rest of that instant.

#[cfg(feature = "alloc")]
pub(super) mod atomic;
mod changes;
mod firing;
mod receivers;

pub use changes::restructure;
#[cfg(feature = "alloc")]
pub use changes::{Extent, relink};
pub use firing::{MemberLens, Slots, fire_imminent_members};

use super::collection::{Storage, fetch};
use super::member_queue::MemberQueue;
use super::{Part, Slot};
use crate::engine::protocol::{Cx, LeafVisitor, Mode, OfMember, Place, Start};
use crate::kernel::description::reflect::Reflect;
use crate::kernel::model::{Declared, Moment, PathHash, Shared};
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

/// What the engine keeps for a member besides its times. A simple member's steps never read it.
struct Entry<C: Part> {
    runtime: C::Runtime,
    /// The instant in which it sees the marks swapped, if any.
    swapped_at: Moment,
}

impl<C: Part> Entry<C> {
    #[inline(always)]
    fn new(runtime: C::Runtime) -> Self {
        let swapped_at: Moment = Moment::NEVER;
        Self {
            runtime,
            swapped_at,
        }
    }

    #[inline(always)]
    fn is_swapped<W: Mode>(&self, cx: &Cx<'_, W>) -> bool {
        W::PARALLEL && self.swapped_at == cx.now
    }

    /// What stands in the population for the next event in its `times`: one of the step's marks, or a time.
    #[inline(always)]
    fn next<W: Mode>(&self, times: &C::Times, cx: &Cx<'_, W>) -> Moment {
        if const { W::PARALLEL } {
            for mark in [cx.parallel.mark, cx.parallel.following()] {
                if C::is_due(times, swap_if(self.is_swapped(cx), mark)) {
                    return mark;
                }
            }
        }
        C::next(times)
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
    /// At least one of each for every slot that has been used. Those of a member that has left stay, unread,
    /// until the members close ranks.
    times: List<C::Times, N>,
    entries: List<Entry<C>, N>,
    queue: Queue<N>,
    /// The population's path, and the run's seed and replication: all that keys a new member's streams.
    path: PathHash,
    seeds: (u64, u64),
    /// Whether members have been seen to draw, so that a new one had better get its streams at once.
    draws: bool,
    /// While the run's count of late streams is this, no entry has a stream, and so all are alike. They
    /// then need not be written or moved, and take no room in the cache.
    alike_while: Option<u64>,
    /// The slot of a member that has made this Classic step, or `NO_SLOT`. The queue is yet to hear of
    /// it: it often leaves at the step's end, and is then rescheduled once.
    fired: usize,
}

const NO_SLOT: usize = usize::MAX;

impl<C: Member, const N: usize> MemberRuntime<C, N> {
    #[inline(always)]
    fn entries_are_alike(&self, shared: &Shared) -> bool {
        self.alike_while == Some(shared.late_streams)
    }

    /// Gives the new member in `slot` its `entry`.
    #[inline(always)]
    fn put(&mut self, slot: usize, entry: Entry<C>, shared: &Shared) {
        if C::has_streams(&entry.runtime) {
            self.alike_while = None;
        }
        if slot == self.entries.len() {
            self.entries.push(entry);
        } else if !self.entries_are_alike(shared) {
            self.entries[slot] = entry;
        }
    }

    /// [`Entry::next`] of the member in `slot`.
    #[inline(always)]
    fn next<W: Mode>(&self, slot: usize, cx: &Cx<'_, W>) -> Moment {
        match const { W::PARALLEL } {
            true => self.entries[slot].next(&self.times[slot], cx),
            false => C::next(&self.times[slot]),
        }
    }

    /// [`Part::visit_leaves`] for the `model` in `slot`, with the stream that it would get if it has not
    /// drawn.
    fn visit_member(
        &self,
        (slot, model): (usize, &C),
        visitor: &mut LeafVisitor<'_>,
        place: impl Place,
    ) {
        let visitor: &mut LeafVisitor<'_> = &mut LeafVisitor {
            due: visitor.due,
            selected: visitor.selected,
            visit: &mut |path, times, stream| match C::has_streams(&self.entries[slot].runtime) {
                true => (visitor.visit)(path, times, stream),
                false => {
                    let own: PathHash = self.path.element(place.key().1);
                    (visitor.visit)(path, times, &own.stream(self.seeds.0, self.seeds.1));
                }
            },
        };
        model.visit_leaves(
            &self.times[slot],
            &self.entries[slot].runtime,
            visitor,
            place,
        );
    }
}

impl<C: Member, const N: usize, P: Place> Slot<'_, Members<C, N>, P> {
    #[inline(always)]
    fn place_of(&self, slot: usize) -> OfMember<P> {
        (self.place).member(self.runtime.path, self.model.numbers.of_slots[slot])
    }

    /// Tells the queue that the next event in `slot` has gone from `before` to `after`, at the end of a
    /// step.
    #[inline(always)]
    fn refile<W: Mode>(&mut self, slot: usize, (before, after): (Moment, Moment), cx: &Cx<'_, W>) {
        let runtime: &mut MemberRuntime<C, N> = self.runtime;
        if const { W::PARALLEL } {
            runtime.queue.settled::<Members<C, N>, W>(slot, &after, cx);
        } else if runtime.fired == slot {
            runtime.fired = NO_SLOT;
            self.refile_fired(slot, after, cx.now);
        } else if after != before {
            runtime.queue.events.reschedule(slot, after.0, cx.now.0);
        }
    }

    /// Gives the member that has made the Classic step at `now` its `next` event.
    #[inline(always)]
    fn refile_fired(&mut self, slot: usize, next: Moment, now: Moment) {
        let events = &mut self.runtime.queue.events;
        if next != now {
            events.reschedule_selected(slot, next.0, now.0);
            if let Some(soon) = events.upcoming(slot) {
                fetch(self.model.numbers.of_slots.as_ptr(), soon);
                fetch(self.model.models.as_ptr(), soon);
                fetch(self.runtime.times.as_ptr(), soon);
            }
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
        if let Some(kind) = self.close_ranks(|_, _| {}).err().or(self.excess()) {
            start.shared.raise(&place.path(), start.now, kind);
        }
        let path: PathHash = start.path();
        let start_one = |(&number, model): (&usize, &mut C)| {
            let (times, runtime) =
                model.start(start.element(path, number), place.member(path, number));
            (times, Entry::new(runtime))
        };
        let slots = self
            .numbers
            .of_slots
            .iter()
            .zip(self.models.iter_mut().flatten());
        let (times, entries): (List<C::Times, N>, List<Entry<C>, N>) = slots.map(start_one).unzip();
        let next = |slot: usize| times.get(slot).map_or(Moment::NEVER, C::next);
        let queue: Queue<N> = MemberQueue::new(self.room, start.parallel || C::CHANGES, next);
        let next: Moment = queue.earliest();
        let runtime: MemberRuntime<C, N> = MemberRuntime {
            times,
            entries,
            queue,
            path,
            seeds: (start.shared.seed, start.shared.replication),
            draws: false,
            alike_while: None,
            fired: NO_SLOT,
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
        for (slot, (model, entry)) in self.models.iter().zip(&runtime.entries).enumerate() {
            visitor.due = due.map(|mark| swap_if(entry.swapped_at == mark.unmarked(), mark));
            if let Some(model) = model
                && (visitor.due).is_none_or(|mark| C::is_due(&runtime.times[slot], mark))
            {
                let place = place.member(runtime.path, self.numbers.of_slots[slot]);
                runtime.visit_member((slot, model), visitor, place);
                if visitor.selected {
                    break;
                }
            }
        }
        visitor.due = due;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle<P: Place, W: Mode>(mut all: Slot<'_, Self, P>, cx: &mut Cx<'_, W>) {
        if const { W::PARALLEL || C::CHANGES } && all.runtime.queue.has_unsettled() {
            while let Some(slot) = all.runtime.queue.next_unsettled() {
                let before: Moment = all.runtime.next(slot, cx);
                let swaps: bool = all.runtime.entries[slot].is_swapped(cx);
                with_marks(swaps, cx, |cx| {
                    C::settle(Slots::member(all.reborrow(), slot), cx)
                });
                all.refile(slot, (before, all.runtime.next(slot, cx)), cx);
            }
            *all.times = all.runtime.queue.next(cx);
        }
    }
}
