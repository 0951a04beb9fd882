//! Saves a message that a model keeps in a field: mark the field with
//! `#[serde(with = "devs_core::save::message")]`.
//!
//! What each port of its enum carries must have serde's traits.

use super::inputs::{SaveableInputs, decode, encode};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use std::string::String;

/// Writes the port's number and the value.
///
/// # Errors
/// Those of the value and of `serializer`.
pub fn serialize<M: Saved, S: Serializer>(message: &M, serializer: S) -> Result<S::Ok, S::Error> {
    let saved: (usize, String) = encode(message).map_err(ser::Error::custom)?;
    saved.serialize(serializer)
}

/// Reads what [`serialize`] wrote.
///
/// # Errors
/// If there is no such port, or the value does not fit it.
pub fn deserialize<'de, M: Saved, D: Deserializer<'de>>(deserializer: D) -> Result<M, D::Error> {
    let (port, text): (usize, String) = Deserialize::deserialize(deserializer)?;
    decode(port, &text).map_err(de::Error::custom)
}

/// The enums of ports whose messages can be saved.
pub trait Saved: SaveableInputs {}

impl<M: SaveableInputs> Saved for M {}
