//! Sets of cells as bits, 64 to a word.

use std::ops::Range;

/// The cells of a word.
pub(crate) const WORD: usize = 64;

/// Some of the 64 cells that begin at `index * 64`.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub(crate) index: usize,
    pub(crate) mask: u64,
}

impl Word {
    #[inline(always)]
    pub(crate) fn of(cell: usize) -> Self {
        Self {
            index: cell / WORD,
            mask: 1 << (cell % WORD),
        }
    }

    /// The words that hold exactly these cells.
    pub(crate) fn covering(Range { mut start, end }: Range<usize>) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let count: usize = (start < end).then(|| (end - start).min(WORD - start % WORD))?;
            let word = Self {
                index: start / WORD,
                mask: u64::MAX >> (WORD - count) << (start % WORD),
            };
            start += count;
            Some(word)
        })
    }

    /// Those of its cells that are in `mask` too.
    #[inline(always)]
    pub(crate) fn only(self, mask: u64) -> Self {
        Self {
            mask: self.mask & mask,
            ..self
        }
    }

    #[inline(always)]
    pub(crate) fn cells(self) -> impl Iterator<Item = usize> {
        Bits(self.mask).map(move |bit| self.index * WORD + bit)
    }
}

/// The places of the ones, from the lowest.
pub(crate) struct Bits(pub(crate) u64);

impl Iterator for Bits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let bit: u32 = std::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(bit as usize)
    }
}

/// A flag for each cell.
#[derive(Clone)]
pub(crate) struct Flags {
    pub(crate) words: Vec<u64>,
}

impl Flags {
    pub(crate) fn new(cells: usize) -> Self {
        Self {
            words: vec![0; cells.div_ceil(WORD)],
        }
    }

    /// It cannot panic, so it costs nothing where the result is not used.
    #[inline(always)]
    pub(crate) fn get(&self, cell: usize) -> bool {
        (self.words.get(cell / WORD)).is_some_and(|word| word >> (cell % WORD) & 1 != 0)
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, cell: usize) {
        self.words[cell / WORD] |= 1 << (cell % WORD);
    }

    pub(crate) fn set_all(&mut self, cells: Range<usize>) {
        Word::covering(cells).for_each(|word| self.words[word.index] |= word.mask);
    }
}

/// A set that lists its cells in time that does not depend on the size of the space.
#[derive(Clone)]
pub(crate) struct CellSet {
    words: Vec<u64>,
    /// Its first `listed` entries are the words that are not zero. A word that [`CellSet::remove`]
    /// has emptied stays, and may then be listed again.
    list: Vec<u32>,
    listed: usize,
    /// How many entries are such leftovers.
    stale: usize,
}

impl CellSet {
    pub(crate) fn new(cells: usize) -> Self {
        let words: usize = cells.div_ceil(WORD);
        Self {
            words: vec![0; words],
            list: vec![0; words + Self::most_stale(words) + 1],
            listed: 0,
            stale: 0,
        }
    }

    /// So many that clearing them away takes constant time for each.
    fn most_stale(words: usize) -> usize {
        words / 4
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.listed == self.stale
    }

    #[inline(always)]
    pub(crate) fn mask(&self, index: usize) -> u64 {
        self.words[index]
    }

    /// Lets `fill` add cells.
    #[inline(always)]
    pub(crate) fn extend(&mut self, fill: impl FnOnce(&mut Filler<'_>)) {
        let mut filler = Filler {
            words: &mut self.words,
            list: &mut self.list,
            listed: self.listed,
        };
        fill(&mut filler);
        self.listed = filler.listed;
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, word: Word) {
        self.extend(|cells| cells.insert(word));
    }

    /// Removes cells, and gives those that it held.
    #[inline]
    pub(crate) fn remove(&mut self, Word { index, mask }: Word) -> u64 {
        let held: u64 = self.words[index] & mask;
        if held == 0 {
            return 0;
        }
        self.words[index] &= !mask;
        if self.words[index] == 0 {
            self.stale += 1;
            if self.is_empty() {
                (self.listed, self.stale) = (0, 0);
            } else if self.stale > Self::most_stale(self.words.len()) {
                let mut words: Vec<Word> = Vec::new();
                self.drain(&mut words);
                words.into_iter().for_each(|word| self.insert(word));
            }
        }
        held
    }

    /// Moves all cells to the empty `into`, in order if they are many.
    #[inline]
    pub(crate) fn drain(&mut self, into: &mut Vec<Word>) {
        if self.listed > self.words.len() / 8 + 16 {
            self.list_in_order();
        }
        let (list, words) = (
            &self.list[..std::mem::take(&mut self.listed)],
            &mut self.words[..],
        );
        if into.capacity() < list.len() {
            // Doubling could end at nearly twice the room that is ever needed.
            into.reserve_exact((2 * list.len()).min(self.list.len()));
        }
        into.extend(list.iter().map(|&index| Word {
            index: index as usize,
            mask: std::mem::take(&mut words[index as usize]),
        }));
        if std::mem::take(&mut self.stale) > 0 {
            into.retain(|word| word.mask != 0);
        }
    }

    /// The order in which words come drifts from step to step, and the cache likes them ascending.
    fn list_in_order(&mut self) {
        (self.listed, self.stale) = (0, 0);
        for (index, &word) in self.words.iter().enumerate() {
            self.list[self.listed] = index as u32;
            self.listed += usize::from(word != 0);
        }
    }

    /// Its words, some of which may come twice.
    pub(crate) fn words(&self) -> impl Iterator<Item = Word> {
        (self.list[..self.listed].iter()).map(|&index| Word {
            index: index as usize,
            mask: self.words[index as usize],
        })
    }
}

/// A [`CellSet`] taken apart, so that a loop keeps it in registers.
pub(crate) struct Filler<'a> {
    words: &'a mut [u64],
    list: &'a mut [u32],
    listed: usize,
}

impl Filler<'_> {
    /// Adds cells, at least one. A word beyond the space is passed over.
    #[inline(always)]
    pub(crate) fn insert(&mut self, Word { index, mask }: Word) {
        debug_assert_ne!(mask, 0);
        if let Some(word) = self.words.get_mut(index) {
            // Without a branch, which nobody could predict.
            self.list[self.listed] = index as u32;
            self.listed += usize::from(*word == 0);
            *word |= mask;
        }
    }
}
