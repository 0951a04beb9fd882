use super::{Bin, Statistic, Tally, Totals, TotalsKind, bins};
use alloc::vec;
use alloc::vec::Vec;

/// A bin's key is a sample's exponent and the first seven bits of its mantissa.
const DROPPED_BITS: u32 = 45;
const BINS_PER_OCTAVE: i32 = 128;

/// Percentiles of samples whose range is not known beforehand, to within 1% of their value.
///
/// Each power of two that holds a sample takes 128 bins, or 1 KiB. Zeros are kept exactly.
/// Its measures are those of a [`Tally`], and the percentiles `p50`, `p90`, `p95` and `p99`.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Quantiles {
    /// The counts of each occupied power of two, in ascending order.
    octaves: Vec<(i32, Vec<u64>)>,
    tally: Tally,
}

impl Quantiles {
    /// Adds a sample. A NaN is counted in no bin.
    #[inline]
    pub fn record(&mut self, sample: f64) {
        self.tally.record(sample);
        if sample.is_nan() {
            return;
        }
        let key = key(sample);
        let octave = key.div_euclid(BINS_PER_OCTAVE);
        let place = self.octaves.binary_search_by_key(&octave, |entry| entry.0);
        let place = place.unwrap_or_else(|place| self.open(place, octave));
        self.octaves[place].1[key.rem_euclid(BINS_PER_OCTAVE) as usize] += 1;
    }

    /// The count, mean, spread and range of the samples, which binning does not blur.
    #[must_use]
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// The value below which `fraction` (0 to 1) of the samples lie.
    #[must_use]
    pub fn quantile(&self, fraction: f64) -> Option<f64> {
        bins::quantile(|| self.occupied(), &self.tally, fraction, f64::INFINITY)
    }

    fn occupied(&self) -> impl Iterator<Item = Bin> {
        self.octaves
            .iter()
            .flat_map(|(octave, counts)| (octave * BINS_PER_OCTAVE..).zip(counts))
            .filter(|&(_, &count)| count > 0)
            .map(|(key, &count)| bin(key, count))
    }

    #[cold]
    fn open(&mut self, place: usize, octave: i32) -> usize {
        self.octaves
            .insert(place, (octave, vec![0; BINS_PER_OCTAVE as usize]));
        place
    }
}

/// Numbers the bins in ascending order, with 0 for zero alone.
#[inline]
fn key(sample: f64) -> i32 {
    let magnitude = (sample.abs().to_bits() >> DROPPED_BITS) as i32 + i32::from(sample != 0.0);
    if sample < 0.0 { -magnitude } else { magnitude }
}

fn bin(key: i32, count: u64) -> Bin {
    let edge = |magnitude: i32| f64::from_bits(u64::from(magnitude.unsigned_abs()) << DROPPED_BITS);
    let (low, high) = match key {
        0 => (0.0, 0.0),
        _ if edge(key.abs() - 1).is_infinite() => {
            let infinity = f64::INFINITY.copysign(key.into());
            (infinity, infinity)
        }
        1.. => (edge(key - 1), edge(key)),
        // A negative bin holds its upper edge and not its lower one; a `Bin` does the reverse.
        -1 => ((-edge(key)).next_up(), 0.0),
        _ => ((-edge(key)).next_up(), (-edge(key + 1)).next_up()),
    };
    Bin { low, high, count }
}

impl Statistic for Quantiles {
    fn totals(&self, now: f64) -> Option<Totals> {
        let kind: TotalsKind = TotalsKind::Distribution(f64::INFINITY);
        Some(Totals {
            kind,
            ..self.tally.totals(now)?
        })
    }

    fn reset(&mut self, _now: f64) {
        *self = Self::default();
    }

    fn saw_non_finite(&self) -> bool {
        self.tally.saw_non_finite()
    }

    fn measures(&self, _now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        bins::measures(&self.tally, |fraction| self.quantile(fraction), report);
    }

    fn bins(&self, report: &mut dyn FnMut(Bin)) {
        // Infinite samples count towards the ranks, but lie in no range.
        let ranges = self
            .occupied()
            .filter(|bin| bin.low.is_finite() || bin.low < bin.high);
        ranges.for_each(report);
    }
}
