use super::Port;
use crate::kernel::model::{PortSet, Ports};
use alloc::{boxed::Box, vec::Vec};
use core::any::Any;

/// A message's value with its type erased.
pub type Payload = Box<dyn Any + Send>;

/// Clones a payload of one type.
pub type CloneFn = fn(&dyn Any) -> Payload;

/// A message to or from a model whose ports are known only at run time.
#[derive(Debug)]
pub struct Message {
    #[doc(hidden)]
    pub port: usize,
    #[doc(hidden)]
    pub value: Payload,
}

impl Message {
    #[doc(hidden)]
    #[inline]
    pub fn new(port: usize, value: impl Any + Send) -> Self {
        let value = Box::new(value);
        Self { port, value }
    }

    /// The message as the enum of the ports that a route has led it to.
    #[inline]
    pub(crate) fn typed<S: PortSet>(self) -> S {
        S::from_message(self).expect(CHECKED)
    }

    /// The number of its port among the model's inputs or outputs, in declaration order.
    #[must_use]
    pub fn port(&self) -> usize {
        self.port
    }

    /// Its value, if that is a `V`.
    #[must_use]
    pub fn value<V: Any>(&self) -> Option<&V> {
        self.value.downcast_ref()
    }
}

impl PortSet for Message {
    fn parts(&self) -> (usize, &dyn Any) {
        (self.port, &*self.value)
    }

    fn ports() -> Vec<Port> {
        Vec::new()
    }

    #[inline]
    fn into_message(self) -> Message {
        self
    }

    #[inline]
    fn from_message(message: Message) -> Option<Self> {
        Some(message)
    }
}

/// The [`Ports`] of a model that names them at run time, by overriding `Declared::interface`.
#[derive(Clone, Copy, Debug)]
pub struct Dynamic;

#[diagnostic::do_not_recommend]
impl Ports for Dynamic {
    type Input = Message;
    type Output = Message;
    const NAMES: Self = Self;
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
    *payload.downcast().expect(CHECKED)
}

/// The [`CloneFn`] for `V`.
#[must_use]
pub fn clone_payload<V: Any + Clone + Send>(payload: &dyn Any) -> Payload {
    Box::new(peek::<V>(payload).clone())
}
