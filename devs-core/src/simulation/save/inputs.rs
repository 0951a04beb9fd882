//! Pending inputs as text. The macros list a codec for each port.

use super::{Fallible, envelope};
use crate::kernel::description::structure::{Message, Payload, peek};
use crate::kernel::model::{NoPort, PortSet};
use core::any::Any;
use serde::{Serialize, de::DeserializeOwned};
use std::prelude::rust_2024::*;

/// A value that can wait on an input port in a saved run.
pub trait Saveable: Serialize + DeserializeOwned + Send + 'static {}

impl<V: Serialize + DeserializeOwned + Send + 'static> Saveable for V {}

/// Writes and reads the values of one port.
#[derive(Clone, Copy, Debug)]
pub struct PortCodec {
    encode: fn(&dyn Any) -> Fallible<String>,
    decode: fn(&str) -> Fallible<Payload>,
}

impl PortCodec {
    /// The codec of a port that carries `V`.
    #[must_use]
    pub fn of<V: Saveable>() -> Self {
        Self {
            encode: |value| envelope::encode(peek::<V>(value)),
            decode: |text| Ok(Payload::new(envelope::decode::<V>(text)?)),
        }
    }
}

/// The inputs of a model whose runs can be saved.
#[diagnostic::on_unimplemented(
    message = "a run cannot be saved with inputs of type `{Self}`",
    note = "derive `Serialize` and `Deserialize` for what the top model's input ports carry"
)]
pub trait SaveableInputs: PortSet {
    /// One for each port, in declaration order.
    fn codecs() -> Vec<PortCodec>;
}

impl SaveableInputs for NoPort {
    fn codecs() -> Vec<PortCodec> {
        Vec::new()
    }
}

/// The port's number and the value's text.
pub(super) fn encode<I: SaveableInputs>(input: &I) -> Fallible<(usize, String)> {
    let (port, value) = input.parts();
    Ok((port, (I::codecs()[port].encode)(value)?))
}

pub(super) fn decode<I: SaveableInputs>(port: usize, text: &str) -> Fallible<I> {
    const UNKNOWN: &str = "a saved input is for a port that this model does not have";
    let value = (I::codecs().get(port).ok_or(UNKNOWN)?.decode)(text)?;
    Ok(I::from_message(Message { port, value }).ok_or(UNKNOWN)?)
}
