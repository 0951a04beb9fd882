use crate::failure::{is_positive, require};
use devs_core::Context;

/// How far a block's output may stray from the true signal before the block sends a new segment.
///
/// It is the larger of a share of the signal's size and an absolute amount. The absolute amount must
/// be above zero, or the run starts with a fault.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Quantum {
    relative: f64,
    absolute: f64,
}

impl Quantum {
    /// The share `relative` of the signal's size, but at least `absolute`.
    #[must_use]
    pub const fn new(relative: f64, absolute: f64) -> Self {
        Self { relative, absolute }
    }

    /// The same amount, whatever the signal's size.
    #[must_use]
    pub const fn absolute(absolute: f64) -> Self {
        Self::new(0.0, absolute)
    }

    /// The quantum of a signal that has this `value`.
    #[inline(always)]
    #[must_use]
    pub fn of(self, value: f64) -> f64 {
        let share: f64 = self.relative * value.abs();
        if share > self.absolute {
            share
        } else {
            self.absolute
        }
    }

    pub(crate) fn check(self, cx: &mut Context) {
        require(
            is_positive(self.absolute) && (0.0..1.0).contains(&self.relative),
            "the absolute quantum must be finite and above 0, and the relative one from 0 to below 1",
            cx,
        );
    }
}
