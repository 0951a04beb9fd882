//! A priority queue that costs what a FIFO queue does while nobody overtakes.

use crate::scheduler::Ticket;
use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

/// The lowest priority leaves first, and of equals the lowest order. No priority is NaN.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Entry<V> {
    pub(super) priority: f64,
    pub(super) order: u64,
    /// With `order`, the ticket of a request.
    pub(super) process: u32,
    pub(super) value: V,
}

impl<V> Entry<V> {
    #[inline]
    pub(super) fn ticket(&self) -> Ticket {
        Ticket {
            process: self.process,
            order: self.order,
        }
    }

    #[inline]
    fn is_before(&self, other: &Self) -> bool {
        self.priority < other.priority
            || (self.priority == other.priority && self.order < other.order)
    }
}

/// The one that leaves first is the greatest.
impl<V> Ord for Entry<V> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.is_before(other).cmp(&other.is_before(self))
    }
}

impl<V> PartialOrd for Entry<V> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<V> PartialEq for Entry<V> {
    fn eq(&self, other: &Self) -> bool {
        self.order == other.order
    }
}

impl<V> Eq for Entry<V> {}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Line<V> {
    /// In the order in which they leave.
    in_turn: VecDeque<Entry<V>>,
    /// No entry of `in_turn` has a greater priority.
    last_priority: f64,
    /// Those that were to leave before the last of `in_turn`.
    overtaking: BinaryHeap<Entry<V>>,
}

impl<V> Line<V> {
    pub(super) fn new() -> Self {
        Self {
            in_turn: VecDeque::new(),
            last_priority: 0.0,
            overtaking: BinaryHeap::new(),
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.in_turn.len() + self.overtaking.len()
    }

    /// Adds an entry whose order is greater than all before.
    #[inline(always)]
    pub(super) fn push(&mut self, entry: Entry<V>) {
        if entry.priority < self.last_priority && !self.in_turn.is_empty() {
            return self.push_anywhere(entry);
        }
        self.last_priority = entry.priority;
        self.in_turn.push_back(entry);
    }

    #[inline(never)]
    pub(super) fn push_anywhere(&mut self, entry: Entry<V>) {
        self.overtaking.push(entry);
    }

    /// The first entry, unless any has overtaken.
    #[inline(always)]
    pub(super) fn first_in_turn(&self) -> Option<&Entry<V>> {
        self.in_turn.front().filter(|_| self.overtaking.is_empty())
    }

    #[inline(always)]
    pub(super) fn drop_first_in_turn(&mut self) {
        self.in_turn.pop_front();
    }

    /// The first of the overtaking entries, if it is the first of all.
    #[inline]
    fn overtaker(&self) -> Option<&Entry<V>> {
        (self.overtaking.peek()).filter(|first| {
            self.in_turn
                .front()
                .is_none_or(|other| first.is_before(other))
        })
    }

    #[inline]
    pub(super) fn first(&self) -> Option<&Entry<V>> {
        self.overtaker().or_else(|| self.in_turn.front())
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Entry<V>> {
        match self.overtaker() {
            Some(_) => self.overtaking.pop(),
            None => self.in_turn.pop_front(),
        }
    }

    pub(super) fn retain(&mut self, keep: impl Fn(&Entry<V>) -> bool) {
        self.in_turn.retain(&keep);
        self.overtaking.retain(&keep);
    }

    /// Takes out the first entry that passes `test`.
    pub(super) fn remove_first(&mut self, test: impl FnMut(&Entry<V>) -> bool) -> Option<Entry<V>> {
        if !self.overtaking.is_empty() {
            self.in_turn.extend(self.overtaking.drain());
            self.in_turn.make_contiguous().sort_by(|a, b| b.cmp(a));
            self.last_priority = self.in_turn.back()?.priority;
        }
        let position: usize = self.in_turn.iter().position(test)?;
        self.in_turn.remove(position)
    }

    /// All entries, in the order in which they leave.
    pub(super) fn sorted(&self) -> Vec<&Entry<V>> {
        let mut all: Vec<&Entry<V>> = self.in_turn.iter().chain(&self.overtaking).collect();
        all.sort_by(|a, b| b.cmp(a));
        all
    }
}
