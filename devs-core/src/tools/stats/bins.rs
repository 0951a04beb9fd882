//! Readings shared by the statistics that keep a distribution.

use super::{Bin, Statistic, Tally, finite};

/// The value below which `fraction` of the samples lie, taking them as spread evenly in each bin.
///
/// There is none inside an outer bin whose samples lie further apart than `tolerance`.
pub(super) fn quantile<B: Iterator<Item = Bin>>(
    bins: impl Fn() -> B,
    tally: &Tally,
    fraction: f64,
    tolerance: f64,
) -> Option<f64> {
    if !(0.0..=1.0).contains(&fraction) {
        return None;
    }
    // NaNs are in the tally's count, and in no bin.
    let count = match tally.mean() {
        Some(_) => tally.count(),
        None => bins().map(|bin| bin.count).sum(),
    };
    let (mut rank, (min, max)) = (fraction * count as f64, tally.range());
    let (bin, share) = bins().find_map(|bin| {
        let share = rank / bin.count as f64;
        rank -= bin.count as f64;
        (share <= 1.0).then_some((bin, share))
    })?;
    let (low, high) = (bin.low.max(min), bin.high.min(max));
    let is_extreme = fraction == 0.0 || fraction == 1.0;
    if bin.is_outer() && high - low > tolerance && !is_extreme {
        return None;
    }
    finite(low * (1.0 - share) + high * share).map(|value| value.max(low).min(high))
}

/// A tally's measures, then the usual percentiles.
pub(super) fn measures(
    tally: &Tally,
    quantile: impl Fn(f64) -> Option<f64>,
    report: &mut dyn FnMut(&str, Option<f64>),
) {
    tally.measures(0.0, report);
    for (name, fraction) in [("p50", 0.5), ("p90", 0.9), ("p95", 0.95), ("p99", 0.99)] {
        report(name, quantile(fraction));
    }
}
