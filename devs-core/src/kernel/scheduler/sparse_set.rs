//! A set of members that keeps its two lowest words at hand.
//!
//! That serves the two common cases without a search: one or two members anywhere, and many that are
//! taken in ascending order.

use super::active_set::{ActiveSet, HeapWords, word_and_bit};
use super::member_set::MemberSet;

/// A word's number and its bits.
type Word = (usize, u64);

const NONE: Word = (usize::MAX, 0);

/// Invariant: `first`, `second` and the words of `rest` ascend, and each has members. `first` and
/// `second` are `NONE` only where no further word follows.
pub struct SparseSet {
    first: Word,
    second: Word,
    rest: ActiveSet<HeapWords>,
}

impl SparseSet {
    /// The lowest member.
    #[inline(always)]
    pub(super) fn first(&self) -> Option<usize> {
        let (word, bits) = self.first;
        (bits != 0).then(|| word * 64 + bits.trailing_zeros() as usize)
    }

    /// Adds `member` to a set that is often empty.
    #[inline(always)]
    pub(super) fn insert_likely_alone(&mut self, member: usize) {
        if self.is_empty() {
            self.first = word_and_bit(member);
        } else {
            self.insert(member);
        }
    }

    /// Takes out `member` if another of the lowest word stays, and then gives the lowest member.
    #[inline(always)]
    pub(super) fn remove_beside_others(&mut self, member: usize) -> Option<usize> {
        let (word, bit) = word_and_bit(member);
        let others = self.first.1 & !bit;
        if word != self.first.0 || others == 0 {
            return None;
        }
        self.first.1 = others;
        self.first()
    }

    #[inline(always)]
    fn insert_word(&mut self, word: usize, bits: u64) {
        if word == self.first.0 {
            self.first.1 |= bits;
        } else if self.second.1 != 0 {
            self.insert_among_many((word, bits));
        } else {
            let (new, old) = ((word, bits), self.first);
            (self.first, self.second) =
                core::hint::select_unpredictable(word < old.0, (new, old), (old, new));
        }
    }

    #[inline(never)]
    fn insert_among_many(&mut self, new: Word) {
        if new.0 == self.second.0 {
            self.second.1 |= new.1;
            return;
        }
        let (word, bits) = self.second.max(new);
        (self.first, self.second) = (self.first.min(new), self.first.max(new).min(self.second));
        self.rest.insert_word(word, bits);
    }

    #[inline(never)]
    fn remove_beyond_first(&mut self, member: usize) {
        let (word, bit) = word_and_bit(member);
        if word != self.second.0 {
            return self.rest.remove(member);
        }
        self.second.1 &= !bit;
        if self.second.1 == 0 {
            self.refill_second();
        }
    }

    #[inline(never)]
    fn refill_second(&mut self) {
        self.second = self.rest.pop_word().unwrap_or(NONE);
    }

    /// Leaves `bits` of the first word, and goes on to the next if those are none.
    #[inline(always)]
    fn leave(&mut self, bits: u64) {
        self.first.1 = bits;
        if bits == 0 {
            self.first = core::mem::replace(&mut self.second, NONE);
            if !self.rest.is_empty() {
                self.refill_second();
            }
        }
    }
}

impl MemberSet for SparseSet {
    fn new(len: usize) -> Self {
        Self {
            first: NONE,
            second: NONE,
            rest: ActiveSet::new(len),
        }
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.first.1 == 0
    }

    #[inline(always)]
    fn insert(&mut self, member: usize) {
        let (word, bit) = word_and_bit(member);
        self.insert_word(word, bit);
    }

    #[inline(always)]
    fn insert_words(&mut self, all: impl Iterator<Item = (usize, u64)>) {
        for (word, bits) in all {
            if bits != 0 {
                self.insert_word(word, bits);
            }
        }
    }

    #[inline(always)]
    fn remove(&mut self, member: usize) {
        let (word, bit) = word_and_bit(member);
        if word == self.first.0 {
            self.leave(self.first.1 & !bit);
        } else if self.second.1 != 0 {
            self.remove_beyond_first(member);
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<usize> {
        let member = self.first()?;
        self.leave(self.first.1 & (self.first.1 - 1));
        Some(member)
    }
}
