//! When each cell publishes next. Times are the keys of `Time::to_key`.
//!
//! A time that many cells share has a *bucket*, a set of bits, in which 64 cells are scheduled or
//! cancelled at once. Scattered times go to a heap. A pending cell is in exactly one of these.

use super::bits::{CellSet, Flags, WORD, Word};
use super::heap::Heap;

/// Each bucket takes a bit for every cell, and cancelling looks into all that are in use.
const MOST_BUCKETS: usize = 8;

#[derive(Clone)]
pub(crate) struct Schedule {
    /// The times of the buckets in use, which are the first of `buckets`. None of those is empty.
    times: Vec<u64>,
    buckets: Vec<CellSet>,
    heap: Heap,
    in_heap: Flags,
    cells: usize,
}

impl Schedule {
    pub(crate) fn new(cells: usize) -> Self {
        Self {
            times: Vec::new(),
            buckets: Vec::new(),
            heap: Heap::new(cells),
            in_heap: Flags::new(cells),
            cells,
        }
    }

    /// The earliest time, if any cell is pending.
    #[inline]
    pub(crate) fn next(&self) -> Option<u64> {
        let scattered: Option<u64> = self.heap.first().map(|(time, _)| time);
        self.times.iter().copied().chain(scattered).min()
    }

    /// Those of the cells of `word` that have a time.
    #[inline]
    pub(super) fn pending(&self, word: Word) -> Word {
        let buckets = self.buckets[..self.times.len()].iter();
        word.only(buckets.fold(self.in_heap.words[word.index], |mask, cells| {
            mask | cells.mask(word.index)
        }))
    }

    pub(crate) fn time(&self, cell: usize) -> Option<u64> {
        let (word, mut buckets) = (Word::of(cell), self.times.iter().zip(&self.buckets));
        match buckets.find(|(_, cells)| cells.mask(word.index) & word.mask != 0) {
            Some((&time, _)) => Some(time),
            None => self.in_heap.get(cell).then(|| self.heap.time(cell)),
        }
    }

    /// Gives the cells of all `words`, none of which is empty, a new time or none.
    #[inline(always)]
    pub(crate) fn set_all(&mut self, words: impl Iterator<Item = Word>, time: Option<u64>) {
        // With one delay for all cells, there is one bucket and nothing to cancel.
        match (&self.times[..], self.heap.first(), time) {
            (&[only], None, Some(time)) if time == only => {}
            ([], None, Some(time)) if !self.buckets.is_empty() => self.times.push(time),
            _ => return words.for_each(|word| self.set(word, time)),
        }
        self.buckets[0].extend(|bucket| words.for_each(|word| bucket.insert(word)));
    }

    /// Gives some cells, at least one, a new time or none.
    pub(crate) fn set(&mut self, word: Word, time: Option<u64>) {
        self.cancel(word);
        let Some(time) = time else { return };
        match self.bucket(time) {
            Some(bucket) => self.buckets[bucket].insert(word),
            None => self.set_new_time(word, time),
        }
    }

    #[inline(always)]
    fn bucket(&self, time: u64) -> Option<usize> {
        self.times.iter().position(|&known| known == time)
    }

    fn set_new_time(&mut self, word: Word, time: u64) {
        // Once times are scattered, only one that several cells share earns a bucket.
        let is_worthy: bool = self.heap.first().is_none() || !word.mask.is_power_of_two();
        if !is_worthy || self.times.len() == MOST_BUCKETS {
            self.in_heap.words[word.index] |= word.mask;
            return word.cells().for_each(|cell| self.heap.push(cell, time));
        }
        if self.times.len() == self.buckets.len() {
            self.buckets.push(CellSet::new(self.cells));
        }
        self.buckets[self.times.len()].insert(word);
        self.times.push(time);
    }

    fn cancel(&mut self, word: Word) {
        for bucket in (0..self.times.len()).rev() {
            let held: u64 = self.buckets[bucket].remove(word);
            if held != 0 && self.buckets[bucket].is_empty() {
                self.release(bucket);
            }
        }
        let scattered: Word = word.only(self.in_heap.words[word.index]);
        self.in_heap.words[word.index] &= !scattered.mask;
        scattered.cells().for_each(|cell| self.heap.remove(cell));
    }

    #[inline(always)]
    fn release(&mut self, bucket: usize) {
        self.times.swap_remove(bucket);
        if bucket != self.times.len() {
            self.buckets.swap(bucket, self.times.len());
        }
    }

    /// Moves the cells that are due `now` into the empty `due`. `spare` is an empty set,
    /// and stays so.
    #[inline(always)]
    pub(super) fn take(&mut self, now: u64, spare: &mut CellSet, due: &mut Vec<Word>) {
        let bucket: Option<usize> = self.bucket(now);
        let cells: &mut CellSet = bucket.map_or(spare, |bucket| &mut self.buckets[bucket]);
        while let Some((_, cell)) = self.heap.first().filter(|&(time, _)| time == now) {
            self.heap.remove(cell);
            self.in_heap.words[cell / WORD] &= !Word::of(cell).mask;
            cells.insert(Word::of(cell));
        }
        cells.drain(due);
        if let Some(bucket) = bucket {
            self.release(bucket);
        }
    }

    /// Those of the cells that are due next that are `wanted`, in order.
    pub(crate) fn imminent(&self, wanted: &Flags) -> Vec<usize> {
        let mut cells: Vec<usize> = Vec::new();
        if let Some(next) = self.next() {
            self.heap.list(next, &mut cells);
            cells.retain(|&cell| wanted.get(cell));
            let words = self
                .bucket(next)
                .into_iter()
                .flat_map(|bucket| self.buckets[bucket].words());
            cells.extend(words.flat_map(|word| word.only(wanted.words[word.index]).cells()));
            cells.sort_unstable();
            cells.dedup();
        }
        cells
    }
}
