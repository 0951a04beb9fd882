//! Any number of timers, in two search trees.

use crate::kernel::model::Moment;
use alloc::collections::BTreeMap;

/// A timer's time, and how many timers were set before it.
type Rank = (Moment, u64);

/// Invariant: each map is the inverse of the other.
#[derive(Clone)]
pub(super) struct Store<K> {
    keys: BTreeMap<Rank, K>,
    ranks: BTreeMap<K, Rank>,
    inserted: u64,
}

impl<K> Store<K> {
    pub(super) const fn new() -> Self {
        Self {
            keys: BTreeMap::new(),
            ranks: BTreeMap::new(),
            inserted: 0,
        }
    }

    pub(super) fn first(&self) -> Option<(&K, Moment)> {
        self.keys.first_key_value().map(|(rank, key)| (key, rank.0))
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = (&K, Moment)> {
        self.keys.iter().map(|(rank, key)| (key, rank.0))
    }
}

impl<K: Ord + Clone> Store<K> {
    pub(super) fn get(&self, key: &K) -> Option<Moment> {
        self.ranks.get(key).map(|rank| rank.0)
    }

    /// Puts `key` behind all others for the same time. Only the store without an allocator can fail.
    pub(super) fn insert(&mut self, key: K, at: Moment) -> Result<(), &'static str> {
        let rank: Rank = (at, self.inserted);
        self.inserted += 1;
        if let Some(former) = self.ranks.insert(key.clone(), rank) {
            self.keys.remove(&former);
        }
        self.keys.insert(rank, key);
        Ok(())
    }

    pub(super) fn remove(&mut self, key: &K) -> Option<Moment> {
        let rank: Rank = self.ranks.remove(key)?;
        self.keys.remove(&rank);
        Some(rank.0)
    }

    pub(super) fn pop_first(&mut self) -> Option<K> {
        let (_, key): (Rank, K) = self.keys.pop_first()?;
        self.ranks.remove(&key);
        Some(key)
    }
}
