use super::time::sealed::Sealed;
use super::{FaultKind, Moment, Ticks, Time};
use core::fmt;
use core::ops::{Add, Sub};
use std::sync::OnceLock;

static PER_UNIT: OnceLock<u64> = OnceLock::new();

/// [`Ticks`] whose number in a unit is chosen at run time, once for the whole process.
///
/// The `devs` command learns that number from a file. Each further time type would be another copy
/// of the command line and of all that it runs, and a time has no room for its own scale.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct RuntimeTicks(pub(crate) Ticks);

impl RuntimeTicks {
    /// Chooses the ticks in a unit. Returns false if another number was chosen before.
    #[must_use]
    pub fn choose(per_unit: u64) -> bool {
        *PER_UNIT.get_or_init(|| per_unit) == per_unit
    }

    #[inline]
    fn per_unit() -> f64 {
        *PER_UNIT.get_or_init(|| 1) as f64
    }
}

impl Sealed for RuntimeTicks {}

#[diagnostic::do_not_recommend]
impl Time for RuntimeTicks {
    const ZERO: Self = Self(Ticks::ZERO);
    const NEVER: Self = Self(Ticks::NEVER);
    const EXACT: bool = true;

    #[inline]
    fn as_f64(self) -> f64 {
        self.0.as_f64() / Self::per_unit()
    }

    #[inline]
    fn from_f64(units: f64) -> Self {
        let ticks = units * Self::per_unit();
        // A finite time whose ticks overflow is invalid, not `NEVER`.
        let ticks = if units.is_finite() {
            ticks.min(f64::MAX)
        } else {
            ticks
        };
        Self(Ticks::from_f64(ticks))
    }

    #[inline(always)]
    fn from_moment(moment: Moment) -> Self {
        Self(Ticks::from_moment(moment))
    }

    #[inline(always)]
    fn after(self, now: Moment) -> Option<Moment> {
        self.0.after(now)
    }

    #[inline(always)]
    fn strictly_after(self, now: Moment) -> Option<Moment> {
        self.0.strictly_after(now)
    }

    #[inline(always)]
    fn to_key(self) -> u64 {
        self.0.to_key()
    }

    #[inline(always)]
    fn from_key(key: u64) -> Self {
        Self(Ticks::from_key(key))
    }

    fn refusal(self) -> FaultKind {
        self.0.refusal()
    }
}

impl Add for RuntimeTicks {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for RuntimeTicks {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

/// Shows the time in units.
impl fmt::Display for RuntimeTicks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_f64().fmt(f)
    }
}
