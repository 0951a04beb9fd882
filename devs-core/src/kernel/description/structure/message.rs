use super::Payload;
use crate::kernel::model::{PortSet, Ports};
use core::any::Any;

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
        let value = Payload::new(value);
        Self { port, value }
    }

    /// A message on `port` with what `value` held.
    #[inline(always)]
    pub(crate) fn taken(port: usize, value: &mut Payload) -> Self {
        let value: Payload = value.take();
        Self { port, value }
    }

    /// The message as the enum of the ports that a route has led it to.
    #[inline(always)]
    pub(crate) fn typed<S: PortSet>(mut self) -> S {
        self.value.typed(self.port)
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
    const IS_ERASED: bool = true;

    fn parts(&self) -> (usize, &dyn Any) {
        (self.port, &*self.value)
    }

    #[inline]
    fn into_message(self) -> Message {
        self
    }

    #[inline]
    fn take_from(port: usize, value: &mut Payload) -> Option<Self> {
        Some(Self::taken(port, value))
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
