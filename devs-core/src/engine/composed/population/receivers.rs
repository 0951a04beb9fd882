//! Takes messages to the members of a population, by their numbers.

use super::{Entry, Member, Queue, with_marks};
use crate::engine::composed::split_slice::SplitSlice;
use crate::engine::composed::{Component, Receivers, Slot};
use crate::engine::protocol::{Cx, Mode, Place};
use crate::kernel::coupling::{Copier, End, NoReceiver};
use crate::kernel::description::statistic::Counter;
use crate::kernel::model::{In, Moment, PathHash};
use crate::kernel::population::members::Members;
use crate::kernel::population::numbers::Numbers;
use crate::kernel::scheduler::EventSet;

/// The members of a population, but for one that is firing in a Classic step.
pub struct MemberReceivers<'a, C: Member, const N: usize, P> {
    pub(super) numbers: &'a Numbers<N>,
    pub(super) models: SplitSlice<'a, Option<C>>,
    pub(super) times: SplitSlice<'a, C::Times>,
    pub(super) entries: SplitSlice<'a, Entry<C>>,
    pub(super) path: PathHash,
    pub(super) dropped: &'a mut Counter,
    pub(super) queue: &'a mut Queue<N>,
    pub(super) next: &'a mut Moment,
    pub(super) place: P,
}

impl<'a, C: Member, const N: usize, P: Place> Slot<'a, Members<C, N>, P> {
    /// All members, to take messages from outside the population.
    #[inline(always)]
    pub fn members(self) -> MemberReceivers<'a, C, N, P> {
        MemberReceivers {
            numbers: &self.model.numbers,
            models: SplitSlice::whole(&mut self.model.models),
            times: SplitSlice::whole(&mut self.runtime.times),
            path: self.runtime.path,
            entries: SplitSlice::whole(&mut self.runtime.entries),
            dropped: &mut self.model.dropped,
            queue: &mut self.runtime.queue,
            next: self.times,
            place: self.place,
        }
    }
}

impl<C: Member, const N: usize, P: Place> MemberReceivers<'_, C, N, P> {
    /// Takes each member what `make` gives for its number, on the `port`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn deliver_to_each<E: End<Set = In<C>>, W: Mode>(
        &mut self,
        cx: &mut Cx<'_, W>,
        port: E,
        make: impl Fn(usize) -> Option<E::Value>,
    ) -> Result<(), NoReceiver>
    where
        C: Component,
    {
        let mut first: usize = 0;
        while let Some(slot) = self.first_from(first) {
            if let Some(value) = make(self.numbers.of_slots[slot]) {
                self.deliver_to(slot, cx, port.wrap(value))?;
            }
            first = slot + 1;
        }
        Ok(())
    }

    /// The first slot from `first` on that has a member.
    #[inline(always)]
    fn first_from(&mut self, first: usize) -> Option<usize> {
        let (len, lent): (usize, usize) = (self.models.len(), self.models.lent());
        (first..len).find(|&slot| slot == lent || self.models.get(slot).is_some())
    }

    /// Takes `input` to the member in `slot`, and reschedules that afterwards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deliver_to<W: Mode>(
        &mut self,
        slot: usize,
        cx: &mut Cx<'_, W>,
        input: In<C>,
    ) -> Result<(), NoReceiver>
    where
        C: Component,
    {
        if slot == self.models.lent() {
            return Err(NoReceiver::Sender);
        }
        let Some(model) = self.models.get(slot) else {
            self.dropped.increment();
            return Ok(());
        };
        let (times, entry) = (self.times.get(slot), self.entries.get(slot));
        let before: Moment = entry.next(times, cx);
        let place = self.place.member(self.path, self.numbers.of_slots[slot]);
        with_marks(
            entry.is_swapped(cx),
            cx,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |cx| {
                let member = Slot::new(model, times, &mut entry.runtime, place);
                C::receive(member, cx, input);
            },
        );
        let after: Moment = entry.next(times, cx);
        if const { W::PARALLEL } {
            if cx.parallel.unsettled || after != before {
                (self.queue).took_part::<Members<C, N>, W, false>(slot, &after, cx);
                self.queue.after_input(self.next, cx);
            }
            return Ok(());
        }
        self.queue.note_changes::<C, W>(slot, cx);
        if after != before {
            self.queue.events.reschedule(slot, after.0, cx.now.0);
            *self.next = self.queue.earliest();
        }
        Ok(())
    }
}

impl<C: Member, const N: usize, P: Place> Receivers<C> for MemberReceivers<'_, C, N, P> {
    /// The number of slots in use.
    #[inline(always)]
    fn size(&self) -> usize {
        self.models.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deliver<W: Mode>(
        &mut self,
        number: usize,
        cx: &mut Cx<'_, W>,
        input: In<C>,
    ) -> Result<(), NoReceiver>
    where
        C: Component,
    {
        let Some(slot) = self.numbers.slot(number)? else {
            self.dropped.increment();
            return Ok(());
        };
        self.deliver_to(slot, cx, input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn broadcast<E: End<Set = In<C>>, W: Mode>(
        &mut self,
        cx: &mut Cx<'_, W>,
        copier: &Copier<E>,
        value: E::Value,
    ) -> Result<(), NoReceiver>
    where
        C: Component,
    {
        let (mut held, mut ahead) = (Some(value), self.first_from(0));
        while let Some(slot) = ahead {
            ahead = self.first_from(slot + 1);
            if let Some(value) = copier.share(&mut held, ahead.is_none()) {
                self.deliver_to(slot, cx, E::END.wrap(value))?;
            }
        }
        Ok(())
    }
}
