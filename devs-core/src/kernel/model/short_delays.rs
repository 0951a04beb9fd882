//! Tells the delays that an `f64` clock's rounding may change from those that it cannot.

use super::{Moment, Shared, Time};

/// At least 16 steps of an `f64` clock up to `now`. A longer delay is too long for [`barely_moves`].
#[inline(always)]
pub(super) fn safe_delay(now: Moment) -> f64 {
    f64::from_moment(now) * (16.0 * f64::EPSILON)
}

/// The end of a stretch of time that begins at `now`, and a [`safe_delay`] for all of it. With that
/// at hand, the watch for lost delays costs a transition nothing.
#[inline(always)]
pub(crate) fn safe_stretch(now: Moment) -> (Moment, f64) {
    const TIMES_16: u64 = 4 << (f64::MANTISSA_DIGITS - 1);
    let end: Moment = Moment(now.0 + TIMES_16).earlier(Moment::NEVER);
    (end, safe_delay(end))
}

/// `now + ta`, if `ta` is valid and above `safe_delay`. One comparison tells both.
#[inline(always)]
pub(super) fn well_after<T: Time>(ta: T, now: Moment, safe_delay: f64) -> Option<Moment> {
    if T::EXACT {
        return ta.strictly_after(now);
    }
    let (ta, now): (f64, f64) = (ta.as_f64(), f64::from_moment(now));
    // `abs` shows the optimiser that zero is not above it.
    (ta > safe_delay.abs()).then_some(Moment((now + ta).to_bits()))
}

/// `now + ta` for a `ta` that is not [`well_after`], if it is above zero.
#[cold]
#[inline(never)]
pub(super) fn just_after(shared: &mut Shared, ta: f64, now: Moment) -> Option<Moment> {
    let next: Moment = ta.strictly_after(now)?;
    if barely_moves::<f64>(now, next) {
        shared.note_rounding(now, ta);
    }
    Some(next)
}

/// Whether rounding may have changed the delay from `now` to `next` by more than a tenth, as it can
/// only where that spans at most five steps of an `f64` clock.
#[inline(always)]
pub(crate) fn barely_moves<T: Time>(now: Moment, next: Moment) -> bool {
    !T::EXACT && next.0 <= now.0 + 5
}
