//! The data of a study's page. `page/study.js` describes its shape.

use super::figures::{self, name, number};
use crate::kernel::description::inspect::Value;
use crate::tools::study::{Estimate, Point, PooledHistogram, Results};
use crate::tools::words::clipped;
use serde_json::{Value as Json, json};
use std::collections::{HashMap, HashSet};
use std::prelude::rust_2024::*;

const POINTS: usize = 2000;
/// The estimates of all points together.
const ESTIMATES: usize = 20_000;
/// The values of single replications, for all estimates together.
const VALUES: usize = 100_000;
const HISTOGRAMS: usize = 400;
const BINS: usize = 400;
const FAILURES: usize = 50;

/// How much is shown of each point.
struct Detail<'a> {
    measures: &'a [&'a Estimate],
    values: usize,
    histograms: usize,
    bins: usize,
}

pub(super) fn data(results: &Results, halvings: u32) -> Json {
    // Points are the last thing to give up.
    let points = &results.points[..results
        .points
        .len()
        .min(POINTS >> halvings.saturating_sub(3))];
    let each = |total: usize| (total >> halvings) / points.len().max(1);
    let mut seen = HashSet::new();
    let estimates = points.iter().flat_map(|point| &point.estimates);
    let mut measures: Vec<&Estimate> = estimates
        .filter(|estimate| seen.insert(&estimate.measure))
        .collect();
    if measures.len() > each(ESTIMATES) {
        measures.sort_by_key(|estimate| !estimate.main);
        measures.truncate(each(ESTIMATES));
    }
    let detail = Detail {
        measures: &measures,
        values: (each(VALUES) / measures.len().max(1)).min(100),
        histograms: each(HISTOGRAMS).max(1),
        bins: BINS >> halvings,
    };
    let parameters = points
        .iter()
        .take(1)
        .flat_map(|point| point.parameters.iter());
    let parameter = |(key, _)| json!({"name": name(key), "swept": results.swept.iter().any(|swept| swept == key)});
    let failures = results.failures().take(FAILURES >> halvings);
    json!({
        "sort": "study",
        "seed": results.seed.to_string(),
        "until": results.until,
        "warmUp": results.warm_up,
        "confidence": results.confidence,
        "parameters": Vec::from_iter(parameters.map(parameter)),
        "measures": Vec::from_iter(measures.iter().map(|it| json!({"name": name(&it.measure), "main": it.main}))),
        "measuresLeftOut": seen.len() - measures.len(),
        "points": Vec::from_iter(points.iter().map(|it| point(it, &detail))),
        "pointsLeftOut": results.points.len() - points.len(),
        "failed": results.failures().count(),
        "failures": Vec::from_iter(failures.map(|failure| clipped(&failure.to_string(), 2000))),
    })
}

fn point(point: &Point, detail: &Detail<'_>) -> Json {
    let by_name: HashMap<&str, &Estimate> = point
        .estimates
        .iter()
        .map(|it| (&*it.measure, it))
        .collect();
    let figure = |value: Option<f64>| value.map(|value| number(value, 9));
    let estimate = |wanted: &&Estimate| {
        let it = by_name.get(&*wanted.measure)?;
        Some(json!({
            "mean": figure(it.tally.mean()),
            "half": figure(it.interval.map(|interval| interval.half_width)),
            "count": it.tally.count(),
            "difference": it.difference.map(|by| [by.mean, by.half_width].map(|value| number(value, 9))),
            "values": Vec::from_iter(it.values.iter().flatten().take(detail.values).map(|&value| number(value, 7))),
        }))
    };
    let value =
        |(_, value): (&str, &Value)| match value.as_f64().filter(|number| number.abs() < 9e15) {
            Some(number) => json!(number),
            None => json!(name(&value.to_string())),
        };
    let histogram = |it: &PooledHistogram| json!({"name": name(&it.statistic), "bins": figures::bins(&it.bins, detail.bins)});
    json!({
        "values": Vec::from_iter(point.parameters.iter().map(value)),
        "replications": point.replications,
        "precise": point.precise,
        "estimates": Vec::from_iter(detail.measures.iter().map(estimate)),
        "histograms": Vec::from_iter(point.histograms.iter().take(detail.histograms).map(histogram)),
        "histogramsLeftOut": point.histograms.len().saturating_sub(detail.histograms),
    })
}
