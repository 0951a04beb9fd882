//! What the blocks without a continuous state share: their output follows their inputs at once.
//!
//! A block is a [`Feedthrough`] with a [`Rule`]. An input makes it apply the rule, and send the result
//! in a further step of the instant. A rule may also ask to be applied again at a later time.

use super::END_OF_START;
use crate::failure::{ALGEBRAIC_LOOP, no_such_input};
use crate::{Segment, Trajectory};
use devs_core::prelude::*;

/// More outputs at one instant are an algebraic loop. A block behind a large sum can rightly send once
/// for each of its terms.
const MOST_REPEATS: u32 = 1_000_000;
/// After so many, an output that is not finite is put down to a loop that diverges.
const FEW_REPEATS: u32 = 16;

/// How a block with `K` inputs makes its output.
pub(super) trait Rule<const N: usize, const K: usize> {
    /// Whether an output can end by itself. If so, a constant that stays the same is not sent again.
    const EXPIRES: bool = true;

    /// Ends the run if a parameter is invalid.
    fn check(&self, cx: &mut Context);

    /// The output from now on, and the time until which it holds. `has_expired` says that the last one
    /// has reached that time, and no input has changed.
    fn apply(
        &mut self,
        inputs: &[Segment<N>; K],
        has_expired: bool,
        cx: &mut Context,
    ) -> (Segment<N>, f64);
}

/// The inputs and the output of a block, which all start at the time of the output.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Feedthrough<const N: usize, const K: usize> {
    pub(super) out: Trajectory<N>,
    #[cfg_attr(feature = "save", serde(with = "crate::array"))]
    inputs: [Segment<N>; K],
    /// Which inputs have come at the start.
    #[cfg_attr(feature = "save", serde(with = "crate::array"))]
    heard: [bool; K],
    has_started: bool,
    is_sending: bool,
    expires: f64,
    /// When it last sent.
    sent: f64,
    /// The last time at which it sent more than once, and how often.
    repeats: (f64, u32),
}

impl<const N: usize, const K: usize> Feedthrough<N, K> {
    /// `silent` is the value of an input that has not come.
    pub(super) fn new(silent: f64) -> Self {
        Self {
            out: Trajectory::default(),
            inputs: [Segment::constant(silent); K],
            heard: [false; K],
            has_started: false,
            is_sending: false,
            expires: NEVER,
            sent: 0.0,
            repeats: (0.0, 0),
        }
    }

    pub(super) fn init(rule: &impl Rule<N, K>, cx: &mut Context) {
        rule.check(cx);
        cx.schedule_at(if K == 0 { 0.0 } else { END_OF_START });
    }

    #[inline(always)]
    pub(super) fn ta(&self) -> f64 {
        if self.is_sending { 0.0 } else { NEVER }
    }

    #[inline(always)]
    pub(super) fn output(&self) -> Option<Segment<N>> {
        self.is_sending.then_some(self.out.segment)
    }

    #[inline(always)]
    pub(super) fn delta_int<R: Rule<N, K>>(&mut self, rule: &mut R, cx: &mut Context) {
        if !self.is_sending {
            self.advance(cx.now());
            return self.apply(rule, self.has_started, cx);
        }
        self.is_sending = false;
        let sent: f64 = core::mem::replace(&mut self.sent, cx.now());
        if sent.to_bits() == cx.now().to_bits() && self.is_looping() {
            cx.fail(ALGEBRAIC_LOOP);
        } else if R::EXPIRES {
            cx.schedule_at(self.expires);
        }
    }

    #[inline(always)]
    pub(super) fn delta_ext(
        &mut self,
        rule: &mut impl Rule<N, K>,
        (index, input): (usize, Segment<N>),
        cx: &mut Context,
    ) {
        if index >= K {
            return no_such_input(index, K, cx);
        }
        self.advance(cx.now());
        self.inputs[index] = input;
        if self.has_started || self.hears_last(index) {
            self.apply(rule, false, cx);
        } else {
            cx.keep_schedule();
        }
    }

    #[inline(always)]
    fn advance(&mut self, now: f64) {
        if N > 1 {
            let elapsed: f64 = now - core::mem::replace(&mut self.out.since, now);
            for input in &mut self.inputs {
                *input = input.after(elapsed);
            }
        }
    }

    #[inline(always)]
    fn apply<R: Rule<N, K>>(&mut self, rule: &mut R, has_expired: bool, cx: &mut Context) {
        let (output, expires): (Segment<N>, f64) = rule.apply(&self.inputs, has_expired, cx);
        let is_known: bool = R::EXPIRES && self.has_started && !self.is_sending;
        self.is_sending = !(is_known && output == self.out.segment && output.is_constant());
        (self.out.segment, self.has_started) = (output, true);
        if R::EXPIRES {
            self.expires = expires;
            if !self.is_sending {
                cx.schedule_at(expires);
            }
        }
    }

    /// Notes an input at the start, and says whether all have come.
    #[cold]
    fn hears_last(&mut self, index: usize) -> bool {
        self.heard[index] = true;
        !self.heard.contains(&false)
    }

    /// Counts a further output of one instant.
    #[inline(always)]
    fn is_looping(&mut self) -> bool {
        core::hint::cold_path();
        let count: u32 = if self.repeats.0 == self.sent {
            self.repeats.1 + 1
        } else {
            1
        };
        self.repeats = (self.sent, count);
        count > MOST_REPEATS || (count > FEW_REPEATS && !self.out.segment.is_finite())
    }
}

#[cfg(feature = "alloc")]
impl<const N: usize, const K: usize> devs_core::inspect::Inspect for Feedthrough<N, K> {
    fn inspect(&self) -> devs_core::inspect::Value {
        self.out.inspect()
    }
}

/// Makes a block of a struct with the fields `out: Feedthrough` and `rule`. The closure gives the index
/// and the segment of an input.
macro_rules! feedthrough_block {
    ([$($generics:tt)*] $block:ty, $output:ident, |$input:ident| $indexed:expr) => {
        impl<$($generics)*> $block {
            /// The output at `time`, which is the simulation's present time.
            #[must_use]
            pub fn value_at(&self, time: f64) -> f64 {
                self.out.out.value_at(time)
            }
        }

        impl<$($generics)*> Atomic for $block {
            fn init(&mut self, cx: &mut Context) {
                Feedthrough::<N, _>::init(&self.rule, cx);
            }

            #[inline(always)]
            fn ta(&self) -> f64 {
                self.out.ta()
            }

            #[inline(always)]
            fn output(&self, out: &mut impl Emit<Self::Output>) {
                if let Some(segment) = self.out.output() {
                    out.emit($output::Out(segment));
                }
            }

            #[inline(always)]
            fn delta_int(&mut self, cx: &mut Context) {
                self.out.delta_int(&mut self.rule, cx);
            }

            #[inline(always)]
            fn delta_ext(&mut self, $input: Self::Input, cx: &mut Context) {
                self.out.delta_ext(&mut self.rule, $indexed, cx);
            }
        }
    };
}

pub(super) use feedthrough_block;
