//! The elements of a collection that a step has changed, as a set that is cheap to add to.
//!
//! It has a byte for each element. With bits, a message to a neighbour would have to wait for the
//! last one's write to the same word.

use alloc::{boxed::Box, vec, vec::Vec};

/// It is read 64 neighbours at a time, in no fixed order.
#[derive(Default)]
pub(super) struct Touched {
    /// One for a member and zero otherwise, in whole words of 64.
    flags: Box<[u8]>,
    /// Invariant: it has every word with a member, and none twice. It has room for all.
    words: Vec<u32>,
    /// Its length is a power of two, so that a mask can stand in for a bounds check.
    is_listed: Box<[bool]>,
}

impl Touched {
    /// An empty set for `len` elements.
    pub(super) fn new(len: usize) -> Self {
        let words: usize = len.div_ceil(64);
        Self {
            flags: vec![0; 64 * words].into(),
            words: Vec::with_capacity(words),
            is_listed: vec![false; words.next_power_of_two()].into(),
        }
    }

    /// The set of `len` elements, borrowed so that a loop can keep its addresses in registers.
    #[inline(always)]
    pub(super) fn marker(&mut self, len: usize) -> Marker<'_> {
        assert!(!self.is_listed.is_empty());
        Marker {
            flags: &mut self.flags[..len],
            words: &mut self.words,
            is_listed: &mut self.is_listed,
        }
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Takes out a word, and gives it with its members' bits, which may be none.
    #[inline(always)]
    pub(super) fn pop_word(&mut self) -> Option<(usize, u64)> {
        /// Times eight flags, it has them as the bits of its top byte.
        const GATHER: u64 = 0x0102_0408_1020_4080;
        let word: usize = self.words.pop()? as usize;
        self.is_listed[word] = false;
        let flags: &mut [u8; 64] = &mut self.flags.as_chunks_mut().0[word];
        let mut bits: u64 = 0;
        for &eight in flags.as_chunks::<8>().0 {
            bits = bits >> 8 | u64::from_le_bytes(eight).wrapping_mul(GATHER) & 0xff << 56;
        }
        *flags = [0; 64];
        Some((word, bits))
    }
}

pub(super) struct Marker<'a> {
    flags: &'a mut [u8],
    words: &'a mut Vec<u32>,
    is_listed: &'a mut [bool],
}

impl Marker<'_> {
    #[inline(always)]
    pub(super) fn contains(&self, member: usize) -> bool {
        self.flags[member] != 0
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, member: usize) {
        self.flags[member] = 1;
        let word: usize = (member / 64) & (self.is_listed.len() - 1);
        if let is_listed @ false = &mut self.is_listed[word] {
            core::hint::cold_path();
            *is_listed = true;
            // The test leaves no call in the loop. A scheduler has fewer than 2^32 members.
            if self.words.len() < self.words.capacity() {
                self.words.push(word as u32);
            }
        }
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, member: usize) {
        self.flags[member] = 0;
    }
}
