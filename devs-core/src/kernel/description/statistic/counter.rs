use super::{Statistic, Totals, TotalsKind, finite};
use crate::kernel::model::Time;
use core::fmt;

/// Counts occurrences. Its measures are `count` and `rate`.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Counter {
    count: u64,
    start: f64,
}

impl Counter {
    /// Counts one occurrence.
    #[inline]
    pub fn increment(&mut self) {
        self.add(1);
    }

    /// Counts several occurrences, stopping at `u64::MAX`.
    #[inline]
    pub fn add(&mut self, occurrences: u64) {
        let overflows: bool;
        (self.count, overflows) = self.count.overflowing_add(occurrences);
        if overflows {
            core::hint::cold_path();
            self.count = u64::MAX;
        }
    }

    /// The occurrences since the start or the last reset.
    #[inline]
    #[must_use]
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Occurrences for each unit of time, from the start or the last reset until `now`.
    #[must_use]
    pub fn rate(&self, now: impl Time) -> Option<f64> {
        let now = now.as_f64();
        finite(self.count as f64 / (now - self.start)).filter(|_| now > self.start)
    }
}

impl Statistic for Counter {
    fn totals(&self, _now: f64) -> Option<Totals> {
        Some(Totals::of(
            TotalsKind::Counter,
            self.count as f64,
            Some(0.0),
        ))
    }

    fn reset(&mut self, now: f64) {
        *self = Self {
            count: 0,
            start: now,
        };
    }

    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        report("count", Some(self.count as f64));
        report("rate", self.rate(now));
    }
}

impl fmt::Display for Counter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.count.fmt(f)
    }
}
