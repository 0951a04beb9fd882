//! Serde for arrays whose length is a generic parameter, which serde's own impls do not cover.

use alloc::vec::Vec;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(crate) fn serialize<S: Serializer, T: Serialize, const N: usize>(
    items: &[T; N],
    to: S,
) -> Result<S::Ok, S::Error> {
    items[..].serialize(to)
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>, T: Deserialize<'de>, const N: usize>(
    from: D,
) -> Result<[T; N], D::Error> {
    Vec::deserialize(from)?.try_into().map_err(|items: Vec<T>| {
        D::Error::custom(format_args!(
            "expected {N} items, but found {}",
            items.len()
        ))
    })
}
