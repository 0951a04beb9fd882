//! One value for several receivers: the last gets the original, and the others get clones.
//!
//! These are loops over `next` and not adaptors of the standard library, whose `try_fold` may be
//! compiled in another unit and then keeps the receivers' transitions out of the run loop.

use super::{Copier, End};

/// Each of `indices` with whether it is the last. Where cloning is as cheap as moving it calls none
/// the last, which saves looking ahead.
#[inline(always)]
pub fn with_last<E: End>(
    _: &Copier<E>,
    mut indices: impl Iterator<Item = usize>,
) -> impl Iterator<Item = (usize, bool)> {
    let mut ahead = if core::mem::needs_drop::<E::Value>() {
        indices.next()
    } else {
        None
    };
    Inlined(
        #[inline(always)]
        move || {
            if !core::mem::needs_drop::<E::Value>() {
                return Some((indices.next()?, false));
            }
            let index = ahead?;
            ahead = indices.next();
            Some((index, ahead.is_none()))
        },
    )
}

/// Each of `indices` with a message that carries the `held` value on the port `E`.
///
/// Inside the iterator, the value's address would keep that in memory, and so its `clone` out of line.
#[inline(always)]
pub fn copies<E: End>(
    copier: &Copier<E>,
    indices: impl Iterator<Item = usize>,
    held: &mut Option<E::Value>,
) -> impl Iterator<Item = (usize, E::Set)> {
    let mut indices = with_last(copier, indices);
    Inlined(
        #[inline(always)]
        move || {
            let (index, is_last) = indices.next()?;
            Some((index, E::END.wrap(copier.share(held, is_last)?)))
        },
    )
}

/// [`core::iter::from_fn`], but always inlined.
struct Inlined<F>(F);

impl<T, F: FnMut() -> Option<T>> Iterator for Inlined<F> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        (self.0)()
    }
}
