//! How an integrator chooses the segment that it sends.
//!
//! QSS is due to Kofman and Junco, and LIQSS to Migoni and Kofman.

use crate::Segment;
use core::fmt::Debug;

/// A jump of the output under this share of the quantum is too small to measure a slope by.
const LEAST_JUMP: f64 = 1e-3;

/// The method of an [`Integrator`](super::Integrator) of order `N`: [`Qss`] or [`Liqss`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no method of order {N}",
    note = "`Qss` has the orders 1 to 3, and `Liqss` the orders 1 and 2"
)]
pub trait Quantiser<const N: usize>: sealed::Method<N> {}

impl<const N: usize> Quantiser<N> for Qss {}
impl Quantiser<1> for Liqss {}
impl Quantiser<2> for Liqss {}

pub(super) mod sealed {
    use super::{Debug, Segment};

    /// An integrator at the moment when it sends.
    #[derive(Clone, Copy)]
    pub struct Sending<const N: usize> {
        pub now: f64,
        pub value: f64,
        pub derivative: Segment<N>,
        pub quantum: f64,
        /// The middle of the band that the state has just left. There is none at the start and after
        /// a reset.
        pub centre: Option<Segment<N>>,
    }

    pub trait Method<const N: usize>: Copy + Debug + Default + Send + 'static {
        /// Whether the segment is the state's own Taylor polynomial.
        const IS_EXPLICIT: bool;

        /// Gives the middle of the state's new band, which starts at the state's value.
        fn centre(&mut self, sending: Sending<N>) -> Segment<N>;

        /// The segment to send for that `centre`.
        fn output(&self, centre: Segment<N>) -> Segment<N>;

        /// Learns of a new value of the derivative.
        fn observe(&mut self, now: f64, derivative: f64);
    }
}

use sealed::{Method, Sending};

/// The explicit method: the output starts at the state, with its slope and its curvature.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Qss;

impl<const N: usize> Method<N> for Qss {
    const IS_EXPLICIT: bool = true;

    #[inline(always)]
    fn centre(&mut self, sending: Sending<N>) -> Segment<N> {
        let [slope, bend, _]: [f64; 3] = sending.derivative.padded();
        Segment::truncated([sending.value, slope, 0.5 * bend])
    }

    #[inline(always)]
    fn output(&self, centre: Segment<N>) -> Segment<N> {
        centre
    }

    #[inline(always)]
    fn observe(&mut self, _: f64, _: f64) {}
}

/// The linearly implicit method, for stiff systems: the output starts a quantum ahead of the state, or
/// at the equilibrium if that is nearer.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Liqss {
    /// By how much the output differs from the middle of the band.
    offset: f64,
    /// How the derivative changes with this state's own output: the Jacobian's diagonal entry. It is
    /// measured when the derivative answers a new output, and is never above zero.
    feedback: f64,
    /// When the last output was sent, by how much it jumped, and the derivative just before.
    sent: f64,
    jump: f64,
    derivative: f64,
}

impl<const N: usize> Method<N> for Liqss {
    const IS_EXPLICIT: bool = false;

    /// With the linear model x' = a q + u, the derivative of order `N` that an output `value + offset`
    /// would give is `highest + aᴺ offset`. If that is zero for an offset within the quantum, the output
    /// goes there. Otherwise it goes a quantum in the direction of `highest`.
    #[inline(always)]
    fn centre(&mut self, sending: Sending<N>) -> Segment<N> {
        let Sending {
            now,
            value,
            quantum,
            ..
        } = sending;
        let Some(centre) = sending.centre else {
            (self.offset, self.jump) = (0.0, 0.0);
            return Qss.centre(sending);
        };
        let a: f64 = self.feedback;
        let [old_output, old_slope, _]: [f64; 3] = self.output(centre).padded();
        let [derivative, bend, _]: [f64; 3] = sending.derivative.padded();
        let slope: f64 = derivative + a * (value - old_output);
        let (highest, gain): (f64, f64) = match N {
            1 => (slope, a),
            _ => (bend + a * (slope - old_slope), a * a),
        };
        self.offset = if highest == 0.0 {
            0.0
        } else if highest.abs() <= gain.abs() * quantum {
            -highest / gain
        } else {
            quantum.copysign(highest)
        };
        let jump: f64 = value + self.offset - old_output;
        // A derivative that does not answer a jump has no feedback, whatever was measured before.
        (self.jump, self.feedback) = match jump.abs() > LEAST_JUMP * quantum {
            true => (jump, 0.0),
            false => (0.0, a),
        };
        (self.sent, self.derivative) = (now, derivative);
        Segment::truncated([value, slope + a * self.offset, 0.0])
    }

    #[inline(always)]
    fn output(&self, centre: Segment<N>) -> Segment<N> {
        centre + self.offset
    }

    #[inline(always)]
    fn observe(&mut self, now: f64, derivative: f64) {
        if now == self.sent && self.jump != 0.0 {
            self.feedback = ((derivative - self.derivative) / self.jump).min(0.0);
        }
    }
}
