use super::feedthrough::{Feedthrough, Rule, feedthrough_block};
use super::hysteresis::Relay;
use crate::Segment;
use crate::failure::require;
use devs_core::prelude::*;

/// Passes on one of two signals, by the side of a level that a third is on. On the level itself it stays
/// as it was, and starts with `below`.
#[atomic(
    inputs(
        /// The signal that chooses.
        control: Segment<N>,
        /// What is passed on while `control` is above the level.
        above: Segment<N>,
        /// What is passed on while it is below.
        below: Segment<N>
    ),
    outputs(
        /// The chosen signal.
        out: Segment<N>
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Switch<const N: usize> {
    out: Feedthrough<N, 3>,
    #[devs(skip)]
    rule: Relay,
}

impl<const N: usize> Switch<N> {
    /// A switch that compares `control` with `level`.
    #[must_use]
    pub fn new(level: f64) -> Self {
        Self {
            out: Feedthrough::new(0.0),
            rule: Relay::new(level, level),
        }
    }
}

impl<const N: usize> Rule<N, 3> for Relay {
    fn check(&self, cx: &mut Context) {
        require(self.is_valid(), "the level must be finite", cx);
    }

    #[inline(always)]
    fn apply(
        &mut self,
        &[control, above, below]: &[Segment<N>; 3],
        has_expired: bool,
        cx: &mut Context,
    ) -> (Segment<N>, f64) {
        let switches: f64 = self.follow(control, has_expired, cx);
        (if self.is_high { above } else { below }, switches)
    }
}

feedthrough_block!([const N: usize] Switch<N>, SwitchOut, |input| match input {
    SwitchIn::Control(signal) => (0, signal),
    SwitchIn::Above(signal) => (1, signal),
    SwitchIn::Below(signal) => (2, signal),
});
