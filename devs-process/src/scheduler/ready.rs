//! The processes that are ready, first in, first out.

use std::collections::VecDeque;

const NOBODY: u32 = u32::MAX;

/// There is seldom more than one, and that one needs no queue.
#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Ready {
    /// Invariant: it is `NOBODY` only if `others` is empty.
    first: u32,
    others: VecDeque<u32>,
}

impl Ready {
    pub(super) fn new() -> Self {
        Self {
            first: NOBODY,
            others: VecDeque::new(),
        }
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.first == NOBODY
    }

    #[inline(always)]
    pub(super) fn push(&mut self, process: u32) {
        if self.is_empty() {
            self.first = process;
        } else {
            self.others.push_back(process);
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<u32> {
        (!self.is_empty())
            .then(|| std::mem::replace(&mut self.first, self.others.pop_front().unwrap_or(NOBODY)))
    }
}
