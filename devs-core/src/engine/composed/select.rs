//! What generated code uses to choose among a coupled model's components.

use crate::kernel::model::Moment;

/// The most moments that a coupled model compares to find its next event. A heavier one stores
/// the answer after each change, so that its parent reads one moment whatever its size.
pub const MAX_WEIGHT: usize = 10;

/// The position of the component that a SELECT `function` chooses among those due `now`, unless it
/// chooses another. `names` and `next` list all components in declaration order.
#[inline]
pub fn select_tied<C: Copy + PartialEq, const N: usize>(
    names: [C; N],
    next: [Moment; N],
    now: Moment,
    function: impl FnOnce(&[C]) -> C,
) -> Option<usize> {
    let (mut tied, mut positions, mut count) = (names, [0; N], 0);
    for position in 0..N {
        if next[position] == now {
            tied[count] = names[position];
            positions[count] = position;
            count += 1;
        }
    }
    if count == 1 {
        return Some(positions[0]);
    }
    let chosen = function(&tied[..count]);
    let found = tied[..count].iter().position(|&name| name == chosen)?;
    Some(positions[found])
}

/// Applies a SELECT function.
#[inline(always)]
pub fn break_tie<C>(tied: &[C], function: impl FnOnce(&[C]) -> C) -> C {
    function(tied)
}

/// The greatest of `weights`.
#[must_use]
pub const fn heaviest(mut weights: &[usize]) -> usize {
    let mut heaviest = 0;
    while let [first, rest @ ..] = weights {
        if *first > heaviest {
            heaviest = *first;
        }
        weights = rest;
    }
    heaviest
}
