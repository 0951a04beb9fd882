//! How statistics appear in states and traces.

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
fn measures(statistic: &dyn Statistic) -> Value {
    let mut fields = Vec::new();
    statistic.measures(0.0, &mut |name, value| {
        let value = match (name, value) {
            ("count" | "hits", Some(count)) => Value::Int(count as i128),
            _ => figure(value),
        };
        fields.push((name.to_string().into(), value));
    });
    Value::Record(fields)
}

macro_rules! inspect_as_measures {
    ($($type:ty),*) => {$(
        impl Inspect for $type {
            fn inspect(&self) -> Value {
                measures(self)
            }
        }
    )*};
}

inspect_as_measures!(BatchMeans, Histogram, Proportion, Quantiles, Tally);

impl Inspect for Counter {
    fn inspect(&self) -> Value {
        self.count().inspect()
    }
}

/// The mean runs to the last change.
impl Inspect for Level {
    fn inspect(&self) -> Value {
        record([
            ("value", self.value().inspect()),
            ("mean", figure(self.mean_so_far())),
            ("min", figure(self.min())),
            ("max", figure(self.max())),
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
