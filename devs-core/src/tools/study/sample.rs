use crate::tools::stats::{Bin, Statistic};
use crate::{Model, Simulation, Time, Warning, WarningKind};
use serde::{Deserialize, Serialize};
use std::format;
use std::prelude::rust_2024::*;

/// The measures of one run, by name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// Each name, its value, and whether it is a main measure.
    pub(super) measures: Vec<(String, Option<f64>, bool)>,
    pub(super) bins: Vec<(String, Vec<StoredBin>)>,
    /// A measure's name, and the label and value of what it should be.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) references: Vec<(String, String, f64)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) warnings: Vec<Warning>,
    /// Whether the run drew no random number, so that every replication must give the same.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) deterministic: bool,
}

/// A bin's edges and count, with `None` for an infinite edge, which JSON cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct StoredBin(Option<f64>, Option<f64>, u64);

impl From<Bin> for StoredBin {
    fn from(bin: Bin) -> Self {
        let finite = |edge: f64| edge.is_finite().then_some(edge);
        Self(finite(bin.low), finite(bin.high), bin.count)
    }
}

impl From<StoredBin> for Bin {
    fn from(StoredBin(low, high, count): StoredBin) -> Self {
        Self {
            low: low.unwrap_or(f64::NEG_INFINITY),
            high: high.unwrap_or(f64::INFINITY),
            count,
        }
    }
}

impl Sample {
    /// Every statistic that the models of `simulation` keep, as it stands now.
    ///
    /// The `mean` of the field `wait` of the component `line.queue` is `line.queue.wait.mean`.
    #[must_use]
    pub fn of<M: Model>(simulation: &Simulation<M>) -> Self {
        let (mut sample, now) = (Self::default(), simulation.now().as_f64());
        sample.warnings.extend(simulation.warnings_of_the_run());
        simulation.visit_statistics(|path, field, statistic| match path {
            "" => sample.read(field, statistic, now),
            _ => sample.read(&format!("{path}.{field}"), statistic, now),
        });
        sample
    }

    /// Adds a measure of your own, such as a cost. `None` means no value, and so do NaN and the
    /// infinities, with a warning.
    ///
    /// Of two measures with one name, the later counts.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, value: impl Into<Option<f64>>) -> Self {
        let (name, value) = (name.into(), value.into());
        if let Some(value) = value.filter(|value| !value.is_finite()) {
            let message = format_args!("`{name}` is {value}, and so has no value");
            (self.warnings).push(Warning::new(WarningKind::NotFinite, &name, message));
        }
        self.push(name, value, true);
        self
    }

    /// Adds warnings that the simulation itself cannot know, such as those of a runner.
    #[must_use]
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item = Warning>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    /// The reasons to distrust some of the measures.
    #[must_use]
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Has the table show a known value, such as a formula's, beside the estimate of `measure`.
    #[must_use]
    pub fn beside(mut self, measure: &str, label: &str, value: f64) -> Self {
        if value.is_finite() {
            self.references.push((measure.into(), label.into(), value));
        }
        self
    }

    /// Adds the measures and bins of a statistic as they stand at `now`, under its path.
    pub fn read(&mut self, path: &str, statistic: &dyn Statistic, now: f64) {
        self.warnings.extend(Warning::of_statistic(path, statistic));
        let first = self.measures.len();
        statistic.measures(now, &mut |name, value| {
            self.push(
                format!("{path}.{name}"),
                value,
                self.measures.len() == first,
            );
        });
        let mut bins = Vec::new();
        statistic.bins(&mut |bin| bins.push(bin.into()));
        if !bins.is_empty() {
            self.bins.push((path.into(), bins));
        }
        statistic
            .elements(&mut |index, element| self.read(&format!("{path}[{index}]"), element, now));
    }

    /// The value of a measure, if it has one.
    #[must_use]
    pub fn get(&self, name: &str) -> Option<f64> {
        self.measures.iter().rfind(|measure| measure.0 == name)?.1
    }

    /// Every measure's name and value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Option<f64>)> + Clone {
        self.measures
            .iter()
            .map(|(name, value, _)| (name.as_str(), *value))
    }

    fn push(&mut self, name: String, value: Option<f64>, main: bool) {
        self.measures
            .push((name, value.filter(|value| value.is_finite()), main));
    }
}
