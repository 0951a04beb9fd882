//! Results as JSON.

use super::parameters::json;
use super::{Estimate, Point, Results};
use crate::kernel::description::inspect::Value;
use crate::tools::stats::Interval;
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;
use std::prelude::rust_2024::*;

const FORMAT_VERSION: u32 = 1;

impl Results {
    /// The results as JSON, ending in a line feed. Equal studies give equal text.
    #[must_use]
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&Json(self)).expect("every key is a string") + "\n"
    }
}

/// Keeps the layout private, and its keys in a fixed order.
struct Json<T>(T);

#[derive(serde::Serialize)]
struct PointWarning<'a> {
    #[serde(flatten)]
    warning: &'a crate::Warning,
    /// The index of its point.
    point: usize,
}

impl Serialize for Json<&Results> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (results, mut map) = (self.0, serializer.serialize_map(None)?);
        map.serialize_entry("format", &FORMAT_VERSION)?;
        map.serialize_entry("study", &results.name)?;
        map.serialize_entry("version", &results.version)?;
        map.serialize_entry("seed", &results.seed)?;
        map.serialize_entry("until", &json(&Value::Float(results.until)))?;
        map.serialize_entry("warm_up", &results.warm_up)?;
        map.serialize_entry("confidence", &results.confidence)?;
        map.serialize_entry("first_replication", &results.first_replication)?;
        let points = results.points.iter().enumerate();
        let warnings = points.flat_map(|(point, it)| {
            (it.warnings.iter()).map(move |warning| PointWarning { warning, point })
        });
        let warnings: Vec<_> = warnings.collect();
        if !warnings.is_empty() {
            map.serialize_entry("warnings", &warnings)?;
        }
        map.serialize_entry(
            "points",
            &results.points.iter().map(Json).collect::<Vec<_>>(),
        )?;
        map.end()
    }
}

impl Serialize for Json<&Point> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (point, mut map) = (self.0, serializer.serialize_map(None)?);
        let failures = point.failures.iter().map(|failure| {
            json!({"reason": failure.reason, "replication": failure.replication, "rerun": failure.rerun()})
        });
        map.serialize_entry("parameters", &point.parameters)?;
        map.serialize_entry("replications", &point.replications)?;
        map.serialize_entry("precise", &point.precise)?;
        map.serialize_entry("failures", &failures.collect::<Vec<_>>())?;
        map.serialize_entry("estimates", &Json(&point.estimates[..]))?;
        map.end()
    }
}

impl Serialize for Json<&[Estimate]> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(
            self.0
                .iter()
                .map(|estimate| (&estimate.measure, Json(estimate))),
        )
    }
}

impl Serialize for Json<&Estimate> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (estimate, mut map) = (self.0, serializer.serialize_map(None)?);
        map.serialize_entry("count", &estimate.tally.count())?;
        for (name, figure) in FIGURES.iter().zip(figures(estimate)) {
            map.serialize_entry(name, &figure)?;
        }
        map.end()
    }
}

/// The names of an estimate's [`figures`], in JSON and in CSV.
pub(super) const FIGURES: [&str; 7] = [
    "mean",
    "std_dev",
    "half_width",
    "low",
    "high",
    "difference",
    "difference_half_width",
];

pub(super) fn figures(estimate: &Estimate) -> [Option<f64>; 7] {
    let Estimate {
        tally,
        interval,
        difference,
        ..
    } = estimate;
    [
        tally.mean(),
        tally.std_dev(),
        interval.map(|it| it.half_width),
        interval.as_ref().map(Interval::low),
        interval.as_ref().map(Interval::high),
        difference.map(|it| it.mean),
        difference.map(|it| it.half_width),
    ]
}
