//! Counts the delays that an `f64` clock is too coarse for. Only the interpreters do so.

use super::{Moment, Time};

/// Rounding can change a delay by a tenth only if it spans at most so many steps of the clock.
const FEW_STEPS: u64 = 5;

/// How many delays rounding has changed by more than a tenth, and the first of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rounded {
    pub(crate) count: u64,
    pub(crate) time: f64,
    pub(crate) delay: f64,
}

impl Rounded {
    pub(crate) fn add(&mut self, later: Self) {
        let count = self.count + later.count;
        *self = Self {
            count,
            ..if self.count == 0 { later } else { *self }
        };
    }

    /// Looks at a `delay` above zero that has led from `now` to `next`.
    #[inline(always)]
    pub(super) fn watch<T: Time>(&mut self, now: Moment, delay: T, next: Moment) {
        if !T::EXACT && next.0 - now.0 <= FEW_STEPS {
            self.judge(f64::from_moment(now), delay.as_f64());
        }
    }

    #[cold]
    fn judge(&mut self, time: f64, delay: f64) {
        let error = ((time + delay) - time - delay).abs();
        // What `sigma -= elapsed` leaves where it should leave zero is tiny and has few digits.
        // It is rounding error itself, and no delay that the model means.
        let is_residue = delay < 1e-6 && delay.to_bits().trailing_zeros() >= 16;
        if error > delay / 10.0 && !is_residue {
            let count = 1;
            self.add(Self { count, time, delay });
        }
    }
}
