//! A statistic in the form in which those of many models add up.

/// What one statistic has collected.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Totals {
    pub(crate) kind: TotalsKind,
    /// The number of samples or cases, or the length of time.
    pub(crate) weight: f64,
    /// Zero if the weight is.
    pub(crate) mean: f64,
    /// The sum of squared distances from the mean.
    pub(crate) squares: f64,
    /// The least and the greatest value. Without any, they are infinity and its negative.
    pub(crate) range: (f64, f64),
}

/// Which measures some [`Totals`] have.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum TotalsKind {
    Counter,
    Proportion,
    Tally,
    /// A tally with bins, and how closely a percentile outside them must be known.
    #[cfg(feature = "alloc")]
    Distribution(f64),
    Level,
    Mean,
}

impl Totals {
    /// Those of a statistic that has neither a spread nor a range.
    pub(crate) fn of(kind: TotalsKind, weight: f64, mean: Option<f64>) -> Self {
        Self {
            kind,
            weight,
            mean: mean.unwrap_or(if weight > 0.0 { f64::NAN } else { 0.0 }),
            squares: 0.0,
            range: (f64::INFINITY, f64::NEG_INFINITY),
        }
    }
}
