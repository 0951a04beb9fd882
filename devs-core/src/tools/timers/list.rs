//! A few timers in a sorted array, for programs without an allocator.

use crate::kernel::model::Moment;
use arrayvec::ArrayVec;

/// Invariant: the timers stand in the order in which they fire, and no key stands twice.
#[derive(Clone)]
pub(super) struct Store<K>(ArrayVec<(K, Moment), 8>);

impl<K> Store<K> {
    pub(super) const fn new() -> Self {
        Self(ArrayVec::new_const())
    }

    pub(super) fn first(&self) -> Option<(&K, Moment)> {
        self.iter().next()
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = (&K, Moment)> {
        self.0.iter().map(|(key, at)| (key, *at))
    }
}

impl<K: Ord> Store<K> {
    pub(super) fn get(&self, key: &K) -> Option<Moment> {
        self.iter().find(|timer| timer.0 == key).map(|(_, at)| at)
    }

    /// Puts `key` behind all others for the same time.
    pub(super) fn insert(&mut self, key: K, at: Moment) -> Result<(), &'static str> {
        self.remove(&key);
        let place: usize = self.0.partition_point(|timer| timer.1 <= at);
        (self.0.try_insert(place, (key, at))).or(Err("more than 8 timers need the feature `alloc`"))
    }

    pub(super) fn remove(&mut self, key: &K) -> Option<Moment> {
        let place: usize = self.iter().position(|timer| timer.0 == key)?;
        Some(self.0.remove(place).1)
    }

    pub(super) fn pop_first(&mut self) -> Option<K> {
        self.0.pop_at(0).map(|(key, _)| key)
    }
}
