//! The integrator of a quantised-state diagram.
//!
//! The state is the exact integral of the segments that the block receives. The block sends a segment,
//! and sends again when the state has left a band of one quantum to either side of that segment.

use super::quantiser::sealed::Sending;
use super::{Liqss, Qss, Quantiser};
use crate::failure::require;
use crate::pace::Pace;
use crate::roots::{leaves_band, monomial_reaches};
use crate::segment::THIRD;
use crate::{Quantum, Segment};
use core::cmp::Ordering;
use devs_core::prelude::*;

/// The engine would warn of rounding in a time advance under this share of the time.
const SHORT: f64 = 16.0 * f64::EPSILON;
/// How often the output's slopes are corrected in the instant of the start or of a reset.
const CORRECTIONS: u8 = 8;

/// First order: constant segments. Steps grow in proportion to the accuracy.
pub type Qss1 = Integrator<1>;
/// Second order: straight segments. Steps grow with the square root of the accuracy.
pub type Qss2 = Integrator<2>;
/// Third order: parabolas. Steps grow with the cube root of the accuracy.
pub type Qss3 = Integrator<3>;
/// First order, for stiff systems.
pub type Liqss1 = Integrator<1, Liqss>;
/// Second order, for stiff systems.
pub type Liqss2 = Integrator<2, Liqss>;

/// Integrates its input. [`Qss1`] to [`Qss3`], [`Liqss1`] and [`Liqss2`] name its five kinds.
///
/// Its output stays within one quantum of its state, or two with [`Liqss`].
#[atomic(
    inputs(
        /// The derivative of the state.
        derivative: Segment<N>,
        /// Sets the state to this value.
        reset: f64
    ),
    outputs(
        /// The quantised state.
        out: Segment<N>
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Integrator<const N: usize, M: Quantiser<N> = Qss> {
    state: Integral<N>,
    /// The middle of the band, from the time of the state on.
    #[devs(skip)]
    centre: Segment<N>,
    /// Half the width of the band. It is zero while the block must send whatever the state does.
    #[devs(skip)]
    bound: f64,
    /// How long after the time of the state it sends next, and at what time that is.
    #[devs(skip)]
    delay: f64,
    #[devs(skip)]
    due: f64,
    #[devs(skip)]
    method: M,
    #[devs(skip)]
    quantum: Quantum,
    /// The time of the start or of the last reset, and how many corrections are left for it.
    #[devs(skip)]
    restart: (f64, u8),
    #[devs(skip)]
    pace: Pace,
}

/// A value at a time, with its derivative from then on.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
struct Integral<const N: usize> {
    since: f64,
    value: f64,
    derivative: Segment<N>,
}

impl<const N: usize> Integral<N> {
    #[inline(always)]
    fn at(self, time: f64) -> Self {
        let elapsed: f64 = time - self.since;
        Self {
            since: time,
            value: self.value + self.derivative.integral(elapsed),
            derivative: self.derivative.after(elapsed),
        }
    }

    #[inline(always)]
    fn polynomial(self) -> [f64; 4] {
        let [slope, bend, twist]: [f64; 3] = self.derivative.padded();
        [self.value, slope, 0.5 * bend, THIRD * twist]
    }
}

#[cfg(feature = "alloc")]
impl<const N: usize> devs_core::inspect::Inspect for Integral<N> {
    fn inspect(&self) -> devs_core::inspect::Value {
        devs_core::inspect::Value::polynomial(self.since, &self.polynomial()[..=N])
    }
}

impl<const N: usize, M: Quantiser<N>> Integrator<N, M> {
    /// An integrator whose state starts at `initial`.
    #[must_use]
    pub fn new(initial: f64, quantum: Quantum) -> Self {
        Self {
            state: Integral {
                since: 0.0,
                value: initial,
                derivative: Segment::default(),
            },
            centre: Segment::constant(initial),
            bound: 0.0,
            delay: 0.0,
            due: 0.0,
            method: M::default(),
            quantum,
            restart: (0.0, CORRECTIONS),
            pace: Pace::default(),
        }
    }

    /// Gives the derivative until the first one is received, in place of zero.
    #[must_use]
    pub fn derivative(mut self, derivative: f64) -> Self {
        self.state.derivative = Segment::constant(derivative);
        self
    }

    /// The state at `time`, which is the simulation's present time.
    #[must_use]
    pub fn value_at(&self, time: f64) -> f64 {
        self.state.at(time).value
    }

    /// The state, the middle and the half width of the band, and the method, once the block has sent.
    #[inline(always)]
    fn sent(&self) -> (Integral<N>, Segment<N>, f64, M) {
        let (state, mut method): (Integral<N>, M) = (self.state.at(self.due), self.method);
        let bound: f64 = self.quantum.of(state.value);
        let centre: Segment<N> = method.centre(Sending {
            now: self.due,
            value: state.value,
            derivative: state.derivative,
            quantum: bound,
            centre: (self.bound > 0.0).then(|| self.centre.after(self.due - self.state.since)),
        });
        (state, centre, bound, method)
    }

    /// What it sends at its next event.
    #[inline(always)]
    pub(super) fn next_output(&self) -> Segment<N> {
        let (_, centre, _, method): (_, Segment<N>, _, M) = self.sent();
        method.output(centre)
    }

    /// What it last sent, from the time of the state on.
    #[inline(always)]
    pub(super) fn last_output(&self) -> Segment<N> {
        self.method.output(self.centre)
    }

    #[inline(always)]
    pub(super) fn since(&self) -> f64 {
        self.state.since
    }

    /// Moves on to just after its next event.
    #[inline(always)]
    pub(super) fn send(&mut self) {
        (self.state, self.centre, self.bound, self.method) = self.sent();
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, now: f64) {
        self.centre = self.centre.after(now - self.state.since);
        self.state = self.state.at(now);
    }

    #[inline(always)]
    pub(super) fn set_derivative(&mut self, derivative: Segment<N>) {
        self.state.derivative = derivative;
        self.method.observe(self.state.since, derivative.value());
        if N > 1 && M::IS_EXPLICIT && self.state.since.to_bits() == self.restart.0.to_bits() {
            self.correct_slopes();
        }
    }

    #[inline(always)]
    pub(super) fn reset(&mut self, value: f64) {
        (self.state.value, self.bound, self.restart) =
            (value, 0.0, (self.state.since, CORRECTIONS));
    }

    /// Schedules the next output for when the state leaves its band.
    #[inline(always)]
    pub(super) fn schedule(&mut self, cx: &mut Context) {
        self.send_after(leaves_band::<N>(self.deviation(), self.bound), cx);
    }

    /// The state less the middle of its band.
    #[inline(always)]
    fn deviation(&self) -> [f64; 4] {
        let (state, centre): ([f64; 4], [f64; 3]) = (self.state.polynomial(), self.centre.padded());
        [
            state[0] - centre[0],
            state[1] - centre[1],
            state[2] - centre[2],
            state[3],
        ]
    }

    /// Schedules the next output for `delay` from now.
    #[inline(always)]
    fn send_after(&mut self, delay: f64, cx: &mut Context) {
        (self.delay, self.due) = (delay, cx.now() + delay);
        // A state or a derivative that is not finite gives a delay of zero or NaN.
        if delay.partial_cmp(&(SHORT * cx.now())) != Some(Ordering::Greater) {
            match self.send_soon() {
                Ok(()) => cx.schedule_at(self.due),
                Err(reason) => cx.fail(reason),
            }
        }
    }

    /// Finds the time of an output whose delay barely moves the clock.
    #[cold]
    #[inline(never)]
    fn send_soon(&mut self) -> Result<(), &'static str> {
        let now: f64 = self.state.since;
        if self.due > now {
            Ok(())
        } else if !self.state.value.is_finite() {
            Err("the state is not finite")
        } else if !self.state.derivative.is_finite() {
            Err("the derivative is not finite")
        } else if self.deviation()[0].abs() >= self.bound {
            self.due = now;
            Ok(())
        } else if self.pace.chatters(now) {
            Err("steps pile up: the state moves by a quantum faster than the clock can resolve")
        } else {
            self.due = now.next_up();
            Ok(())
        }
    }

    /// After a start or a reset, the first output can have slopes from an outdated derivative. Sending
    /// again makes what follows independent of the order of that instant's messages.
    #[inline(always)]
    fn correct_slopes(&mut self) {
        core::hint::cold_path();
        let is_outdated: bool = self.deviation()[1..N].iter().any(|&gap| gap != 0.0);
        if is_outdated && self.bound > 0.0 && self.restart.1 > 0 {
            self.restart.1 -= 1;
            self.bound = 0.0;
        }
    }
}

