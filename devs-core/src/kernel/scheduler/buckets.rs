//! A scheduler for many members that share few times: one bucket for each distinct time.
//!
//! A bucket is a linked list of words of 64 members each. A binary heap orders the buckets, and a
//! direct-mapped table finds the one to add to. Where two times collide in the table, a time gets
//! a further bucket, so no pattern of times costs more than the heap's O(log n).
//!
//! Rescheduling leaves a member's old entry behind. Invariant: an entry counts only while its
//! member's key is the bucket's. [`Buckets::tidy`] bounds the others.

use super::active_set::{members_of, word_and_bit};
use crate::kernel::model::Moment;
use alloc::{boxed::Box, collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

const NEVER: u64 = Moment::NEVER.0;
/// The end of a list.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    bits: u64,
    word: u32,
    next: u32,
}

/// The bucket that takes the next entries for `key`, by its last node.
#[derive(Clone, Copy)]
struct OpenBucket {
    key: u64,
    last: u32,
}

const CLOSED: OpenBucket = OpenBucket {
    key: NEVER,
    last: NONE,
};

pub(super) struct Buckets {
    keys: Box<[u64]>,
    /// Each bucket's key and first node.
    heap: BinaryHeap<Reverse<(u64, u32)>>,
    /// By the hash of the key. Its length is a power of two.
    open: Box<[OpenBucket]>,
    nodes: Vec<Node>,
    /// The first of the nodes that are in no bucket.
    free: u32,
    /// The key that was last taken. Members that still have it are in no bucket.
    taken: u64,
    /// Whether any entry may have been left behind. If not, nobody needs to check them.
    has_stale: bool,
    /// Whether the heap or the nodes have outgrown their limit since [`Buckets::tidy`].
    pub(super) is_crowded: bool,
}

impl Buckets {
    /// Room for `len` members, which [`Buckets::refill`] gives their keys.
    pub(super) fn new(len: usize) -> Self {
        Self {
            keys: vec![NEVER; len].into(),
            heap: BinaryHeap::new(),
            open: vec![CLOSED; (len / 4).clamp(16, 4096).next_power_of_two()].into(),
            nodes: Vec::new(),
            free: NONE,
            taken: NEVER,
            has_stale: false,
            is_crowded: false,
        }
    }

    /// Gives every member a new key. False if there are too many distinct ones for buckets.
    pub(super) fn refill(&mut self, key_of: impl Fn(usize) -> u64) -> bool {
        for (member, key) in self.keys.iter_mut().enumerate() {
            *key = key_of(member);
        }
        self.taken = NEVER;
        self.tidy()
    }

    /// Drops the entries that were left behind, in O(n). False if there are too many distinct keys
    /// for buckets, after which only [`Buckets::key`] may be used.
    ///
    /// It leaves room for n/8 more buckets and n/2 more nodes, which pay for the next call.
    #[cold]
    pub(super) fn tidy(&mut self) -> bool {
        self.heap.clear();
        self.open.fill(CLOSED);
        self.nodes.clear();
        (self.free, self.has_stale) = (NONE, false);
        for member in 0..self.keys.len() {
            let (key, (word, bit)) = (self.keys[member], word_and_bit(member));
            if key < NEVER && key != self.taken {
                self.add(key, word, bit);
            }
            if self.heap.len() > self.most_buckets() / 2 {
                return false;
            }
        }
        self.is_crowded = false;
        true
    }

    fn most_buckets(&self) -> usize {
        self.keys.len() / 4 + 8
    }

    #[inline(always)]
    pub(super) fn key(&self, member: usize) -> u64 {
        self.keys[member]
    }

    /// Gives `member` a key that is later than the last one taken.
    #[inline(always)]
    pub(super) fn set(&mut self, member: usize, key: u64) {
        let old = core::mem::replace(&mut self.keys[member], key);
        if old != key {
            self.has_stale |= (old < NEVER) & (old != self.taken);
            if key < NEVER {
                let (word, bit) = word_and_bit(member);
                self.add(key, word, bit);
            }
        }
    }

    /// The same for the members that `bits` of `word` stand for.
    #[inline(always)]
    pub(super) fn set_word(&mut self, word: usize, bits: u64, key_of: impl Fn(usize) -> u64) {
        let (keys, taken) = (&mut *self.keys, self.taken);
        let (mut timed, mut stale) = (0, false);
        for member in members_of(word, bits) {
            let key = key_of(member);
            let old = core::mem::replace(&mut keys[member], key);
            stale |= (old < NEVER) & (old != taken);
            timed |= u64::from(key < NEVER) << (member % 64);
        }
        self.has_stale |= stale;
        // Neighbours with one key share a node.
        let mut members = members_of(word, timed);
        let Some(first) = members.next() else {
            return;
        };
        let (mut key, mut run) = (self.keys[first], word_and_bit(first).1);
        for member in members {
            if self.keys[member] != key {
                self.add(key, word, run);
                (key, run) = (self.keys[member], 0);
            }
            run |= word_and_bit(member).1;
        }
        self.add(key, word, run);
    }

