//! An argument that is a rate or a time.

pub(crate) fn not_negative(text: &str) -> Result<f64, &'static str> {
    let number: Option<f64> = text
        .parse()
        .ok()
        .filter(|number| (0.0..f64::INFINITY).contains(number));
    number
        .map(f64::abs)
        .ok_or("expected a finite number of at least 0, such as 2.5")
}
