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

/// A set of any size that mostly has at most two members, which it keeps apart from the rest.
///
/// Invariant: `lowest` ascends, and is below all of `rest`. It has `NONE` only where the set has no
/// further member.
#[cfg(feature = "alloc")]
pub struct SparseSet {
    lowest: [usize; 2],
    rest: ActiveSet<HeapWords>,
}

#[cfg(feature = "alloc")]
const NONE: usize = usize::MAX;

#[cfg(feature = "alloc")]
impl SparseSet {
    /// The lowest member.
    #[inline(always)]
    pub(super) fn first(&self) -> Option<usize> {
        (self.lowest[0] != NONE).then_some(self.lowest[0])
    }

    #[inline(never)]
    fn insert_among_many(&mut self, member: usize) {
        let [first, second] = self.lowest;
        if member != first && member != second {
            self.lowest = [first.min(member), first.max(member).min(second)];
            self.rest.insert(second.max(member));
        }
    }

    #[inline(never)]
    fn remove_among_many(&mut self, member: usize) {
        let [first, second] = self.lowest;
        if member == first || member == second {
            self.lowest = [first ^ second ^ member, self.rest.pop().unwrap_or(NONE)];
        } else {
            self.rest.remove(member);
        }
    }
}

#[cfg(feature = "alloc")]
impl MemberSet for SparseSet {
    fn new(len: usize) -> Self {
        Self {
            lowest: [NONE; 2],
            rest: ActiveSet::new(len),
        }
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.lowest[0] == NONE
    }

    #[inline(always)]
    fn insert(&mut self, member: usize) {
        let [first, second] = self.lowest;
        if second != NONE {
            self.insert_among_many(member);
        } else if member != first {
            self.lowest = [first.min(member), first.max(member)];
        }
    }

    #[inline]
    fn insert_word(&mut self, word: usize, bits: u64) {
        self.rest.insert_word(word, bits);
        if self.lowest[1] >= word * 64 {
            for member in self.lowest.into_iter().filter(|&member| member != NONE) {
                self.rest.insert(member);
            }
            self.lowest = [(); 2].map(|()| self.rest.pop().unwrap_or(NONE));
        }
    }

    #[inline(always)]
    fn remove(&mut self, member: usize) {
        let [first, second] = self.lowest;
        if !self.rest.is_empty() {
            self.remove_among_many(member);
        } else if member == first {
            self.lowest = [second, NONE];
        } else if member == second {
            self.lowest[1] = NONE;
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<usize> {
        let member = self.first()?;
        self.remove(member);
        Some(member)
    }
}
