//! A binary tournament tree: each inner node holds the smaller key of its two children.

use super::Scheduler;
#[cfg(feature = "alloc")]
use super::nodes::climb_as;
use super::nodes::{Inline, Nodes, climb, has_rival};
use core::hint::select_unpredictable;

/// In a tree up to this wide, climbing to the root is cheaper than guessing where to stop.
const SHALLOW: usize = 64;

/// A scheduler in which a change costs one comparison for each level of the tree.
#[derive(Clone, Debug)]
pub struct Tournament<N> {
    nodes: N,
    len: usize,
}

impl<N: Nodes> Tournament<N> {
    /// Gives every slot a new key.
    pub(super) fn refill(&mut self, key_of: impl FnMut(usize) -> u64) {
        self.refill_as(key_of, |slot| slot as u32);
    }

    /// The same for a tree whose winners are not slots but their labels.
    pub(super) fn refill_as(
        &mut self,
        mut key_of: impl FnMut(usize) -> u64,
        label: impl Fn(usize) -> u32,
    ) {
        let (keys, winners) = self.nodes.get_mut();
        let width = winners.len();
        for (slot, key) in keys[width..][..self.len].iter_mut().enumerate() {
            *key = key_of(slot);
        }
        play_level(keys, winners, width / 2, |_, slot| label(slot));
        for level in (0..width.max(2).ilog2() - 1).rev() {
            play_level(keys, winners, 1 << level, |below, child| below[child]);
        }
    }

    /// Whether a second slot holds the smallest key: then one of the first's rivals does.
    #[inline(always)]
    pub(super) fn is_tied(&self) -> bool {
        has_rival(&self.nodes)
    }

    #[inline(never)]
    fn set_among_zeros(&mut self, slot: usize, key: u64) {
        climb::<true, true>(&mut self.nodes, slot, key);
    }

    /// [`Scheduler::set`] while no key is zero. Gives the new first key and slot, if they may differ.
    #[inline(always)]
    pub(super) fn set_above_zero(&mut self, slot: usize, key: u64) -> Option<(u64, u32)> {
        if self.nodes.get().1.len() <= SHALLOW {
            climb::<false, false>(&mut self.nodes, slot, key)
        } else {
            climb::<false, true>(&mut self.nodes, slot, key)
        }
    }

    /// The same for [`Scheduler::replace_first`].
    #[inline(always)]
    pub(super) fn replace_above_zero(&mut self, slot: usize, key: u64) -> Option<(u64, u32)> {
        climb::<false, false>(&mut self.nodes, slot, key)
    }

    /// Changes a slot of a tree of labels, given its label and its sibling's. A slot that `WAS_FIRST`
    /// climbs to the root without looking for a place to stop.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn set_as<const WAS_FIRST: bool>(
        &mut self,
        slot: usize,
        key: u64,
        labels: (u32, u32),
    ) -> (u64, usize) {
        let first: Option<(u64, u32)> = if self.first().0 == 0 {
            core::hint::cold_path();
            climb_as::<true, true>(&mut self.nodes, slot, key, labels)
        } else if WAS_FIRST {
            climb_as::<false, false>(&mut self.nodes, slot, key, labels)
        } else {
            climb_as::<false, true>(&mut self.nodes, slot, key, labels)
        };
        first.map_or_else(|| self.first(), |(key, label)| (key, label as usize))
    }

    /// [`Scheduler::first_from`] for a tree of labels.
    #[inline]
    pub(super) fn first_from_as(
        &self,
        start: usize,
        label: impl Fn(usize) -> u32,
    ) -> Option<usize> {
        if start >= self.len {
            return None;
        }
        let (keys, winners) = self.nodes.get();
        let mut node = winners.len() + start;
        while keys[node] != keys[1] {
            // On to the largest subtree that begins where this one ends.
            node += 1;
            node >>= node.trailing_zeros();
            if node == 1 {
                return None;
            }
        }
        Some(winner_of(winners, node, label) as usize)
    }

    /// The winning label of the subtree that holds `slot` and a 32nd of all slots. If `slot` has just
    /// fired, that one fires about 32 steps later, so its path is fetched into the cache now. A
    /// label over `LABELS` is its slot.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn prefetch_successor<const LABELS: usize>(&self, slot: usize) -> usize {
        let (keys, winners) = self.nodes.get();
        let width = winners.len();
        let height = width.trailing_zeros().saturating_sub(5).max(1);
        let successor = winners[(width + slot) >> height] as usize;
        for level in 0..4 {
            let node = (width + successor / LABELS) >> level;
            super::prefetch(keys.as_ptr().wrapping_add(node));
            super::prefetch(winners.as_ptr().wrapping_add(node / 2));
        }
        successor
    }
}

