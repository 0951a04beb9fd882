//! Building arrays of components.

use super::Checked;
use core::cell::Cell;
use std::vec::Vec;

pub(super) const MOST_ELEMENTS: i64 = 2_000_000;

std::thread_local! {
    /// The elements of the outermost array being built and of those in it; `None` outside one.
    static ELEMENTS: Cell<Option<i64>> = const { Cell::new(None) };
}

/// An array of `length` components. With the arrays in them it may have two million elements.
pub fn array<T>(length: i64, element: impl FnMut(i64) -> Checked<T>) -> Checked<Vec<T>> {
    let outer = ELEMENTS.get();
    let total = outer.unwrap_or(0).saturating_add(length);
    if length < 0 {
        return Err("an array cannot have a negative number of elements");
    } else if total > MOST_ELEMENTS {
        return Err("the model has more components than the limit of 2000000");
    }
    ELEMENTS.set(Some(total));
    let array = (0..length).map(element).collect();
    if outer.is_none() {
        ELEMENTS.set(None);
    }
    array
}

/// Checks that `array` has an element at `index`.
pub fn index<T>(array: &[T], index: i64) -> Checked<()> {
    let inside = (0..array.len() as i64).contains(&index);
    inside
        .then_some(())
        .ok_or("a coupling names an element that its array does not have")
}
