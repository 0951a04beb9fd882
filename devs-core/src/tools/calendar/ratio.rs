//! Exact fractions, so that a time is rounded once, after its origin has been subtracted.

use std::format;
use std::prelude::rust_2024::*;

/// A fraction in its lowest terms. An operation that would overflow gives `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ratio {
    numerator: i128,
    /// Above zero, and small enough to be multiplied by ten.
    denominator: i128,
}

fn common_divisor(mut a: u128, mut b: u128) -> i128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a as i128
}

impl Ratio {
    pub(super) const fn whole(numerator: i128) -> Self {
        Self {
            numerator,
            denominator: 1,
        }
    }

    fn new(numerator: i128, denominator: i128) -> Option<Self> {
        let divisor: i128 = common_divisor(numerator.unsigned_abs(), denominator.unsigned_abs());
        let (numerator, denominator) = (numerator / divisor, denominator / divisor);
        denominator.checked_mul(10).map(|_| Self {
            numerator,
            denominator,
        })
    }

    /// Reads a finite number as Rust writes it, such as `-1.5e3`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let unsigned: &str = whole.strip_prefix(['-', '+']).unwrap_or(whole);
        if unsigned.is_empty() && fraction.is_empty() {
            return None;
        }
        let fraction: &str = fraction.trim_end_matches('0');
        let mut mantissa: i128 = 0;
        for digit in unsigned.chars().chain(fraction.chars()) {
            mantissa = mantissa
                .checked_mul(10)?
                .checked_add(digit.to_digit(10)?.into())?;
        }
        if whole.starts_with('-') {
            mantissa = -mantissa;
        }
        let exponent: i32 = exponent
            .parse::<i32>()
            .ok()?
            .checked_sub(fraction.len().try_into().ok()?)?;
        let power: i128 = 10_i128.checked_pow(exponent.unsigned_abs())?;
        match exponent < 0 {
            true => Self::new(mantissa, power),
            false => mantissa.checked_mul(power).map(Self::whole),
        }
    }

    pub(super) fn plus(self, other: Self) -> Option<Self> {
        let divisor: i128 = common_divisor(self.denominator as u128, other.denominator as u128);
        let (own, others) = (other.denominator / divisor, self.denominator / divisor);
        let sum: i128 =
            (self.numerator.checked_mul(own)?).checked_add(other.numerator.checked_mul(others)?)?;
        Self::new(sum, self.denominator.checked_mul(own)?)
    }

    pub(super) fn minus(self, other: Self) -> Option<Self> {
        self.plus(Self {
            numerator: other.numerator.checked_neg()?,
            ..other
        })
    }

    /// `self * times / over`, for factors above zero.
    pub(crate) fn scaled(self, times: i128, over: i128) -> Option<Self> {
        let factor: Self = Self::new(times, over)?;
        let crossed: Self = Self::new(factor.numerator, self.denominator)?;
        Self::new(
            self.numerator.checked_mul(crossed.numerator)?,
            crossed.denominator.checked_mul(factor.denominator)?,
        )
    }

    #[cfg(feature = "inputs")]
    pub(crate) fn as_whole(self) -> Option<i128> {
        (self.denominator == 1).then_some(self.numerator)
    }

    pub(super) fn floor(self) -> i128 {
        self.numerator.div_euclid(self.denominator)
    }

    /// The nearest float.
    pub(crate) fn as_f64(self) -> f64 {
        let (size, denominator) = (self.numerator.unsigned_abs(), self.denominator as u128);
        if denominator == 1 || size.max(denominator) < 1 << 53 {
            return self.numerator as f64 / denominator as f64;
        }
        // Each side would be rounded before the division, so it is done in decimal digits.
        let (mut digits, mut rest) = (format!("{}.", size / denominator), size % denominator);
        while rest != 0 && digits.len() < 100 {
            digits.push(char::from(b'0' + (rest * 10 / denominator) as u8));
            rest = rest * 10 % denominator;
        }
        digits
            .parse()
            .unwrap_or(f64::NAN)
            .copysign(self.numerator as f64)
    }
}
