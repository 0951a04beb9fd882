//! List scheduling: a coordinator searches all its active children for the earliest.

use crate::kernel::model::Moment;
use crate::kernel::scheduler::Scheduler;
use alloc::vec::Vec;

/// A scheduler that may put off its search for the smallest key until all (done) messages are in.
pub(super) trait DeferredScheduler: Scheduler + Send {
    /// Brings [`Scheduler::first`] up to date after any number of changes.
    fn search(&mut self) {}
}

impl DeferredScheduler for crate::kernel::scheduler::TreeScheduler {}

/// The slots that are not passive, in no order.
pub(super) struct List {
    keys: Vec<u64>,
    slots: Vec<usize>,
    /// Each slot's place in those two.
    places: Vec<Option<usize>>,
    first: (u64, usize),
}

impl List {
    fn tied(&self) -> impl Iterator<Item = usize> {
        let entries = self.keys.iter().zip(&self.slots);
        entries.filter_map(|(&key, &slot)| (key == self.first.0).then_some(slot))
    }
}

impl DeferredScheduler for List {
    #[inline]
    fn search(&mut self) {
        self.first = (Moment::NEVER.0, 0);
        for (&key, &slot) in self.keys.iter().zip(&self.slots) {
            if key <= self.first.0 {
                self.first = self.first.min((key, slot));
            }
        }
    }
}

impl Scheduler for List {
    fn new(len: usize, mut key_of: impl FnMut(usize) -> u64) -> Self {
        let mut list = Self {
            keys: Vec::new(),
            slots: Vec::new(),
            places: alloc::vec![None; len],
            first: (Moment::NEVER.0, 0),
        };
        (0..len).for_each(|slot| list.set(slot, key_of(slot)));
        list.search();
        list
    }

    #[inline]
    fn first(&self) -> (u64, usize) {
        self.first
    }

    #[inline]
    fn key(&self, slot: usize) -> u64 {
        self.places[slot].map_or(Moment::NEVER.0, |place| self.keys[place])
    }

    #[inline]
    fn set(&mut self, slot: usize, key: u64) {
        match (self.places[slot], key < Moment::NEVER.0) {
            (Some(place), true) => self.keys[place] = key,
            (None, true) => {
                self.places[slot] = Some(self.keys.len());
                self.keys.push(key);
                self.slots.push(slot);
            }
            (Some(place), false) => {
                self.keys.swap_remove(place);
                self.slots.swap_remove(place);
                if let Some(&moved) = self.slots.get(place) {
                    self.places[moved] = Some(place);
                }
                self.places[slot] = None;
            }
            (None, false) => {}
        }
    }

    fn replace_first(&mut self, slot: usize, key: u64) {
        self.set(slot, key);
    }

    fn for_each_first(&self, visit: impl FnMut(usize)) {
        let mut tied: Vec<usize> = self.tied().collect();
        tied.sort_unstable();
        tied.into_iter().for_each(visit);
    }

    fn first_from(&self, start: usize) -> Option<usize> {
        self.tied().filter(|&slot| slot >= start).min()
    }
}
