#[cfg(feature = "alloc")]
use crate::kernel::description::structure::{Message, Payload, Port};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::any::Any;
use core::fmt::{self, Debug, Formatter};

/// Which way a port faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// Messages enter the model.
    Input,
    /// Messages leave the model.
    Output,
}

/// A model's ports, as a struct with one field for each name. The macros implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the ports of a model",
    label = "not a model's ports",
    note = "the ports of a model `Server` are called `ServerPorts`"
)]
pub trait Ports: Sized + 'static {
    /// The enum of the input ports.
    type Input: PortSet;
    /// The enum of the output ports.
    type Output: PortSet;
    /// The value whose fields `coupled!` looks the ports up in.
    const NAMES: Self;
}

/// The messages that `M` takes.
pub type In<M> = <<M as super::Declared>::Ports as Ports>::Input;

/// The messages that `M` emits.
pub type Out<M> = <<M as super::Declared>::Ports as Ports>::Output;

/// The index of a message's port, and its value.
pub type Parts<'a> = (usize, &'a dyn Any);

/// An enum with one variant for each port. The macros implement it.
pub trait PortSet: Sized + Send + 'static {
    /// Whether its ports are known only at run time, so that a message may not fit them.
    const IS_ERASED: bool = false;

    /// The index of this message's port, and its value.
    fn parts(&self) -> Parts<'_>;

    /// The ports, in declaration order.
    #[cfg(feature = "alloc")]
    fn ports() -> Vec<Port> {
        let mut ports: Vec<Port> = Vec::new();
        Self::add_ports(&mut ports);
        ports
    }

    /// Appends the same. Filling a list is less code for each model than building one.
    #[cfg(feature = "alloc")]
    fn add_ports(_ports: &mut Vec<Port>) {}

    /// This message with its type erased.
    #[cfg(feature = "alloc")]
    fn into_message(self) -> Message;

    /// The typed message, if the port exists and carries the value's type.
    #[cfg(feature = "alloc")]
    fn from_message(mut message: Message) -> Option<Self> {
        Self::take_from(message.port, &mut message.value)
    }

    /// The same for a value that lies elsewhere, which saves copying it on the way.
    #[cfg(feature = "alloc")]
    fn take_from(port: usize, value: &mut Payload) -> Option<Self>;
}

/// Variant number `K` of a [`PortSet`].
pub trait Variant<const K: usize>: Sized {
    /// What the port carries.
    type Value: Send + 'static;

    /// A message on this port.
    fn wrap(value: Self::Value) -> Self;

    /// The value, if the message is on this port.
    fn take(self) -> Result<Self::Value, Self>;
}

/// The message on port number `K` that takes `value` from its place, if that is what the port carries.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn take_as<E: Variant<K>, const K: usize>(value: &mut Payload) -> Option<E> {
    Some(E::wrap(value.take().downcast()?))
}

/// Writes a message that has a value as `derive(Debug)` would.
///
/// # Errors
/// Those of `f`.
pub fn debug_message(f: &mut Formatter<'_>, variant: &str, value: &dyn Debug) -> fmt::Result {
    f.debug_tuple(variant).field(value).finish()
}

/// The messages of a model that has no input ports, or no output ports. There are none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoPort {}

impl PortSet for NoPort {
    fn parts(&self) -> (usize, &dyn Any) {
        match *self {}
    }

    #[cfg(feature = "alloc")]
    fn into_message(self) -> Message {
        match self {}
    }

    #[cfg(feature = "alloc")]
    fn take_from(_: usize, _: &mut Payload) -> Option<Self> {
        None
    }
}
