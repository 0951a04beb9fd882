//! The iterators of `for` loops with a wait inside, in forms that can be kept in a model's state.

use super::Inferred;
use devs_core::inspect::Inspect;

/// A type of integer that a range may have. It is kept as an `i64`, since the macro cannot name it.
#[diagnostic::on_unimplemented(
    message = "a `for` loop with a wait inside cannot count in `{Self}`",
    note = "use an integer type of at most 64 bits"
)]
pub trait Integer: Copy {
    fn to_kept(self) -> i64;
    fn from_kept(kept: i64) -> Self;
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl Integer for $type {
            #[inline]
            fn to_kept(self) -> i64 {
                self as i64
            }

            #[inline]
            fn from_kept(kept: i64) -> Self {
                kept as Self
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

#[inline]
pub fn restore<T: Integer>(kept: i64, _: Inferred<T>) -> T {
    T::from_kept(kept)
}

/// What is left of a range, also after `rev` or `step_by`.
#[derive(Clone, Copy, Inspect)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Counter {
    next: i64,
    step: i64,
    left: u64,
}

impl Counter {
    #[inline]
    pub fn new<T: Integer>(mut range: impl Iterator<Item = T>, _: Inferred<T>) -> Self {
        let left: u64 = match range.size_hint() {
            (len, Some(_)) => len as u64,
            (_, None) => u64::MAX,
        };
        let next: i64 = range.next().map_or(0, T::to_kept);
        let step: i64 = range
            .next()
            .map_or(0, |second| second.to_kept().wrapping_sub(next));
        Self { next, step, left }
    }

    #[inline]
    pub fn next<T: Integer>(&mut self, _: Inferred<T>) -> Option<T> {
        self.left = self.left.checked_sub(1)?;
        let value: T = T::from_kept(self.next);
        self.next = self.next.wrapping_add(self.step);
        Some(value)
    }
}

/// What is left of a collection.
pub type Items<T> = std::collections::VecDeque<T>;

#[inline]
pub fn items<C: IntoIterator>(collection: C) -> Items<C::Item> {
    collection.into_iter().collect()
}
