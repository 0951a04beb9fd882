//! Asks many elements for their `ta`, and schedules them.
//!
//! Nobody can predict which elements are passive, so the loop that asks takes no branch on that: it
//! makes every element passive, and lists those that are not. A second loop, which is compiled once
//! for each time type, schedules the listed ones.

use super::bulk::Set;
use super::bulk_loops::{Work, blame};
use super::touched::Touched;
use crate::kernel::model::short_delays::barely_moves;
use crate::kernel::model::transition::{self, LeafTimes};
use crate::kernel::model::{Atomic, Moment, Shared, Time};
use crate::kernel::scheduler::{AdaptiveScheduler, EventSet, members_of};
use alloc::{boxed::Box, vec};

/// The most elements that are listed before they are scheduled.
const LISTED: usize = 256;

/// An element with its `ta`, as [`Time::to_key`] gives it. As an integer it is chosen without a branch.
type Advance = (usize, u64);

/// The elements that have made a transition whose `ta` is yet to be asked. Their times are out of date.
#[derive(Default)]
pub(super) struct Unscheduled {
    pub(super) set: Touched,
    /// Empty until there is room. The entry after the last is written too.
    list: Box<[Advance]>,
}

/// Where the elements' next events are kept.
pub(super) struct Calendar<'a> {
    pub(super) times: &'a mut [LeafTimes],
    pub(super) events: &'a mut AdaptiveScheduler,
    /// The elements that are due again at once.
    pub(super) due: &'a mut Set,
}

impl Unscheduled {
    /// Prepares it for `len` elements, unless that has been done.
    pub(super) fn make_room(&mut self, len: usize) {
        if self.list.is_empty() {
            (self.set, self.list) = (Touched::new(len), vec![(0, 0); LISTED.min(len + 1)].into());
        }
    }

    /// Gives all its elements their times, and leaves it empty.
    #[inline(always)]
    pub(super) fn schedule<A: Atomic>(
        &mut self,
        models: &[A],
        calendar: &mut Calendar<'_>,
        work: &mut Work<'_, A>,
    ) {
        if self.set.is_empty() {
            return;
        }
        let list: &mut [Advance] = &mut self.list;
        let has_due: bool = !calendar.due.is_empty();
        // Where no element has a later event, as in a cellular automaton, there is none to cancel.
        let cancels: bool = calendar.events.buckets().is_some_and(|all| !all.is_empty());
        // A tree that has any event must hear of the passive elements too, one word after another.
        let tells_tree: bool =
            calendar.events.buckets().is_none() && calendar.events.earliest() < Moment::NEVER.0;
        let passive = LeafTimes {
            next: Moment::NEVER,
            last: work.now,
        };
        while !self.set.is_empty() {
            let (mut count, mut last): (usize, (usize, u64)) = (0, (0, 0));
            let times: &mut [LeafTimes] = &mut calendar.times[..models.len()];
            let keys: &mut [u64] = match calendar.events.buckets() {
                Some(buckets) if cancels => buckets.keys_mut(),
                _ => &mut [],
            };
            while let Some((word, bits)) = self.set.pop_word() {
                for index in members_of(word, bits) {
                    let ta: u64 = models[index].ta().to_key();
                    times[index] = passive;
                    if let Some(key) = keys.get_mut(index) {
                        *key = Moment::NEVER.0;
                    }
                    list[count] = (index, ta);
                    count += usize::from(ta != A::Time::NEVER.to_key());
                }
                if has_due {
                    calendar.due.remove_word(word, bits);
                }
                if tells_tree || count > LISTED - 65 {
                    last = (word, bits);
                    break;
                }
            }
            let listed: &[Advance] = &list[..count];
            if let Some((index, ta)) = file::<A::Time>(listed, calendar, work.now, work.shared) {
                transition::after(&models[index], A::Time::from_key(ta), work.now, work.shared);
                blame(&mut work.faulted, index);
            }
            if tells_tree {
                put_passive(last, calendar);
            }
        }
    }
}

/// Tells the scheduler of those elements of a word that are passive.
#[inline(never)]
fn put_passive((word, bits): (usize, u64), calendar: &mut Calendar<'_>) {
    for index in members_of(word, bits) {
        if calendar.times[index].next == Moment::NEVER {
            calendar.events.put(index, Moment::NEVER.0);
        }
    }
}

/// The next event after `ta`, if it comes and rounding has plainly left it alone.
#[inline(always)]
fn ordinary<T: Time>(ta: u64, now: Moment) -> Option<Moment> {
    (T::from_key(ta).strictly_after(now))
        .filter(|&next| next < Moment::NEVER && !barely_moves::<T>(now, next))
}

/// Schedules the `listed` elements, which are passive so far. Gives the lowest whose `ta` is invalid.
#[inline(never)]
fn file<T: Time>(
    listed: &[Advance],
    calendar: &mut Calendar<'_>,
    now: Moment,
    shared: &mut Shared,
) -> Option<Advance> {
    let (times, first): (&mut [LeafTimes], u64) = (calendar.times, listed.first()?.1);
    let mut rest: &[Advance] = listed;
    if let Some(buckets) = calendar.events.buckets() {
        if let Some(next) = ordinary::<T>(first, now) {
            // Neighbours with one time share an entry.
            while let [(index, ta), ..] = *rest
                && ta == first
            {
                let (keys, word, mut bits): (&mut [u64], usize, u64) =
                    (buckets.keys_mut(), index / 64, 0);
                while let [(index, ta), ref later @ ..] = *rest
                    && ta == first
                    && index / 64 == word
                {
                    (times[index].next, keys[index]) = (next, next.0);
                    (bits, rest) = (bits | 1 << (index % 64), later);
                }
                buckets.add(next.0, word, bits);
            }
        }
        while let [(index, ta), later @ ..] = rest
            && let Some(next) = ordinary::<T>(*ta, now)
        {
            times[*index].next = next;
            buckets.add_passive(next.0, *index);
            rest = later;
        }
    }
    let mut invalid: Option<Advance> = None;
    for &(index, raw) in rest {
        let ta: T = T::from_key(raw);
        let Some(next) = ta.after(now) else {
            invalid = Some(invalid.map_or((index, raw), |other| other.min((index, raw))));
            continue;
        };
        if barely_moves::<T>(now, next) && ta > T::ZERO {
            shared.note_rounding(now, ta.as_f64());
        }
        times[index].next = next;
        match calendar.events.buckets() {
            _ if next == now => calendar.due.insert(index),
            Some(buckets) if next < Moment::NEVER => buckets.add_passive(next.0, index),
            Some(_) => {}
            None => calendar.events.put(index, next.0),
        }
    }
    invalid
}
