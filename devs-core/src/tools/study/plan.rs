use super::workers::Threads;
use super::{Error, Outcome, Parameters, Replication, Results, dispatch};
use crate::kernel::description::inspect::{Inspect, Value};
use std::path::PathBuf;
use std::prelude::rust_2024::*;
use std::{format, vec};

pub(crate) const MAX_POINTS: usize = 100_000;
const MAX_RUNS: u64 = 10_000_000;
const MAX_THREADS: usize = 4096;

/// How narrow a confidence interval must be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Precision {
    /// The half-width is at most this, in the measure's own unit.
    Absolute(f64),
    /// The half-width is at most this share of the mean: 0.02 for 2%.
    Relative(f64),
}

/// What to run, how often, and at which values of the parameters.
///
/// Replication `k` has the same random streams at every point of a sweep. These common random
/// numbers make the differences between points more precise than the points themselves.
#[derive(Clone, Debug)]
#[must_use]
pub struct Study {
    pub(crate) name: String,
    pub(crate) revision: String,
    pub(crate) seed: u64,
    pub(crate) until: f64,
    pub(crate) warm_up: f64,
    pub(crate) replications: u64,
    pub(crate) only: Option<u64>,
    pub(crate) confidence: f64,
    pub(crate) axes: Vec<(String, Vec<Value>)>,
    pub(crate) measures: Vec<String>,
    pub(crate) precisions: Vec<(String, Precision)>,
    pub(crate) max_replications: u64,
    pub(crate) threads: usize,
    pub(crate) journal: Option<PathBuf>,
    pub(crate) progress: bool,
}