    #[inline(always)]
    fn open_index(&self, key: u64) -> usize {
        let hash = (key ^ (key >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (hash >> 52) as usize & (self.open.len() - 1)
    }

    #[inline(always)]
    fn add(&mut self, key: u64, word: usize, bits: u64) {
        let (index, word) = (self.open_index(key), word as u32);
        let open = self.open[index];
        if open.key != key {
            return self.open_bucket(index, key, word, bits);
        }
        let last = &mut self.nodes[open.last as usize];
        if last.word == word {
            last.bits |= bits;
        } else {
            let node = self.new_node(word, bits);
            self.nodes[open.last as usize].next = node;
            self.open[index].last = node;
        }
    }

    #[inline(never)]
    fn open_bucket(&mut self, index: usize, key: u64, word: u32, bits: u64) {
        let last = self.new_node(word, bits);
        self.open[index] = OpenBucket { key, last };
        self.heap.push(Reverse((key, last)));
        self.is_crowded |= self.heap.len() > self.most_buckets();
    }

    #[inline(always)]
    fn new_node(&mut self, word: u32, bits: u64) -> u32 {
        let (node, next) = (self.free, NONE);
        match self.nodes.get_mut(node as usize) {
            Some(free) => self.free = core::mem::replace(free, Node { bits, word, next }).next,
            None => return self.grow(Node { bits, word, next }),
        }
        node
    }

    #[inline(never)]
    fn grow(&mut self, node: Node) -> u32 {
        let (len, most) = (self.nodes.len(), self.keys.len() * 3 / 2 + 8);
        self.is_crowded |= len >= most;
        if len == self.nodes.capacity() {
            // Doubling, but not far past the limit. A word's worth of nodes may pass it.
            let room = (most + 64).saturating_sub(len).max(64);
            self.nodes.reserve_exact(len.max(16).min(room));
        }
        self.nodes.push(node);
        u32::try_from(len).expect("a scheduler has fewer than 2^31 members")
    }

    /// Puts `node` on the list of free nodes, and gives the one that followed it.
    #[inline(always)]
    fn release(&mut self, node: u32) -> u32 {
        let free = core::mem::replace(&mut self.free, node);
        core::mem::replace(&mut self.nodes[node as usize].next, free)
    }

    /// The smallest key of any member that has not been taken.
    #[inline]
    pub(super) fn earliest(&mut self) -> u64 {
        while let Some(&Reverse((key, first))) = self.heap.peek() {
            if !self.has_stale {
                return key;
            }
            let node = &mut self.nodes[first as usize];
            for member in members_of(node.word as usize, node.bits) {
                if self.keys[member] == key {
                    return key;
                }
                node.bits &= node.bits - 1;
            }
            self.drop_first_node(key, first);
        }
        self.has_stale = false;
        NEVER
    }

    fn drop_first_node(&mut self, key: u64, first: u32) {
        let (next, index) = (self.release(first), self.open_index(key));
        self.heap.pop();
        if next != NONE {
            self.heap.push(Reverse((key, next)));
        } else if self.open[index].last == first {
            self.open[index] = CLOSED;
        }
    }

    /// Takes out all members whose key is `key`, the smallest, and shows them word by word, in no
    /// order. Each keeps that key until it is given another. Says roughly how many there were.
    #[inline(always)]
    pub(super) fn take(&mut self, key: u64, mut show: impl FnMut(usize, u64)) -> usize {
        let mut count = 0;
        while let Some(&Reverse((_, mut node))) = self.heap.peek().filter(|top| top.0.0 == key) {
            self.heap.pop();
            while let Some(&Node { mut bits, word, .. }) = self.nodes.get(node as usize) {
                if self.has_stale {
                    for member in members_of(word as usize, bits) {
                        bits ^= u64::from(self.keys[member] != key) << (member % 64);
                    }
                }
                if bits != 0 {
                    // An estimate that needs no population count, which the default target lacks.
                    count += if bits.is_power_of_two() { 1 } else { 4 };
                    show(word as usize, bits);
                }
                node = self.release(node);
            }
        }
        let index = self.open_index(key);
        if self.open[index].key == key {
            self.open[index] = CLOSED;
        }
        self.taken = key;
        self.has_stale &= !self.heap.is_empty();
        count
    }
}
