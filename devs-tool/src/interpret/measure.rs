//! The statistics of the language, as those of `devs-core`.

use devs_core::inspect::{Inspect, Value};
use devs_core::stats::{Counter, Histogram, Level, Quantiles, Statistic, Tally};
use devsif::model::{self, Method};

#[derive(Clone)]
pub(super) enum Measure {
    Counter(Counter),
    Tally(Tally),
    Level(Level),
    Histogram(Histogram),
    Quantiles(Quantiles),
}

macro_rules! whichever {
    ($measure:expr, $it:ident => $body:expr) => {
        match $measure {
            Measure::Counter($it) => $body,
            Measure::Tally($it) => $body,
            Measure::Level($it) => $body,
            Measure::Histogram($it) => $body,
            Measure::Quantiles($it) => $body,
        }
    };
}

impl Measure {
    pub(super) fn new(kind: model::Statistic) -> Self {
        match kind {
            model::Statistic::Counter => Self::Counter(Counter::default()),
            model::Statistic::Tally => Self::Tally(Tally::default()),
            model::Statistic::Level => Self::Level(Level::default()),
            model::Statistic::Quantiles => Self::Quantiles(Quantiles::default()),
            model::Statistic::Histogram { low, high, bins } => {
                Self::Histogram(Histogram::new(low, high, bins))
            }
        }
    }

    pub(super) fn update(&mut self, method: Method, now: f64, value: f64) {
        match self {
            Self::Counter(counter) => counter.increment(),
            Self::Tally(tally) => tally.record(value),
            Self::Level(level) if method == Method::Add => level.add(now, value),
            Self::Level(level) => level.set(now, value),
            Self::Histogram(histogram) => histogram.record(value),
            Self::Quantiles(quantiles) => quantiles.record(value),
        }
    }

    pub(super) fn show(&self) -> Value {
        whichever!(self, it => it.inspect())
    }

    pub(super) fn statistic(&self) -> &dyn Statistic {
        whichever!(self, it => it)
    }

    pub(super) fn statistic_mut(&mut self) -> &mut dyn Statistic {
        whichever!(self, it => it)
    }
}
