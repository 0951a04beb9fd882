//! Sums over equal slices of time, for a run whose end is not known.

use std::prelude::rust_2024::*;

const SLICES: usize = 512;

/// Whenever time passes the last slice, neighbours merge and the slices grow twice as wide.
#[derive(Clone)]
pub(super) struct Grid {
    start: f64,
    /// Zero until time has moved.
    pub(super) width: f64,
    used: usize,
    rows: Vec<[f64; SLICES]>,
}

/// The least power of two that is no smaller than `width`.
pub(super) fn power_of_two(width: f64) -> f64 {
    const FRACTION: u64 = (1 << 52) - 1;
    f64::from_bits((width.max(f64::MIN_POSITIVE).to_bits() + FRACTION) & !FRACTION)
}

impl Grid {
    pub(super) fn new(start: f64) -> Self {
        Self {
            start,
            width: 0.0,
            used: 1,
            rows: Vec::new(),
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.rows.iter().map(|row| &row[..self.used])
    }

    fn slice(&mut self, time: f64) -> usize {
        let offset = time - self.start;
        if offset <= 0.0 {
            return 0;
        }
        if self.width == 0.0 {
            self.width = power_of_two(offset / SLICES as f64);
        }
        while offset >= self.width * SLICES as f64 {
            (self.width, self.used) = (self.width * 2.0, self.used.div_ceil(2));
            for row in &mut self.rows {
                *row = std::array::from_fn(|slice| {
                    row.get(2 * slice..2 * slice + 2)
                        .map_or(0.0, |pair| pair[0] + pair[1])
                });
            }
        }
        let slice = ((offset / self.width) as usize).min(SLICES - 1);
        self.used = self.used.max(slice + 1);
        slice
    }

    fn row(&mut self, row: usize) -> &mut [f64; SLICES] {
        if row >= self.rows.len() {
            self.rows.resize(row + 1, [0.0; SLICES]);
        }
        &mut self.rows[row]
    }

    pub(super) fn count(&mut self, row: usize, time: f64) {
        let slice = self.slice(time);
        self.row(row)[slice] += 1.0;
    }

    /// Gives each slice its part of the time from `from` to `to`. A mere instant leaves a mark too.
    pub(super) fn spread(&mut self, row: usize, from: f64, to: f64) {
        let (last, first) = (self.slice(to), self.slice(from));
        let (start, width, row) = (self.start, self.width, self.row(row));
        row[first] += f64::MIN_POSITIVE;
        for (slice, sum) in row.iter_mut().enumerate().take(last + 1).skip(first) {
            let left = start + slice as f64 * width;
            *sum += (to.min(left + width) - from.max(left)).max(0.0);
        }
    }
}
