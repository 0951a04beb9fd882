//! Counts the delays that an `f64` clock is too coarse for.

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

    pub(super) fn judge(&mut self, time: f64, delay: f64) {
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
