use super::boundary::Boundary;
use super::feedthrough::{Feedthrough, Rule, feedthrough_block};
use crate::Segment;
use crate::failure::{PILE_UP, require};
use crate::pace::Pace;
use devs_core::prelude::*;

/// A relay, such as a thermostat. It goes high when its input rises above the upper level, and low when
/// the input falls below the lower one. It sends at the start, and whenever its output changes.
#[atomic(
    inputs(
        /// The signal to watch.
        input: Segment<N>
    ),
    outputs(
        /// A constant: 0 while it is low and 1 while it is high, unless others are given.
        out: Segment<N>
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Hysteresis<const N: usize> {
    out: Feedthrough<N, 1>,
    #[devs(skip)]
    rule: Levels,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
struct Levels {
    relay: Relay,
    when_low: f64,
    when_high: f64,
}

/// Which side of a band a signal has last been on.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Relay {
    lower: f64,
    upper: f64,
    pub(super) is_high: bool,
    falls: Pace,
}

impl Relay {
    pub(super) fn new(lower: f64, upper: f64) -> Self {
        Self {
            lower,
            upper,
            is_high: false,
            falls: Pace::default(),
        }
    }

    pub(super) fn is_valid(&self) -> bool {
        self.lower.is_finite() && self.upper.is_finite() && self.lower <= self.upper
    }

    #[inline(always)]
    fn boundary(&self) -> Boundary {
        Boundary {
            level: if self.is_high { self.lower } else { self.upper },
            from_above: self.is_high,
        }
    }

    /// Switches if `signal` has crossed or `is_due` to, and gives the time of the next switch.
    #[inline(always)]
    pub(super) fn follow<const N: usize>(
        &mut self,
        signal: Segment<N>,
        is_due: bool,
        cx: &mut Context,
    ) -> f64 {
        if is_due || self.boundary().is_crossed(signal, cx.now()) {
            self.is_high = !self.is_high;
            if !self.is_high && self.falls.piles_up(cx.now()) {
                cx.fail(PILE_UP);
            }
        }
        self.boundary().next_crossing(signal, cx.now())
    }
}

impl<const N: usize> Hysteresis<N> {
    /// A relay that starts low, unless its first input is above `upper`.
    #[must_use]
    pub fn new(lower: f64, upper: f64) -> Self {
        Self {
            out: Feedthrough::new(lower.midpoint(upper)),
            rule: Levels {
                relay: Relay::new(lower, upper),
                when_low: 0.0,
                when_high: 1.0,
            },
        }
    }

    /// Gives its two outputs. A heater's thermostat has `outputs(power, 0.0)`.
    #[must_use]
    pub fn outputs(mut self, when_low: f64, when_high: f64) -> Self {
        (self.rule.when_low, self.rule.when_high) = (when_low, when_high);
        self
    }

    /// Starts high, unless the first input is below the lower level.
    #[must_use]
    pub fn starting_high(mut self) -> Self {
        self.rule.relay.is_high = true;
        self
    }

    /// Whether the input has last been above the upper level.
    #[must_use]
    pub fn is_high(&self) -> bool {
        self.rule.relay.is_high
    }
}

impl<const N: usize> Rule<N, 1> for Levels {
    fn check(&self, cx: &mut Context) {
        require(
            self.relay.is_valid(),
            "the levels must be finite, and the lower one first",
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
        let switches: f64 = self.relay.follow(input, has_expired, cx);
        let output: f64 = if self.relay.is_high {
            self.when_high
        } else {
            self.when_low
        };
        (Segment::constant(output), switches)
    }
}

feedthrough_block!([const N: usize] Hysteresis<N>, HysteresisOut, |input| match input {
    HysteresisIn::Input(signal) => (0, signal),
});
