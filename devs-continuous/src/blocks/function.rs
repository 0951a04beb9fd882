//! A user's function of several signals.
//!
//! The function works on plain numbers, so it may be a table or have kinks. The block fits a segment
//! through its values at `N` even times of a step, and tests the fit at the step's end. It halves a step
//! that fails the test, and doubles one that has run out with room to spare.

use super::feedthrough::{Feedthrough, Rule, feedthrough_block};
use crate::failure::require;
use crate::{Quantum, Segment};
use devs_core::prelude::*;

const FIRST_STEP: f64 = 1e-6;
/// The shortest step is this share of the time, or of `FIRST_STEP` before that.
const SHORTEST_SHARE: f64 = 64.0 * f64::EPSILON;

/// A function of `K` numbers, for a [`Function`] block. Closures and functions are such.
///
/// To save a run, implement it for a struct that has serde's traits.
pub trait Formula<const K: usize>: Send + 'static {
    /// The function's value. It must depend on nothing but `self` and `inputs`.
    fn value(&self, inputs: [f64; K]) -> f64;
}

impl<const K: usize, F: Fn([f64; K]) -> f64 + Send + 'static> Formula<K> for F {
    #[inline(always)]
    fn value(&self, inputs: [f64; K]) -> f64 {
        self(inputs)
    }
}

/// Any function of `K` inputs.
///
/// The block sends again when its output would stray by a quantum from the function of its inputs. A
/// value that is not finite is a fault.
#[atomic(
    inputs(
        /// An argument with its index from 0: `x.out -> function.input map |x| (0, x);`
        input: (usize, Segment<N>)
    ),
    outputs(
        /// The function's value.
        out: Segment<N>
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Function<const N: usize, const K: usize, F: Formula<K> = fn([f64; K]) -> f64> {
    out: Feedthrough<N, K>,
    #[devs(skip)]
    rule: Fit<F>,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
struct Fit<F> {
    formula: F,
    quantum: Quantum,
    /// The step to try next.
    step: f64,
    max_step: f64,
}

impl<const N: usize, const K: usize, F: Formula<K>> Function<N, K, F> {
    /// A block whose output stays within `quantum` of `formula`.
    #[must_use]
    pub fn new(formula: F, quantum: Quantum) -> Self {
        Self {
            out: Feedthrough::new(0.0),
            rule: Fit {
                formula,
                quantum,
                step: FIRST_STEP,
                max_step: NEVER,
            },
        }
    }

    /// Looks at the function at least so often while an input moves. Without this, a short pulse after
    /// a long flat stretch can be missed.
    #[must_use]
    pub fn max_step(mut self, max_step: f64) -> Self {
        self.rule.max_step = max_step;
        self
    }
}

/// The segment through `signal` at `N` even times from 0 on, and by how much it misses at `step`.
#[inline(always)]
fn fit<const N: usize>(signal: impl Fn(f64) -> f64, start: f64, step: f64) -> (Segment<N>, f64) {
    let gap: f64 = step / N as f64;
    let slope: f64 = (signal(gap) - start) / gap;
    let segment: Segment<N> = Segment::truncated(if N < 3 {
        [start, slope, 0.0]
    } else {
        let curve: f64 = ((signal(2.0 * gap) - start) / (2.0 * gap) - slope) / gap;
        [start, slope - curve * gap, curve]
    });
    (segment, (signal(step) - segment.after(step).value()).abs())
}

impl<const N: usize, const K: usize, F: Formula<K>> Rule<N, K> for Fit<F> {
    fn check(&self, cx: &mut Context) {
        self.quantum.check(cx);
        require(self.max_step > 0.0, "`max_step` must be above 0", cx);
    }

    #[inline(always)]
    fn apply(
        &mut self,
        inputs: &[Segment<N>; K],
        has_expired: bool,
        cx: &mut Context,
    ) -> (Segment<N>, f64) {
        let arguments: [f64; K] = inputs.map(Segment::value);
        let start: f64 = self.formula.value(arguments);
        if !start.is_finite() {
            cx.fail(format_args!(
                "the function gives {start} for the inputs {arguments:?}"
            ));
        }
        if !start.is_finite() || inputs.iter().all(|input| input.is_constant()) {
            return (Segment::constant(start), NEVER);
        }
        let signal = |elapsed: f64| {
            self.formula
                .value(inputs.map(|input| input.after(elapsed).value()))
        };
        let (bound, shortest): (f64, f64) = (
            self.quantum.of(start),
            SHORTEST_SHARE * cx.now().max(FIRST_STEP),
        );
        let mut step: f64 = self.step.min(self.max_step).max(shortest);
        loop {
            let (segment, miss): (Segment<N>, f64) = fit(signal, start, step);
            if miss <= bound {
                let can_double: bool = has_expired && miss * f64::from(2 << N) <= bound;
                self.step = if can_double {
                    (2.0 * step).min(f64::MAX)
                } else {
                    step
                };
                return (segment, cx.now() + step);
            }
            if step <= shortest {
                // The function jumps here, or ends.
                self.step = step;
                return (Segment::constant(start), cx.now() + step);
            }
            step = (0.5 * step).max(shortest);
        }
    }
}

feedthrough_block!(
    [const N: usize, const K: usize, F: Formula<K>] Function<N, K, F>,
    FunctionOut,
    |input| match input {
        FunctionIn::Input(indexed) => indexed,
    }
);
