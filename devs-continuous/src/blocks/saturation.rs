use super::boundary::Boundary;
use super::feedthrough::{Feedthrough, Rule, feedthrough_block};
use crate::Segment;
use crate::failure::require;
use devs_core::prelude::*;

/// Keeps a signal between two limits.
#[atomic(
    inputs(
        /// The signal.
        input: Segment<N>
    ),
    outputs(
        /// The signal, or the limit that it has passed.
        out: Segment<N>
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Saturation<const N: usize> {
    out: Feedthrough<N, 1>,
    #[devs(skip)]
    rule: Limits,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
struct Limits {
    /// Each of these has the lower limit first.
    levels: [f64; 2],
    is_above: [bool; 2],
    crossings: [f64; 2],
}

impl<const N: usize> Saturation<N> {
    /// Either limit may be infinite.
    #[must_use]
    pub fn new(lower: f64, upper: f64) -> Self {
        Self {
            out: Feedthrough::new(0.0),
            rule: Limits {
                levels: [lower, upper],
                is_above: [true, false],
                crossings: [NEVER; 2],
            },
        }
    }
}

impl<const N: usize> Rule<N, 1> for Limits {
    fn check(&self, cx: &mut Context) {
        let [lower, upper]: [f64; 2] = self.levels;
        let is_valid: bool = lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY;
        require(
            is_valid,
            "the limits must be numbers, and the lower one first",
            cx,
        );
    }

    #[inline(always)]
    fn apply(
        &mut self,
        &[input]: &[Segment<N>; 1],
        has_expired: bool,
        cx: &mut Context,
    ) -> (Segment<N>, f64) {
        let now: f64 = cx.now();
        for limit in 0..2 {
            let mut boundary: Boundary = Boundary {
                level: self.levels[limit],
                from_above: self.is_above[limit],
            };
            boundary.from_above ^= match has_expired {
                true => self.crossings[limit] <= now,
                false => boundary.is_crossed(input, now),
            };
            self.is_above[limit] = boundary.from_above;
            self.crossings[limit] = boundary.next_crossing(input, now);
        }
        let [lower, upper]: [f64; 2] = self.levels;
        let output: Segment<N> = match self.is_above {
            [false, _] => Segment::constant(lower),
            [_, true] => Segment::constant(upper),
            _ => {
                // At a crossing, rounding can leave the value just outside.
                let mut coefficients: [f64; N] = input.coefficients();
                coefficients[0] = coefficients[0].clamp(lower, upper);
                Segment::new(coefficients)
            }
        };
        (output, self.crossings[0].min(self.crossings[1]))
    }
}

feedthrough_block!([const N: usize] Saturation<N>, SaturationOut, |input| match input {
    SaturationIn::Input(signal) => (0, signal),
});
