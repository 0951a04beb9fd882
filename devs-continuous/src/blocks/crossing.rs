use super::boundary::Boundary;
use crate::failure::{PILE_UP, require};
use crate::pace::Pace;
use crate::{Segment, Trajectory};
use devs_core::prelude::*;

/// Signals the times at which its input crosses a level.
///
/// To touch the level is no crossing. A signal that starts or rests on the level crosses when it leaves,
/// in either direction. Crossings that pile up towards one instant are a fault.
#[atomic(
    inputs(
        /// The signal to watch.
        input: Segment<N>
    ),
    outputs(
        /// It has gone above the level.
        rises,
        /// It has gone below the level.
        falls
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Crossing<const N: usize> {
    #[devs(skip)]
    input: Trajectory<N>,
    side: Side,
    level: f64,
    /// Whether the scheduled crossing goes upward.
    #[devs(skip)]
    will_rise: bool,
    /// Of falls, and of rises.
    #[devs(skip)]
    paces: [Pace; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
enum Side {
    Unknown,
    Below,
    On,
    Above,
}

impl<const N: usize> Crossing<N> {
    /// A detector of the crossings of `level`.
    #[must_use]
    pub fn new(level: f64) -> Self {
        Self {
            input: Trajectory::default(),
            side: Side::Unknown,
            level,
            will_rise: false,
            paces: Default::default(),
        }
    }

    #[inline(always)]
    fn boundary(&self) -> Boundary {
        Boundary {
            level: self.level,
            from_above: !self.will_rise,
        }
    }
}

#[atomic]
impl<const N: usize> Atomic for Crossing<N> {
    fn init(&mut self, cx: &mut Context) {
        require(self.level.is_finite(), "the level must be finite", cx);
    }

    fn output(&self, out: &mut impl Emit<CrossingOut>) {
        out.emit(if self.will_rise {
            CrossingOut::Rises
        } else {
            CrossingOut::Falls
        });
    }

    fn delta_int(&mut self, cx: &mut Context) {
        let now: f64 = cx.now();
        if self.paces[usize::from(self.will_rise)].piles_up(now) {
            return cx.fail(PILE_UP);
        }
        self.side = if self.will_rise {
            Side::Above
        } else {
            Side::Below
        };
        self.will_rise = !self.will_rise;
        cx.schedule_at(
            self.boundary()
                .next_crossing(self.input.segment_at(now), now),
        );
    }

    fn delta_ext(&mut self, CrossingIn::Input(input): CrossingIn<N>, cx: &mut Context) {
        let now: f64 = cx.now();
        self.input = Trajectory::new(now, input);
        // The first of value, slope and curvature that is not zero tells where it is, or is going.
        let tendency: Option<f64> = (input - self.level)
            .coefficients()
            .into_iter()
            .find(|&it| it != 0.0);
        let Some(tendency) = tendency else {
            self.side = Side::On;
            return;
        };
        if self.side == Side::Unknown {
            self.side = match input.value() {
                value if value > self.level => Side::Above,
                value if value < self.level => Side::Below,
                _ => Side::On,
            };
        }
        self.will_rise = self.side == Side::Below || (self.side == Side::On && tendency > 0.0);
        cx.schedule_at(match self.boundary().is_crossed(input, now) {
            true => now,
            false => self.boundary().next_crossing(input, now),
        });
    }
}
