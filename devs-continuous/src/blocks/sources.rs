//! Signals that depend on time alone.

use super::after_now;
use crate::failure::{is_positive, require};
use crate::roots::monomial_reaches;
use crate::{Quantum, Segment, Trajectory};
use core::f64::consts::TAU;
use devs_core::prelude::*;

/// Makes a block of a struct with the fields `out` and `due`, and the methods `check` and `segment`.
/// That one gives the signal from a time on, and the time until which it holds.
macro_rules! source_block {
    ($block:ident, $output:ident) => {
        impl<const N: usize> $block<N> {
            /// The output at `time`, which is the simulation's present time.
            #[must_use]
            pub fn value_at(&self, time: f64) -> f64 {
                self.out.value_at(time)
            }
        }

        impl<const N: usize> Atomic for $block<N> {
            fn init(&mut self, cx: &mut Context) {
                self.check(cx);
                self.out.segment = self.segment(0.0).0;
                cx.schedule_at(0.0);
            }

            #[inline(always)]
            fn output(&self, out: &mut impl Emit<$output<N>>) {
                out.emit($output::Out(self.segment(self.due).0));
            }

            #[inline(always)]
            fn delta_int(&mut self, cx: &mut Context) {
                let (segment, expires): (Segment<N>, f64) = self.segment(self.due);
                self.out = Trajectory::new(self.due, segment);
                self.due = after_now(expires, self.due);
                cx.schedule_at(self.due);
            }
        }
    };
}

/// A constant that changes once, or never.
#[atomic(outputs(
    /// The signal.
    out: Segment<N>
))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Step<const N: usize> {
    out: Trajectory<N>,
    #[devs(skip)]
    due: f64,
    time: f64,
    before: f64,
    after: f64,
}

impl<const N: usize> Step<N> {
    /// `before` until `time`, and `after` from then on.
    #[must_use]
    pub fn new(time: f64, before: f64, after: f64) -> Self {
        Self {
            out: Trajectory::default(),
            due: 0.0,
            time,
            before,
            after,
        }
    }

    /// `value` for ever.
    #[must_use]
    pub fn constant(value: f64) -> Self {
        Self::new(NEVER, value, value)
    }

    fn check(&self, cx: &mut Context) {
        let is_valid: bool = self.time >= 0.0 && self.before.is_finite() && self.after.is_finite();
        require(
            is_valid,
            "the time of the step must be 0 or more, and its values finite",
            cx,
        );
    }

    #[inline]
    fn segment(&self, now: f64) -> (Segment<N>, f64) {
        match now < self.time {
            true => (Segment::constant(self.before), self.time),
            false => (Segment::constant(self.after), NEVER),
        }
    }
}

source_block!(Step, StepOut);

/// A signal that changes at a constant rate for some time.
#[atomic(outputs(
    /// The signal.
    out: Segment<N>
))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Ramp<const N: usize> {
    out: Trajectory<N>,
    #[devs(skip)]
    due: f64,
    initial: f64,
    slope: f64,
    start: f64,
    end: f64,
    #[devs(skip)]
    quantum: Quantum,
}

impl<const N: usize> Ramp<N> {
    /// Goes from `initial` at `slope`, from time 0 and for ever. At first order it is a staircase with
    /// steps of `quantum`; at higher orders it is exact.
    #[must_use]
    pub fn new(initial: f64, slope: f64, quantum: Quantum) -> Self {
        Self {
            out: Trajectory::default(),
            due: 0.0,
            initial,
            slope,
            start: 0.0,
            end: NEVER,
            quantum,
        }
    }

    /// Changes only between these times. `end` may be `NEVER`.
    #[must_use]
    pub fn between(mut self, start: f64, end: f64) -> Self {
        (self.start, self.end) = (start, end);
        self
    }

    fn check(&self, cx: &mut Context) {
        self.quantum.check(cx);
        let are_finite: bool = self.initial.is_finite() && self.slope.is_finite();
        require(
            are_finite,
            "the initial value and the slope must be finite",
            cx,
        );
        let is_ordered: bool = 0.0 <= self.start && self.start <= self.end;
        require(
            is_ordered,
            "the ramp must start at 0 or later, and end no sooner",
            cx,
        );
    }

    #[inline]
    fn segment(&self, now: f64) -> (Segment<N>, f64) {
        if now < self.start {
            return (Segment::constant(self.initial), self.start);
        }
        let value: f64 = self.initial + self.slope * (now.min(self.end) - self.start);
        if now >= self.end {
            return (Segment::constant(value), NEVER);
        }
        let duration: f64 = match N {
            1 => monomial_reaches::<1>(self.slope, self.quantum.of(value)),
            _ => NEVER,
        };
        (
            Segment::truncated([value, self.slope, 0.0]),
            self.end.min(now + duration),
        )
    }
}

source_block!(Ramp, RampOut);

/// The signal `offset + amplitude · sin(2π t / period + phase)`.
#[atomic(outputs(
    /// The signal.
    out: Segment<N>
))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Sine<const N: usize> {
    out: Trajectory<N>,
    #[devs(skip)]
    due: f64,
    amplitude: f64,
    period: f64,
    phase: f64,
    offset: f64,
    #[devs(skip)]
    quantum: Quantum,
}

impl<const N: usize> Sine<N> {
    /// A sine around zero that starts at zero. A relative `quantum` is a share of the amplitude.
    #[must_use]
    pub fn new(amplitude: f64, period: f64, quantum: Quantum) -> Self {
        Self {
            out: Trajectory::default(),
            due: 0.0,
            amplitude,
            period,
            phase: 0.0,
            offset: 0.0,
            quantum,
        }
    }

    /// Gives the angle at time 0, in radians.
    #[must_use]
    pub fn phase(mut self, phase: f64) -> Self {
        self.phase = phase;
        self
    }

    /// Adds a constant.
    #[must_use]
    pub fn offset(mut self, offset: f64) -> Self {
        self.offset = offset;
        self
    }

    fn check(&self, cx: &mut Context) {
        self.quantum.check(cx);
        require(
            is_positive(self.period),
            "the period must be finite and above 0",
            cx,
        );
        let are_finite: bool = [self.amplitude, self.phase, self.offset]
            .iter()
            .all(|it| it.is_finite());
        require(
            are_finite,
            "the amplitude, the phase and the offset must be finite",
            cx,
        );
    }

    /// A Taylor polynomial, which holds until the bound on its remainder reaches the quantum.
    #[inline]
    fn segment(&self, now: f64) -> (Segment<N>, f64) {
        let (amplitude, rate): (f64, f64) = (self.amplitude, TAU / self.period);
        let (sin, cos): (f64, f64) = libm::sincos(rate * now + self.phase);
        let taylor: [f64; 3] = [
            self.offset + amplitude * sin,
            amplitude * rate * cos,
            -0.5 * amplitude * rate * rate * sin,
        ];
        let factorial: f64 = [1.0, 2.0, 6.0][N - 1];
        let angle: f64 = monomial_reaches::<N>(amplitude / factorial, self.quantum.of(amplitude));
        (Segment::truncated(taylor), now + angle / rate)
    }
}

source_block!(Sine, SineOut);
