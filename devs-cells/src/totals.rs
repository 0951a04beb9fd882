//! The sums of a rule's measures over all cells.

use devs_core::stats::{Level, Statistic};

/// A sum in fixed point, to which terms are added and from which they are taken back exactly. So it
/// does not drift, and does not depend on the order of the cells.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum {
    whole: i128,
    /// In units of [`Sum::UNIT`].
    fraction: i128,
    /// The terms that are NaN, infinite or beyond [`Sum::LARGEST`].
    unfit: i64,
}

impl Sum {
    const UNIT: f64 = f64::EPSILON;
    const LARGEST: f64 = 1e15;

    /// Adding this rounds a term to a whole number, and leaves that in the low bits of the result.
    const WHOLE_BIAS: f64 = 1.5 / Self::UNIT;
    /// The same for a remainder of at most a half, in units.
    const FRACTION_BIAS: f64 = 1.5;

    #[inline(always)]
    pub(crate) fn replace(&mut self, old: f64, new: f64) {
        let ((old_whole, old_fraction), (new_whole, new_fraction)) =
            (self.split(old, -1), self.split(new, 1));
        self.whole += i128::from(new_whole - old_whole);
        self.fraction += i128::from(new_fraction - old_fraction);
    }

    /// The two parts of `term`, each with its bias. An unfit one is counted, and stands as zero.
    #[inline(always)]
    fn split(&mut self, mut term: f64, count: i64) -> (i64, i64) {
        let fits: bool = term.abs() <= Self::LARGEST;
        if !fits {
            std::hint::cold_path();
            (self.unfit, term) = (self.unfit + count, 0.0);
        }
        let whole: f64 = term + Self::WHOLE_BIAS;
        let fraction: f64 = (term - (whole - Self::WHOLE_BIAS)) + Self::FRACTION_BIAS;
        (
            whole.to_bits().cast_signed(),
            fraction.to_bits().cast_signed(),
        )
    }

    #[cfg(feature = "threads")]
    pub(crate) fn add(&mut self, other: Self) {
        self.whole += other.whole;
        self.fraction += other.fraction;
        self.unfit += other.unfit;
    }

    #[inline]
    pub(crate) fn value(&self) -> f64 {
        if self.unfit != 0 {
            return f64::NAN;
        }
        const BITS: u32 = f64::MANTISSA_DIGITS - 1;
        let carried: i128 = (self.fraction + (1 << (BITS - 1))) >> BITS;
        let (whole, rest) = (
            self.whole + carried,
            (self.fraction - (carried << BITS)) as i64,
        );
        // Converting all 128 bits takes a call.
        i64::try_from(whole).map_or_else(|_| whole as f64, |whole| whole as f64)
            + rest as f64 * Self::UNIT
    }
}

/// One sum over time. Its measures are `value`, `mean`, `min` and `max`.
#[derive(Clone, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "save", serde(transparent))]
pub(crate) struct Total(pub(crate) Level);

impl Statistic for Total {
    fn reset(&mut self, now: f64) {
        self.0.reset(now);
    }

    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        report(
            "value",
            Some(self.0.value()).filter(|value| value.is_finite()),
        );
        self.0.measures(now, report);
    }

    fn saw_non_finite(&self) -> bool {
        self.0.saw_non_finite()
    }
}