impl Study {
    /// A study of 10 replications with seed 0, each running until the model is idle.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            revision: String::new(),
            seed: 0,
            until: f64::INFINITY,
            warm_up: 0.0,
            replications: 10,
            only: None,
            confidence: 0.95,
            axes: Vec::new(),
            measures: Vec::new(),
            precisions: Vec::new(),
            max_replications: 10_000,
            threads: 0,
            journal: None,
            progress: true,
        }
    }

    /// The seed that decides every replication.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The time at which each replication ends. It includes the warm-up.
    pub fn until(self, until: f64) -> Self {
        Self { until, ..self }
    }

    /// The time at which every statistic is reset, so that the empty start does not count.
    pub fn warm_up(self, warm_up: f64) -> Self {
        Self { warm_up, ..self }
    }

    /// The number of replications at each point; with a [`precision`](Self::precision), the least.
    pub fn replications(self, replications: u64) -> Self {
        Self {
            replications,
            ..self
        }
    }

    /// Runs the one replication with this number, as when looking into its failure.
    pub fn replication(self, replication: u64) -> Self {
        Self {
            only: Some(replication),
            ..self
        }
    }

    /// The confidence level of the intervals, 0.95 unless set.
    pub fn confidence(self, confidence: f64) -> Self {
        Self { confidence, ..self }
    }

    /// Gives a parameter one value: a number, a truth value or text.
    pub fn parameter(self, name: &str, value: impl Inspect) -> Self {
        self.sweep(name, [value])
    }

    /// Gives a parameter several values, in place of any that it had.
    ///
    /// The study runs every combination, with the parameter declared last changing fastest.
    pub fn sweep(mut self, name: &str, values: impl IntoIterator<Item: Inspect>) -> Self {
        let values = values
            .into_iter()
            .take(MAX_POINTS + 1)
            .map(|value| value.inspect())
            .collect();
        match self.axes.iter_mut().find(|(known, _)| known == name) {
            Some(axis) => axis.1 = values,
            None => self.axes.push((name.into(), values)),
        }
        self
    }

    /// Keeps only the measures named in this way. `queue.wait` stands for all that are under it,
    /// and `[..]` for any index, as in `tills[..].queue.wait`.
    pub fn measure(mut self, name: impl Into<String>) -> Self {
        self.measures.push(name.into());
        self
    }

    /// Adds replications at each point until this measure's interval is narrow enough.
    pub fn precision(mut self, measure: impl Into<String>, precision: Precision) -> Self {
        self.precisions.push((measure.into(), precision));
        self
    }

    /// The number of replications at which a point gives up on its precision, 10,000 unless set.
    pub fn max_replications(self, max_replications: u64) -> Self {
        Self {
            max_replications,
            ..self
        }
    }

    /// The number of replications that run at once. The default, 0, means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Adds each finished replication to this journal, and skips those that it already holds.
    pub fn resume(self, journal: impl Into<PathBuf>) -> Self {
        Self {
            journal: Some(journal.into()),
            ..self
        }
    }

    /// Names the model's version. A journal that was written for another is refused.
    pub fn revision(self, revision: impl Into<String>) -> Self {
        Self {
            revision: revision.into(),
            ..self
        }
    }

    /// Whether to draw a progress bar where standard error is a terminal, as is the default.
    pub fn progress(self, progress: bool) -> Self {
        Self { progress, ..self }
    }

    /// Calls `replicate` for each replication of each point, and gathers the samples.
    ///
    /// A replication that returns an error or panics is listed in [`Results::failures`], and the
    /// others are kept.
    pub fn run(
        &self,
        replicate: impl Fn(&Replication<'_>) -> Outcome + Sync,
    ) -> Result<Results, Error> {
        let points = self.points()?;
        let pool = Threads::pool(self.threads)?;
        // A second task for each thread saves it from waiting on this one between replications.
        let room = 2 * pool.current_num_threads();
        pool.in_place_scope_fifo(|scope| {
            dispatch::run(
                self,
                &points,
                &mut Threads::new(scope, room, self, &points, &replicate),
            )
        })
    }

    /// Checks the plan and lists its points.
    pub(super) fn points(&self) -> Result<Vec<Parameters>, Error> {
        self.check().map_err(Error::Plan)?;
        let mut points = vec![Parameters::default()];
        for (name, values) in &self.axes {
            let extend = |point: &Parameters, value: &Value| {
                Parameters([&point.0[..], &[(name.clone(), value.clone())]].concat())
            };
            points = points
                .iter()
                .flat_map(|point| values.iter().map(|value| extend(point, value)))
                .collect();
        }
        Ok(points)
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        let Self {
            until,
            warm_up,
            confidence,
            threads,
            replications,
            ..
        } = *self;
        if until.is_nan() || until < 0.0 {
            return Err(format!("the end time must be 0 or more, not {until}"));
        }
        if warm_up != 0.0 && !(0.0..until).contains(&warm_up) {
            return Err(format!(
                "the warm-up must end between 0 and the end time {until}, not at {warm_up}"
            ));
        }
        if !(confidence > 0.0 && confidence < 1.0) {
            return Err(format!(
                "the confidence must lie between 0 and 1, such as 0.95, not {confidence}"
            ));
        }
        if threads > MAX_THREADS {
            return Err(format!(
                "{threads} threads are more than the limit of {MAX_THREADS}"
            ));
        }
        if replications == 0 {
            return Err("a study needs at least one replication".into());
        }
        let mut most = replications;
        for (measure, precision) in &self.precisions {
            let (Precision::Absolute(width) | Precision::Relative(width)) = *precision;
            if !(width > 0.0 && width.is_finite()) {
                return Err(format!(
                    "the precision of `{measure}` must be above 0, not {width}"
                ));
            }
            most = most.max(self.max_replications);
        }
        let points = self.count_points()?;
        if most.saturating_mul(points as u64) > MAX_RUNS {
            return Err(format!(
                "{points} x {most} runs (points x replications) are more than the limit of {MAX_RUNS}"
            ));
        }
        Ok(())
    }

    fn count_points(&self) -> Result<usize, String> {
        let mut points = 1_usize;
        for (name, values) in &self.axes {
            points = points.saturating_mul(values.len());
            if points == 0 {
                return Err(format!("the sweep of `{name}` has no values"));
            }
            if points > MAX_POINTS {
                return Err(format!(
                    "sweeping `{name}` makes more than the limit of {MAX_POINTS} points"
                ));
            }
            let mut seen = std::collections::HashSet::new();
            for value in values {
                let number = value.as_f64().is_some_and(|number| !number.is_nan());
                if !number && !matches!(value, Value::Bool(_) | Value::Text(_)) {
                    return Err(format!(
                        "the parameter `{name}` must be a number, a truth value or text, not {value}"
                    ));
                }
                if !seen.insert(value.to_string()) {
                    return Err(format!("the sweep of `{name}` has the value {value} twice"));
                }
            }
        }
        Ok(points)
    }
}
