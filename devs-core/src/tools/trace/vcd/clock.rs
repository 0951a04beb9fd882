//! From the model's times to whole timestamps.

use vcd::TimescaleUnit;

/// The finest time scale that the format has is a femtosecond.
const MOST_DECIMALS: i32 = 15;
/// Timestamps stay below this, where a float still holds every whole number.
const LAST_STAMP: f64 = 9e15;

pub(super) struct Clock {
    pub(super) start: f64,
    now: f64,
    /// How many decimals the times so far have needed.
    decimals: i32,
}

impl Clock {
    pub(super) fn new(start: f64) -> Self {
        let mut clock = Self {
            start,
            now: f64::NAN,
            decimals: 0,
        };
        clock.advance(start);
        clock
    }

    /// Moves to `time`, and says whether that is a change.
    pub(super) fn advance(&mut self, time: f64) -> bool {
        if std::mem::replace(&mut self.now, time) == time {
            return false;
        }
        let exact = |factor: f64| (time * factor).round() / factor == time;
        while self.decimals < MOST_DECIMALS && !exact(Scale(self.decimals).factor()) {
            self.decimals += 1;
        }
        true
    }

    /// The coarsest scale that holds every time, or else the finest that reaches the last.
    pub(super) fn scale(&self) -> Scale {
        let mut scale = Scale(self.decimals);
        while self.now * scale.factor() > LAST_STAMP {
            scale.0 -= 1;
        }
        scale
    }
}

/// A timestamp counts units of time to this many decimals, which may be fewer than none.
#[derive(Clone, Copy)]
pub(super) struct Scale(pub(super) i32);

impl Scale {
    fn factor(self) -> f64 {
        if self.0 < 0 {
            10_f64.powi(self.0)
        } else {
            10_u64.pow(self.0.unsigned_abs()) as f64
        }
    }

    pub(super) fn stamp(self, time: f64) -> u64 {
        (time * self.factor()).round() as u64
    }

    /// The time scale that shows one unit of the model's time as a second, as far as there is one.
    pub(super) fn timescale(self) -> (u32, TimescaleUnit) {
        use TimescaleUnit::{FS, MS, NS, PS, S, US};
        let decimals = self.0.max(-2);
        let unit = (decimals + 2) / 3;
        let number = 10_u32.pow((unit * 3 - decimals).unsigned_abs());
        (number, [S, MS, US, NS, PS, FS][unit as usize])
    }
}
