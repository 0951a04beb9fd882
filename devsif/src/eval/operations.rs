//! Arithmetic. Generated programs use their own, in `devs-core`; tests compare the two.

use crate::model::{Binary, Line, Type, Unary, Word};
use std::cmp::Ordering;

const OVERFLOW: &str = "integer overflow";
const DIVISION_BY_ZERO: &str = "division by zero";
const NO_INT: &str = "a float is out of the range of int";
pub(super) const EMPTY_QUEUE: &str = "the queue is empty";

/// The cause of a fault, kept for good. A run has at most one fault, and a cause that borrows
/// nothing keeps every result small.
#[cold]
pub(super) fn lasting(cause: std::fmt::Arguments<'_>) -> &'static str {
    cause.to_string().leak()
}

/// `index` as a position among `places` in a queue of `length` items.
#[inline(always)]
pub(super) fn position(
    index: Word,
    places: usize,
    length: usize,
    Line(line): Line,
) -> Result<usize, &'static str> {
    if index < places as Word {
        return Ok(index as usize);
    }
    let index = index as i64;
    Err(lasting(format_args!(
        "the index {index} at line {line} is outside its queue, whose length is {length}"
    )))
}

/// The float nearest to the whole number of ticks that is nearest to `time`.
#[inline]
pub(crate) fn on_tick(time: f64, ticks_per_unit: u64) -> f64 {
    let ticks = time * ticks_per_unit as f64;
    // Adding zero turns the -0.0 of a tiny negative difference into 0.0.
    if ticks.is_finite() {
        ticks.round() / ticks_per_unit as f64 + 0.0
    } else {
        time
    }
}

#[inline(always)]
pub(super) fn unary(operator: Unary, ty: Type, word: Word) -> Result<Word, &'static str> {
    let (int, float) = (word as i64, f64::from_bits(word));
    let result = match operator {
        Unary::Not => return Ok(word ^ 1),
        Unary::Negate if ty == Type::Int => return checked(int.checked_neg()),
        Unary::Abs if ty == Type::Int => return checked(int.checked_abs()),
        Unary::Floor => return whole(float.floor()),
        Unary::Ceil => return whole(float.ceil()),
        Unary::Round => return whole(float.round()),
        Unary::Widen | Unary::Float => int as f64,
        Unary::Negate => -float,
        Unary::Abs => float.abs(),
        Unary::Sqrt => float.sqrt(),
        // The platform's versions of these differ in their last bits.
        Unary::Exp => libm::exp(float),
        Unary::Ln => libm::log(float),
        Unary::Sin => libm::sin(float),
        Unary::Cos => libm::cos(float),
    };
    Ok(result.to_bits())
}

/// `&&` and `||` arrive here only when the right operand decides.
#[inline(always)]
pub(super) fn binary(
    operator: Binary,
    ty: Type,
    left: Word,
    right: Word,
) -> Result<Word, &'static str> {
    if matches!(ty, Type::Float) {
        return Ok(on_floats(
            operator,
            f64::from_bits(left),
            f64::from_bits(right),
        ));
    }
    let (left, right) = (left as i64, right as i64);
    checked(match operator {
        Binary::Add => left.checked_add(right),
        Binary::Subtract => left.checked_sub(right),
        Binary::Multiply => left.checked_mul(right),
        Binary::Divide | Binary::Remainder if right == 0 => return Err(DIVISION_BY_ZERO),
        Binary::Divide => left.checked_div(right),
        Binary::Remainder => left.checked_rem(right),
        Binary::Min => Some(left.min(right)),
        Binary::Max => Some(left.max(right)),
        Binary::And | Binary::Or | Binary::Pow => Some(right),
        _ => return Ok(compare(operator, left, right)),
    })
}

#[inline(always)]
fn on_floats(operator: Binary, left: f64, right: f64) -> Word {
    let right_if = |order: Ordering| {
        if right.partial_cmp(&left) == Some(order) {
            right
        } else {
            left
        }
    };
    f64::to_bits(match operator {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide => left / right,
        Binary::Remainder => left % right,
        Binary::Min => right_if(Ordering::Less),
        Binary::Max => right_if(Ordering::Greater),
        Binary::Pow => libm::pow(left, right),
        _ => return compare(operator, left, right),
    })
}

#[inline(always)]
fn compare<T: PartialOrd>(operator: Binary, left: T, right: T) -> Word {
    Word::from(match operator {
        Binary::Equal => left == right,
        Binary::NotEqual => left != right,
        Binary::Less => left < right,
        Binary::LessOrEqual => left <= right,
        Binary::Greater => left > right,
        _ => left >= right,
    })
}

#[inline(always)]
fn checked(result: Option<i64>) -> Result<Word, &'static str> {
    result.map(|int| int as Word).ok_or(OVERFLOW)
}

fn whole(float: f64) -> Result<Word, &'static str> {
    let bound = -(i64::MIN as f64);
    if (-bound..bound).contains(&float) {
        Ok(float as i64 as Word)
    } else {
        Err(NO_INT)
    }
}
