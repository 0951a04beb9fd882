//! A number that moves between transitions.

use super::{Inspect, Value};

const SINCE: &str = "since";
const POLYNOMIAL: &str = "polynomial";

impl Value {
    /// A number that follows `c[0] + c[1] e + c[2] e² + …` until its model's next transition, where `e`
    /// is the time since `since`.
    ///
    /// It is a record with the fields `since` and `polynomial`. A report draws it as a curve.
    #[must_use]
    pub fn polynomial(since: f64, coefficients: &[f64]) -> Self {
        let fields = [
            (SINCE.into(), Self::Float(since)),
            (POLYNOMIAL.into(), coefficients.inspect()),
        ];
        Self::Record(fields.into())
    }

    /// The time and the coefficients, if this is a [`Value::polynomial`].
    #[cfg(feature = "report")]
    pub(crate) fn as_polynomial(&self) -> Option<(f64, &[Self])> {
        let Self::Record(fields) = self else {
            return None;
        };
        match &fields[..] {
            [
                (first, Self::Float(since)),
                (second, Self::List(coefficients)),
            ] if first == SINCE && second == POLYNOMIAL => Some((*since, coefficients)),
            _ => None,
        }
    }
}
