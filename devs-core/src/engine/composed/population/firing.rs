//! Fires the members of a population that are due, under either formalism.

use super::receivers::MemberReceivers;
use super::{Member, with_marks};
use crate::engine::composed::split_slice::SplitSlice;
use crate::engine::composed::{Component, Lens, Slot};
use crate::engine::protocol::{Cx, Mode, OfMember, Place};
use crate::kernel::model::{Moment, Out};
use crate::kernel::population::members::Members;
use crate::kernel::scheduler::EventSet;

const OCCUPIED: &str = "only a slot with a member is due";

impl<C: Component, const N: usize, P: Place> Slot<'_, Members<C, N>, P> {
    /// A Classic step of the first member that is due. `out` gets its number and the other members.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fire_member<W: Mode>(
        mut self,
        cx: &mut Cx<'_, W>,
        mut out: impl FnMut(usize, &mut MemberReceivers<'_, C, N, P>, &mut Cx<'_, W>, Out<C>),
    ) {
        let (members, runtime) = (&mut *self.model, &mut *self.runtime);
        let (now, slot): (Moment, usize) = (cx.now, runtime.queue.events.select());
        let number: usize = members.numbers.of_slots[slot];
        members.numbers.recent = slot;
        let (model, models) = SplitSlice::split(&mut members.models, slot);
        let (entry, entries) = SplitSlice::split(&mut runtime.entries, slot);
        let (own_times, times) = SplitSlice::split(&mut runtime.times, slot);
        let model: &mut C = model.as_mut().expect(OCCUPIED);
        let mut others: MemberReceivers<'_, C, N, P> = MemberReceivers {
            numbers: &members.numbers,
            models,
            times,
            entries,
            path: runtime.path,
            dropped: &mut members.dropped,
            queue: &mut runtime.queue,
            next: self.times,
            place: self.place,
        };
        let place: OfMember<P> = self.place.member(runtime.path, number);
        C::fire(
            Slot::new(model, own_times, &mut entry.runtime, place),
            cx,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |cx, output| out(number, &mut others, cx, output),
        );
        let next: Moment = C::next(own_times);
        if cx.parallel.unsettled {
            runtime.fired = slot;
            runtime.queue.note_changes::<C, W>(slot, cx);
        } else {
            self.refile_fired(slot, next, now);
            *self.times = self.runtime.queue.earliest();
        }
    }
}

/// The lens of the member in a slot of the population that `L` finds.
#[derive(Clone, Copy)]
pub struct MemberLens<L>(L, usize);

impl<L: Lens<Target: Slots>> Lens for MemberLens<L> {
    type Root = L::Root;
    type Target = <L::Target as Slots>::Member;
    type Place = OfMember<L::Place>;

    #[inline(always)]
    fn slot(self, root: &mut L::Root) -> Slot<'_, Self::Target, Self::Place> {
        Slots::member(self.0.slot(root), self.1)
    }
}

/// [`Members`] of any type and size.
pub trait Slots: crate::engine::composed::Part {
    /// The members' type.
    type Member: Member;

    /// Borrows the member in `slot`.
    fn member<P: Place>(all: Slot<'_, Self, P>, slot: usize)
    -> Slot<'_, Self::Member, OfMember<P>>;
}

impl<C: Member, const N: usize> Slots for Members<C, N> {
    type Member = C;

    #[inline(always)]
    fn member<P: Place>(all: Slot<'_, Self, P>, slot: usize) -> Slot<'_, C, OfMember<P>> {
        let place: OfMember<P> = all.place_of(slot);
        let model: &mut C = all.model.models[slot].as_mut().expect(OCCUPIED);
        let (times, entries) = (&mut all.runtime.times, &mut all.runtime.entries);
        Slot::new(model, &mut times[slot], &mut entries[slot].runtime, place)
    }
}

/// [`Component::fire_imminent`] for members that are due, in ascending order. `out` gets the sender's
/// number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fire_imminent_members<L, C: Component, const N: usize, W: Mode>(
    root: &mut L::Root,
    lens: L,
    cx: &mut Cx<'_, W>,
    receives_later: bool,
    mut out: impl FnMut(usize, &mut L::Root, &mut Cx<'_, W>, Out<C>),
) where
    L: Lens<Target = Members<C, N>>,
{
    let mut slot: usize = lens.slot(root).runtime.queue.first_imminent(cx);
    loop {
        let all: Slot<'_, Members<C, N>, L::Place> = lens.slot(root);
        let number: usize = all.model.numbers.of_slots[slot];
        all.model.numbers.recent = slot;
        let later: bool = receives_later || all.runtime.queue.has_senders(cx);
        let swaps: bool = all.runtime.entries[slot].is_swapped(cx);
        with_marks(
            swaps,
            cx,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |cx| {
                C::fire_imminent(
                    root,
                    MemberLens(lens, slot),
                    cx,
                    later,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |root, cx, output| {
                        with_marks(
                            swaps,
                            cx,
                            #[cfg_attr(not(debug_assertions), inline(always))]
                            |cx| out(number, root, cx, output),
                        );
                    },
                );
            },
        );
        let all: Slot<'_, Members<C, N>, L::Place> = lens.slot(root);
        let next: Moment = all.runtime.next(slot, cx);
        let queue = &mut all.runtime.queue;
        queue.took_part::<Members<C, N>, W, true>(slot, &next, cx);
        let Some(following) = queue.next_imminent(cx) else {
            *all.times = queue.next(cx);
            return;
        };
        slot = following;
    }
}
