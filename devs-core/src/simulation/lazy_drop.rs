//! A box whose contents a program need not compile the dropping of.

use alloc::boxed::Box;
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

/// A `Box` that drops its contents through a pointer.
///
/// An optimised build compiles the code that drops a type again in each crate that may drop one,
/// which for an interpreter or a recorder is more than a small model's own code. Here it is compiled
/// where [`LazyDrop::new`] is called.
pub(crate) struct LazyDrop<T> {
    /// Empty only once it has been dropped.
    value: ManuallyDrop<Option<Box<T>>>,
    drop: fn(&mut Option<Box<T>>),
}

impl<T> LazyDrop<T> {
    pub(super) fn new(value: T) -> Self {
        Self {
            value: ManuallyDrop::new(Some(Box::new(value))),
            drop: |value| *value = None,
        }
    }
}

const HELD: &str = "the value is there until it is dropped";

impl<T> Deref for LazyDrop<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.value.as_deref().expect(HELD)
    }
}

impl<T> DerefMut for LazyDrop<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.value.as_deref_mut().expect(HELD)
    }
}

impl<T> Drop for LazyDrop<T> {
    fn drop(&mut self) {
        (self.drop)(&mut self.value);
    }
}

#[cfg(test)]
mod tests {
    use super::LazyDrop;
    use alloc::rc::Rc;

    #[test]
    fn the_contents_are_dropped_with_the_box() {
        let counted = Rc::new(());
        let held = LazyDrop::new(counted.clone());
        assert_eq!(Rc::strong_count(&held), 2);
        drop(held);
        assert_eq!(Rc::strong_count(&counted), 1);
    }
}
