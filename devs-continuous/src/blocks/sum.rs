use super::feedthrough::{Feedthrough, Rule, feedthrough_block};
use crate::Segment;
use crate::failure::{WEIGHTS, require};
use devs_core::prelude::*;

/// The weighted sum of `K` inputs and a constant. An input takes time in proportion to `K`.
#[atomic(
    inputs(
        /// A term with its index from 0: `x.out -> sum.input map |x| (0, x);`
        input: (usize, Segment<N>)
    ),
    outputs(
        /// The sum.
        out: Segment<N>
    )
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Sum<const N: usize, const K: usize> {
    out: Feedthrough<N, K>,
    #[devs(skip)]
    pub(super) rule: Weights<K>,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Weights<const K: usize> {
    #[cfg_attr(feature = "save", serde(with = "crate::array"))]
    pub(super) weights: [f64; K],
    pub(super) offset: f64,
}

impl<const N: usize, const K: usize> Sum<N, K> {
    /// The sum of each input times its weight.
    #[must_use]
    pub fn new(weights: [f64; K]) -> Self {
        Self {
            out: Feedthrough::new(0.0),
            rule: Weights {
                weights,
                offset: 0.0,
            },
        }
    }

    /// Adds a constant.
    #[must_use]
    pub fn offset(mut self, offset: f64) -> Self {
        self.rule.offset = offset;
        self
    }
}

impl<const K: usize> Weights<K> {
    pub(super) fn are_finite(&self) -> bool {
        self.offset.is_finite() && self.weights.iter().all(|weight| weight.is_finite())
    }

    #[inline(always)]
    pub(super) fn sum<const N: usize>(&self, inputs: &[Segment<N>; K]) -> Segment<N> {
        let terms = inputs
            .iter()
            .zip(&self.weights)
            .map(|(&input, &weight)| input * weight);
        terms.reduce(|sum, term| sum + term).unwrap_or_default() + self.offset
    }
}

impl<const N: usize, const K: usize> Rule<N, K> for Weights<K> {
    const EXPIRES: bool = false;

    fn check(&self, cx: &mut Context) {
        require(self.are_finite(), WEIGHTS, cx);
    }

    #[inline(always)]
    fn apply(&mut self, inputs: &[Segment<N>; K], _: bool, _: &mut Context) -> (Segment<N>, f64) {
        (self.sum(inputs), NEVER)
    }
}

feedthrough_block!([const N: usize, const K: usize] Sum<N, K>, SumOut, |input| match input {
    SumIn::Input(indexed) => indexed,
});
