use super::{BatchMeans, Tally, finite};
use core::fmt;
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

/// A Student-t confidence interval for a mean.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The estimate, in the middle of the interval.
    pub mean: f64,
    /// The distance from the estimate to either end.
    pub half_width: f64,
    /// The probability that an interval made in this way covers the true mean, such as 0.95.
    pub confidence: f64,
}

impl Interval {
    /// The lower end.
    #[must_use]
    pub fn low(&self) -> f64 {
        self.mean - self.half_width
    }

    /// The upper end.
    #[must_use]
    pub fn high(&self) -> f64 {
        self.mean + self.half_width
    }

    /// Whether `value` lies between the ends.
    #[must_use]
    pub fn contains(&self, value: f64) -> bool {
        (self.low()..=self.high()).contains(&value)
    }

    fn student(mean: f64, std_error: f64, samples: u64, confidence: f64) -> Option<Self> {
        let probability = (1.0 + confidence) / 2.0;
        if !(probability > 0.5 && probability < 1.0) {
            return None;
        }
        let half_width = finite(t_quantile(probability, (samples - 1) as f64)? * std_error)?;
        Some(Self {
            mean,
            half_width,
            confidence,
        })
    }
}

fn t_quantile(probability: f64, freedom: f64) -> Option<f64> {
    if freedom <= 10_000.0 {
        return Some(
            StudentsT::new(0.0, 1.0, freedom)
                .ok()?
                .inverse_cdf(probability),
        );
    }
    // Inverting the beta function loses accuracy out here, where Fisher's expansion gains it.
    let z = Normal::standard().inverse_cdf(probability);
    Some(z + (z * z * z + z) / (4.0 * freedom))
}

impl Tally {
    /// The interval for the mean of independent samples, such as one from each replication.
    ///
    /// It needs two samples and a `confidence` between 0 and 1. For successive samples of one
    /// run, use [`BatchMeans`].
    #[must_use]
    pub fn interval(&self, confidence: f64) -> Option<Interval> {
        Interval::student(self.mean()?, self.std_error()?, self.count(), confidence)
    }
}

impl BatchMeans {
    /// The interval for the mean. It needs two samples and a `confidence` between 0 and 1.
    #[must_use]
    pub fn interval(&self, confidence: f64) -> Option<Interval> {
        Interval::student(
            self.mean()?,
            self.std_error()?,
            self.full() as u64,
            confidence,
        )
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(4);
        write!(f, "{:.digits$} ± {:.digits$}", self.mean, self.half_width)
    }
}
