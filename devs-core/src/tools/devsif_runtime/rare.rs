//! Draws whose chance of success is so small that `1 - p` keeps too few of its digits.
//!
//! These take powers of `1 - p` through `ln_1p`. They use a stream as `rand_distr` does, so a seed
//! gives the same draw wherever that one was right.

use crate::Stream;
use libm::{exp, log1p};
use rand::RngExt;

#[inline(always)]
pub(super) fn is_tiny(p: f64) -> bool {
    p > 0.0 && p < 1e-6
}

/// Binomial, by inversion, for a mean below 10.
pub(super) fn rare_successes(trials: f64, p: f64, stream: &mut Stream) -> i64 {
    let mut rest: f64 = stream.random();
    let (mut count, mut chance) = (0.0, exp(trials * log1p(-p)));
    // Rounding can leave the chances' sum just under 1.
    while rest > chance && chance > f64::EPSILON * f64::EPSILON && count < trials {
        rest -= chance;
        chance *= (trials - count) / (count + 1.0) * p / (1.0 - p);
        count += 1.0;
    }
    count as i64
}

/// Geometric: first the whole blocks of failures, and then the place of the success in its block.
pub(super) fn failures_before_rare_success(p: f64, stream: &mut Stream) -> i64 {
    let all_fail = |tries: u64| exp(tries as f64 * log1p(-p));
    let mut block = 2;
    while all_fail(block) > 0.5 {
        block *= 2;
    }
    let mut failures = 0;
    while stream.random::<f64>() < all_fail(block) {
        failures += block;
    }
    loop {
        let place = stream.random::<u64>() % block;
        if stream.random::<f64>() < all_fail(place) {
            return (failures + place) as i64;
        }
    }
}
