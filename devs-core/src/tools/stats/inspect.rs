//! How statistics appear in states and traces.
//!
//! Stored traces are compared with these figures, so they never change. Where a run warns of a
//! statistic they are rougher than its measures: a percentile outside a histogram's range is
//! interpolated up to the extreme sample, and one value that is not finite leaves only the count.

use super::{
    BatchMeans, Counter, Histogram, Level, Proportion, Quantiles, Statistic, Tally, Utilisation,
};
use crate::kernel::description::inspect::{Inspect, Value};
use alloc::string::ToString;
use alloc::vec::Vec;

fn figure(value: Option<f64>) -> Value {
    value.map_or(Value::Null, Value::Float)
}

fn record<const N: usize>(fields: [(&'static str, Value); N]) -> Value {
    Value::Record(fields.map(|(name, value)| (name.into(), value)).into())
}

/// The measures of a statistic that needs no clock, with its counts as integers.
fn measures(is_sound: bool, read: impl FnOnce(&mut dyn FnMut(&str, Option<f64>))) -> Value {
    let mut fields = Vec::new();
    read(&mut |name, value| {
        let value = match (name, value) {
            ("count" | "hits", Some(count)) => Value::Int(count as i128),
            _ => figure(value.filter(|_| is_sound)),
        };
        fields.push((name.to_string().into(), value));
    });
    Value::Record(fields)
}

macro_rules! inspect_as_measures {
    ($($type:ty: |$it:pat_param| $is_sound:expr),*) => {$(
        impl Inspect for $type {
            fn inspect(&self) -> Value {
                let $it = self;
                measures($is_sound, |report| self.measures(0.0, report))
            }
        }
    )*};
}

inspect_as_measures!(
    BatchMeans: |_| true,
    Proportion: |_| true,
    Quantiles: |it| it.tally().mean().is_some(),
    Tally: |it| it.mean().is_some()
);

impl Inspect for Histogram {
    fn inspect(&self) -> Value {
        let quantile = |fraction| self.quantile_within(fraction, f64::INFINITY);
        measures(self.tally().mean().is_some(), |report| {
            super::bins::measures(self.tally(), quantile, report);
        })
    }
}

impl Inspect for Counter {
    fn inspect(&self) -> Value {
        self.count().inspect()
    }
}

/// The mean runs to the last change.
impl Inspect for Level {
    fn inspect(&self) -> Value {
        let extreme = |value: Option<f64>| figure(value.filter(|_| !self.saw_non_finite()));
        record([
            ("value", self.value().inspect()),
            ("mean", figure(self.mean_so_far())),
            ("min", extreme(self.min())),
            ("max", extreme(self.max())),
        ])
    }
}

/// The mean runs to the last change.
impl Inspect for Utilisation {
    fn inspect(&self) -> Value {
        let mean = self
            .busy
            .mean_so_far()
            .and_then(|busy| super::finite(busy / self.servers as f64));
        record([
            ("busy", Value::Int(self.busy.value() as i128)),
            ("mean", figure(mean)),
        ])
    }
}
