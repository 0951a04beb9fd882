//! Readings shared by the statistics that keep a distribution.

use super::{Bin, Statistic, Tally};

/// The value below which `fraction` of the samples lie, taking them as spread evenly in each bin.
pub(super) fn quantile(
    mut bins: impl Iterator<Item = Bin>,
    tally: &Tally,
    fraction: f64,
) -> Option<f64> {
    let (min, max) = (tally.min()?, tally.max()?);
    if !(0.0..=1.0).contains(&fraction) {
        return None;
    }
    let mut rank = fraction * tally.count() as f64;
    bins.find_map(|bin| {
        let share = rank / bin.count as f64;
        rank -= bin.count as f64;
        let (low, high) = (bin.low.max(min), bin.high.min(max));
        (share <= 1.0).then(|| (low * (1.0 - share) + high * share).max(low).min(high))
    })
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
