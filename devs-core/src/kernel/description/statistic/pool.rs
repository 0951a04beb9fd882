//! One statistic over many models, in memory that does not grow with their number.
//!
//! Every figure but the range is a sum, so what was added can be taken out again. A pool's measures
//! are in `stats`, beside those of the statistics that it adds up.

use super::{Bin, Statistic, Totals, TotalsKind};
use alloc::{string::String, vec::Vec};

/// The sum of some statistics of one type.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Pool {
    /// When the models began to be counted.
    pub(crate) start: f64,
    /// Nothing for a type that has no [`Totals`].
    kind: Option<TotalsKind>,
    weight: f64,
    /// A value near the mean. The two sums are of distances from it, which keeps them accurate.
    origin: Option<f64>,
    sum: f64,
    squares: f64,
    range: (f64, f64),
    /// Each bin's edges and count, in ascending order.
    bins: Vec<(f64, f64, i64)>,
    /// For a type without totals: each measure's name, and the sum and the number of its values.
    pub(crate) others: Vec<(String, f64, u64)>,
}

impl Pool {
    /// An empty pool of models that are counted from `start` on.
    pub(crate) fn new(start: f64) -> Self {
        Self {
            start,
            kind: None,
            weight: 0.0,
            origin: None,
            sum: 0.0,
            squares: 0.0,
            range: (f64::INFINITY, f64::NEG_INFINITY),
            bins: Vec::new(),
            others: Vec::new(),
        }
    }

    /// Adds what `statistic` holds at `now`.
    pub(crate) fn add(&mut self, statistic: &dyn Statistic, now: f64) {
        match statistic.totals(now) {
            Some(totals) => {
                self.range = (
                    self.range.0.min(totals.range.0),
                    self.range.1.max(totals.range.1),
                );
                self.count(statistic, totals, 1);
            }
            None => statistic.measures(now, &mut |name, value| self.add_other(name, value)),
        }
    }

    /// Takes out what `statistic` holds at `now`, if it has totals.
    pub(crate) fn subtract(&mut self, statistic: &dyn Statistic, now: f64) {
        if let Some(totals) = statistic.totals(now) {
            self.count(statistic, totals, -1);
        }
    }

    fn count(&mut self, statistic: &dyn Statistic, totals: Totals, sign: i64) {
        self.kind.get_or_insert(totals.kind);
        if totals.weight != 0.0 {
            let distance: f64 = totals.mean - *self.origin.get_or_insert(totals.mean);
            let weight: f64 = totals.weight * sign as f64;
            self.weight += weight;
            self.sum += weight * distance;
            self.squares += totals.squares * sign as f64 + weight * distance * distance;
        }
        statistic.bins(&mut |Bin { low, high, count }| {
            let order = |bin: &(f64, f64, i64)| bin.0.total_cmp(&low).then(bin.1.total_cmp(&high));
            let place: usize = self.bins.binary_search_by(order).unwrap_or_else(|place| {
                self.bins.insert(place, (low, high, 0));
                place
            });
            self.bins[place].2 += sign * count.cast_signed();
        });
    }

    fn add_other(&mut self, name: &str, value: Option<f64>) {
        let known: Option<usize> = self.others.iter().position(|other| other.0 == name);
        let (_, sum, count) = match known {
            Some(place) => &mut self.others[place],
            None => self.others.push_mut((name.into(), 0.0, 0)),
        };
        if let Some(value) = value {
            (*sum, *count) = (*sum + value, *count + 1);
        }
    }

    /// The totals of all that it holds, if their type has any.
    pub(crate) fn all(&self) -> Option<Totals> {
        let distance: f64 = if self.weight > 0.0 {
            self.sum / self.weight
        } else {
            0.0
        };
        let squares: f64 = self.squares - self.sum * distance;
        Some(Totals {
            kind: self.kind?,
            weight: self.weight,
            mean: self.origin.unwrap_or(0.0) + distance,
            // Rounding may leave it just below zero.
            squares: if squares < 0.0 { 0.0 } else { squares },
            range: self.range,
        })
    }

    /// The bins that hold samples, in ascending order.
    pub(crate) fn occupied(&self) -> impl Iterator<Item = Bin> {
        let bin = |&(low, high, count): &(f64, f64, i64)| {
            let count: u64 = u64::try_from(count).ok().filter(|&count| count > 0)?;
            Some(Bin { low, high, count })
        };
        self.bins.iter().filter_map(bin)
    }
}
