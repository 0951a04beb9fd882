//! A field with a few named values over time, in bounded memory.

use super::figures;
use super::grid::Grid;
use serde_json::{Value as Json, json};
use std::prelude::rust_2024::*;

/// Values beyond so many are all called "other".
const NAMES: usize = 9;
const LONGEST_NAME: usize = 40;
/// A slice's shares are written as letters from `A` on, and add up to about this.
const WHOLE: f64 = 25.0;

pub(super) struct Lane {
    names: Vec<String>,
    /// The first changes, exactly.
    changes: Vec<(f64, usize)>,
    capacity: usize,
    total: u64,
    /// How long each value held in each slice of time, up to the last change.
    held: Grid,
    last: Option<(f64, usize)>,
}

impl Lane {
    pub(super) fn new(start: f64, capacity: usize) -> Self {
        Self {
            names: Vec::new(),
            changes: Vec::new(),
            capacity,
            total: 0,
            held: Grid::new(start),
            last: None,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.changes.len()
    }

    pub(super) fn changes(&self) -> bool {
        self.total > 1
    }

    pub(super) fn set(&mut self, time: f64, text: &str) {
        let value = self.number(text);
        if let Some((since, last)) = self.last {
            if last == value {
                return;
            }
            self.held.spread(last, since, time);
        }
        self.last = Some((time, value));
        self.total += 1;
        if self.changes.len() < self.capacity {
            self.changes.push((time, value));
        }
    }

    /// Of what `Debug` prints for a variant with fields, only the variant's name counts.
    fn number(&mut self, text: &str) -> usize {
        let has_fields = text.ends_with([')', '}']) && text.starts_with(char::is_uppercase);
        let name = if has_fields {
            text.split(['(', '{']).next().unwrap_or(text).trim_end()
        } else {
            text
        };
        let name = &name[..name.floor_char_boundary(LONGEST_NAME)];
        self.names
            .iter()
            .position(|known| known == name)
            .unwrap_or_else(|| {
                if self.names.len() <= NAMES {
                    self.names.push(
                        if self.names.len() < NAMES {
                            name
                        } else {
                            "other"
                        }
                        .to_owned(),
                    );
                }
                self.names.len() - 1
            })
    }

    pub(super) fn data(&self, most: usize, end: f64) -> Json {
        let exact = &self.changes[..self.len().min(most)];
        let times: Json = exact.iter().map(|change| figures::time(change.0)).collect();
        let values: Json = exact.iter().map(|change| change.1).collect();
        let mut data = json!({"names": self.names, "times": times, "values": values});
        if let Some((since, last)) = self.last.filter(|_| self.total > exact.len() as u64) {
            let mut held = self.held.clone();
            held.spread(last, since, end.max(since));
            // Rounded up, so that a rare value still shows.
            let letter = |&time: &f64| {
                char::from(
                    b'A' + (time / held.width * WHOLE)
                        .ceil()
                        .clamp(f64::from(u8::from(time > 0.0)), WHOLE)
                        as u8,
                )
            };
            data["shares"] = held
                .rows()
                .map(|row| String::from_iter(row.iter().map(letter)))
                .collect();
            data["slice"] = held.width.into();
        }
        data
    }
}
