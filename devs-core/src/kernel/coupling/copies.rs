//! One value for several receivers: the last gets the original, and the others get clones.
//!
//! These are loops over `next` and not adaptors of the standard library, whose `try_fold` may be
//! compiled in another unit and then keeps the receivers' transitions out of the run loop.

use super::{Copier, End};

/// Each of `indices` with whether it is the last. Where cloning is as cheap as moving it calls none
/// the last, which saves looking ahead.
#[inline(always)]
pub fn with_last<E: End, I: Iterator<Item = usize>>(
    _: &Copier<E>,
    indices: &mut I,
) -> impl Iterator<Item = (usize, bool)> {
    let mut ahead = if core::mem::needs_drop::<E::Value>() {
        I::next(indices)
    } else {
        None
    };
    Inlined(
        #[inline(always)]
        move || {
            if !core::mem::needs_drop::<E::Value>() {
                return Some((I::next(indices)?, false));
            }
            let index = ahead?;
            ahead = I::next(indices);
            Some((index, ahead.is_none()))
        },
    )
}

/// Each of `indices` with a message that carries the `held` value on the port `E`.
///
/// Both are borrowed. Inside the iterator, the value's address or an array of indices would keep all
/// of it in memory, and so the value's `clone` out of line.
#[inline(always)]
pub fn copies<E: End>(
    copier: &Copier<E>,
    indices: &mut impl Iterator<Item = usize>,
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

/// Each of `indices` for which `make` gives a value, with that value on the port `E`.
#[inline(always)]
pub fn for_each_receiver<E: End>(
    port: E,
    indices: &mut impl Iterator<Item = usize>,
    make: impl Fn(usize) -> Option<E::Value>,
) -> impl Iterator<Item = (usize, E::Set)> {
    Inlined(
        #[inline(always)]
        move || loop {
            let index: usize = indices.next()?;
            if let Some(value) = make(index) {
                return Some((index, port.wrap(value)));
            }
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
