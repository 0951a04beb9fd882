//! A set of members that is filled and read one member at a time.

use super::active_set::{ActiveSet, SetStorage};

/// A set of numbers below a fixed length, read in ascending order.
pub trait MemberSet: Send + 'static {
    /// An empty set for numbers below `len`.
    fn new(len: usize) -> Self;

    /// Whether it has no members.
    fn is_empty(&self) -> bool;

    /// Adds `member`.
    fn insert(&mut self, member: usize);

    /// Adds the members of each word and its bits, which may be none.
    #[cfg(feature = "alloc")]
    fn insert_words(&mut self, all: impl Iterator<Item = (usize, u64)>);

    /// Takes out `member`, if it is there.
    fn remove(&mut self, member: usize);

    /// Takes out the lowest member.
    fn pop(&mut self) -> Option<usize>;
}

impl<S: SetStorage> MemberSet for ActiveSet<S> {
    fn new(len: usize) -> Self {
        Self::new(len)
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.is_empty()
    }

    #[inline(always)]
    fn insert(&mut self, member: usize) {
        self.insert(member);
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn insert_words(&mut self, all: impl Iterator<Item = (usize, u64)>) {
        self.insert_words(all);
    }

    #[inline(always)]
    fn remove(&mut self, member: usize) {
        self.remove(member);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<usize> {
        self.pop()
    }
}
