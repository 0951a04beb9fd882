//! The scheduler for sizes chosen at run time.

use alloc::{boxed::Box, vec};
use core::hint::select_unpredictable;

use super::nodes::Boxed;
use super::tournament::Tournament;
use super::{Scheduler, prefetch};

/// Above this many slots a tree and its models outgrow the second-level cache.
pub(super) const GROUP_ABOVE: usize = 1 << 15;
const LANES: usize = 8;

/// A scheduler whose size is chosen at run time.
///
/// A large one keeps its keys in groups of one cache line and a tree over the groups alone, which
/// takes 11 to 14 bytes a slot and touches far less memory in a step.
#[derive(Clone, Debug)]
pub(crate) struct TreeScheduler {
    /// Over the groups if there are any, else over the slots. Either way its winners are slots.
    tree: Tournament<Boxed>,
    groups: Box<[Group]>,
    /// The lane of each group's smallest key, with zeros for the tree's other leaves.
    leaders: Box<[u8]>,
    len: usize,
    /// The smallest key and its slot, where a step finds them without following a pointer.
    first: (u64, usize),
    /// While the smallest key is above this, a change is a plain climb: zero without groups.
    plain_above: u64,
}

#[derive(Clone, Debug)]
#[repr(align(64))]
struct Group([u64; LANES]);

impl Group {
    /// The smallest key and the lowest lane that holds it.
    #[inline(always)]
    fn first(&self) -> (u64, u8) {
        let lane = |lane: u8| (self.0[usize::from(lane)], lane);
        let min = |left: (u64, u8), right: (u64, u8)| {
            let right_wins = right.0 < left.0;
            (
                select_unpredictable(right_wins, right.0, left.0),
                select_unpredictable(right_wins, right.1, left.1),
            )
        };
        min(
            min(min(lane(0), lane(1)), min(lane(2), lane(3))),
            min(min(lane(4), lane(5)), min(lane(6), lane(7))),
        )
    }
}

impl TreeScheduler {
    pub(super) fn grouped(len: usize, mut key_of: impl FnMut(usize) -> u64) -> Self {
        assert!(u32::try_from(len).is_ok(), "too many slots for a scheduler");
        let mut padded = |slot: usize| if slot < len { key_of(slot) } else { u64::MAX };
        let groups: Box<[Group]> = (0..len.div_ceil(LANES))
            .map(|group| Group(core::array::from_fn(|lane| padded(group * LANES + lane))))
            .collect();
        let mut this = Self {
            tree: Tournament::new(groups.len(), |_| u64::MAX),
            leaders: vec![0; groups.len().next_power_of_two().max(2)].into(),
            groups,
            len,
            first: (0, 0),
            plain_above: u64::MAX,
        };
        this.replay_groups();
        this.with_first()
    }

    /// Builds the tree from the keys in the groups.
    fn replay_groups(&mut self) {
        for (group, leader) in self.groups.iter().zip(&mut self.leaders) {
            *leader = group.first().1;
        }
        let (groups, leaders) = (&self.groups, &self.leaders);
        self.tree.refill_as(
            |group| groups[group].0[usize::from(leaders[group])],
            |group| leader_of(leaders, group),
        );
    }

    fn with_first(mut self) -> Self {
        self.find_first();
        self
    }

    /// Gives `len` slots new keys, in the memory that it has if that is its length.
    pub(super) fn refill(&mut self, len: usize, key_of: impl Fn(usize) -> u64) {
        if len != self.len {
            *self = Self::new(len, key_of);
            return;
        }
        if self.is_grouped() {
            (0..len).for_each(|slot| self.groups[slot / LANES].0[slot % LANES] = key_of(slot));
            self.replay_groups();
        } else {
            self.tree.refill(key_of);
        }
        self.find_first();
    }

    /// Brings [`Scheduler::first`] up to date, and gives it.
    #[inline(always)]
    pub(super) fn find_first(&mut self) -> (u64, usize) {
        self.first = self.tree.first();
        self.first
    }

    /// The tree of a scheduler without groups. A change to it needs [`Self::find_first`].
    #[inline(always)]
    pub(super) fn plain(&mut self) -> &mut Tournament<Boxed> {
        debug_assert!(!self.is_grouped());
        &mut self.tree
    }

