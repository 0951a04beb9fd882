//! Reasons to distrust a result.

use crate::kernel::description::statistic::{Bin, Statistic};
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt;

/// A reason to distrust some figures of a run or a study. `Display` prints a sentence that names
/// them and says what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Warning {
    kind: WarningKind,
    subject: String,
    message: String,
}

/// What a [`Warning`] is about. In JSON it is the variant's name in snake case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum WarningKind {
    /// Samples fell outside a histogram's range.
    OutsideHistogram,
    /// A statistic or a measure was given NaN, an infinity, or numbers too large to sum.
    NotFinite,
    /// The run ended before the time of some inputs.
    UnusedInputs,
    /// The clock is too coarse for some delays.
    LostDelays,
    /// A study cannot tell how precise a measure is.
    PrecisionUnjudged,
    /// A study gave up on a precision.
    PrecisionNotReached,
    /// Inputs count from long ago, as seconds since 1970 do, and no origin says so.
    DistantInputs,
    /// A model waits for something that has never come, as a queue that nothing asks for jobs does.
    Stalled,
    /// A network refused a change, and no model heard of it.
    RefusedChange,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, subject: &str, message: impl fmt::Display) -> Self {
        Self {
            kind,
            subject: subject.into(),
            message: message.to_string(),
        }
    }

    /// What it is about.
    #[must_use]
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The path of the statistic or the model, the measure or the input file. It is empty for the
    /// run as a whole.
    #[must_use]
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// The warnings of the statistic at `path`, without those of its elements.
    pub(crate) fn of_statistic(
        path: &str,
        statistic: &dyn Statistic,
    ) -> impl Iterator<Item = Self> + use<> {
        let not_finite = statistic.saw_non_finite().then(|| {
            let message = format_args!(
                "`{path}` was given a value that is infinite, NaN or too large to sum, so some of \
                 its figures have no value"
            );
            Self::new(WarningKind::NotFinite, path, message)
        });
        let outside = Self::of_bins(path, |report| statistic.bins(report));
        not_finite.into_iter().chain(outside)
    }

    /// The warning for a distribution with samples in its outer bins.
    pub(crate) fn of_bins(path: &str, bins: impl FnOnce(&mut dyn FnMut(Bin))) -> Option<Self> {
        let (mut all, mut outside, mut sides) = (0_u64, 0_u64, String::new());
        bins(&mut |bin| {
            all = all.saturating_add(bin.count);
            if bin.is_outer() && bin.count > 0 {
                outside = outside.saturating_add(bin.count);
                let or = if sides.is_empty() { "" } else { " or " };
                sides += &match bin.low.is_finite() {
                    true => format!("{or}at or above {}", bin.low),
                    false => format!("{or}below {}", bin.high),
                };
            }
        });
        (outside > 0).then(|| {
            let message = format_args!(
                "`{path}` has {outside} of its {all} samples outside the histogram's range \
                 ({sides}), where percentiles are not known; widen the range, or keep quantiles"
            );
            Self::new(WarningKind::OutsideHistogram, path, message)
        })
    }

    /// The warning for inputs of `source` that the run did not reach. A stream has no `count`.
    pub(crate) fn unused_inputs(source: &str, count: Option<u64>, first: Option<f64>) -> Self {
        let (inputs, verbs) = match count {
            Some(1) => ("1 input".into(), "lies past the end of the run, and was"),
            Some(count) => (
                format!("{count} inputs"),
                "lie past the end of the run, and were",
            ),
            None => (
                "further inputs".into(),
                "lie past the end of the run, and were",
            ),
        };
        let of = if source.is_empty() { "" } else { " of " };
        let first = first.map(|time| format!("; the first is for time {time}"));
        let first = first.unwrap_or_default();
        let message = format_args!("{inputs}{of}{source} {verbs} not used{first}");
        Self::new(WarningKind::UnusedInputs, source, message)
    }

    /// The warning for a `source` whose `first` time looks like a date: a count from 1970, or with
    /// `is_serial` a spreadsheet's count of days.
    #[cfg(feature = "inputs")]
    pub(crate) fn distant_inputs(source: &str, first: &str, is_serial: bool) -> Self {
        let (kind, unit) = match is_serial {
            true => ("a spreadsheet's number for a date", " --input-unit days"),
            false => ("a count since 1970", ""),
        };
        let message = format_args!(
            "the inputs of {source} begin at {first}, which looks like {kind}; the run begins at 0, \
             so its averages cover all the time before them; give `--origin {first}{unit}`, or \
             `--origin 0` if that is meant"
        );
        Self::new(WarningKind::DistantInputs, source, message)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
