//! A slice with one element lent out: the sender, while its messages reach its siblings.
//!
//! Two safe halves take a branch and about twenty more instructions for each message, since the
//! optimiser does not see that they lie in one array. The test compares the two.
#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::ptr::NonNull;

pub(super) struct SplitSlice<'a, T> {
    start: NonNull<T>,
    len: usize,
    lent: usize,
    borrow: PhantomData<&'a mut [T]>,
}

impl<'a, T> SplitSlice<'a, T> {
    /// The element at `lent`, and the others.
    #[inline(always)]
    pub(super) fn split(slice: &'a mut [T], lent: usize) -> (&'a mut T, Self) {
        let len = slice.len();
        assert!(lent < len);
        let start = NonNull::from(slice).cast::<T>();
        let others = Self {
            start,
            len,
            lent,
            borrow: PhantomData,
        };
        // SAFETY: `lent` is inside the slice, which is borrowed for `'a`, and `get` refuses it.
        (unsafe { start.add(lent).as_mut() }, others)
    }

    /// All elements, with none lent out.
    #[inline(always)]
    pub(super) fn whole(slice: &'a mut [T]) -> Self {
        Self {
            len: slice.len(),
            start: NonNull::from(slice).cast::<T>(),
            lent: usize::MAX,
            borrow: PhantomData,
        }
    }

    /// The number of elements, one that is lent out included.
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The index of the element that is lent out; past the end if none is.
    #[inline(always)]
    pub(super) fn lent(&self) -> usize {
        self.lent
    }

    #[inline(always)]
    pub(super) fn get(&mut self, index: usize) -> &mut T {
        assert!(index < self.len && index != self.lent);
        // SAFETY: `index` is inside the slice and not lent out, and the result borrows `self`.
        unsafe { self.start.add(index).as_mut() }
    }
}

#[cfg(test)]
mod tests {
    use super::SplitSlice;

    #[test]
    fn it_reaches_what_two_safe_halves_reach() {
        for (lent, index) in (0..25)
            .map(|pair| (pair / 5, pair % 5))
            .filter(|(a, b)| a != b)
        {
            let (mut fast, mut safe) = ([1, 2, 3, 4, 5], [1, 2, 3, 4, 5]);
            let (sender, mut others) = SplitSlice::split(&mut fast, lent);
            core::mem::swap(sender, others.get(index));
            safe.swap(lent, index);
            assert_eq!(fast, safe);
        }
    }

    #[test]
    #[should_panic(expected = "self.lent")]
    fn the_lent_element_is_refused() {
        SplitSlice::split(&mut [1, 2], 1).1.get(1);
    }
}