impl<const N: usize> Tournament<Inline<N>> {
    /// [`Scheduler::set`] for a constant `slot`, and a key that is seldom the smallest.
    ///
    /// The best of the slot's rivals is found apart from `key`, which then meets it in a branch. So
    /// the processor has the first slot while it is still working out `key`, and soon learns that it
    /// guessed the jump to that slot's code wrong. That saves 14 named stations an eighth of their time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set_likely_later(&mut self, slot: usize, key: u64) {
        let (keys, winners) = self.nodes.get_mut();
        let mut node: usize = winners.len() + slot;
        let mut best: (u64, u32) = (key, slot as u32);
        let mut best_rival: (u64, u32) = (keys[node ^ 1], slot as u32 ^ 1);
        let mut rival: (u64, u32) = best_rival;
        keys[node] = key;
        for _ in 1..winners.len().ilog2() {
            best = play(best, rival, node);
            node /= 2;
            (keys[node], winners[node]) = best;
            rival = (keys[node ^ 1], winners[node ^ 1]);
            best_rival = play(best_rival, rival, node);
        }
        (keys[1], winners[1]) = best_rival;
        if key <= best_rival.0 {
            // Keeps this a branch.
            core::hint::black_box(());
            (keys[1], winners[1]) = best_rival.min((key, slot as u32));
        }
    }
}

/// The winner of a match between a key and slot from `node` and those of its sibling.
#[inline(always)]
fn play(own: (u64, u32), rival: (u64, u32), node: usize) -> (u64, u32) {
    let lost: bool = (rival.0 < own.0) | ((rival.0 == own.0) & (node & 1 == 1));
    (
        select_unpredictable(lost, rival.0, own.0),
        select_unpredictable(lost, rival.1, own.1),
    )
}

/// Plays the matches of the `count` nodes of one level. `label` gives the winner of a node of the level
/// below, from that level's winners and the node's place in it.
#[inline(always)]
fn play_level(
    keys: &mut [u64],
    winners: &mut [u32],
    count: usize,
    label: impl Fn(&[u32], usize) -> u32,
) {
    let ((keys, keys_below), (winners, below)) = (
        keys.split_at_mut(2 * count),
        winners.split_at_mut(2 * count),
    );
    let nodes = keys[count..].iter_mut().zip(&mut winners[count..]);
    for (pair, ((key, winner), &[left, right])) in nodes.zip(keys_below.as_chunks().0).enumerate() {
        (*key, *winner) = (
            left.min(right),
            label(below, 2 * pair + usize::from(right < left)),
        );
    }
}

/// The label of the slot whose key `node` holds.
#[inline]
fn winner_of(winners: &[u32], node: usize, label: impl Fn(usize) -> u32) -> u32 {
    (winners.get(node).copied()).unwrap_or_else(|| label(node - winners.len()))
}

impl<N: Nodes> Scheduler for Tournament<N> {
    fn new(len: usize, key_of: impl FnMut(usize) -> u64) -> Self {
        let nodes = N::new(len);
        let mut this = Self { nodes, len };
        this.refill(key_of);
        this
    }

    #[inline(always)]
    fn first(&self) -> (u64, usize) {
        match self.nodes.get() {
            ([_, key, ..], [_, slot, ..]) => (*key, *slot as usize),
            _ => (u64::MAX, 0),
        }
    }

    #[inline(always)]
    fn key(&self, slot: usize) -> u64 {
        let (keys, winners) = self.nodes.get();
        keys[winners.len() + slot]
    }

    #[inline]
    fn set(&mut self, slot: usize, key: u64) {
        if self.first().0 == 0 {
            self.set_among_zeros(slot, key);
        } else {
            self.set_above_zero(slot, key);
        }
    }

    #[inline(always)]
    fn replace_first(&mut self, slot: usize, key: u64) {
        if self.first().0 == 0 {
            self.set_among_zeros(slot, key);
        } else {
            self.replace_above_zero(slot, key);
        }
    }

    #[inline]
    fn first_from(&self, start: usize) -> Option<usize> {
        self.first_from_as(start, |slot| slot as u32)
    }
}
