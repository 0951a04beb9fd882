//! The fields of one atomic model over time.

use super::curve::{Curve, is_curve};
use super::lane::Lane;
use super::series::Series;
use crate::kernel::description::inspect::Value;
use std::prelude::rust_2024::*;

const MOST_SIGNALS: usize = 24;
/// The parts of a statistic that share its plot. The others are on another scale.
const PLOTTED: [&str; 7] = ["value", "busy", "mean", "fraction", "p50", "p95", "p99"];

pub(super) enum History {
    Number(Series),
    Named(Lane),
    Curve(Curve),
}

pub(super) struct Signal {
    pub(super) name: String,
    /// The statistic that it is a part of, or else its own name.
    pub(super) plot: String,
    pub(super) history: History,
    seen: u64,
}

pub(super) struct Signals {
    pub(super) signals: Vec<Signal>,
    /// The names of the fields that are statistics.
    pub(super) statistics: Vec<String>,
    start: f64,
    capacity: usize,
    updates: u64,
    name: String,
}

/// A field of a generic type may show its number only through `Debug`.
fn number(value: &Value) -> Option<f64> {
    match value {
        Value::Text(text) if text.ends_with(|last: char| last.is_ascii_digit()) => {
            text.parse().ok()
        }
        _ => value.as_f64(),
    }
}

impl History {
    fn set(&mut self, time: f64, value: &Value) {
        match (self, value) {
            (Self::Number(series), _) => series.set(time, number(value).unwrap_or(f64::NAN)),
            (Self::Curve(curve), _) => curve.set(time, value),
            (Self::Named(lane), Value::Text(text)) => lane.set(time, text),
            (Self::Named(lane), Value::Bool(truth)) => {
                lane.set(time, if *truth { "true" } else { "false" })
            }
            (Self::Named(lane), _) => lane.set(time, "none"),
        }
    }
}

impl Signals {
    pub(super) fn new(start: f64, capacity: usize) -> Self {
        Self {
            signals: Vec::new(),
            statistics: Vec::new(),
            start,
            capacity,
            updates: 0,
            name: String::new(),
        }
    }

    pub(super) fn set(&mut self, time: f64, state: &Value) {
        self.updates += 1;
        let mut name = std::mem::take(&mut self.name);
        state.parts(&mut name, is_curve, &mut |name, leaf| {
            let known = self.signals.iter().position(|signal| signal.name == name);
            if let Some(place) = known.or_else(|| self.admit(name, leaf)) {
                self.signals[place].seen = self.updates;
                self.signals[place].history.set(time, leaf);
            }
        });
        self.name = name;
        let absent = self
            .signals
            .iter_mut()
            .filter(|signal| signal.seen != self.updates);
        absent.for_each(|signal| signal.history.set(time, &Value::Null));
    }

    /// Starts to follow a field. The items of a list count only if it had them from the start, as
    /// an array has and a queue has not.
    fn admit(&mut self, name: &str, leaf: &Value) -> Option<usize> {
        let is_late = self.updates > 1;
        if self.signals.len() == MOST_SIGNALS
            || (is_late && name.contains('[') && !self.is_statistic(name))
        {
            return None;
        }
        let plot = match name.rsplit_once('.').filter(|_| self.is_statistic(name)) {
            Some((statistic, part)) => PLOTTED.contains(&part).then_some(statistic)?,
            None => name,
        };
        let mut history = match leaf {
            _ if is_curve(leaf) => History::Curve(Curve::new(self.capacity)),
            _ if number(leaf).is_some() => History::Number(Series::new(self.capacity)),
            Value::Bool(_) | Value::Text(_) => History::Named(Lane::new(self.start, self.capacity)),
            _ => return None,
        };
        if is_late {
            history.set(self.start, &Value::Null);
        }
        self.signals.push(Signal {
            name: name.to_owned(),
            plot: plot.to_owned(),
            history,
            seen: 0,
        });
        Some(self.signals.len() - 1)
    }

    fn is_statistic(&self, name: &str) -> bool {
        let field = name.split(['.', '[']).next();
        self.statistics
            .iter()
            .any(|statistic| Some(&**statistic) == field)
    }
}
