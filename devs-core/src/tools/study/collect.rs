//! Gathers one point's samples in the order of their numbers, whatever order they finish in.

use super::{
    Error, Estimate, Failure, Parameters, Point, PooledHistogram, Precision, Sample, Study,
};
use crate::tools::stats::{Bin, Tally};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::prelude::rust_2024::*;

pub(super) struct Collector<'a> {
    study: &'a Study,
    parameters: &'a Parameters,
    planned: u64,
    gathered: u64,
    /// Outcomes that finished before an earlier one.
    early: BTreeMap<u64, Result<Sample, String>>,
    columns: Vec<Column>,
    places: HashMap<String, usize>,
    /// Each statistic's counts, by the bits of the bins' edges.
    bins: BTreeMap<String, BTreeMap<(u64, u64), u64>>,
    failures: Vec<Failure>,
}

struct Column {
    measure: String,
    main: bool,
    values: Vec<Option<f64>>,
    reference: Option<(String, f64)>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(study: &'a Study, parameters: &'a Parameters) -> Self {
        Self {
            study,
            parameters,
            planned: 0,
            gathered: 0,
            early: BTreeMap::new(),
            columns: Vec::new(),
            places: HashMap::new(),
            bins: BTreeMap::new(),
            failures: Vec::new(),
        }
    }

    /// The next places to fill. It decides only once all planned ones are in, so that timing
    /// cannot change the number of replications.
    pub(super) fn plan_more(&mut self) -> Range<u64> {
        let (study, done) = (self.study, self.planned);
        if study.only.is_some() {
            self.planned = 1;
        } else if done == 0 {
            self.planned = study.replications;
        } else if self.gathered == done && (self.failures.len() as u64) < done {
            let excess = self.excess_width();
            if excess > 1.0 {
                // Width falls with the root of the count. An early guess is rough, so at most double.
                let wanted = (done as f64 * (excess * excess).clamp(1.1, 2.0)).ceil() as u64;
                self.planned = wanted.min(study.max_replications).max(done);
            }
        }
        done..self.planned
    }

    /// By what factor the worst interval is wider than its precision asks.
    fn excess_width(&self) -> f64 {
        let excess = |(measure, precision): &(String, Precision)| {
            let column = &self.columns[*self.places.get(measure)?];
            let tally: Tally = column.values.iter().flatten().copied().collect();
            let Some(interval) = tally.interval(self.study.confidence) else {
                return Some(f64::INFINITY);
            };
            let allowed = match *precision {
                Precision::Absolute(width) => width,
                Precision::Relative(share) => share * interval.mean.abs(),
            };
            (interval.half_width > allowed).then(|| interval.half_width / allowed)
        };
        self.study
            .precisions
            .iter()
            .filter_map(excess)
            .fold(0.0, f64::max)
    }

    pub(super) fn add(&mut self, place: u64, outcome: Result<Sample, String>) {
        self.early.insert(place, outcome);
        while let Some(outcome) = self.early.remove(&self.gathered) {
            match outcome {
                Ok(sample) => self.gather(sample),
                Err(reason) => self.failures.push(Failure {
                    seed: self.study.seed,
                    replication: self.study.only.unwrap_or(self.gathered),
                    parameters: self.parameters.clone(),
                    reason,
                }),
            }
            self.gathered += 1;
        }
    }

    fn gather(&mut self, sample: Sample) {
        let study = self.study;
        let everything = study.measures.is_empty();
        let named = |name: &str| requested(study).any(|wanted| is_under(name, wanted));
        for (measure, value, main) in sample.measures {
            let named = named(&measure);
            if !everything && !named {
                continue;
            }
            let place = *self.places.entry(measure).or_insert_with_key(|measure| {
                self.columns.push(Column {
                    measure: measure.clone(),
                    main: main || named,
                    values: Vec::new(),
                    reference: None,
                });
                self.columns.len() - 1
            });
            let values = &mut self.columns[place].values;
            values.resize(self.gathered as usize, None);
            values.push(value);
        }
        for (measure, label, value) in sample.references {
            if let Some(&place) = self.places.get(&measure) {
                self.columns[place].main = true;
                self.columns[place].reference = Some((label, value));
            }
        }
        for (statistic, bins) in sample.bins {
            if everything || named(&statistic) {
                let pooled = self.bins.entry(statistic).or_default();
                for bin in bins.into_iter().map(Bin::from) {
                    let count = pooled
                        .entry((bin.low.to_bits(), bin.high.to_bits()))
                        .or_default();
                    *count = count.saturating_add(bin.count);
                }
            }
        }
    }

    pub(super) fn into_point(self) -> Point {
        let precisions = &self.study.precisions;
        let measured = precisions
            .iter()
            .all(|(measure, _)| self.places.contains_key(measure));
        let precise = (!precisions.is_empty()).then(|| measured && self.excess_width() <= 1.0);
        let estimate = |mut column: Column| {
            column.values.resize(self.gathered as usize, None);
            let Column {
                measure,
                main,
                values,
                reference,
            } = column;
            Estimate {
                reference,
                ..Estimate::new(measure, main, values, self.study.confidence)
            }
        };
        Point {
            parameters: self.parameters.clone(),
            replications: self.gathered,
            precise,
            estimates: self.columns.into_iter().map(estimate).collect(),
            histograms: self.bins.into_iter().map(histogram).collect(),
            failures: self.failures,
        }
    }
}

fn histogram((statistic, pooled): (String, BTreeMap<(u64, u64), u64>)) -> PooledHistogram {
    let bin = |((low, high), count)| Bin {
        low: f64::from_bits(low),
        high: f64::from_bits(high),
        count,
    };
    let mut bins: Vec<Bin> = pooled.into_iter().map(bin).collect();
    bins.sort_by(|a, b| a.low.total_cmp(&b.low).then(a.high.total_cmp(&b.high)));
    PooledHistogram { statistic, bins }
}

fn requested(study: &Study) -> impl Iterator<Item = &str> {
    let precise = study.precisions.iter().map(|(measure, _)| measure);
    study.measures.iter().chain(precise).map(String::as_str)
}

/// As a filter's path, except that an empty `prefix` names nothing.
fn is_under(name: &str, prefix: &str) -> bool {
    !prefix.is_empty() && crate::engine::observe::covers(prefix, name)
}

/// Catches a misspelt measure on an early sample, before the whole study has run for nothing.
pub(super) fn check_names(study: &Study, sample: &Sample) -> Result<(), Error> {
    let names = || sample.iter().map(|(name, _)| name);
    let groups = study
        .measures
        .iter()
        .filter(|group| !names().any(|name| is_under(name, group)));
    let precise = study.precisions.iter().map(|(measure, _)| measure);
    let exact = precise.chain(sample.references.iter().map(|(measure, ..)| measure));
    match groups
        .chain(exact.filter(|measure| !names().any(|name| name == *measure)))
        .next()
    {
        Some(missing) => Err(Error::unknown("measure", missing, names())),
        None => Ok(()),
    }
}
