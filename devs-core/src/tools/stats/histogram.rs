use super::{Bin, Statistic, Tally, Totals, TotalsKind, bins};
use alloc::vec;
use alloc::vec::Vec;

/// Counts samples in equal bins over a range, with one more bin below it and one above.
///
/// Its measures are those of a [`Tally`], and the percentiles `p50`, `p90`, `p95` and `p99`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Histogram {
    low: f64,
    high: f64,
    /// The samples below the range, those in each bin, and those above.
    counts: Vec<u64>,
    tally: Tally,
}

impl Histogram {
    /// The greatest number of bins.
    pub const MAX_BINS: usize = 1_000_000;

    /// `bins` equal bins from `low` up to `high`.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) gives `None`.
    #[must_use]
    #[track_caller]
    pub fn new(low: f64, high: f64, bins: usize) -> Self {
        let Some(histogram) = Self::try_new(low, high, bins) else {
            panic!(
                "a histogram needs a finite range with low < high, and 1 to {} bins; \
                 this one has {bins} from {low} to {high}",
                Self::MAX_BINS
            )
        };
        histogram
    }

    /// As [`new`](Self::new), or `None` unless the range is finite, `low < high`, and there are
    /// from 1 to [`MAX_BINS`](Self::MAX_BINS) bins, each wide enough for its edges to differ.
    #[must_use]
    pub fn try_new(low: f64, high: f64, bins: usize) -> Option<Self> {
        let span = high - low;
        let resolved = span / bins as f64 > 4.0 * f64::EPSILON * low.abs().max(high.abs());
        ((1..=Self::MAX_BINS).contains(&bins) && resolved && (span * bins as f64).is_finite()).then(
            || Self {
                low,
                high,
                counts: vec![0; bins + 2],
                tally: Tally::default(),
            },
        )
    }

    /// Adds a sample. A NaN is counted in no bin.
    #[inline]
    pub fn record(&mut self, sample: f64) {
        self.tally.record(sample);
        let bins = self.counts.len() - 2;
        let slot = if sample < self.low {
            0
        } else if sample >= self.high {
            bins + 1
        } else if sample.is_nan() {
            return;
        } else {
            // Rounding can put a sample that lies on an edge one bin off.
            let guess = ((sample - self.low) * bins as f64 / (self.high - self.low)) as usize + 1;
            guess + usize::from(sample >= self.edge(guess + 1))
                - usize::from(sample < self.edge(guess))
        };
        self.counts[slot] += 1;
    }

    /// The count, mean, spread and range of the samples, which binning does not blur.
    #[must_use]
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// The value below which `fraction` (0 to 1) of the samples lie, to within a bin's width.
    ///
    /// There is none where it lies outside the range and is not known so closely.
    /// [`Quantiles`](super::Quantiles) needs no range.
    #[must_use]
    pub fn quantile(&self, fraction: f64) -> Option<f64> {
        self.quantile_within(fraction, self.width())
    }

    fn width(&self) -> f64 {
        (self.high - self.low) / (self.counts.len() - 2) as f64
    }

    pub(super) fn quantile_within(&self, fraction: f64, tolerance: f64) -> Option<f64> {
        let occupied = || self.iter().filter(|bin| bin.count > 0);
        bins::quantile(occupied, &self.tally, fraction, tolerance)
    }

    /// Every bin in ascending order, the empty ones and the two outer ones included.
    pub fn iter(&self) -> impl Iterator<Item = Bin> {
        let bin = |(slot, &count)| Bin {
            low: self.edge(slot),
            high: self.edge(slot + 1),
            count,
        };
        self.counts.iter().enumerate().map(bin)
    }

    /// The lower edge of a slot of `counts`.
    #[inline]
    fn edge(&self, slot: usize) -> f64 {
        let bins = self.counts.len() - 2;
        match slot {
            0 => f64::NEG_INFINITY,
            _ if slot <= bins => {
                self.low + (self.high - self.low) * (slot - 1) as f64 / bins as f64
            }
            _ if slot == bins + 1 => self.high,
            _ => f64::INFINITY,
        }
    }
}

impl Statistic for Histogram {
    fn totals(&self, now: f64) -> Option<Totals> {
        let kind: TotalsKind = TotalsKind::Distribution(self.width());
        Some(Totals {
            kind,
            ..self.tally.totals(now)?
        })
    }

    fn reset(&mut self, now: f64) {
        self.counts.fill(0);
        self.tally.reset(now);
    }

    fn saw_non_finite(&self) -> bool {
        self.tally.saw_non_finite()
    }

    fn measures(&self, _now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        bins::measures(&self.tally, |fraction| self.quantile(fraction), report);
    }

    fn bins(&self, report: &mut dyn FnMut(Bin)) {
        self.iter().filter(|bin| bin.count > 0).for_each(report);
    }
}
