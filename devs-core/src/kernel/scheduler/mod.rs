//! The schedule of a collection: which of its slots is due first.
//!
//! A key is a time as an integer that sorts as the time does: the bits of a non-negative `f64`,
//! or a count of ticks. Each slot has exactly one key, and
//! ties go to the lower index, which is the SELECT order within a collection.

#[cfg_attr(not(feature = "parallel"), allow(dead_code))]
mod active_set;
#[cfg(feature = "alloc")]
mod adaptive;
#[cfg(feature = "alloc")]
mod buckets;
mod event_set;
#[cfg(test)]
mod event_set_tests;
#[cfg_attr(not(feature = "parallel"), allow(dead_code))]
mod member_set;
mod nodes;
#[cfg(feature = "alloc")]
mod sparse_set;
#[cfg(test)]
mod tests;
mod tournament;
#[cfg(feature = "alloc")]
mod tree;

pub(crate) use active_set::ActiveSet;
pub(crate) use event_set::EventSet;
pub(crate) use member_set::MemberSet;
pub(crate) use nodes::prefetch;
#[cfg(feature = "alloc")]
pub(crate) use {
    active_set::{HeapWords, members_of, members_with_bits, word_and_bit},
    adaptive::AdaptiveScheduler,
    sparse_set::SparseSet,
    tree::TreeScheduler,
};

/// A scheduler of at most `N` slots that needs no allocator.
pub(crate) type FixedScheduler<const N: usize> = tournament::Tournament<nodes::Inline<N>>;

/// A fixed number of slots, each with a key, that knows its smallest.
///
/// Methods that take a slot expect one below the length given to [`Scheduler::new`].
pub(crate) trait Scheduler {
    /// Makes `len` slots, asking for their keys in ascending order.
    fn new(len: usize, key_of: impl FnMut(usize) -> u64) -> Self;

    /// The smallest key and the lowest slot that holds it; `(u64::MAX, 0)` without slots.
    fn first(&self) -> (u64, usize);

    /// The key of `slot`.
    fn key(&self, slot: usize) -> u64;

    /// Gives `slot` a new key.
    fn set(&mut self, slot: usize, key: u64);

    /// As [`Scheduler::set`], and faster if `slot` was first when the step began.
    fn replace_first(&mut self, slot: usize, key: u64);

    /// Visits every slot that holds the smallest key, in ascending order.
    #[cfg(feature = "alloc")]
    #[inline]
    fn for_each_first(&self, mut visit: impl FnMut(usize)) {
        let mut next = self.first_from(self.first().1);
        while let Some(slot) = next {
            visit(slot);
            next = self.first_from(slot + 1);
        }
    }

    /// The lowest slot from `start` on that holds the smallest key.
    fn first_from(&self, start: usize) -> Option<usize>;
}
