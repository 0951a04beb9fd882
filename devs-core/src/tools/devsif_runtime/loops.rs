//! What ends an endless loop.

use super::{Checked, lasting};
use core::cell::Cell;
use core::ops::Range;

/// The ints from `first` up to `end`, which is left out.
#[inline(always)]
#[must_use]
pub fn range(first: i64, end: i64) -> Range<i64> {
    first..end
}

/// The work that a loop has done, together with the loops inside it. Each function counts one kind
/// of work, and fails when that passes its limit. Each field of a record is a value.
#[derive(Debug, Default)]
pub struct LoopLimits {
    line: u32,
    rounds: Cell<u64>,
    sent: Cell<u64>,
    added: Cell<u64>,
    shifted: Cell<u64>,
}

impl LoopLimits {
    /// For the loop at this line of the DEVSIF file.
    #[inline(always)]
    #[must_use]
    pub fn at_line(line: u32) -> Self {
        Self {
            line,
            ..Self::default()
        }
    }

    /// Counts a round.
    #[inline(always)]
    pub fn round(&self) -> Checked<()> {
        self.count(&self.rounds, 1, 10_000_000, "rounds")
    }

    /// Counts a message of so many values.
    #[inline(always)]
    pub fn send(&self, values: u64) -> Checked<()> {
        self.count(&self.sent, values, 1_000_000, "values sent")
    }

    /// Counts an item of so many values on its way into a queue, and hands it on.
    #[inline(always)]
    pub fn add<T>(&self, item: T, values: u64) -> Checked<T> {
        self.count(&self.added, values, 50_000_000, "values added to queues")
            .map(|()| item)
    }

    /// Counts the items, of so many values each, between `index` and the nearer end of a queue, and
    /// hands the index on.
    #[inline(always)]
    pub fn shift(&self, index: i64, length: usize, values: u64) -> Checked<i64> {
        let items = (index as u64).min((length as u64).saturating_sub(index as u64));
        let what = "values shifted by `insert` and `remove`";
        self.count(&self.shifted, items * values, 10_000_000_000, what)
            .map(|()| index)
    }

    #[inline(always)]
    fn count(&self, done: &Cell<u64>, amount: u64, limit: u64, what: &str) -> Checked<()> {
        done.set(done.get() + amount);
        if done.get() <= limit {
            return Ok(());
        }
        let line = self.line;
        Err(lasting(format_args!(
            "the loop at line {line}, or one inside it, seems endless: it passed the limit of {limit} {what}"
        )))
    }
}
