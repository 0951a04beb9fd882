//! What a run's summary says of lateness and deadlines.

use super::Error;
use super::summary::record;
use crate::kernel::description::inspect::Value;
use crate::simulation::Model;
use crate::tools::realtime::{Deadlines, Miss, Runner, SystemClock};
use std::fmt;
use std::prelude::rust_2024::*;

#[derive(Default)]
pub(super) struct Timing {
    real_time: Option<RealTime>,
    deadlines: Option<Deadlines>,
}

struct RealTime {
    /// The median, the 99th percentile and the worst, in seconds.
    lateness: [Option<f64>; 3],
    delayed: u64,
    undelivered: usize,
}

fn float(value: Option<f64>) -> Value {
    value.map_or(Value::Null, Value::Float)
}

impl Timing {
    pub(super) fn of<M: Model>(
        runner: Runner<M, SystemClock>,
        real_time: bool,
    ) -> Result<Self, Error> {
        let deadlines = Some(runner.deadlines())
            .filter(|deadlines| deadlines.count() > 0)
            .cloned();
        let lateness = [
            runner.lateness_quantile(0.5),
            runner.lateness_quantile(0.99),
            runner.lateness().max(),
        ];
        let delayed = runner.delayed_inputs();
        let undelivered = runner.finish()?.len();
        Ok(Self {
            real_time: real_time.then_some(RealTime {
                lateness,
                delayed,
                undelivered,
            }),
            deadlines,
        })
    }

    /// The keys that it adds to the JSON summary.
    pub(super) fn fields(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let real_time = self
            .real_time
            .iter()
            .map(|real_time| ("real_time", real_time.record()));
        real_time.chain(
            self.deadlines
                .iter()
                .map(|deadlines| ("deadlines", deadlines_record(deadlines))),
        )
    }
}

impl RealTime {
    fn record(&self) -> Value {
        record([
            (
                "lateness",
                record(
                    ["p50", "p99", "worst"]
                        .into_iter()
                        .zip(self.lateness.map(float)),
                ),
            ),
            ("delayed_inputs", Value::Int(self.delayed.into())),
            ("undelivered_inputs", Value::Int(self.undelivered as i128)),
        ])
    }
}

fn deadlines_record(deadlines: &Deadlines) -> Value {
    let percentile = |fraction| float(deadlines.responses().quantile(fraction));
    let miss = |miss: Miss| {
        record([
            ("port", Value::Text(miss.port.into())),
            ("time", Value::Float(miss.time)),
            ("deadline", Value::Float(miss.deadline)),
            ("answered", float(miss.answered)),
        ])
    };
    let response = [
        ("p50", percentile(0.5)),
        ("p90", percentile(0.9)),
        ("p99", percentile(0.99)),
        ("worst", float(deadlines.worst_response())),
    ];
    record([
        ("count", Value::Int(deadlines.count().into())),
        ("met", Value::Int(deadlines.met().into())),
        ("missed", Value::Int(deadlines.missed().into())),
        ("success", float(deadlines.success())),
        ("response", record(response)),
        (
            "misses",
            Value::List(deadlines.misses().into_iter().map(miss).collect()),
        ),
    ])
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(RealTime {
            lateness,
            delayed,
            undelivered,
        }) = self.real_time
        {
            if let [Some(p50), Some(p99), Some(worst)] =
                lateness.map(|late| late.map(|seconds| seconds * 1e3))
            {
                writeln!(
                    f,
                    "\nLateness: worst {worst:.3} ms, p50 {p50:.3} ms, p99 {p99:.3} ms"
                )?;
            }
            if delayed > 0 {
                writeln!(
                    f,
                    "Inputs that came after their time, and were taken on arrival: {delayed}"
                )?;
            }
            if undelivered > 0 {
                writeln!(
                    f,
                    "Live inputs that came too late for the run: {undelivered}"
                )?;
            }
        }
        self.deadlines
            .iter()
            .try_for_each(|deadlines| writeln!(f, "\n{deadlines}"))
    }
}
