//! A boxed value whose type is left out of its owner's.
//!
//! All atomic models can so share one type of runtime, which the compiler lays out, describes and
//! drops once. `Box<dyn Any>` would do the same, with a virtual call at each access.
#![allow(unsafe_code)]

use alloc::boxed::Box;
use core::any::TypeId;

/// Invariant: `id` is that of the type of `value`.
struct Tagged<T: ?Sized> {
    id: TypeId,
    value: T,
}

/// A value that is made when first needed.
#[derive(Default)]
pub struct Erased(Option<Box<Tagged<dyn Send>>>);

impl Erased {
    /// The value. If there is none of the type `T`, the default takes its place.
    #[inline(always)]
    pub(super) fn get<T: Default + Send + 'static>(&mut self) -> &mut T {
        let tagged: *mut Tagged<dyn Send> = match self.0.as_deref_mut() {
            Some(tagged) if tagged.id == TypeId::of::<T>() => tagged,
            _ => self.make::<T>(),
        };
        // SAFETY: in both arms the value is a `T`, and the result borrows `self`, which owns it.
        unsafe { &mut (*tagged.cast::<Tagged<T>>()).value }
    }

    #[cold]
    fn make<T: Default + Send + 'static>(&mut self) -> &mut Tagged<dyn Send> {
        let (id, value): (TypeId, T) = (TypeId::of::<T>(), T::default());
        &mut **self.0.insert(Box::new(Tagged { id, value }))
    }
}

#[cfg(test)]
mod tests {
    use super::Erased;
    use alloc::{sync::Arc, vec::Vec};

    #[test]
    fn a_value_stays_until_another_type_is_asked_for() {
        let (mut erased, counted) = (Erased::default(), Arc::new(7));
        erased.get::<Vec<Arc<u8>>>().push(counted.clone());
        assert_eq!(*erased.get::<Vec<Arc<u8>>>(), [Arc::new(7)]);
        assert_eq!(*erased.get::<u128>(), 0);
        assert_eq!(Arc::strong_count(&counted), 1);
    }
}
