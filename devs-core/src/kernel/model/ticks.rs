use super::time::sealed::Sealed;
use super::{FaultKind, Moment, Time};
use core::fmt;
use core::hint::cold_path;
use core::ops::{Add, AddAssign, Mul, Sub, SubAssign};

/// Exact time: a whole number of ticks, `PER_UNIT` of which make one unit of time.
///
/// Traces, statistics and the command line speak of units, so with `Ticks<1000>` a model counts
/// milliseconds and is run for seconds. A field or a message of this type shows its ticks.
///
/// Time reaches to about 9.2e18 ticks. Arithmetic that passes that limit, or goes below zero, gives
/// an invalid time, which is a fault when it is scheduled. It compares as later than any that can
/// come, so `min` drops it: write `a - b.min(a)` for a difference that stops at zero.
///
/// ```
/// use devs_core::{Ticks, Time};
///
/// let period: Ticks<10> = Ticks(1);
/// assert_eq!(period * 3, Ticks::from_f64(0.3));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Ticks<const PER_UNIT: u64 = 1>(pub u64);

impl<const PER_UNIT: u64> Ticks<PER_UNIT> {
    /// No time.
    pub const ZERO: Self = Self(0);
    /// The time advance of a passive model.
    pub const NEVER: Self = Self(u64::MAX);
    const INVALID: Self = Self(u64::MAX - 1);

    #[inline(always)]
    fn is_finite(self) -> bool {
        self.0 < Moment::NEVER.0
    }

    #[inline(always)]
    fn checked(ticks: Option<u64>) -> Self {
        match ticks {
            Some(ticks) if Self(ticks).is_finite() => Self(ticks),
            _ => Self::INVALID,
        }
    }
}

impl<const PER_UNIT: u64> Sealed for Ticks<PER_UNIT> {}

#[diagnostic::do_not_recommend]
impl<const PER_UNIT: u64> Time for Ticks<PER_UNIT> {
    const ZERO: Self = Self::ZERO;
    const NEVER: Self = Self::NEVER;
    const EXACT: bool = true;

    #[inline]
    fn as_f64(self) -> f64 {
        const { assert!(PER_UNIT > 0, "a unit of time needs at least one tick") };
        if self.is_finite() {
            self.0 as i64 as f64 / PER_UNIT as f64
        } else if self == Self::NEVER {
            f64::INFINITY
        } else {
            f64::NAN
        }
    }

    #[inline]
    fn from_f64(units: f64) -> Self {
        let ticks = units * PER_UNIT as f64;
        if units == f64::INFINITY {
            Self::NEVER
        } else if ticks >= 0.0 {
            // Adding a half would round a second time from 2^52 on.
            let whole = ticks as u64;
            Self::checked(whole.checked_add(u64::from(ticks - whole as f64 >= 0.5)))
        } else {
            Self::INVALID
        }
    }

    #[inline(always)]
    fn from_moment(moment: Moment) -> Self {
        if moment < Moment::NEVER {
            Self(moment.0)
        } else {
            Self::NEVER
        }
    }

    #[inline(always)]
    fn to_key(self) -> u64 {
        self.0
    }

    #[inline(always)]
    fn from_key(key: u64) -> Self {
        Self(key)
    }

    #[inline(always)]
    fn after(self, now: Moment) -> Option<Moment> {
        if self.0 < Moment::NEVER.0 - now.0 {
            Some(Moment(now.0 + self.0))
        } else if self == Self::NEVER {
            Some(Moment::NEVER)
        } else {
            None
        }
    }

    #[inline(always)]
    fn from_finite(moment: Moment) -> Self {
        Self(moment.0)
    }

    #[inline(always)]
    fn strictly_after(self, now: Moment) -> Option<Moment> {
        let fits = self.0.wrapping_sub(1) < Moment::NEVER.0 - 1 - now.0;
        fits.then_some(Moment(now.0.wrapping_add(self.0)))
    }

    fn refusal(self) -> FaultKind {
        FaultKind::TickOverflow
    }
}

impl<const PER_UNIT: u64> Add for Ticks<PER_UNIT> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let sum = self.0.wrapping_add(other.0);
        if Self(self.0 | other.0 | sum).is_finite() {
            return Self(sum);
        }
        cold_path();
        if self.max(other) == Self::NEVER && self.min(other) != Self::INVALID {
            Self::NEVER
        } else {
            Self::checked(self.0.checked_add(other.0))
        }
    }
}

impl<const PER_UNIT: u64> Sub for Ticks<PER_UNIT> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        if self.is_finite() && self >= other {
            return Self(self.0 - other.0);
        }
        cold_path();
        if !self.is_finite() && other.is_finite() {
            self
        } else {
            Self::INVALID
        }
    }
}

impl<const PER_UNIT: u64> Mul<u64> for Ticks<PER_UNIT> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: u64) -> Self {
        if self.is_finite() {
            Self::checked(self.0.checked_mul(factor))
        } else if factor > 0 {
            self
        } else {
            Self::INVALID
        }
    }
}

impl<const PER_UNIT: u64> AddAssign for Ticks<PER_UNIT> {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const PER_UNIT: u64> SubAssign for Ticks<PER_UNIT> {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// Shows the time in units.
impl<const PER_UNIT: u64> fmt::Display for Ticks<PER_UNIT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if PER_UNIT == 1 && self.is_finite() {
            self.0.fmt(f)
        } else {
            self.as_f64().fmt(f)
        }
    }
}
