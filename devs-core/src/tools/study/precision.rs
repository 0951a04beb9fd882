//! Judges whether a measure is known as precisely as was asked.

use super::Precision;
use crate::tools::stats::Tally;
use crate::{Warning, WarningKind};

/// Values that differ by less than this share of their mean differ only by rounding.
const ROUNDING: f64 = 1e-13;

#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Precise,
    /// The interval is so many times as wide as was asked.
    TooWide(f64),
    /// Fewer than two replications have a value.
    TooFewValues,
    /// A random model has always given one value, as it would if the measure were a rare event's.
    NoSpread,
    /// Replications are missing for a reason that depends on their values.
    Censored,
    /// The point has no such measure.
    Absent,
}

/// Whether the values of `tally` are all the same.
pub(super) fn has_no_spread(tally: &Tally) -> bool {
    let figures = tally.std_dev().zip(tally.mean());
    figures.is_some_and(|(spread, mean)| spread <= ROUNDING * mean.abs())
}

impl Verdict {
    pub(super) fn of(tally: &Tally, wanted: Precision, confidence: f64, is_random: bool) -> Self {
        let Some(interval) = tally.interval(confidence) else {
            return Self::TooFewValues;
        };
        let allowed = match wanted {
            Precision::Absolute(width) => width,
            Precision::Relative(share) => share * interval.mean.abs(),
        };
        if is_random && has_no_spread(tally) {
            Self::NoSpread
        } else if interval.half_width > allowed {
            Self::TooWide(interval.half_width / allowed)
        } else {
            Self::Precise
        }
    }

    /// By what factor the replications should grow, unless more would not help.
    pub(super) fn growth(self) -> Option<f64> {
        match self {
            Self::Precise | Self::Censored | Self::Absent => None,
            // Width falls with the root of the count. An early guess is rough, so at most double.
            Self::TooWide(excess) => Some((excess * excess).clamp(1.1, 2.0)),
            Self::TooFewValues | Self::NoSpread => Some(2.0),
        }
    }

    pub(super) fn warning(self, measure: &str, replications: u64) -> Option<Warning> {
        let cause = match self {
            Self::Precise => return None,
            Self::TooWide(excess) => {
                let message = format_args!(
                    "the precision of `{measure}` was not reached: after {replications} \
                     replications its interval is {excess:.2} times as wide as was asked"
                );
                return Some(Warning::new(
                    WarningKind::PrecisionNotReached,
                    measure,
                    message,
                ));
            }
            Self::NoSpread => format_args!(
                "the model is random, but in {replications} replications it never took a second \
                 value, so a rare one may have been missed"
            ),
            Self::TooFewValues | Self::Absent => {
                format_args!("fewer than two replications have a value")
            }
            Self::Censored => format_args!(
                "it has no value in some replications, and those are not like the others"
            ),
        };
        let message = format_args!("the precision of `{measure}` cannot be judged: {cause}");
        Some(Warning::new(
            WarningKind::PrecisionUnjudged,
            measure,
            message,
        ))
    }
}
