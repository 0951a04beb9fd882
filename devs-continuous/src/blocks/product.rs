use super::after_now;
use super::feedthrough::{Feedthrough, Rule, feedthrough_block};
use crate::roots::monomial_reaches;
use crate::{Quantum, Segment, sqrt};
use devs_core::prelude::*;

/// The product of two inputs.
///
/// A product of polynomials has more terms than a segment holds. So the block sends again before those
/// that it left out add up to a quantum.
#[atomic(
    inputs(
        /// One factor.
        left: Segment<N>,
        /// The other.
        right: Segment<N>
    ),
    outputs(
        /// The product.
        out: Segment<N>
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Product<const N: usize> {
    out: Feedthrough<N, 2>,
    #[devs(skip)]
    rule: Multiplication,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
struct Multiplication {
    quantum: Quantum,
}

impl<const N: usize> Product<N> {
    /// A product whose output stays within `quantum` of that of its inputs.
    #[must_use]
    pub fn new(quantum: Quantum) -> Self {
        Self {
            out: Feedthrough::new(0.0),
            rule: Multiplication { quantum },
        }
    }
}

impl<const N: usize> Rule<N, 2> for Multiplication {
    fn check(&self, cx: &mut Context) {
        self.quantum.check(cx);
    }

    #[inline(always)]
    fn apply(&mut self, inputs: &[Segment<N>; 2], _: bool, cx: &mut Context) -> (Segment<N>, f64) {
        let (a, b): ([f64; 3], [f64; 3]) = (inputs[0].padded(), inputs[1].padded());
        let product: Segment<N> = Segment::truncated([
            a[0] * b[0],
            a[0] * b[1] + a[1] * b[0],
            a[0] * b[2] + a[1] * b[1] + a[2] * b[0],
        ]);
        let bound: f64 = self.quantum.of(product.value());
        let duration: f64 = match N {
            1 => NEVER,
            2 => monomial_reaches::<2>(a[1] * b[1], bound),
            _ => monomial_reaches::<3>(a[1] * b[2] + a[2] * b[1], 0.5 * bound)
                .min(sqrt(monomial_reaches::<2>(a[2] * b[2], 0.5 * bound))),
        };
        if !product.is_finite() {
            cx.fail("the product is not finite");
        }
        (product, after_now(cx.now() + duration, cx.now()))
    }
}

feedthrough_block!([const N: usize] Product<N>, ProductOut, |input| match input {
    ProductIn::Left(factor) => (0, factor),
    ProductIn::Right(factor) => (1, factor),
});
