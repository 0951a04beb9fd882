//! Ports' values to and from JSON.

use super::{Payload, PortType, peek};
use crate::kernel::description::inspect::Value;
use core::any::{Any, TypeId};
use core::fmt;
use serde::{Deserialize, Serialize};
use serde_json::{Result, Value as Json};

type Decode = &'static (dyn Fn(&Json) -> Result<Payload> + Send + Sync);
type Encode = fn(&dyn Any) -> Result<Json>;

/// Reads and writes the values of a port whose type implements serde's traits.
#[derive(Clone, Copy)]
pub struct Codec {
    /// From JSON.
    pub decode: Decode,
    /// To JSON.
    pub encode: Encode,
}

impl Codec {
    /// An `f64` is spelt as in traces, so that one that is not finite survives.
    const FLOAT: Self = Self {
        decode: &|json| {
            Ok(Payload::new(match json.as_str() {
                Some("infinity") => f64::INFINITY,
                Some("-infinity") => f64::NEG_INFINITY,
                Some("NaN") => f64::NAN,
                _ => f64::deserialize(json)?,
            }))
        },
        encode: |payload| serde_json::to_value(Value::Float(*peek(payload))),
    };

    /// The codec for `V`. Asking for `DeserializeOwned` would make a port that carries a
    /// `&'static str` a compile error, since method lookup does not look at lifetimes.
    #[must_use]
    pub fn of<V: Serialize + Deserialize<'static> + Any + Send>() -> Self {
        if TypeId::of::<V>() == TypeId::of::<f64>() {
            return Self::FLOAT;
        }
        Self {
            decode: &|json| Ok(Payload::new(V::deserialize(json.clone())?)),
            encode: |payload| serde_json::to_value(peek::<V>(payload)),
        }
    }
}

impl fmt::Debug for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec").finish_non_exhaustive()
    }
}

impl PortType {
    /// The same type, read and written by these functions.
    #[doc(hidden)]
    #[must_use]
    pub fn coded(mut self, decode: Decode, encode: Encode) -> Self {
        self.codec = Some(Codec { decode, encode });
        self
    }

    /// How its values are read and written, if they can be.
    #[doc(hidden)]
    #[must_use]
    pub fn codec(&self) -> Option<Codec> {
        self.codec
    }
}
