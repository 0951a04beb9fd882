//! Random draws whose parameters are checked first. The DEVSIF interpreter uses these too.

use super::rare::{failures_before_rare_success, is_tiny, rare_successes};
use super::{Checked, or_fault};
use crate::Stream;
use rand::RngExt;
use rand_distr::{
    Beta, Binomial, Distribution, Exp1, Gamma, Geometric, LogNormal, Normal, Poisson, Triangular,
    Weibull,
};

#[inline(always)]
fn need(holds: bool, rule: &'static str) -> Checked<()> {
    or_fault(holds.then_some(()), rule)
}

/// Draws from `law`, whose constructor accepts more than the `rule` does.
#[inline(always)]
fn draw<T, D: Distribution<T>, E>(
    holds: bool,
    law: impl FnOnce() -> Result<D, E>,
    rule: &'static str,
    stream: &mut Stream,
) -> Checked<T> {
    need(holds, rule)?;
    Ok(or_fault(law().ok(), rule)?.sample(stream))
}

#[inline(always)]
fn positive(x: f64) -> bool {
    x > 0.0 && x < f64::INFINITY
}

#[inline(always)]
fn is_size(x: f64) -> bool {
    (0.0..f64::INFINITY).contains(&x)
}

/// Uniform from `low` to `high`.
#[inline]
pub fn uniform(low: f64, high: f64, stream: &mut Stream) -> Checked<f64> {
    need(
        is_size(high - low),
        "`uniform(low, high)` needs finite bounds with low <= high",
    )?;
    Ok(low + (high - low) * stream.random::<f64>())
}

/// Exponential with the given mean.
#[inline]
pub fn exponential(mean: f64, stream: &mut Stream) -> Checked<f64> {
    need(mean >= 0.0, "`exponential(mean)` needs mean >= 0")?;
    Ok(mean * stream.sample::<f64, _>(Exp1))
}

/// Normal with the given mean and standard deviation.
#[inline]
pub fn normal(mean: f64, deviation: f64, stream: &mut Stream) -> Checked<f64> {
    let rule = "`normal(mean, deviation)` needs finite numbers with deviation >= 0";
    draw(
        mean.is_finite() && is_size(deviation),
        || Normal::new(mean, deviation),
        rule,
        stream,
    )
}

/// A number whose logarithm is normal with mean `mu` and standard deviation `sigma`.
#[inline]
pub fn lognormal(mu: f64, sigma: f64, stream: &mut Stream) -> Checked<f64> {
    let rule = "`lognormal(mu, sigma)` needs finite numbers with sigma >= 0";
    draw(
        mu.is_finite() && is_size(sigma),
        || LogNormal::new(mu, sigma),
        rule,
        stream,
    )
}

/// Triangular from `low` to `high`, with its peak at `mode`.
#[inline]
pub fn triangular(low: f64, mode: f64, high: f64, stream: &mut Stream) -> Checked<f64> {
    let rule = "`triangular(low, mode, high)` needs finite numbers with low <= mode <= high";
    draw(
        is_size(high - low),
        || Triangular::new(low, high, mode),
        rule,
        stream,
    )
}

/// Gamma, with mean `shape * scale`.
#[inline]
pub fn gamma(shape: f64, scale: f64, stream: &mut Stream) -> Checked<f64> {
    let rule = "`gamma(shape, scale)` needs finite numbers above 0";
    draw(
        positive(shape) && positive(scale),
        || Gamma::new(shape, scale),
        rule,
        stream,
    )
}

/// Weibull.
#[inline]
pub fn weibull(shape: f64, scale: f64, stream: &mut Stream) -> Checked<f64> {
    let rule = "`weibull(shape, scale)` needs finite numbers above 0";
    draw(
        positive(shape) && positive(scale),
        || Weibull::new(scale, shape),
        rule,
        stream,
    )
}

/// Beta, with mean `a / (a + b)`.
#[inline]
pub fn beta(a: f64, b: f64, stream: &mut Stream) -> Checked<f64> {
    // Beyond these the sampler's own arithmetic overflows, and it rejects every candidate.
    let fits = |x: f64| (1e-100..=1e100).contains(&x);
    draw(
        fits(a) && fits(b),
        || Beta::new(a, b),
        "`beta(a, b)` needs numbers from 1e-100 to 1e100",
        stream,
    )
}

/// Any int from `low` to `high`, both included.
#[inline]
pub fn uniform_int(low: i64, high: i64, stream: &mut Stream) -> Checked<i64> {
    need(low <= high, "`uniform_int(low, high)` needs low <= high")?;
    Ok(stream.random_range(low..=high))
}

/// Poisson with the given mean.
#[inline]
pub fn poisson(mean: f64, stream: &mut Stream) -> Checked<i64> {
    if mean == 0.0 {
        return Ok(0);
    }
    let rule = "`poisson(mean)` needs a mean from 0 to 1e15";
    draw(mean <= 1e15, || Poisson::new(mean), rule, stream).map(|count: f64| count as i64)
}

/// The successes in `trials` tries, each with probability `p`.
#[inline]
pub fn binomial(trials: i64, p: f64, stream: &mut Stream) -> Checked<i64> {
    let rule = "`binomial(trials, p)` needs 0 to 1e15 trials, and p from 0 to 1";
    let holds = (0..=1_000_000_000_000_000).contains(&trials);
    if holds && is_tiny(p) && 1.0 - p < 1.0 && trials as f64 * p < 10.0 {
        return Ok(rare_successes(trials as f64, p, stream));
    }
    draw(holds, || Binomial::new(trials as u64, p), rule, stream).map(|count: u64| count as i64)
}

/// The failures before the first success, where each try succeeds with probability `p`.
#[inline]
pub fn geometric(p: f64, stream: &mut Stream) -> Checked<i64> {
    let rule = "`geometric(p)` needs p from 1e-15 to 1";
    if p >= 1e-15 && is_tiny(p) {
        return Ok(failures_before_rare_success(p, stream));
    }
    draw(p >= 1e-15, || Geometric::new(p), rule, stream).map(|count: u64| count as i64)
}

/// True with probability `p`.
#[inline]
pub fn bernoulli(p: f64, stream: &mut Stream) -> Checked<bool> {
    // One comparison of the bits passes all of these but -0.0.
    if p.to_bits() > 1.0_f64.to_bits() {
        core::hint::cold_path();
        need(p == 0.0, "`bernoulli(p)` needs p from 0 to 1")?;
    }
    Ok(stream.random::<f64>() < p)
}

#[test]
fn a_probability_lies_from_zero_to_one() {
    let stream = &mut Stream::new(0, 0, "coin");
    for (p, holds) in [(-0.0, false), (0.0, false), (1.0, true)] {
        assert_eq!(bernoulli(p, stream).ok(), Some(holds));
    }
    for p in [-f64::MIN_POSITIVE, 1.0_f64.next_up(), f64::NAN, -f64::NAN] {
        assert!(bernoulli(p, stream).is_err());
    }
}