impl<const N: usize, M: Quantiser<N>> Atomic for Integrator<N, M> {
    fn init(&mut self, cx: &mut Context) {
        self.quantum.check(cx);
        require(
            self.state.value.is_finite(),
            "the initial state is not finite",
            cx,
        );
    }

    #[inline(always)]
    fn ta(&self) -> f64 {
        self.delay
    }

    #[inline(always)]
    fn output(&self, out: &mut impl Emit<IntegratorOut<N>>) {
        out.emit(IntegratorOut::Out(self.next_output()));
    }

    #[inline(always)]
    fn delta_int(&mut self, cx: &mut Context) {
        self.send();
        let deviation: [f64; 4] = self.deviation();
        if M::IS_EXPLICIT && deviation[0] == 0.0 {
            self.send_after(monomial_reaches::<N>(deviation[N], self.bound), cx);
        } else {
            self.schedule(cx);
        }
    }

    #[inline(always)]
    fn delta_ext(&mut self, input: IntegratorIn<N>, cx: &mut Context) {
        self.advance(cx.now());
        match input {
            IntegratorIn::Derivative(derivative) => self.set_derivative(derivative),
            IntegratorIn::Reset(value) => self.reset(value),
        }
        self.schedule(cx);
    }
}

#[cfg(feature = "alloc")]
impl<const N: usize, M: Quantiser<N>> devs_core::inspect::Inspect for Integrator<N, M> {
    fn inspect(&self) -> devs_core::inspect::Value {
        self.state.inspect()
    }
}
