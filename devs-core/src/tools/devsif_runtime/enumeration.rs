//! Enumerations whose values keep their DEVSIF names.

/// Declares an enum that is shown, read and written by the names given.
///
/// ```
/// devs_core::checked::enumeration! { pub enum Phase { Idle = "idle", Busy = "busy" } }
/// assert_eq!(devs_core::inspect::Inspect::inspect(&Phase::Busy).to_string(), "busy");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    ($visibility:vis enum $name:ident { $($value:ident = $text:literal),+ $(,)? }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $($value),+
        }

        impl $crate::inspect::Inspect for $name {
            fn inspect(&self) -> $crate::inspect::Value {
                $crate::inspect::Value::Text([$($text),+][*self as usize].into())
            }
        }

        $crate::__serde_by_name!($name { $($value = $text),+ });
    };
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_by_name {
    ($name:ident { $($value:ident = $text:literal),+ }) => {
        const _: () = {
            use $crate::__private::serde;

            impl serde::Serialize for $name {
                fn serialize<Out_: serde::Serializer>(&self, to: Out_) -> Result<Out_::Ok, Out_::Error> {
                    to.serialize_str([$($text),+][*self as usize])
                }
            }

            impl<'de> serde::Deserialize<'de> for $name {
                fn deserialize<In_: serde::Deserializer<'de>>(from: In_) -> Result<Self, In_::Error> {
                    match <String as serde::Deserialize>::deserialize(from)?.as_str() {
                        $($text => Ok(Self::$value),)+
                        other => Err(serde::de::Error::unknown_variant(other, &[$($text),+])),
                    }
                }
            }
        };
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_by_name {
    ($($tokens:tt)*) => {};
}
