//! Sets of members that are filled and read one member at a time.

#[cfg(feature = "alloc")]
use super::active_set::HeapWords;
use super::active_set::{ActiveSet, SetStorage};

/// A set of numbers below a fixed length, read in ascending order.
pub trait MemberSet: Send + 'static {
    /// An empty set for numbers below `len`.
    fn new(len: usize) -> Self;

    /// Whether it has no members.
    fn is_empty(&self) -> bool;

    /// Adds `member`.
    fn insert(&mut self, member: usize);

    /// Adds the members that `bits` of `word` stand for. There must be some.
    #[cfg(feature = "alloc")]
    fn insert_word(&mut self, word: usize, bits: u64);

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
    fn insert_word(&mut self, word: usize, bits: u64) {
        self.insert_word(word, bits);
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

/// A set of any size that mostly has one member or none, for which it reads a single word.
///
/// Invariant: `lowest` is below all of `rest`, and is `NONE` only if the set is empty.
#[cfg(feature = "alloc")]
pub struct SparseSet {
    lowest: usize,
    rest: ActiveSet<HeapWords>,
}

#[cfg(feature = "alloc")]
const NONE: usize = usize::MAX;

#[cfg(feature = "alloc")]
impl SparseSet {
    /// The lowest member.
    #[inline(always)]
    pub(super) fn first(&self) -> Option<usize> {
        (self.lowest != NONE).then_some(self.lowest)
    }

    #[inline(never)]
    fn insert_further(&mut self, member: usize) {
        if member != self.lowest {
            self.rest.insert(member.max(self.lowest));
            self.lowest = member.min(self.lowest);
        }
    }

    #[inline(never)]
    fn remove_among_several(&mut self, member: usize) {
        if member == self.lowest {
            self.lowest = self.rest.pop().unwrap_or(NONE);
        } else {
            self.rest.remove(member);
        }
    }
}

#[cfg(feature = "alloc")]
impl MemberSet for SparseSet {
    fn new(len: usize) -> Self {
        Self {
            lowest: NONE,
            rest: ActiveSet::new(len),
        }
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.lowest == NONE
    }

    #[inline(always)]
    fn insert(&mut self, member: usize) {
        if self.lowest == NONE {
            self.lowest = member;
        } else {
            self.insert_further(member);
        }
    }

    #[inline]
    fn insert_word(&mut self, word: usize, bits: u64) {
        self.rest.insert_word(word, bits);
        if self.lowest >= word * 64 {
            if self.lowest != NONE {
                self.rest.insert(self.lowest);
            }
            self.lowest = self.rest.pop().unwrap_or(NONE);
        }
    }

    #[inline(always)]
    fn remove(&mut self, member: usize) {
        if !self.rest.is_empty() {
            self.remove_among_several(member);
        } else if self.lowest == member {
            self.lowest = NONE;
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<usize> {
        let member = self.first()?;
        self.remove(member);
        Some(member)
    }
}
