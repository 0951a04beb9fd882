//! Draws with a tiny chance of success, against their formulas.

use crate::assert_near;
use devs_core::rand_distr::{Binomial, Distribution, Geometric};
use devs_core::stats::Tally;
use devs_core::{Stream, checked};

const DRAWS: usize = 40_000;

/// The draws' mean and variance are within five standard errors.
#[track_caller]
fn assert_moments(mean: f64, variance: f64, mut draw: impl FnMut(&mut Stream) -> i64) {
    let mut stream = Stream::new(1, 0, "");
    let tally: Tally = (0..DRAWS).map(|_| draw(&mut stream) as f64).collect();
    let error = 5.0 / (DRAWS as f64).sqrt();
    assert_near(tally.mean(), mean, error * variance.sqrt());
    assert_near(tally.variance(), variance, error * 3.0 * variance);
}

#[test]
fn huge_counts_and_tiny_chances_have_the_right_mean_and_variance() {
    let trials = 1_000_000_000_000_000;
    for p in [1.6e-16, 6e-17, 2.7e-15, 9e-15, 1.1e-14, 2e-13, 1e-9, 0.3] {
        let mean = trials as f64 * p;
        assert_moments(mean, mean * (1.0 - p), |it| {
            checked::binomial(trials, p, it).unwrap()
        });
    }
    for p in [1e-15, 1.05e-15, 1.5e-15, 1e-9] {
        assert_moments(1.0 / p, 1.0 / (p * p), |it| {
            checked::geometric(p, it).unwrap()
        });
    }
    assert_moments(1e15, 1e15, |it| checked::poisson(1e15, it).unwrap());
}

#[test]
fn where_rand_distr_is_right_the_draws_are_its_own() {
    let (mut ours, mut theirs) = (Stream::new(1, 0, ""), Stream::new(1, 0, ""));
    let (trials, p) = (30_000_000, 1e-7);
    for _ in 0..2000 {
        let drawn = [
            checked::binomial(trials, p, &mut ours),
            checked::geometric(p, &mut ours),
        ];
        let expected = [
            Binomial::new(trials as u64, p).unwrap().sample(&mut theirs),
            Geometric::new(p).unwrap().sample(&mut theirs),
        ];
        assert_eq!(drawn.map(|it| it.unwrap() as u64), expected);
    }
}
