/// The whole number that `text` spells. It may be `3.0` or `1e6`, as far as a float is exact.
#[must_use]
pub fn whole(text: &str) -> Option<i128> {
    let exact = |float: &f64| float.fract() == 0.0 && float.abs() < 2_f64.powi(53);
    (text.parse().ok()).or_else(|| number(text).filter(exact).map(|float| float as i128))
}

/// The number that `text` spells. It may be infinite, but not NaN.
#[must_use]
pub fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|float: &f64| !float.is_nan())
}

/// `true` or `false`, in any letter case.
#[must_use]
pub fn truth(text: &str) -> Option<bool> {
    text.to_lowercase().parse().ok()
}
