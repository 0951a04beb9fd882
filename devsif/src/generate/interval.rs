//! Arithmetic on ranges of ints.

use crate::model::Binary;

/// All ints from `low` to `high`. Operands lie within `i64`, so no result overflows here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    low: i128,
    high: i128,
}

impl Interval {
    pub(crate) const ANY: Self = Self::new(i64::MIN as i128, i64::MAX as i128);

    const fn new(low: i128, high: i128) -> Self {
        Self { low, high }
    }

    pub(crate) fn of(value: i64) -> Self {
        Self::new(value.into(), value.into())
    }

    pub(crate) fn up_to(high: i64) -> Self {
        Self::new(0, high.into())
    }

    pub(crate) fn join(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub(crate) fn is_within(self, other: Self) -> bool {
        self.join(other) == other
    }

    pub(crate) fn holds(self, value: i64) -> bool {
        Self::of(value).is_within(self)
    }

    pub(crate) fn clamped(self) -> Self {
        let clamp = |bound: i128| bound.clamp(Self::ANY.low, Self::ANY.high);
        Self::new(clamp(self.low), clamp(self.high))
    }

    /// Without a bound on each side where `wider` goes further.
    pub(crate) fn let_go(self, wider: Self) -> Self {
        let low = if wider.low < self.low {
            Self::ANY
        } else {
            self
        }
        .low;
        let high = if wider.high > self.high {
            Self::ANY
        } else {
            self
        }
        .high;
        Self::new(low, high)
    }

    pub(crate) fn negated(self) -> Self {
        Self::new(-self.high, -self.low)
    }

    pub(crate) fn magnitude(self) -> Self {
        Self::new(0, self.high.max(-self.low))
    }

    pub(crate) fn apply(self, operator: Binary, right: Self) -> Self {
        let (Self { low: a, high: b }, Self { low: c, high: d }) = (self, right);
        match operator {
            Binary::Add => Self::new(a + c, b + d),
            Binary::Subtract => Self::new(a - d, b - c),
            Binary::Multiply => {
                let corners = [a * d, b * c, b * d].map(|corner| Self::new(corner, corner));
                corners
                    .into_iter()
                    .fold(Self::new(a * c, a * c), Self::join)
            }
            Binary::Divide if c > 0 => Self::new(a.min(0) / c, b.max(0) / c),
            Binary::Divide => self.join(self.negated()),
            // Taking in all remainders at once keeps a recurrence from growing step by step.
            Binary::Remainder => {
                let most = (right.magnitude().high - 1).max(0);
                Self::new(if a < 0 { -most } else { 0 }, most)
            }
            Binary::Min => Self::new(a.min(c), b.min(d)),
            Binary::Max => Self::new(a.max(c), b.max(d)),
            _ => Self::ANY,
        }
    }
}

#[test]
fn a_result_lies_in_the_range_computed_for_it() {
    type Operation = fn(i128, i128) -> Option<i128>;
    let operations: [(Binary, Operation); 7] = [
        (Binary::Add, i128::checked_add),
        (Binary::Subtract, i128::checked_sub),
        (Binary::Multiply, i128::checked_mul),
        (Binary::Divide, i128::checked_div),
        (Binary::Remainder, i128::checked_rem),
        (Binary::Min, |a, b| Some(a.min(b))),
        (Binary::Max, |a, b| Some(a.max(b))),
    ];
    let members = (-3..=3).flat_map(|low| {
        (low..=3).flat_map(move |high| (low..=high).map(move |x| (Interval::new(low, high), x)))
    });
    for (left, a) in members.clone() {
        assert!(left.negated().holds(-a as i64) && left.magnitude().holds(a.abs() as i64));
        for (right, b) in members.clone() {
            for (operator, operation) in operations {
                let range = left.apply(operator, right);
                assert!(
                    operation(a, b).is_none_or(|result| range.holds(result as i64)),
                    "{a} {operator:?} {b}: {range:?}"
                );
            }
        }
    }
}
