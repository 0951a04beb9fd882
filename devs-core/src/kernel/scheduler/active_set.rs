//! A set of a collection's members, as bits with a summary above them.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec};

/// The memory of an [`ActiveSet`]. Both lists start out as zeros.
pub trait SetStorage: Send + 'static {
    /// Makes room for `len` members.
    fn new(len: usize) -> Self;

    /// A bit for each member, unless there are at most 64; and a bit for each of those words,
    /// unless the root is to cover them directly.
    fn levels(&self) -> (&[u64], &[u64]);

    /// The same lists, to change them.
    fn levels_mut(&mut self) -> (&mut [u64], &mut [u64]);
}

/// `WORDS` words inside the value itself. With none it holds up to 64 members.
impl<const WORDS: usize> SetStorage for [u64; WORDS] {
    fn new(_: usize) -> Self {
        [0; WORDS]
    }

    #[inline(always)]
    fn levels(&self) -> (&[u64], &[u64]) {
        (self, &[])
    }

    #[inline(always)]
    fn levels_mut(&mut self) -> (&mut [u64], &mut [u64]) {
        (self, &mut [])
    }
}

/// Words on the heap.
#[cfg(feature = "alloc")]
pub(crate) struct HeapWords(Box<[u64]>, Box<[u64]>);

#[cfg(feature = "alloc")]
impl SetStorage for HeapWords {
    fn new(len: usize) -> Self {
        let above = |count: usize| if count > 64 { count.div_ceil(64) } else { 0 };
        Self(
            vec![0; above(len)].into(),
            vec![0; above(above(len))].into(),
        )
    }

    #[inline(always)]
    fn levels(&self) -> (&[u64], &[u64]) {
        (&self.0, &self.1)
    }

    #[inline(always)]
    fn levels_mut(&mut self) -> (&mut [u64], &mut [u64]) {
        (&mut self.0, &mut self.1)
    }
}

/// A set of numbers below a fixed length, read in ascending order.
///
/// Invariant: a bit of the summary or the root is set exactly where a word below it is not zero.
/// Up to 262,144 members each operation reads at most three words. Beyond that a bit of the root
/// covers several words of the summary, one for each 262,144 members, which a search reads in a row.
pub struct ActiveSet<S> {
    /// The top level; the members themselves if there are at most 64.
    root: u64,
    /// A bit of the root covers `1 << shift` words of the level below.
    shift: u32,
    storage: S,
}

/// The word that holds `member`, and its bit there.
#[inline(always)]
pub(crate) fn word_and_bit(member: usize) -> (usize, u64) {
    (member / 64, 1 << (member % 64))
}

/// The members that `bits` of `word` stand for, in ascending order.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn members_of(word: usize, bits: u64) -> impl Iterator<Item = usize> {
    members_with_bits(word, bits).map(|(member, _)| member)
}

/// The members that `bits` of `word` stand for, in ascending order and each with its bit.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn members_with_bits(word: usize, mut bits: u64) -> impl Iterator<Item = (usize, u64)> {
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let found = (bits != 0).then(|| {
                (
                    word * 64 + bits.trailing_zeros() as usize,
                    bits & bits.wrapping_neg(),
                )
            });
            bits &= bits.wrapping_sub(1);
            found
        },
    )
}

impl<S: SetStorage> ActiveSet<S> {
    pub(crate) fn new(len: usize) -> Self {
        let storage = S::new(len);
        let top = match storage.levels() {
            (words, []) => words.len(),
            (_, summary) => summary.len(),
        };
        Self {
            root: 0,
            shift: top.div_ceil(64).next_power_of_two().trailing_zeros(),
            storage,
        }
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.root == 0
    }

    #[inline(always)]
    fn word(&self, word: usize) -> u64 {
        *self.storage.levels().0.get(word).unwrap_or(&self.root)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn contains(&self, member: usize) -> bool {
        let (word, bit) = word_and_bit(member);
        self.word(word) & bit != 0
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, member: usize) {
        let (word, bit) = word_and_bit(member);
        let Some(held) = self.storage.levels_mut().0.get_mut(word) else {
            self.root |= bit;
            return;
        };
        if core::mem::replace(held, *held | bit) == 0 {
            note_word(
                word,
                self.storage.levels_mut().1,
                &mut self.root,
                self.shift,
            );
        }
    }

    /// Adds every number below `len`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn insert_below(&mut self, len: usize) {
        for word in 0..len.div_ceil(64) {
            self.insert_word(word, u64::MAX >> (64 * word + 64).saturating_sub(len));
        }
    }

