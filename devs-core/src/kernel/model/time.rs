use super::{FaultKind, Moment};
use core::fmt::{Debug, Display};
use core::ops::{Add, Sub};

/// The time advance of a passive model in `f64` time. Exact time has [`Ticks::NEVER`].
///
/// [`Ticks::NEVER`]: crate::Ticks::NEVER
pub const NEVER: f64 = f64::INFINITY;

pub(super) mod sealed {
    /// With `Inspect`, a model that is generic in its time shows its times as numbers.
    #[cfg(feature = "alloc")]
    pub trait Sealed: crate::kernel::description::inspect::Inspect {}
    #[cfg(not(feature = "alloc"))]
    pub trait Sealed {}
}

/// The time type of a model tree: `f64`, or [`Ticks`](crate::Ticks) where periods must coincide.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a time type",
    label = "not a time type",
    note = "write `f64`, or `Ticks` for whole numbers"
)]
pub trait Time:
    sealed::Sealed
    + Copy
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Debug
    + Display
    + Send
    + Sync
    + 'static
{
    /// No time.
    const ZERO: Self;
    /// The time advance of a passive model.
    const NEVER: Self;

    /// This time in the units that traces, statistics and the command line use.
    fn as_f64(self) -> f64;

    /// The nearest time to so many units. A negative or NaN argument gives a time that is a fault
    /// when it is scheduled.
    fn from_f64(units: f64) -> Self;

    /// This time as an integer, for a schedule of one's own. From zero up to `NEVER`, keys sort as
    /// their times do.
    fn to_key(self) -> u64;

    /// The time that has this key.
    fn from_key(key: u64) -> Self;

    #[doc(hidden)]
    const EXACT: bool;

    #[doc(hidden)]
    fn from_moment(moment: Moment) -> Self;

    /// The same for a moment before `NEVER`.
    #[doc(hidden)]
    #[inline(always)]
    fn from_finite(moment: Moment) -> Self {
        Self::from_moment(moment)
    }

    /// [`Time::after`] for a time advance above zero and below `NEVER`; nothing for the others.
    #[doc(hidden)]
    fn strictly_after(self, now: Moment) -> Option<Moment>;

    /// `now + self`, unless this is no valid time advance.
    #[doc(hidden)]
    fn after(self, now: Moment) -> Option<Moment>;

    /// Why [`Time::after`] refused this time advance.
    #[doc(hidden)]
    fn refusal(self) -> FaultKind;
}

impl sealed::Sealed for f64 {}

#[diagnostic::do_not_recommend]
impl Time for f64 {
    const ZERO: Self = 0.0;
    const NEVER: Self = NEVER;
    const EXACT: bool = false;

    #[inline(always)]
    fn as_f64(self) -> f64 {
        self
    }

    #[inline(always)]
    fn from_f64(units: f64) -> Self {
        units
    }

    #[inline(always)]
    fn from_moment(moment: Moment) -> Self {
        Self::from_bits(moment.0)
    }

    #[inline(always)]
    fn after(self, now: Moment) -> Option<Moment> {
        (self >= 0.0).then_some(Moment((Self::from_moment(now) + self).to_bits()))
    }

    #[inline(always)]
    fn strictly_after(self, now: Moment) -> Option<Moment> {
        self.after(now).filter(|_| self > 0.0)
    }

    #[inline(always)]
    fn to_key(self) -> u64 {
        self.to_bits()
    }

    #[inline(always)]
    fn from_key(key: u64) -> Self {
        Self::from_bits(key)
    }

    fn refusal(self) -> FaultKind {
        FaultKind::InvalidTimeAdvance { ta: self }
    }
}

/// The latest time that is not past so many units: an end that falls between two ticks leaves out
/// the later one.
pub(crate) fn last_by<T: Time>(units: f64) -> T {
    let nearest = T::from_f64(units);
    if T::EXACT && nearest.as_f64() > units {
        nearest - T::from_moment(Moment(1))
    } else {
        nearest
    }
}

/// How to read a [`Moment`] where the time type is not known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub(crate) units: fn(Moment) -> f64,
    #[cfg(feature = "alloc")]
    pub(crate) exact: bool,
}

impl Scale {
    pub(crate) fn of<T: Time>() -> Self {
        Self {
            units: |moment| T::from_moment(moment).as_f64(),
            #[cfg(feature = "alloc")]
            exact: T::EXACT,
        }
    }
}