    /// False only if a single slot holds the smallest key.
    #[inline(always)]
    pub(super) fn may_be_tied(&self) -> bool {
        self.is_grouped() || self.tree.is_tied()
    }

    #[inline(always)]
    pub(super) fn is_grouped(&self) -> bool {
        !self.leaders.is_empty()
    }

    #[inline(never)]
    fn set_generally<const WAS_FIRST: bool>(&mut self, slot: usize, key: u64) {
        self.climb::<WAS_FIRST>(slot, key);
    }

    /// Gives `slot` a new key, and gives [`Scheduler::first`].
    #[inline(always)]
    pub(super) fn climb<const WAS_FIRST: bool>(&mut self, slot: usize, key: u64) -> (u64, usize) {
        if !self.is_grouped() {
            if WAS_FIRST {
                self.tree.replace_first(slot, key);
            } else {
                self.tree.set(slot, key);
            }
            return self.find_first();
        }
        let leaf: usize = slot / LANES;
        let group: &mut Group = &mut self.groups[leaf];
        let leader: usize = leader_of(&self.leaders, leaf) as usize;
        let trails: bool = !WAS_FIRST && slot != leader && key > group.0[leader % LANES];
        group.0[slot % LANES] = key;
        if !trails {
            let (key, lane): (u64, u8) = group.first();
            let labels = (
                (leaf * LANES) as u32 | u32::from(lane),
                leader_of(&self.leaders, leaf ^ 1),
            );
            self.leaders[leaf] = lane;
            self.first = self.tree.set_as::<WAS_FIRST>(leaf, key, labels);
        }
        self.first
    }

    /// After `slot` of a grouped scheduler has fired: a slot that is likely to be first some steps
    /// from now, whose part of the tree is already being fetched.
    #[inline(never)]
    pub(super) fn prefetch_successor(&self, slot: usize) -> usize {
        let successor: usize = self.tree.prefetch_successor::<LANES>(slot / LANES);
        prefetch(self.groups.as_ptr().wrapping_add(successor / LANES));
        prefetch(self.leaders.as_ptr().wrapping_add(successor / LANES));
        successor
    }
}

/// The slot that holds the smallest key of `group`.
#[inline(always)]
fn leader_of(leaders: &[u8], group: usize) -> u32 {
    (group * LANES) as u32 | u32::from(leaders[group])
}

impl Scheduler for TreeScheduler {
    fn new(len: usize, key_of: impl FnMut(usize) -> u64) -> Self {
        if len > GROUP_ABOVE {
            return Self::grouped(len, key_of);
        }
        Self {
            tree: Tournament::new(len, key_of),
            groups: Box::default(),
            leaders: Box::default(),
            len,
            first: (0, 0),
            plain_above: 0,
        }
        .with_first()
    }

    #[inline(always)]
    fn first(&self) -> (u64, usize) {
        self.first
    }

    #[inline]
    fn key(&self, slot: usize) -> u64 {
        if self.is_grouped() {
            self.groups[slot / LANES].0[slot % LANES]
        } else {
            self.tree.key(slot)
        }
    }

    #[inline]
    fn set(&mut self, slot: usize, key: u64) {
        if self.first.0 <= self.plain_above {
            self.set_generally::<false>(slot, key);
        } else if let Some((key, slot)) = self.tree.set_above_zero(slot, key) {
            self.first = (key, slot as usize);
        }
    }

    #[inline(always)]
    fn replace_first(&mut self, slot: usize, key: u64) {
        if self.first.0 <= self.plain_above {
            self.set_generally::<true>(slot, key);
        } else if let Some((key, slot)) = self.tree.replace_above_zero(slot, key) {
            self.first = (key, slot as usize);
        }
    }

    #[inline]
    fn first_from(&self, start: usize) -> Option<usize> {
        if !self.is_grouped() {
            return self.tree.first_from(start);
        }
        let next_group = start.div_ceil(LANES);
        (start..self.len.min(next_group.saturating_mul(LANES)))
            .find(|&slot| self.key(slot) == self.tree.first().0)
            .or_else(|| {
                self.tree
                    .first_from_as(next_group, |group| leader_of(&self.leaders, group))
            })
    }
}
