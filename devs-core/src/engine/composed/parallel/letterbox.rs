//! The mail of one atomic model, which senders reach through a shared reference.
//!
//! A `RefCell`'s flag doubles the instructions of each message in a broadcast.
#![allow(unsafe_code)]

use alloc::vec::{Drain, Vec};
use core::cell::UnsafeCell;

/// The messages that have reached an atomic model in this step.
pub struct Letterbox<T>(UnsafeCell<Vec<T>>);

impl<T> Letterbox<T> {
    pub(in crate::engine::composed) fn new() -> Self {
        Self(UnsafeCell::default())
    }

    #[inline(always)]
    pub(in crate::engine::composed) fn post(&self, message: T) {
        // SAFETY: this is the only access through `&self`, the type is not `Sync`, and `push` runs
        // no code of `T`, so no other reference to the vector is alive.
        unsafe { &mut *self.0.get() }.push(message);
    }

    #[inline(always)]
    pub(in crate::engine::composed) fn empty(&mut self) -> Drain<'_, T> {
        self.0.get_mut().drain(..)
    }
}

#[test]
fn it_gives_back_what_a_vector_would() {
    let (mut letterbox, safe) = (Letterbox::new(), Vec::from_iter(0..100));
    safe.iter().for_each(|&message| letterbox.post(message));
    assert!(letterbox.empty().eq(safe));
    assert_eq!(letterbox.empty().len(), 0);
}