    /// Adds the members that `bits` of `word` stand for. There must be some.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn insert_word(&mut self, word: usize, bits: u64) {
        debug_assert!(bits != 0);
        let (words, summary) = self.storage.levels_mut();
        let Some(held) = words.get_mut(word) else {
            debug_assert!(words.is_empty() && word == 0);
            self.root |= bits;
            return;
        };
        *held |= bits;
        note_word(word, summary, &mut self.root, self.shift);
    }

    /// Adds the members of each word and its bits, which may be none. It takes no branch on them.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn insert_words(&mut self, all: impl Iterator<Item = (usize, u64)>) {
        let (shift, mut root): (u32, u64) = (self.shift, self.root);
        let (words, summary) = self.storage.levels_mut();
        for (word, bits) in all {
            let any: u64 = u64::from(bits != 0);
            if words.is_empty() {
                root |= bits;
            } else if summary.is_empty() {
                words[word] |= bits;
                root |= any << ((word >> shift) % 64);
            } else {
                words[word] |= bits;
                summary[word / 64] |= any << (word % 64);
                root |= any << (((word / 64) >> shift) % 64);
            }
        }
        self.root = root;
    }

    #[inline(always)]
    pub(crate) fn remove(&mut self, member: usize) {
        let (word, bit) = word_and_bit(member);
        self.remove_word(word, bit);
    }

    #[inline(always)]
    pub(crate) fn remove_word(&mut self, word: usize, bits: u64) {
        let (words, summary) = self.storage.levels_mut();
        let Some(held) = words.get_mut(word) else {
            self.root &= !bits;
            return;
        };
        *held &= !bits;
        if *held != 0 {
            return;
        }
        let (above, bit) = word_and_bit(word);
        let (level, top) = match summary.get_mut(above) {
            Some(held) => {
                *held &= !bit;
                if *held != 0 {
                    return;
                }
                (&*summary, above)
            }
            None => (&*words, word),
        };
        let group = top >> self.shift;
        if self.shift == 0 || first_occupied(level, group, self.shift).is_none() {
            self.root &= !(1 << (group % 64));
        }
    }

    /// The lowest word that holds members, and its bits. The set must not be empty.
    #[inline(always)]
    fn first_word(&self) -> (usize, u64) {
        debug_assert!(!self.is_empty());
        let (words, summary) = self.storage.levels();
        if words.is_empty() {
            return (0, self.root);
        }
        let mut word = self.root.trailing_zeros() as usize;
        if self.shift != 0 {
            let level = if summary.is_empty() { words } else { summary };
            word = first_occupied(level, word, self.shift).unwrap_or(0);
        }
        if let Some(held) = summary.get(word) {
            word = word * 64 + held.trailing_zeros() as usize;
        }
        (word, self.word(word))
    }

    /// The lowest member.
    #[inline(always)]
    pub(crate) fn first(&self) -> Option<usize> {
        let (word, bits) = (!self.is_empty()).then(|| self.first_word())?;
        Some(word * 64 + bits.trailing_zeros() as usize)
    }

    /// Takes out the lowest member.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<usize> {
        let member = self.first()?;
        self.remove(member);
        Some(member)
    }

    /// Takes out the lowest word that holds members, and gives it with its bits.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn pop_word(&mut self) -> Option<(usize, u64)> {
        if self.is_empty() {
            return None;
        }
        if self.storage.levels().0.is_empty() {
            return Some((0, core::mem::take(&mut self.root)));
        }
        let (word, bits) = self.first_word();
        self.remove_word(word, u64::MAX);
        Some((word, bits))
    }
}

/// The first word of `level` that is not zero, among those that bit `group` of the root covers.
#[inline(never)]
fn first_occupied(level: &[u64], group: usize, shift: u32) -> Option<usize> {
    (group << shift..level.len().min((group + 1) << shift)).find(|&word| level[word] != 0)
}

/// Sets the bits above `word`.
#[inline(always)]
fn note_word(word: usize, summary: &mut [u64], root: &mut u64, shift: u32) {
    let (above, bit) = word_and_bit(word);
    let top = summary.get_mut(above).map_or(word, |held| {
        *held |= bit;
        above
    });
    *root |= 1 << ((top >> shift) % 64);
}
