use super::{Statistic, Totals, TotalsKind, finite};
use core::fmt;
use rand_distr::num_traits::Float;

/// The mean, spread and range of samples that weigh the same, such as each job's wait.
///
/// Its measures are `mean`, `std_dev`, `min`, `max` and `count`. The variance comes from
/// Welford's recurrence, so it stays accurate when the samples are large and close together.
/// After a NaN or infinite sample there is no mean or spread, and an extreme has a value if it is
/// finite.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Tally {
    count: u64,
    mean: f64,
    /// The sum of squared distances from the mean.
    squares: f64,
    min: f64,
    max: f64,
}

impl Default for Tally {
    #[inline]
    fn default() -> Self {
        // The extremes start finite so that an empty tally survives JSON.
        Self {
            count: 0,
            mean: 0.0,
            squares: 0.0,
            min: f64::MAX,
            max: f64::MIN,
        }
    }
}

impl Tally {
    /// Adds a sample.
    #[inline]
    pub fn record(&mut self, sample: f64) {
        self.count += 1;
        let distance = sample - self.mean;
        // A signed count converts in one instruction.
        self.mean += distance / self.count.cast_signed() as f64;
        self.squares += distance * (sample - self.mean);
        self.min = if sample < self.min { sample } else { self.min };
        // A plain store would pair the two in a vector, which takes twice the instructions.
        let max: f64 = if sample > self.max { sample } else { self.max };
        crate::kernel::model::volatile::store(&mut self.max, max);
    }

    /// The number of samples.
    #[inline]
    #[must_use]
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The mean of the samples.
    #[must_use]
    pub fn mean(&self) -> Option<f64> {
        finite(self.mean).filter(|_| self.count > 0)
    }

    /// The sample variance, with `count - 1` as its divisor. It needs two samples.
    #[must_use]
    pub fn variance(&self) -> Option<f64> {
        finite(self.squares / self.count.saturating_sub(1) as f64)
    }

    /// The square root of the variance.
    #[must_use]
    pub fn std_dev(&self) -> Option<f64> {
        self.variance().map(Float::sqrt)
    }

    /// The least sample, if it is finite. NaNs are passed over.
    #[must_use]
    pub fn min(&self) -> Option<f64> {
        finite(self.range().0)
    }

    /// The greatest sample, if it is finite. NaNs are passed over.
    #[must_use]
    pub fn max(&self) -> Option<f64> {
        finite(self.range().1)
    }

    /// The least and the greatest sample. An extreme that no sample has moved is infinite.
    pub(super) fn range(&self) -> (f64, f64) {
        let is_sound = self.mean().is_some();
        let moved = |extreme: f64, start: f64| match is_sound || extreme != start {
            true => extreme,
            false => start * f64::INFINITY,
        };
        (moved(self.min, f64::MAX), moved(self.max, f64::MIN))
    }

    /// The tally of the samples that `totals` sum up.
    #[cfg(feature = "alloc")]
    pub(super) fn from_totals(totals: Totals) -> Self {
        if totals.weight < 1.0 {
            return Self::default();
        }
        Self {
            count: totals.weight as u64,
            mean: totals.mean,
            squares: totals.squares,
            min: totals.range.0,
            max: totals.range.1,
        }
    }

    /// The standard error of the mean, if the samples are independent.
    pub(super) fn std_error(&self) -> Option<f64> {
        self.variance()
            .map(|variance| Float::sqrt(variance / self.count as f64))
    }
}

impl FromIterator<f64> for Tally {
    fn from_iter<I: IntoIterator<Item = f64>>(samples: I) -> Self {
        let mut tally = Self::default();
        samples.into_iter().for_each(|sample| tally.record(sample));
        tally
    }
}

impl Statistic for Tally {
    fn totals(&self, _now: f64) -> Option<Totals> {
        Some(Totals {
            kind: TotalsKind::Tally,
            weight: self.count as f64,
            mean: self.mean,
            squares: self.squares,
            range: self.range(),
        })
    }

    fn reset(&mut self, _now: f64) {
        *self = Self::default();
    }

    fn saw_non_finite(&self) -> bool {
        !(self.mean + self.squares).is_finite()
    }

    fn measures(&self, _now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        report("mean", self.mean());
        report("std_dev", self.std_dev());
        report("min", self.min());
        report("max", self.max());
        report("count", Some(self.count as f64));
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(4);
        write!(f, "count {}", self.count)?;
        let figures = [
            ("mean", self.mean()),
            ("std_dev", self.std_dev()),
            ("min", self.min()),
            ("max", self.max()),
        ];
        for (name, value) in figures {
            if let Some(value) = value {
                write!(f, ", {name} {value:.digits$}")?;
            }
        }
        Ok(())
    }
}
