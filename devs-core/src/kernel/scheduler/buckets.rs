//! A scheduler for many members that share few times: one bucket for each distinct time.
//!
//! A bucket is a list of entries, each for some of 64 neighbouring members. A binary heap orders the
//! buckets, and a direct-mapped table finds the one to add to. Where two times collide in the table,
//! a time gets a further bucket, so no pattern of times costs more than the heap's O(log n).
//!
//! Rescheduling leaves a member's old entry behind. Invariant: an entry counts only while its
//! member's key is the bucket's. [`Buckets::tidy`] bounds the others.
//!
//! Up to [`SCANNED`] members have no lists. Their next bucket is found by a look at every key.

use super::active_set::{members_of, word_and_bit};
use super::member_set::MemberSet;
use crate::kernel::model::Moment;
use alloc::{boxed::Box, collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

const NEVER: u64 = Moment::NEVER.0;
const SCANNED: usize = 32;

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Entry {
    bits: u64,
    word: u32,
}

/// A bucket's key, and its place among the lists.
type Bucket = (u64, u32);

const CLOSED: Bucket = (NEVER, 0);
const NO_ENTRY: (u64, Entry) = (u64::MAX, Entry { bits: 0, word: 0 });

pub(crate) struct Buckets {
    keys: Box<[u64]>,
    heap: BinaryHeap<Reverse<Bucket>>,
    /// The buckets that take the next entries, by the hash of the key. Its length is a power of two.
    open: Box<[Bucket]>,
    /// Those that belong to no bucket are empty, and keep their memory for the next.
    lists: Vec<Vec<Entry>>,
    unused: Vec<u32>,
    /// The entries that all lists have room for.
    room: usize,
    /// A key and its newest entry, which is in no list yet, so that neighbours can join it cheaply.
    /// Its bits may be none.
    newest: (u64, Entry),
    /// The keys below this are past. Members that still have one are in no bucket.
    future: u64,
    /// Whether any entry may have been left behind. If not, nobody needs to check them.
    has_stale: bool,
    /// Whether the heap or the lists have outgrown their limit since [`Buckets::tidy`].
    pub(super) is_crowded: bool,
}

/// Where `key` belongs in a table of `len` open buckets.
#[inline(always)]
fn open_index(key: u64, len: usize) -> usize {
    let hash = (key ^ (key >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (hash >> 52) as usize & (len - 1)
}

/// Keeps the loop around it from being vectorised. The default target cannot compare 64-bit lanes,
/// and takes twice the instructions to imitate that.
#[inline(always)]
fn scalar(value: u64) -> u64 {
    core::hint::black_box(());
    value
}

impl Entry {
    /// Its word, and the bits of its members whose key is `key`, found with no branch on who they are.
    #[inline(always)]
    fn holding(self, key: u64, keys: &[u64]) -> (usize, u64) {
        let (word, mut bits) = (self.word as usize, self.bits);
        for member in members_of(word, bits) {
            bits ^= u64::from(keys[member] != key) << (member % 64);
        }
        (word, bits)
    }
}

impl Buckets {
    /// Room for `len` members, which [`Buckets::refill`] gives their keys.
    pub(super) fn new(len: usize) -> Self {
        Self {
            keys: vec![NEVER; len].into(),
            heap: BinaryHeap::new(),
            open: vec![CLOSED; (len / 4).clamp(16, 4096).next_power_of_two()].into(),
            lists: Vec::new(),
            unused: Vec::new(),
            room: 0,
            newest: NO_ENTRY,
            future: 0,
            has_stale: false,
            is_crowded: false,
        }
    }

    /// Gives every member a new key. False if there are too many distinct ones for buckets.
    pub(super) fn refill(&mut self, key_of: impl Fn(usize) -> u64) -> bool {
        for (member, key) in self.keys.iter_mut().enumerate() {
            *key = key_of(member);
        }
        self.future = 0;
        self.tidy()
    }

    /// Drops the entries that were left behind, in O(n). False if there are too many distinct keys
    /// for buckets, after which only [`Buckets::key`] may be used.
    ///
    /// It leaves room for n/8 more buckets, and lets the lists grow by n entries or any one of them
    /// to that many, which pays for the next call.
    #[cold]
    pub(super) fn tidy(&mut self) -> bool {
        if self.is_scanned() {
            return true;
        }
        self.heap.clear();
        self.newest = NO_ENTRY;
        self.open.fill(CLOSED);
        if self.room > self.most_room() {
            (self.lists, self.room) = (Vec::new(), 0);
        }
        self.lists.iter_mut().for_each(Vec::clear);
        self.unused.clear();
        self.unused.extend((0..self.lists.len() as u32).rev());
        for member in 0..self.keys.len() {
            let key = self.keys[member];
            if (self.future..NEVER).contains(&key) && !self.set_like_neighbour(member, key) {
                self.add_member(key, member);
                if self.heap.len() > self.most_buckets() / 2 {
                    return false;
                }
            }
        }
        (self.is_crowded, self.has_stale) = (false, false);
        true
    }

    #[inline(always)]
    fn is_scanned(&self) -> bool {
        self.keys.len() <= SCANNED
    }

    fn most_buckets(&self) -> usize {
        self.keys.len() / 4 + 8
    }

    fn most_room(&self) -> usize {
        4 * self.keys.len() + 64
    }

    /// The key of `member`, or `NEVER` if that is past.
    #[inline(always)]
    pub(super) fn key(&self, member: usize) -> u64 {
        Some(self.keys[member])
            .filter(|&key| key >= self.future)
            .unwrap_or(NEVER)
    }

    /// True only if there is no bucket, after [`Buckets::begin_filing`].
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.heap.is_empty() && !self.is_scanned()
    }

    /// Gives `member` a key that is later than the last one taken.
    #[inline(always)]
    pub(super) fn set(&mut self, member: usize, key: u64) {
        let old = core::mem::replace(&mut self.keys[member], key);
        if old != key && !self.is_scanned() {
            self.has_stale |= (old < NEVER) & (old >= self.future);
            if key < NEVER {
                self.add_member(key, member);
            }
        }
    }

    /// The same if that adds nothing to any list. Says whether it did.
    #[inline(always)]
    pub(super) fn set_like_neighbour(&mut self, member: usize, key: u64) -> bool {
        if self.is_scanned() {
            self.keys[member] = key;
            return true;
        }
        let ((word, bit), (newest_key, newest)) = (word_and_bit(member), &mut self.newest);
        let Some(old) = self
            .keys
            .get_mut(member)
            .filter(|_| key == *newest_key && word == newest.word as usize)
        else {
            return false;
        };
        self.has_stale |= *old >= self.future;
        (*old, newest.bits) = (key, newest.bits | bit);
        true
    }

    /// Prepares for keys that are written directly, none before `now`, and each member's once.
    #[inline(always)]
    pub(super) fn begin_filing(&mut self, now: u64) {
        self.file_newest();
        self.has_stale |= !self.heap.is_empty();
        self.future = now + 1;
    }

    /// The keys. A member that is given another one here must then be added.
    #[inline(always)]
    pub(crate) fn keys_mut(&mut self) -> &mut [u64] {
        &mut self.keys
    }

    /// Adds one member to the bucket of `key`, in the last entry if that can take it.
    #[inline(always)]
    fn add_member(&mut self, key: u64, member: usize) {
        let ((word, bit), (open, list)) = (
            word_and_bit(member),
            self.open[open_index(key, self.open.len())],
        );
        if open == key
            && let Some(last) = self.lists[list as usize].last_mut()
            && last.word == word as u32
        {
            last.bits |= bit;
        } else {
            self.add(key, word, bit);
        }
        self.file_newest();
        self.newest = (
            key,
            Entry {
                bits: 0,
                word: word as u32,
            },
        );
    }

    #[inline(always)]
    fn file_newest(&mut self) {
        let (key, Entry { bits, word }) = core::mem::replace(&mut self.newest, NO_ENTRY);
        if bits != 0 {
            self.add_with_room(key, Entry { bits, word });
        }
    }

    /// Adds each of `members` to the bucket of its key.
    #[inline(always)]
    pub(crate) fn add_each(&mut self, members: &[u32]) {
        // Crowded buckets are about to be rebuilt from the keys.
        for &member in if self.is_crowded { &[] } else { members } {
            let (word, bit) = word_and_bit(member as usize);
            self.add(self.keys[member as usize], word, bit);
        }
    }

    /// Gives `key` to a member that is in no bucket.
    #[inline(always)]
    pub(crate) fn add_passive(&mut self, key: u64, member: usize) {
        let (word, bit) = word_and_bit(member);
        self.keys[member] = key;
        self.add(key, word, bit);
    }

    /// Adds the members that `bits` of `word` stand for to the bucket of `key`, which they have.
    #[inline(always)]
    pub(crate) fn add(&mut self, key: u64, word: usize, bits: u64) {
        let ((open, list), word) = (self.open[open_index(key, self.open.len())], word as u32);
        match self.lists.get_mut(list as usize) {
            Some(list) if open == key && list.len() < list.capacity() => {
                list.push(Entry { bits, word })
            }
            _ => self.add_with_room(key, Entry { bits, word }),
        }
    }

    #[inline(never)]
    fn add_with_room(&mut self, key: u64, entry: Entry) {
        if self.is_scanned() {
            return;
        }
        let index = open_index(key, self.open.len());
        if self.open[index].0 != key {
            let list = self.unused.pop().unwrap_or_else(|| {
                self.lists.push(Vec::new());
                self.unused.reserve(self.lists.len());
                self.lists.len() as u32 - 1
            });
            self.open[index] = (key, list);
            self.heap.push(Reverse((key, list)));
        }
        let list = &mut self.lists[self.open[index].1 as usize];
        let room = list.capacity();
        list.push(entry);
        self.room += list.capacity() - room;
        self.is_crowded |= list.len() > 2 * self.keys.len();
        self.is_crowded |= self.heap.len() > self.most_buckets() || self.room > self.most_room();
    }

    /// Removes the first bucket, whose list must be empty.
    #[inline(always)]
    fn drop_first(&mut self, bucket: Bucket) {
        self.heap.pop();
        self.unused.push(bucket.1);
        let open = &mut self.open[open_index(bucket.0, self.open.len())];
        if *open == bucket {
            *open = CLOSED;
        }
    }

    /// The smallest key of any member that has not been taken.
    #[inline]
    pub(super) fn earliest(&mut self) -> u64 {
        if self.is_scanned() {
            // Keys that are past wrap around to the greatest.
            let (future, keys): (u64, &[u64]) = (self.future, &self.keys);
            let earlier = |least: u64, key: &u64| scalar(least.min(key.wrapping_sub(future)));
            return keys.iter().fold(NEVER - future, earlier) + future;
        }
        self.file_newest();
        while let Some(&Reverse((key, list))) = self.heap.peek() {
            if !self.has_stale {
                return key;
            }
            let entries = &mut self.lists[list as usize];
            while let Some(entry) = entries.last_mut() {
                for member in members_of(entry.word as usize, entry.bits) {
                    if self.keys[member] == key {
                        return key;
                    }
                    entry.bits &= entry.bits - 1;
                }
                entries.pop();
            }
            self.drop_first((key, list));
        }
        self.has_stale = false;
        NEVER
    }

    /// Moves all members whose key is `key`, the smallest, `into` a set. Each keeps that key until it
    /// is given another. Says roughly how many there were.
    #[inline(always)]
    pub(super) fn take(&mut self, key: u64, into: &mut impl MemberSet) -> usize {
        if self.is_scanned() {
            let keys = self.keys.iter().rev();
            let bits: u64 = keys.fold(0, |bits, &held| scalar(2 * bits + u64::from(held == key)));
            into.insert_words(core::iter::once((0, bits)));
            self.future = key + 1;
            // A look at every key pays only if it finds a good share of them.
            return 16 * bits.count_ones() as usize / self.keys.len();
        }
        self.file_newest();
        let mut count: usize = 0;
        while let Some(&Reverse(bucket)) = self.heap.peek().filter(|top| top.0.0 == key) {
            let (entries, keys) = (&mut self.lists[bucket.1 as usize], &self.keys[..]);
            let (mut rest, has_stale) = (entries.iter(), self.has_stale);
            into.insert_words(core::iter::from_fn(
                #[inline(always)]
                || {
                    let entry: Entry = *rest.next()?;
                    let found: (usize, u64) = if has_stale {
                        entry.holding(key, keys)
                    } else {
                        (entry.word as usize, entry.bits)
                    };
                    // An estimate that needs no population count, which the default target lacks.
                    let has_several: bool = found.1 & found.1.wrapping_sub(1) != 0;
                    count += usize::from(found.1 != 0) + 3 * usize::from(has_several);
                    Some(found)
                },
            ));
            entries.clear();
            self.drop_first(bucket);
        }
        self.future = key + 1;
        self.has_stale &= !self.heap.is_empty();
        count
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus as Rng;

    const LEN: usize = 800;

    /// Tidying takes O(n), so it must buy n/8 changes, or else give the buckets up.
    #[test]
    fn tidy_buckets_have_room_for_an_eighth_of_their_members_to_take_new_times() {
        for times in 1..=LEN {
            let mut buckets = Buckets::new(LEN);
            if !buckets.refill(|member| (member * times / LEN) as u64) {
                assert!(times > LEN / 8, "{times} times are few enough");
                continue;
            }
            for member in 0..LEN / 8 {
                buckets.set(member, (LEN + member) as u64);
            }
            assert!(!buckets.is_crowded, "{times} times left no room");
        }
    }

    #[test]
    fn tidying_keeps_the_lists_in_proportion_to_the_members_and_is_seldom_needed() {
        let room = |buckets: &Buckets| buckets.lists.iter().map(Vec::capacity).sum::<usize>();
        let rng = &mut Rng::seed_from_u64(4);
        for times in [2, 3, 5] {
            let (mut buckets, mut tidyings) = (Buckets::new(LEN), 0);
            assert!(buckets.refill(|_| 0));
            for _ in 0..100 * LEN {
                buckets.set(rng.random_range(0..LEN), rng.random_range(0..times));
                assert!(room(&buckets) < 9 * LEN);
                if buckets.is_crowded {
                    assert!(buckets.tidy());
                    assert!(room(&buckets) < 7 * LEN);
                    tidyings += 1;
                }
            }
            assert!(tidyings <= 800, "{tidyings} tidyings for {times} times");
        }
    }
}
