//! What the composed engine asks of the scheduler of a collection or a wide model.

use super::Scheduler;
use super::member_set::MemberSet;
use super::nodes::Nodes;
use super::tournament::Tournament;

/// The next events of a fixed number of members. One run uses either the Classic methods or the
/// Parallel ones. Keys never lie before the present instant.
pub trait EventSet: Send + 'static {
    /// Makes `len` members with these keys.
    fn of(len: usize, key_of: impl Fn(usize) -> u64) -> Self;

    /// Gives the `len` members that it has new keys, at the end of a step at `now`.
    #[cfg(feature = "parallel")]
    fn replace_all(&mut self, len: usize, key_of: impl Fn(usize) -> u64, _now: u64)
    where
        Self: Sized,
    {
        *self = Self::of(len, key_of);
    }

    /// The smallest key, as of the start, a Classic method or [`EventSet::refresh`].
    fn earliest(&self) -> u64;

    /// Classic: the lowest member that holds the smallest key.
    fn select(&mut self) -> usize;

    /// Classic: true only if `member` is the one that [`EventSet::select`] would give.
    fn is_selected(&self, member: usize) -> bool;

    /// Classic: gives a receiver a key that differs from its last, in the step at `now`.
    fn reschedule(&mut self, member: usize, key: u64, now: u64);

    /// Classic: gives the member that was selected a key after `now`.
    fn reschedule_selected(&mut self, member: usize, key: u64, now: u64);

    /// Classic: after `member` has fired, one that is likely to fire some steps from now, so that
    /// the caller can prefetch its state.
    #[inline(always)]
    fn upcoming(&mut self, _member: usize) -> Option<usize> {
        None
    }

    /// Parallel: the lowest member that holds the smallest key; the others go into `others`. Each
    /// must be given a later key before the next [`EventSet::refresh`] is relied on.
    fn take_imminent(&mut self, others: &mut impl MemberSet) -> usize;

    /// Parallel: gives `member` a key after the present instant, which may be the one it has.
    fn put(&mut self, member: usize, key: u64);

    /// Parallel: the same for a member that has fired, whose key is mostly still the smallest.
    fn put_fired(&mut self, member: usize, key: u64);

    /// Parallel: finds and gives the smallest key.
    fn refresh(&mut self) -> u64;
}

impl<N: Nodes + Send + 'static> EventSet for Tournament<N> {
    fn of(len: usize, key_of: impl Fn(usize) -> u64) -> Self {
        Self::new(len, key_of)
    }

    #[inline(always)]
    fn earliest(&self) -> u64 {
        self.first().0
    }

    #[inline(always)]
    fn select(&mut self) -> usize {
        self.first().1
    }

    #[inline(always)]
    fn is_selected(&self, member: usize) -> bool {
        self.first().1 == member
    }

    #[inline(always)]
    fn reschedule(&mut self, member: usize, key: u64, _: u64) {
        self.set(member, key);
    }

    #[inline(always)]
    fn reschedule_selected(&mut self, member: usize, key: u64, _: u64) {
        self.replace_first(member, key);
    }

    #[inline(always)]
    fn take_imminent(&mut self, others: &mut impl MemberSet) -> usize {
        if self.is_tied() {
            insert_ties(self, others);
        }
        self.first().1
    }

    #[inline]
    fn put(&mut self, member: usize, key: u64) {
        if self.key(member) != key {
            self.set(member, key);
        }
    }

    #[inline(always)]
    fn put_fired(&mut self, member: usize, key: u64) {
        self.put(member, key);
    }

    #[inline(always)]
    fn refresh(&mut self) -> u64 {
        self.first().0
    }
}

/// Adds the members that are tied with the first, and counts them.
#[inline(never)]
pub(super) fn insert_ties(tree: &impl Scheduler, into: &mut impl MemberSet) -> usize {
    let (mut member, mut count) = (tree.first().1, 0);
    while let Some(tied) = tree.first_from(member + 1) {
        into.insert(tied);
        (member, count) = (tied, count + 1);
    }
    count
}
