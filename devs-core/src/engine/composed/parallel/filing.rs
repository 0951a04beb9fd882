//! Tells a collection's scheduler the new times of many elements, a word of 64 after another.

use super::bulk::Set;
use crate::kernel::model::Moment;
use crate::kernel::model::transition::LeafTimes;
use crate::kernel::scheduler::{AdaptiveScheduler, EventSet, members_of};
use alloc::boxed::Box;
use core::hint::select_unpredictable;

/// Room for the elements that wait to be added to their buckets one by one. Gathering those of
/// several words makes one long loop of many short ones, whose ends nobody could predict.
pub(super) type Scattered = Option<Box<[u32; GATHERED]>>;

const GATHERED: usize = 256;

/// With `PLAIN`, the scheduler is a tree, and every message of the step has waited.
pub(super) struct Filing<'a, const PLAIN: bool> {
    now: Moment,
    events: &'a mut AdaptiveScheduler,
    /// The elements that are due again at once.
    due: &'a mut Set,
    scattered: &'a mut Scattered,
    count: usize,
}

/// Notes the new times of one word of elements.
pub(super) struct Notes<'a> {
    now: Moment,
    /// The buckets' keys and the list of scattered elements; both empty in a tree.
    keys: &'a mut [u64],
    scattered: &'a mut [u32],
    changes: Changes,
}

#[derive(Clone, Copy)]
pub(super) struct Changes {
    /// The elements that are due again at once.
    due: u64,
    /// Those that have a later event, which the scheduler does not know to be theirs.
    timed: u64,
    /// The bits that are set in any of the later events, and those set in all. They are the same
    /// where all have one time.
    any_and_all: (u64, u64),
    /// The length of the list of scattered elements, with those of `timed`.
    count: usize,
}

impl<'a, const PLAIN: bool> Filing<'a, PLAIN> {
    #[inline(always)]
    pub(super) fn begin(
        now: Moment,
        events: &'a mut AdaptiveScheduler,
        due: &'a mut Set,
        scattered: &'a mut Scattered,
    ) -> Self {
        if !PLAIN {
            events.begin_filing(now.0);
        }
        Self {
            now,
            events,
            due,
            scattered,
            count: 0,
        }
    }

    /// The scheduler, and the elements that are due again at once.
    #[inline(always)]
    pub(super) fn parts(&mut self) -> (&mut AdaptiveScheduler, &mut Set) {
        (self.events, self.due)
    }

    #[inline(always)]
    pub(super) fn begin_word(&mut self) -> Notes<'_> {
        let (keys, scattered): (&mut [u64], &mut [u32]) =
            match self.events.buckets().filter(|_| !PLAIN) {
                Some(buckets) => (
                    buckets.keys_mut(),
                    &mut **self
                        .scattered
                        .get_or_insert_with(|| Box::new([0; GATHERED])),
                ),
                None => (&mut [], &mut []),
            };
        let changes = Changes {
            due: 0,
            timed: 0,
            any_and_all: (0, u64::MAX),
            count: self.count,
        };
        Notes {
            now: self.now,
            keys,
            scattered,
            changes,
        }
    }

    /// Files the elements that `bits` of `word` stand for, whose `changes` have been noted.
    #[inline(always)]
    pub(super) fn file_word(
        &mut self,
        (word, bits): (usize, u64),
        changes: Changes,
        times: &[LeafTimes],
    ) {
        let later = bits & !changes.due;
        // A step in which every message waits has left none due before.
        if !PLAIN && !self.due.is_empty() {
            self.due.remove_word(word, later);
        }
        if changes.due != 0 {
            self.due.insert_word(word, changes.due);
        }
        // A tree that had no events when the step began need not hear who stays without one.
        let is_idle = self.events.earliest() >= Moment::NEVER.0;
        let Some(buckets) = self.events.buckets().filter(|_| !PLAIN) else {
            let moved = if is_idle { changes.timed } else { later };
            if moved != 0 {
                put_word(self.events, word, moved, times);
            }
            return;
        };
        let (any, all) = changes.any_and_all;
        if changes.timed == 0 {
            return;
        } else if any == all {
            return buckets.add(all, word, changes.timed);
        }
        self.count = changes.count;
        if self.count > GATHERED - 65 {
            add_scattered(
                self.events,
                self.scattered,
                core::mem::take(&mut self.count),
            );
        }
    }

    /// Files the elements that `bits` of `word` stand for if they all go into one bucket, and says
    /// whether they did.
    #[inline(always)]
    pub(super) fn file_alike(&mut self, (word, bits): (usize, u64), times: &[LeafTimes]) -> bool {
        let next: Moment = times[word * 64 + bits.trailing_zeros() as usize].next;
        let Some(buckets) = self.events.buckets() else {
            return false;
        };
        let is_timed: bool = self.now < next && next < Moment::NEVER;
        if !is_timed || members_of(word, bits).any(|index| times[index].next != next) {
            return false;
        }
        let keys: &mut [u64] = buckets.keys_mut();
        members_of(word, bits).for_each(|index| keys[index] = next.0);
        buckets.add(next.0, word, bits);
        if !self.due.is_empty() {
            self.due.remove_word(word, bits);
        }
        true
    }

    /// Gives the earliest next event.
    #[inline(always)]
    pub(super) fn end(&mut self) -> Moment {
        if !PLAIN && self.count > 0 {
            add_scattered(self.events, self.scattered, self.count);
        }
        let later = Moment(self.events.end_filing());
        if self.due.is_empty() { later } else { self.now }
    }
}

impl Notes<'_> {
    /// Its two branches merge with those on `ta` before it. On the times it takes none, since
    /// nobody could predict them.
    #[inline(always)]
    pub(super) fn note(&mut self, (index, bit): (usize, u64), next: Moment) {
        let changes = &mut self.changes;
        let before = (self.keys.get_mut(index))
            .map_or(Moment::NEVER.0, |key| core::mem::replace(key, next.0));
        if next == Moment::NEVER {
            return;
        }
        if next == self.now {
            changes.due |= bit;
            return;
        }
        changes.timed |= select_unpredictable(next.0 != before, bit, 0);
        changes.any_and_all.0 |= next.0;
        changes.any_and_all.1 &= next.0;
        if let Some(place) = self.scattered.get_mut(changes.count) {
            // A scheduler has fewer than 2^32 members.
            *place = index as u32;
            changes.count += usize::from(next.0 != before);
        }
    }

    #[inline(always)]
    pub(super) fn end(self) -> Changes {
        self.changes
    }
}

#[inline(never)]
fn add_scattered(events: &mut AdaptiveScheduler, scattered: &Scattered, count: usize) {
    if let (Some(buckets), Some(scattered)) = (events.buckets(), scattered) {
        buckets.add_each(&scattered[..count]);
    }
}

#[inline(never)]
fn put_word(events: &mut AdaptiveScheduler, word: usize, bits: u64, times: &[LeafTimes]) {
    for index in members_of(word, bits) {
        events.put(index, times[index].next.0);
    }
}
