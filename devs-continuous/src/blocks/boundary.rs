//! When a signal crosses a level.
//!
//! Invariant: the side that a signal is on is state, and is never read from the sign of a value that
//! was computed for the time of a crossing. That value is zero but for rounding.

use super::after_now;
use crate::Segment;
use crate::roots::turns_negative;
use devs_core::NEVER;

/// A few roundings of a number, as a share of it.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// A level, seen from one side.
#[derive(Clone, Copy)]
pub(super) struct Boundary {
    pub(super) level: f64,
    pub(super) from_above: bool,
}

impl Boundary {
    /// How far `signal` is on this side.
    #[inline(always)]
    fn margin<const N: usize>(self, signal: Segment<N>) -> [f64; 3] {
        (if self.from_above {
            signal - self.level
        } else {
            self.level - signal
        })
        .padded()
    }

    /// Whether `signal` is on the other side, or leaves for it at once. One that is on its way back, and
    /// over by no more than rounding, is not.
    #[inline(always)]
    pub(super) fn is_crossed<const N: usize>(self, signal: Segment<N>, now: f64) -> bool {
        let [margin, slope, curve]: [f64; 3] = self.margin(signal);
        if margin < 0.0 {
            slope <= 0.0 || -margin > ROUNDING * (self.level.abs() + slope * now)
        } else {
            margin == 0.0 && (slope < 0.0 || (slope == 0.0 && curve < 0.0))
        }
    }

    /// The time after `now` at which `signal` crosses, given that it is on this side now.
    #[inline(always)]
    pub(super) fn next_crossing<const N: usize>(self, signal: Segment<N>, now: f64) -> f64 {
        if N == 1 || self.level.is_infinite() {
            return NEVER;
        }
        let [margin, slope, curve]: [f64; 3] = self.margin(signal);
        after_now(now + turns_negative([margin.max(0.0), slope, curve]), now)
    }
}
