//! Numbers, names and histograms as the page's data holds them.

use crate::tools::stats::Bin;
use crate::tools::words::clipped;
use serde_json::{Value as Json, json};
use std::format;
use std::prelude::rust_2024::*;

/// `number` to so many significant digits. Whole numbers stay as they are.
pub(super) fn rounded(number: f64, digits: usize) -> f64 {
    if number.fract() == 0.0 {
        number
    } else {
        format!("{number:.0$e}", digits - 1)
            .parse()
            .unwrap_or(number)
    }
}

/// A short JSON number; `null` if it is not finite.
pub(super) fn number(number: f64, digits: usize) -> Json {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        json!(number as i64)
    } else {
        json!(rounded(number, digits))
    }
}

pub(super) fn time(time: f64) -> Json {
    number(time, 12)
}

pub(super) fn name(name: &str) -> String {
    clipped(name, 200)
}

/// At most about `most` bins. The outer ones, with an infinite edge, are never merged.
pub(super) fn bins(bins: &[Bin], most: usize) -> Json {
    let is_outer = |bin: &Bin| !(bin.high - bin.low).is_finite();
    let stretches = bins.chunk_by(|a, b| is_outer(a) == is_outer(b));
    let groups = stretches.flat_map(|stretch| {
        stretch.chunks(if is_outer(&stretch[0]) {
            1
        } else {
            bins.len().div_ceil(most.max(1))
        })
    });
    let merged = |group: &[Bin]| {
        let high = group
            .iter()
            .map(|bin| bin.high)
            .fold(f64::NEG_INFINITY, f64::max);
        let count = group
            .iter()
            .map(|bin| bin.count)
            .fold(0, u64::saturating_add);
        json!([number(group[0].low, 12), number(high, 12), count])
    };
    groups.map(merged).collect()
}

/// The largest share of `total` that lets each take the smaller of that share and its own size.
pub(super) fn fair_share(mut sizes: Vec<usize>, mut total: usize) -> usize {
    sizes.sort_unstable();
    for (served, &size) in sizes.iter().enumerate() {
        let share = total / (sizes.len() - served);
        if size > share {
            return share;
        }
        total -= size;
    }
    usize::MAX
}
