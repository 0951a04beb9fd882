//! A queue, as the words of its items in a row.

use crate::model::{Type, Word};
use std::collections::VecDeque;

/// The items of a queue.
#[derive(Clone, Debug, PartialEq)]
pub struct Queue {
    pub(super) words: VecDeque<Word>,
    pub(super) item: Type,
}

impl Queue {
    /// The words of all items, from the front to the back.
    pub fn words(&self) -> impl Iterator<Item = Word> {
        self.words.iter().copied()
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        match self.item {
            Type::Record(_) => self.words.len() / self.item.width(),
            _ => self.words.len(),
        }
    }

    /// The words of the item at `index`, which the queue has.
    pub(super) fn at(&self, index: usize) -> impl Iterator<Item = Word> {
        let width = self.item.width();
        self.words
            .range(index * width..(index + 1) * width)
            .copied()
    }

    /// Removes the item at `index`, which the queue has.
    pub(super) fn remove(&mut self, index: usize) {
        let width = self.item.width();
        self.words.drain(index * width..(index + 1) * width);
    }

    /// Inserts an item before `index`, which is at most the length. The time that this takes grows
    /// with the distance to the nearer end.
    pub(super) fn insert(&mut self, index: usize, item: &[Word]) {
        let before = index * item.len();
        if let [word] = *item {
            return self.words.insert(before, word);
        }
        // With the words before the place moved to the back, the item can be appended to them.
        self.words.rotate_left(before);
        self.words.extend(item);
        self.words.rotate_right(before + item.len());
    }
}
