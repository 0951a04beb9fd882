//! JSON into the modeller's types, with the path of a mistake and of each key that is passed over.

use super::document::Object;
use crate::Error;
use serde::de::value::{MapAccessDeserializer, MapDeserializer};
use serde::de::{DeserializeOwned, Deserializer, IntoDeserializer, Visitor};
use serde_json::Value;

/// `number` as JSON that an integer can be read from too, if it is whole.
pub(crate) fn json_number(number: f64) -> Value {
    let whole: i64 = number as i64;
    if (whole as f64).to_bits() == number.to_bits() && whole < i64::MAX {
        whole.into()
    } else {
        number.into()
    }
}

pub(crate) fn from_json<T: DeserializeOwned>(
    value: &Value,
    ignored: &mut dyn FnMut(String),
) -> Result<T, Error> {
    from_config(value, None, ignored)
}

/// The same, where an enum takes its variant from `model`, and `value` is what that holds.
pub(super) fn from_config<T: DeserializeOwned>(
    value: &Value,
    model: Option<&str>,
    ignored: &mut dyn FnMut(String),
) -> Result<T, Error> {
    let mut report = |path: serde_ignored::Path<'_>| ignored(path.to_string());
    let deserializer = serde_ignored::Deserializer::new(Lenient { value, model }, &mut report);
    serde_path_to_error::deserialize(deserializer).map_err(|error| {
        match error.path().iter().len() {
            0 => Error::new(error.inner()),
            _ => Error::new(error.inner()).at(format_args!("`{}`", error.path())),
        }
    })
}

/// The key `key` of `object`, if it is there.
pub(super) fn optional<T: DeserializeOwned>(
    object: &Object,
    key: &str,
) -> Result<Option<T>, Error> {
    let value = object.get(key).filter(|value| !value.is_null());
    value
        .map(|value| {
            from_json(value, &mut |_| ()).map_err(|error| error.at(format_args!("`{key}`")))
        })
        .transpose()
}

pub(super) fn required<T: DeserializeOwned>(object: &Object, key: &str) -> Result<T, Error> {
    optional(object, key)?.ok_or_else(|| Error::new(format_args!("`{key}` is missing")))
}

/// Reads a missing value as a struct whose fields are all left out, and any value as `()`.
#[derive(Clone, Copy)]
struct Lenient<'a> {
    value: &'a Value,
    model: Option<&'a str>,
}

impl<'de> Deserializer<'de> for Lenient<'de> {
    type Error = serde_json::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        self.value.deserialize_any(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        self.value.deserialize_option(visitor)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        match self.value {
            Value::Null => visitor.visit_map(MapDeserializer::new(std::iter::empty::<((), ())>())),
            value => value.deserialize_map(visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        if self.value.is_null() {
            self.deserialize_map(visitor)
        } else {
            self.deserialize_any(visitor)
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        // A variant is found in any letter case, as `Forest` for `"forest"`.
        let variant = |name: &'de str| {
            let known = variants
                .iter()
                .copied()
                .find(|known| known.eq_ignore_ascii_case(name));
            known.filter(|_| !variants.contains(&name)).unwrap_or(name)
        };
        match (self.model, self.value) {
            (Some(model), _) => {
                let entry = [(
                    variant(model),
                    Self {
                        model: None,
                        ..self
                    },
                )];
                visitor.visit_enum(MapAccessDeserializer::new(MapDeserializer::new(
                    entry.into_iter(),
                )))
            }
            (None, Value::String(name)) => visitor.visit_enum(variant(name).into_deserializer()),
            (None, value) => value.deserialize_enum("", variants, visitor),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf seq tuple
        tuple_struct identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, serde_json::Error> for Lenient<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
