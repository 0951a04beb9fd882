//! Where the fusing of a very large model stops.
//!
//! The compiler optimises each level again with all levels below inlined into it, which takes time
//! in proportion to the square of the depth. So a large part becomes a function of its own.

use super::Part;
use crate::engine::protocol::Place;

/// The most [`Part::CODE`] that is inlined into a parent.
const MAX_CODE: usize = 64;

/// The code that parts with so much `code` each add to their parent.
#[must_use]
pub const fn inlined_code(mut code: &[usize]) -> usize {
    let mut total = 0;
    while let [first, rest @ ..] = code {
        (total, code) = (total + if *first > MAX_CODE { 1 } else { *first }, rest);
    }
    total
}

/// Whether a `C` is compiled apart from its parent.
pub(super) const fn is_large<C: Part>() -> bool {
    C::CODE > MAX_CODE
}

/// Runs `code`, which belongs to a `C` at a place `P`: in a function of its own if `C` is large,
/// unless it is the top model.
#[inline(always)]
pub fn apart_if_large<C: Part, P: Place, R>(code: impl FnOnce() -> R) -> R {
    if const { is_large::<C>() && !P::IS_TOP } {
        outlined(code)
    } else {
        code()
    }
}

/// Runs `code` in a function of its own, which keeps the compile time of a very wide or deep model
/// in proportion to its size.
#[inline(never)]
pub fn outlined<R>(code: impl FnOnce() -> R) -> R {
    code()
}
