//! A number over time, in bounded memory.

use super::figures;
use super::grid::power_of_two;
use serde_json::{Value as Json, json};
use std::prelude::rust_2024::*;

#[derive(Clone)]
pub(super) struct Series {
    /// The time and value of each change. NaN stands for no value.
    points: Vec<(f64, f64)>,
    capacity: usize,
    /// The width of the slices of time by which it was thinned; zero if it is complete.
    width: f64,
    /// Whether lines join the points, so that the first of each slice matters too.
    pub(super) is_joined: bool,
}

impl Series {
    pub(super) fn new(capacity: usize) -> Self {
        Self {
            points: Vec::new(),
            capacity,
            width: 0.0,
            is_joined: false,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.points.len()
    }

    pub(super) fn changes(&self) -> bool {
        self.len() > 1
    }

    pub(super) fn set(&mut self, time: f64, value: f64) {
        let value = if value.is_finite() { value } else { f64::NAN };
        let last = self.points.last().map_or(f64::NAN, |&(_, last)| last);
        if last.to_bits() != value.to_bits() || self.is_joined {
            self.points.push((time, value));
            if self.len() > self.capacity {
                self.thin(self.capacity / 2);
            }
        }
    }

    /// Keeps the lowest, the highest and the last point of each slice of time, so every peak stays.
    /// Widths are powers of two, so a later, wider slice is made of whole earlier ones.
    fn thin(&mut self, most: usize) {
        let (first, last) = (self.points[0], self.points[self.len() - 1]);
        let each: usize = 3 + usize::from(self.is_joined);
        self.width = power_of_two((last.0 - first.0) / (most / each).max(1) as f64).max(self.width);
        let slice = |time: f64| ((time - first.0) / self.width).floor();
        let mut kept = Vec::from([first]);
        for points in self.points[1..].chunk_by(|a, b| slice(a.0) == slice(b.0)) {
            let numbers = || (0..points.len()).filter(|&at| !points[at].1.is_nan());
            let order = |a: &usize, b: &usize| points[*a].1.total_cmp(&points[*b].1);
            let mut places = Vec::from_iter(
                [
                    self.is_joined.then_some(0),
                    numbers().min_by(order),
                    numbers().max_by(order),
                    Some(points.len() - 1),
                ]
                .into_iter()
                .flatten(),
            );
            places.sort_unstable();
            places.dedup();
            kept.extend(places.into_iter().map(|place| points[place]));
        }
        self.points = kept;
    }

    pub(super) fn data(&self, most: usize) -> Json {
        let mut this = self.clone();
        if this.width > 0.0 || this.len() > most {
            this.thin(most.min(this.capacity / 2));
        }
        let times: Json = this
            .points
            .iter()
            .map(|point| figures::time(point.0))
            .collect();
        let values: Json = this
            .points
            .iter()
            .map(|point| figures::number(point.1, 7))
            .collect();
        json!({"times": times, "values": values, "slice": this.width})
    }
}
