use super::parameters::plain;
use super::{Error, Parameters, Study};
use crate::Warning;
use crate::tools::stats::{Bin, Interval, Tally};
use std::collections::HashMap;
use std::prelude::rust_2024::*;
use std::{fmt, format};

/// What a study found. `Display` prints it as a table, with its warnings.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Results {
    /// The study's name.
    pub name: String,
    /// The version of this library.
    pub version: String,
    /// The study's seed.
    pub seed: u64,
    /// The time at which each replication ended; infinite if it ran until idle.
    pub until: f64,
    /// The time at which the statistics were reset.
    pub warm_up: f64,
    /// The confidence level of every interval.
    pub confidence: f64,
    /// The number of the first replication: 0, unless one was run alone.
    pub first_replication: u64,
    /// The parameters that took several values.
    pub swept: Vec<String>,
    /// One for each combination of the parameters' values, the last parameter changing fastest.
    pub points: Vec<Point>,
}

/// The results for one combination of the parameters' values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The value of every parameter.
    pub parameters: Parameters,
    /// The number of replications, the failed ones included.
    pub replications: u64,
    /// Whether the precision was reached, if one was asked for.
    pub precise: Option<bool>,
    /// One for each measure, in the model's order.
    pub estimates: Vec<Estimate>,
    /// One for each statistic that keeps a distribution, by path.
    pub histograms: Vec<PooledHistogram>,
    /// The replications that failed. They count towards no estimate.
    pub failures: Vec<Failure>,
    /// The reasons to distrust some estimates. Those that several replications gave stand once.
    pub warnings: Vec<Warning>,
    /// Whether the model drew no random number.
    pub(super) deterministic: bool,
}

/// One measure at one point, over all replications.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The measure's name, such as `queue.wait.mean`.
    pub measure: String,
    /// Whether the table shows it: it is its statistic's first measure, or was asked for by name.
    pub main: bool,
    /// Its value in each replication, `None` where it had none or the replication failed.
    pub values: Vec<Option<f64>>,
    /// The count, mean and spread of those values.
    pub tally: Tally,
    /// The interval for their mean, if there are two or more.
    pub interval: Option<Interval>,
    /// The paired interval for this point less the study's first.
    pub difference: Option<Interval>,
    /// The label and the value that [`Sample::beside`](super::Sample::beside) gave it.
    pub reference: Option<(String, f64)>,
}

/// The samples of a histogram or of quantiles, pooled over a point's replications.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PooledHistogram {
    /// The statistic's path, such as `sink.turnaround`.
    pub statistic: String,
    /// The occupied bins, in ascending order. Their widths may differ, and be zero or infinite.
    pub bins: Vec<Bin>,
}

/// A replication that faulted or panicked. `Display` says how to run it again alone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    /// The study's seed.
    pub seed: u64,
    /// The replication's number.
    pub replication: u64,
    /// The parameters of its point.
    pub parameters: Parameters,
    /// The error or the panic's message.
    pub reason: String,
}

impl Results {
    pub(super) fn new(study: &Study, mut points: Vec<Point>) -> Self {
        if let Some((first, others)) = points.split_first_mut() {
            let baseline: HashMap<&str, &Estimate> = first
                .estimates
                .iter()
                .map(|it| (it.measure.as_str(), it))
                .collect();
            for estimate in others.iter_mut().flat_map(|point| &mut point.estimates) {
                let other = baseline.get(estimate.measure.as_str());
                estimate.difference = other.and_then(|other| estimate.minus(other));
            }
        }
        let swept = study.axes.iter().filter(|(_, values)| values.len() > 1);
        Self {
            name: study.name.clone(),
            version: env!("CARGO_PKG_VERSION").into(),
            seed: study.seed,
            until: study.until,
            warm_up: study.warm_up,
            confidence: study.confidence,
            first_replication: study.only.unwrap_or(0),
            swept: swept.map(|(name, _)| name.clone()).collect(),
            points,
        }
    }

    /// The warnings of all points. A clean study has none.
    pub fn warnings(&self) -> impl Iterator<Item = &Warning> {
        self.points.iter().flat_map(|point| &point.warnings)
    }

    /// Each warning's sentence, after the values that its point gives the swept parameters.
    pub(crate) fn warning_lines(&self) -> impl Iterator<Item = String> {
        self.points.iter().flat_map(move |point| {
            point.warnings.iter().map(move |warning| {
                let mut swept = point.parameters.clone();
                swept.0.retain(|(name, _)| self.swept.contains(name));
                match swept.0.is_empty() {
                    true => warning.to_string(),
                    false => format!("at {swept}: {warning}"),
                }
            })
        })
    }

    /// The replications that failed, at all points.
    pub fn failures(&self) -> impl Iterator<Item = &Failure> {
        self.points.iter().flat_map(|point| &point.failures)
    }
}

impl Point {
    /// The estimate of a measure, such as `queue.wait.mean`.
    pub fn estimate(&self, measure: &str) -> Result<&Estimate, Error> {
        let found = self
            .estimates
            .iter()
            .find(|estimate| estimate.measure == measure);
        found.ok_or_else(|| match self.failures.first() {
            Some(failure) if self.estimates.is_empty() => {
                Error::Plan(format!("every replication failed; {failure}"))
            }
            _ => Error::unknown(
                "measure",
                measure,
                self.estimates.iter().map(|it| it.measure.as_str()),
            ),
        })
    }
}

impl Estimate {
    pub(super) fn new(
        measure: String,
        main: bool,
        values: Vec<Option<f64>>,
        confidence: f64,
    ) -> Self {
        let tally: Tally = values.iter().flatten().copied().collect();
        let interval = tally.interval(confidence);
        Self {
            measure,
            main,
            values,
            tally,
            interval,
            difference: None,
            reference: None,
        }
    }

    /// The interval for this estimate less `other`, pairing replications by their numbers.
    ///
    /// It needs two replications in which both have a value.
    #[must_use]
    pub fn minus(&self, other: &Self) -> Option<Interval> {
        let pairs = self.values.iter().zip(&other.values);
        let differences: Tally = pairs.filter_map(|(&a, &b)| Some(a? - b?)).collect();
        differences.interval(self.interval?.confidence)
    }
}

/// Prints the mean and half-width, the mean alone, or `no value`.
impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(4);
        match (self.interval, self.tally.mean()) {
            (Some(interval), _) => write!(f, "{interval:.digits$}"),
            (None, Some(mean)) => write!(f, "{mean:.digits$}"),
            (None, None) => f.write_str("no value"),
        }
    }
}

impl Failure {
    /// The flags that run this replication alone, quoted for a POSIX shell.
    pub(super) fn rerun(&self) -> String {
        let mut flags = format!("--seed {} --replication {}", self.seed, self.replication);
        for (name, value) in self.parameters.iter() {
            let setting = format!("{name}={}", plain(value));
            let bare = setting
                .chars()
                .all(|c| c.is_alphanumeric() || "=._+-".contains(c));
            let word = if bare {
                setting
            } else {
                format!("'{}'", setting.replace('\'', r"'\''"))
            };
            flags += &format!(" --set {word}");
        }
        flags
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            replication,
            reason,
            ..
        } = self;
        writeln!(f, "replication {replication} failed: {reason}")?;
        write!(
            f,
            "  rerun it alone with `{}`, or `Study::replication({replication})`",
            self.rerun()
        )
    }
}
