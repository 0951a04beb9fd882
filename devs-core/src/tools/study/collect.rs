//! Gathers one point's samples in the order of their numbers, whatever order they finish in.

use super::precision::Verdict;
use super::warnings::Warnings;
use super::{Error, Estimate, Failure, Parameters, Point, PooledHistogram, Sample, Study};
use crate::tools::stats::{Bin, Tally};
use crate::{Warning, WarningKind};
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
    warnings: Warnings,
    /// Whether a replication drew no random number. If one draws none, then none does.
    deterministic: bool,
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
            warnings: Warnings::default(),
            deterministic: false,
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
            let growths = self.verdicts().filter_map(|(_, verdict)| verdict.growth());
            if let Some(growth) = growths.reduce(f64::max) {
                let wanted = (done as f64 * growth).ceil() as u64;
                self.planned = wanted.min(study.max_replications).max(done);
            }
        }
        done..self.planned
    }

    /// Each measure that has a precision, and how it stands.
    fn verdicts(&self) -> impl Iterator<Item = (&str, Verdict)> {
        self.study.precisions.iter().map(|(measure, wanted)| {
            let Some(&place) = self.places.get(measure) else {
                return (measure.as_str(), Verdict::Absent);
            };
            let tally: Tally = self.columns[place]
                .values
                .iter()
                .flatten()
                .copied()
                .collect();
            let has_gaps = tally.count() < self.gathered - self.failures.len() as u64;
            let verdict = match has_gaps && self.warnings.censor(measure) {
                true => Verdict::Censored,
                false => Verdict::of(&tally, *wanted, self.study.confidence, !self.deterministic),
            };
            (measure.as_str(), verdict)
        })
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
        self.deterministic |= sample.deterministic;
        // A journal of an earlier release holds no warnings, but its bins show one.
        let of_bins = sample.bins.iter().filter_map(|(path, bins)| {
            Warning::of_bins(path, |report| {
                bins.iter().for_each(|&bin| report(bin.into()))
            })
        });
        let kept = |path: &str| named(path) || requested(study).any(|it| is_figure_of(it, path));
        for warning in sample.warnings.into_iter().chain(of_bins) {
            let is_of_statistic = matches!(
                warning.kind(),
                WarningKind::OutsideHistogram | WarningKind::NotFinite
            );
            if everything || !is_of_statistic || kept(warning.subject()) {
                (self.warnings).add(warning, study.only.unwrap_or(self.gathered));
            }
        }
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
        let judged = |(measure, verdict): (&str, Verdict)| verdict.warning(measure, self.gathered);
        let mut warnings: Vec<Warning> = self.verdicts().filter_map(judged).collect();
        let precise = (!self.study.precisions.is_empty()).then_some(warnings.is_empty());
        warnings.extend(self.warnings.summarise(self.gathered));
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
            warnings,
            deterministic: self.deterministic,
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

/// Whether `wanted` names one figure of the statistic at `path`.
fn is_figure_of(wanted: &str, path: &str) -> bool {
    (wanted.rsplit_once('.')).is_some_and(|(statistic, _)| is_under(path, statistic))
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
