//! Records whose fields keep their DEVSIF names.

/// Declares a struct that is shown, read and written by the names given.
///
/// ```
/// devs_core::checked::record! { pub struct Job { id: i64 = "ID", size: f64 = "size" } }
/// let job = Job { id: 7, size: 0.5 };
/// assert_eq!(devs_core::inspect::Inspect::inspect(&job).to_string(), "{ID: 7, size: 0.5}");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __record {
    ($visibility:vis struct $name:ident { $($field:ident: $type:ty = $text:literal),+ $(,)? }) => {
        #[allow(dead_code)]
        #[derive(Clone, Copy, Debug, PartialEq)]
        $visibility struct $name {
            $(pub $field: $type),+
        }

        impl $crate::inspect::Inspect for $name {
            fn inspect(&self) -> $crate::inspect::Value {
                let fields = [$(($text.into(), $crate::inspect::Inspect::inspect(&self.$field))),+];
                $crate::inspect::Value::Record(fields.into())
            }
        }

        $crate::__serde_by_fields!($name { $($field = $text),+ });
    };
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_by_fields {
    ($name:ident { $($field:ident = $text:literal),+ }) => {
        const _: () = {
            use $crate::__private::serde;
            use $crate::checked::json;

            impl serde::Serialize for $name {
                fn serialize<Out_: serde::Serializer>(&self, to: Out_) -> Result<Out_::Ok, Out_::Error> {
                    serde::Serialize::serialize(&$crate::inspect::Inspect::inspect(self), to)
                }
            }

            impl<'de> serde::Deserialize<'de> for $name {
                fn deserialize<In_: serde::Deserializer<'de>>(from: In_) -> Result<Self, In_::Error> {
                    let given = serde::Deserialize::deserialize(from)?;
                    let read = || {
                        let fields = json::Fields::of(&given, &[$($text),+])?;
                        Ok(Self { $($field: fields.typed($text)?),+ })
                    };
                    read().map_err(|error: json::Error| serde::de::Error::custom(error))
                }
            }
        };
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_by_fields {
    ($($tokens:tt)*) => {};
}

/// Reading a record from JSON. The interpreter does it this way too, and so gives the same errors.
#[cfg(feature = "serde")]
pub mod json {
    use crate::__private::{Codec, Payload, unpack};
    use core::any::Any;
    use serde::de::Error as _;
    use serde::{Deserialize, Serialize};
    pub use serde_json::Error;
    use serde_json::{Map, Result, Value as Json};
    use std::string::String;

    /// An object whose keys are all fields of one record.
    pub struct Fields<'a>(&'a Map<String, Json>);

    impl<'a> Fields<'a> {
        /// Refuses anything but an object, and any key that is not among `names`.
        pub fn of(given: &'a Json, names: &'static [&'static str]) -> Result<Self> {
            let Json::Object(object) = given else {
                let fields = names.join("`, `");
                return Err(Error::custom(format_args!(
                    "expected a JSON object with the fields `{fields}`"
                )));
            };
            let is_complete =
                object.len() == names.len() && names.iter().all(|name| object.contains_key(*name));
            match object
                .keys()
                .find(|key| !is_complete && !names.contains(&key.as_str()))
            {
                Some(unknown) => Err(Error::unknown_field(unknown, names)),
                None => Ok(Self(object)),
            }
        }

        /// The value of the field `name`.
        pub fn read(&self, name: &'static str, codec: Codec) -> Result<Payload> {
            let given = self.0.get(name).ok_or_else(|| Error::missing_field(name))?;
            (codec.decode)(given)
                .map_err(|error| Error::custom(format_args!("in the field `{name}`: {error}")))
        }

        /// The value of the field `name`, which is a `V`.
        pub fn typed<V: Serialize + Deserialize<'static> + Any + Send>(
            &self,
            name: &'static str,
        ) -> Result<V> {
            self.read(name, Codec::of::<V>()).map(unpack)
        }
    }
}
