//! A message's value with its type erased.

use crate::kernel::model::PortSet;
use alloc::vec::Vec;
use core::any::{Any, TypeId};
use core::fmt;
use core::ops::Deref;
use smallbox::{SmallBox, smallbox};

/// The most that is held in place: a job with a number and a time. Each further word makes every
/// message dearer to move, and every simulator larger.
type Space = [u64; 2];

/// A value of any type. A small one is held in place, and a larger one on the heap.
///
/// `()` is `None`, so that a message without a value is made, read and dropped without a call.
pub struct Payload(Option<SmallBox<dyn Any + Send, Space>>);

/// Nothing pins the value, so a payload may move as a `Box` may.
impl Unpin for Payload {}

/// Clones a payload of one type.
pub type CloneFn = fn(&dyn Any) -> Payload;

impl Payload {
    /// The payload of a message without a value.
    #[inline(always)]
    pub(crate) fn unit() -> Self {
        Self(None)
    }

    /// Whether it is that payload.
    #[inline(always)]
    pub(crate) fn is_unit(&self) -> bool {
        self.0.is_none()
    }

    /// The payload that holds `value`.
    #[inline(always)]
    pub fn new<V: Any + Send>(value: V) -> Self {
        if TypeId::of::<V>() == TypeId::of::<()>() {
            return Self::unit();
        }
        Self(Some(smallbox!(value)))
    }

    /// The value, if it is a `V`.
    #[inline(always)]
    #[must_use]
    pub fn downcast<V: Any>(self) -> Option<V> {
        match self.0 {
            Some(held) => held.downcast().ok().map(SmallBox::into_inner),
            None => (&mut Some(()) as &mut dyn Any)
                .downcast_mut::<Option<V>>()?
                .take(),
        }
    }

    /// Moves the value out, and leaves `()`.
    #[inline(always)]
    #[must_use]
    pub fn take(&mut self) -> Self {
        Self(self.0.take())
    }

    /// Moves the value out, as a message on the `port` that a route has led it to.
    #[inline(always)]
    pub(crate) fn typed<S: PortSet>(&mut self, port: usize) -> S {
        S::take_from(port, self).expect(CHECKED)
    }
}

impl Deref for Payload {
    type Target = dyn Any + Send;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        self.0.as_deref().unwrap_or(&())
    }
}

impl fmt::Debug for Payload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

/// Appends what `make` gives, writing it once room is made. `push` would build it on the stack and
/// then copy it, and the wide loads of that copy stall on the narrow stores before them.
#[inline(always)]
pub(crate) fn append<T>(to: &mut Vec<T>, make: impl FnOnce() -> T) {
    to.extend(core::iter::once_with(make));
}

const CHECKED: &str = "the types of coupled ports are checked before the run";

/// The value of a payload on a port that carries `V`.
#[must_use]
pub fn peek<V: Any>(payload: &dyn Any) -> &V {
    payload.downcast_ref().expect(CHECKED)
}

/// The value of a payload on a port that carries `V`.
#[must_use]
pub fn unpack<V: Any>(payload: Payload) -> V {
    payload.downcast().expect(CHECKED)
}

/// The [`CloneFn`] for `V`.
#[must_use]
pub fn clone_payload<V: Any + Clone + Send>(payload: &dyn Any) -> Payload {
    Payload::new(peek::<V>(payload).clone())
}
