//! Exact time. A DEVSIF model computes with floats, and its engine with ticks.

use super::{Checked, lasting, or_fault};
use crate::kernel::model::Moment;
use crate::{Context, Time};

/// Up to here a float names a tick without doubt, and so does the sum of two.
const EXACT_TICKS: u64 = 1_000_000_000_000_000;

/// [`transition`](super::transition) in exact time.
#[inline(always)]
pub fn exact_transition<T: Time>(
    cx: &mut Context<'_, T>,
    body: impl FnOnce(&mut Context<'_, T>) -> Checked<()>,
) {
    if let Err(reason) = body(cx) {
        cx.fail(reason);
    }
}

/// The float nearest to the whole number of ticks that is nearest to `time`.
#[inline]
#[must_use]
pub fn on_tick(time: f64, ticks_per_unit: u64) -> f64 {
    let ticks = time * ticks_per_unit as f64;
    // Adding zero turns the -0.0 of a tiny negative difference into 0.0.
    if ticks.is_finite() {
        ticks.round() / ticks_per_unit as f64 + 0.0
    } else {
        time
    }
}

/// A time as the model reads it. Past 1e15 ticks a float would blur exact time.
#[inline(always)]
pub fn units<T: Time>(time: T) -> Checked<f64> {
    let fits = !T::EXACT || time <= T::from_moment(Moment(EXACT_TICKS));
    or_fault(
        fits.then(|| time.as_f64()),
        "`now` and `elapsed` are exact only up to 1e15 ticks: declare fewer ticks per unit",
    )
}

/// A time advance as the nearest whole number of ticks.
#[inline]
pub fn ticks<T: Time>(units: f64) -> Checked<T> {
    let magnitude = T::from_f64(units.abs());
    // What rounding has left of `0.3 - 0.1 - 0.2` is zero, whatever its sign.
    if magnitude == T::ZERO || (units > 0.0 && !magnitude.as_f64().is_nan()) {
        Ok(magnitude)
    } else if units > 0.0 {
        Err(lasting(format_args!(
            "the time advance is {units:e}, which is past the last tick of exact time"
        )))
    } else {
        Err(lasting(format_args!(
            "the time advance is {units}, but must be zero or more"
        )))
    }
}
