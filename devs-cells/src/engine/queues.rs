//! The states that wait in cells with a transport or a hybrid delay.
//!
//! A pending cell without a queue is to publish its present state. It gets a queue only if it
//! changes again before then, and keeps all that it is to publish there until the queue is empty.

use super::bits::{Flags, WORD, Word};
use crate::Delay;
use std::collections::VecDeque;

/// States by their times, which ascend.
type Queue<S> = VecDeque<(u64, S)>;

#[derive(Clone)]
pub(crate) struct Queues<S> {
    /// The cells whose queue is not empty.
    pub(super) in_use: Flags,
    /// For each word of cells, no queues or 64.
    pages: Vec<Vec<Queue<S>>>,
}

impl<S> Queues<S> {
    pub(crate) fn new(cells: usize) -> Self {
        Self {
            in_use: Flags::new(cells),
            pages: Vec::new(),
        }
    }

    pub(crate) fn get(&self, cell: usize) -> Option<&Queue<S>> {
        self.in_use
            .get(cell)
            .then(|| &self.pages[cell / WORD][cell % WORD])
    }

    /// Queues `state` for `time`, and gives the earliest time in the queue.
    pub(crate) fn push(&mut self, cell: usize, delay: Delay, time: u64, state: S) -> u64 {
        self.in_use.set(cell);
        self.pages.resize_with(self.in_use.words.len(), Vec::new);
        self.pages[cell / WORD].resize_with(WORD, Queue::new);
        let queue: &mut Queue<S> = &mut self.pages[cell / WORD][cell % WORD];
        let place: usize = queue.partition_point(|&(earlier, _)| earlier < time);
        if delay == Delay::Hybrid {
            queue.truncate(place);
        }
        match queue.get_mut(place) {
            Some(entry) if entry.0 == time => entry.1 = state,
            _ => queue.insert(place, (time, state)),
        }
        queue[0].0
    }

    /// Takes the first state of a queue that is in use, and gives the time of the next.
    pub(super) fn pop(&mut self, cell: usize) -> (S, Option<u64>) {
        let queue: &mut Queue<S> = &mut self.pages[cell / WORD][cell % WORD];
        let (_, state) = queue.pop_front().expect("a queue in use holds a state");
        if queue.is_empty() {
            self.in_use.words[cell / WORD] &= !Word::of(cell).mask;
        }
        (state, queue.front().map(|&(time, _)| time))
    }
}
