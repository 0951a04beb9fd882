use super::{Statistic, Totals, TotalsKind, finite};

/// The share of cases in which something happens, such as arrivals that find a queue full.
///
/// Its measures are `fraction`, `hits` and `count`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Proportion {
    hits: u64,
    misses: u64,
}

impl Proportion {
    /// Records one case, and whether the thing happened in it.
    #[inline]
    pub fn record(&mut self, hit: bool) {
        self.hits += u64::from(hit);
        self.misses += u64::from(!hit);
    }

    /// The number of cases.
    #[inline]
    #[must_use]
    pub fn count(&self) -> u64 {
        self.hits + self.misses
    }

    /// The number of cases in which it happened.
    #[inline]
    #[must_use]
    pub fn hits(&self) -> u64 {
        self.hits
    }

    /// Hits for each case, from 0 to 1.
    #[must_use]
    pub fn fraction(&self) -> Option<f64> {
        finite(self.hits as f64 / self.count() as f64)
    }
}

impl Statistic for Proportion {
    fn totals(&self, _now: f64) -> Option<Totals> {
        Some(Totals::of(
            TotalsKind::Proportion,
            self.count() as f64,
            self.fraction(),
        ))
    }

    fn reset(&mut self, _now: f64) {
        *self = Self::default();
    }

    fn measures(&self, _now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        report("fraction", self.fraction());
        report("hits", Some(self.hits as f64));
        report("count", Some(self.count() as f64));
    }
}
