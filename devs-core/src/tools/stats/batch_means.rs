use super::{Statistic, Tally, Totals, TotalsKind, finite};

const SLOTS: usize = 32;

/// The mean of correlated samples from one long run, with its error.
///
/// Successive waits in a queue are alike, so their variance understates the error of their mean.
/// The means of long batches are nearly independent. From 16 samples on there are 16 to 31 full
/// batches: on reaching 32, neighbours merge and the batch size doubles.
///
/// Its measures are `mean`, `std_error`, `correlation` and `count`.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct BatchMeans {
    sums: [f64; SLOTS],
    count: u64,
    /// A batch holds two to this power samples.
    doublings: u32,
}

impl BatchMeans {
    /// Adds a sample.
    #[inline]
    pub fn record(&mut self, sample: f64) {
        self.sums[self.full() % SLOTS] += sample;
        self.count += 1;
        if self.full() == SLOTS {
            self.merge_neighbours();
        }
    }

    /// The number of samples.
    #[inline]
    #[must_use]
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The mean of all samples, those of the unfinished batch included.
    #[must_use]
    pub fn mean(&self) -> Option<f64> {
        finite(self.sums.iter().sum::<f64>() / self.count as f64)
    }

    /// The standard error of the mean, from the spread of the full batches.
    #[must_use]
    pub fn std_error(&self) -> Option<f64> {
        self.mean()?;
        self.batches().collect::<Tally>().std_error()
    }

    /// The correlation of each batch's mean with the next one's.
    ///
    /// Well above 0.4, the run is too short for its standard error to be trusted.
    #[must_use]
    pub fn correlation(&self) -> Option<f64> {
        let mean = self.batches().collect::<Tally>().mean()?;
        let distances = || self.batches().map(|batch| batch - mean);
        let lagged: f64 = distances()
            .zip(distances().skip(1))
            .map(|(a, b)| a * b)
            .sum();
        finite(lagged / distances().map(|distance| distance * distance).sum::<f64>())
    }

    /// The number of full batches.
    #[inline]
    pub(super) fn full(&self) -> usize {
        (self.count >> self.doublings) as usize
    }

    fn batches(&self) -> impl Iterator<Item = f64> {
        let size = (1_u64 << self.doublings) as f64;
        self.sums
            .iter()
            .take(self.full())
            .map(move |sum| sum / size)
    }

    #[cold]
    fn merge_neighbours(&mut self) {
        for slot in 0..SLOTS / 2 {
            self.sums[slot] = self.sums[2 * slot] + self.sums[2 * slot + 1];
        }
        self.sums[SLOTS / 2..].fill(0.0);
        self.doublings += 1;
    }
}

impl Statistic for BatchMeans {
    fn totals(&self, _now: f64) -> Option<Totals> {
        Some(Totals::of(TotalsKind::Mean, self.count as f64, self.mean()))
    }

    fn reset(&mut self, _now: f64) {
        *self = Self::default();
    }

    fn saw_non_finite(&self) -> bool {
        !self.sums.iter().sum::<f64>().is_finite()
    }

    fn measures(&self, _now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        report("mean", self.mean());
        report("std_error", self.std_error());
        report("correlation", self.correlation());
        report("count", Some(self.count as f64));
    }
}
