//! Arithmetic that faults where Rust's would wrap or panic, and is the same on every platform.

use super::{Checked, or_fault};

const OVERFLOW: &str = "integer overflow";

macro_rules! on_ints {
    ($($(#[$doc:meta])* $name:ident($a:ident $(, $b:ident)?) = $checked:ident $(if $divisor:ident != 0)?;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name($a: i64 $(, $b: i64)?) -> Checked<i64> {
            $(or_fault(($divisor != 0).then_some(()), "division by zero")?;)?
            or_fault($a.$checked($($b)?), OVERFLOW)
        }
    )*};
}

on_ints! {
    /// `a + b`.
    add(a, b) = checked_add;
    /// `a - b`.
    sub(a, b) = checked_sub;
    /// `a * b`.
    mul(a, b) = checked_mul;
    /// `a / b`, truncated.
    div(a, b) = checked_div if b != 0;
    /// `a % b`, with the sign of `a`.
    rem(a, b) = checked_rem if b != 0;
    /// `-a`.
    neg(a) = checked_neg;
    /// The magnitude of `a`.
    abs(a) = checked_abs;
}

macro_rules! unsigned {
    ($($name:ident = $sign:tt in $type:ty;)*) => {$(
        #[doc = concat!("`a ", stringify!($sign), " b`, where both are known to fit a `", stringify!($type), "` and `b` is not zero.")]
        /// That takes less work than with signs.
        #[inline(always)]
        #[must_use]
        pub fn $name(a: i64, b: i64) -> i64 {
            // Without its top bit, an int is divided by a constant in fewer steps.
            ((a & i64::MAX) as $type $sign b as $type) as i64
        }
    )*};
}

unsigned! {
    div_u32 = / in u32;
    div_u64 = / in u64;
    rem_u32 = % in u32;
    rem_u64 = % in u64;
}

/// `a % B`, where both are known to fit a `u32` and `B` is not zero.
///
/// It takes two multiplications, as Lemire, Kaser and Kurz show in "Faster remainder by direct
/// computation": the first gives the fraction of `a / B`, and the second scales that by `B`.
#[inline(always)]
#[must_use]
pub fn rem_by<const B: u32>(a: i64) -> i64 {
    if B.is_power_of_two() {
        return i64::from(a as u32 % B);
    }
    let fraction: u64 = (u64::MAX / u64::from(B) + 1).wrapping_mul(a.cast_unsigned());
    ((u128::from(fraction) * u128::from(B)) >> 64) as i64
}

/// `b` if it is less than `a`, otherwise `a`.
#[inline(always)]
pub fn min<T: PartialOrd>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

/// `b` if it is greater than `a`, otherwise `a`.
#[inline(always)]
pub fn max<T: PartialOrd>(a: T, b: T) -> T {
    if b > a { b } else { a }
}

#[inline(always)]
fn whole(x: f64) -> Checked<i64> {
    let bound = -(i64::MIN as f64);
    or_fault(
        (-bound..bound).contains(&x).then_some(x as i64),
        "a float is out of the range of int",
    )
}

/// The greatest int that is at most `x`.
#[inline]
pub fn floor(x: f64) -> Checked<i64> {
    whole(x.floor())
}

/// The least int that is at least `x`.
#[inline]
pub fn ceil(x: f64) -> Checked<i64> {
    whole(x.ceil())
}

/// The int nearest to `x`; a half goes away from zero.
#[inline]
pub fn round(x: f64) -> Checked<i64> {
    whole(x.round())
}

macro_rules! on_floats {
    ($($(#[$doc:meta])* $name:ident($($x:ident),*) = $portable:ident;)*) => {$(
        $(#[$doc])*
        #[inline]
        #[must_use]
        pub fn $name($($x: f64),*) -> f64 {
            libm::$portable($($x),*)
        }
    )*};
}

on_floats! {
    /// `e` to the power `x`.
    exp(x) = exp;
    /// The natural logarithm.
    ln(x) = log;
    /// The sine of `x` radians.
    sin(x) = sin;
    /// The cosine of `x` radians.
    cos(x) = cos;
    /// `x` to the power `y`.
    pow(x, y) = pow;
}
