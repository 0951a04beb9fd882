//! A number that follows polynomials between transitions, as points that lines join.

use super::series::Series;
use crate::kernel::description::inspect::Value;
use serde_json::Value as Json;
use std::prelude::rust_2024::*;

/// The most that a line may stray from its polynomial, as a share of the range of all values so far.
const TOLERANCE: f64 = 2e-4;
/// A polynomial is halved at most so often.
const MOST_HALVINGS: u32 = 8;

pub(super) fn is_curve(value: &Value) -> bool {
    value.as_polynomial().is_some()
}

#[derive(Clone, PartialEq)]
struct Polynomial {
    since: f64,
    coefficients: Vec<f64>,
}

impl Polynomial {
    fn at(&self, time: f64) -> f64 {
        let terms = self.coefficients.iter().rev().copied();
        terms
            .reduce(|sum, term| sum * (time - self.since) + term)
            .unwrap_or(f64::NAN)
    }
}

#[derive(Clone)]
pub(super) struct Curve {
    series: Series,
    /// The polynomial that holds now, and the time at which it took over. It is not yet drawn.
    present: Option<(f64, Polynomial)>,
    last: Option<(f64, f64)>,
    /// The lowest and the highest value drawn.
    range: (f64, f64),
}

impl Curve {
    pub(super) fn new(capacity: usize) -> Self {
        let mut series: Series = Series::new(capacity);
        series.is_joined = true;
        Self {
            series,
            present: None,
            last: None,
            range: (f64::INFINITY, f64::NEG_INFINITY),
        }
    }

    /// Any other `value` than a polynomial leaves a gap.
    pub(super) fn set(&mut self, time: f64, value: &Value) {
        let number = |term: &Value| term.as_f64().unwrap_or(f64::NAN);
        let next: Option<Polynomial> = value.as_polynomial().map(|(since, terms)| Polynomial {
            since,
            coefficients: terms.iter().map(number).collect(),
        });
        if next.as_ref() != self.present.as_ref().map(|(_, present)| present) {
            self.draw_until(time);
            match next {
                Some(next) => self.present = Some((time, next)),
                None => self.add(time, f64::NAN),
            }
        }
    }

    /// Draws the present polynomial, and forgets it.
    fn draw_until(&mut self, end: f64) {
        let Some((start, polynomial)) = self.present.take() else {
            return;
        };
        self.add(start, polynomial.at(start));
        if end > start {
            for time in [start.midpoint(end), end] {
                self.widen(polynomial.at(time));
            }
            self.draw(&polynomial, start, end, MOST_HALVINGS);
        }
    }

    fn draw(&mut self, polynomial: &Polynomial, start: f64, end: f64, halvings: u32) {
        let (first, last): (f64, f64) = (polynomial.at(start), polynomial.at(end));
        let strays = |share: f64| {
            let gap: f64 =
                polynomial.at(start + share * (end - start)) - (first + share * (last - first));
            gap.abs() > self.tolerance().max(1e-12 * first.abs())
        };
        if halvings > 0 && [0.25, 0.5, 0.75].into_iter().any(strays) {
            let middle: f64 = start.midpoint(end);
            self.draw(polynomial, start, middle, halvings - 1);
            self.draw(polynomial, middle, end, halvings - 1);
        } else {
            self.add(end, last);
        }
    }

    fn tolerance(&self) -> f64 {
        TOLERANCE * (self.range.1 - self.range.0)
    }

    fn widen(&mut self, value: f64) {
        if value.is_finite() {
            self.range = (self.range.0.min(value), self.range.1.max(value));
        }
    }

    /// Leaves out a point that only repeats the last.
    fn add(&mut self, time: f64, value: f64) {
        let repeats =
            |(then, last): (f64, f64)| then == time && (value - last).abs() <= self.tolerance();
        if !self.last.is_some_and(repeats) {
            self.widen(value);
            self.last = Some((time, value));
            self.series.set(time, value);
        }
    }

    fn finished(&self, end: f64) -> Self {
        let mut finished: Self = self.clone();
        finished.draw_until(end);
        finished
    }

    /// How many points it has, if it ever moved.
    pub(super) fn size(&self, end: f64) -> Option<usize> {
        let finished: Self = self.finished(end);
        (finished.range.0 < finished.range.1).then(|| finished.series.len())
    }

    pub(super) fn data(&self, most: usize, end: f64) -> Json {
        let mut data: Json = self.finished(end).series.data(most);
        data["isJoined"] = true.into();
        data
    }
}
