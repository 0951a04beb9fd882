//! Finds the best that a type offers, without asking it to implement anything.
//!
//! Method lookup peels references off `&&&&Subject` one at a time, so of the traits below, the
//! first whose bound holds is the one that is called. In generic code only declared bounds count.

use super::{Inspect, Name, Value};
use crate::kernel::description::statistic::Statistic;
use crate::kernel::description::structure::{CloneFn, Port, PortType, add_port, clone_payload};
use alloc::{collections::VecDeque, format, vec::Vec};
use core::any::{Any, TypeId, type_name};
use core::fmt::Debug;
use core::marker::PhantomData;

/// Stands for the type `T`.
pub struct Subject<T>(pub PhantomData<T>);

/// The subject for the type of `value`.
pub fn subject<T>(_value: &T) -> Subject<T> {
    Subject(PhantomData)
}

fn text(value: &impl Debug) -> Value {
    Value::Text(format!("{value:?}").into())
}

macro_rules! tier {
    ($name:ident, $signature:tt; $([$($generics:tt)*] $type:ty, $subject:ty => $body:expr;)*) => {
        tier!(@trait $name, $signature);
        $(impl<$($generics)*> $name<$type> for $subject { tier!(@method $signature, $type, $body); })*
    };
    (@trait $name:ident, ($method:ident -> $result:ident)) => {
        pub trait $name<T> {
            fn $method(&self) -> $result<T>;
        }
    };
    (@method ($method:ident -> $result:ident), $type:ty, $body:expr) => {
        #[inline]
        fn $method(&self) -> $result<$type> {
            $body
        }
    };
}

type Show<T> = fn(&T) -> Value;
type Read<T> = Option<fn(&T) -> &dyn Statistic>;
type Write<T> = Option<fn(&mut T) -> &mut dyn Statistic>;
type Cloner<T> = (Option<CloneFn>, PhantomData<T>);
#[cfg(feature = "serde")]
type Coder<T> = (
    Option<crate::kernel::description::structure::Codec>,
    PhantomData<T>,
);
#[cfg(not(feature = "serde"))]
type Coder<T> = (Option<()>, PhantomData<T>);

tier! { ShowsItself, (shower -> Show); [T: Inspect] T, &&&Subject<T> => T::inspect; }
tier! { ShowsItems, (shower -> Show);
    [T: Debug] Vec<T>, &&Subject<Vec<T>> => |items| Value::List(items.iter().map(text).collect());
    [T: Debug] VecDeque<T>, &&Subject<VecDeque<T>> => |items| Value::List(items.iter().map(text).collect());
}
tier! { ShowsDebug, (shower -> Show); [T: Debug] T, &Subject<T> => text; }
tier! { ShowsNothing, (shower -> Show); [T] T, Subject<T> => |_| Value::Opaque(type_name::<T>().into()); }

tier! { IsStatistic, (reader -> Read); [T: Statistic + 'static] T, &Subject<T> => Some(|it| it); }
tier! { IsNoStatistic, (reader -> Read); [T] T, Subject<T> => None; }
tier! { IsStatisticMut, (writer -> Write); [T: Statistic + 'static] T, &Subject<T> => Some(|it| it); }
tier! { IsNoStatisticMut, (writer -> Write); [T] T, Subject<T> => None; }

tier! { Clones, (cloner -> Cloner);
    [T: Clone + Send + 'static] T, &Subject<T> => (Some(clone_payload::<T>), PhantomData);
}
tier! { ClonesNot, (cloner -> Cloner); [T] T, Subject<T> => (None, PhantomData); }

#[cfg(feature = "serde")]
tier! { Codes, (coder -> Coder);
    [T: serde::Serialize + serde::Deserialize<'static> + Send + 'static] T, &Subject<T> =>
        (Some(crate::kernel::description::structure::Codec::of::<T>()), PhantomData);
}
#[cfg(not(feature = "serde"))]
tier! { Codes, (coder -> Coder); }
tier! { CodesNot, (coder -> Coder); [T] T, Subject<T> => (None, PhantomData); }

// A hash table's own order differs from one instance to the next.
#[cfg(feature = "std")]
mod hashed {
    use super::{Debug, Show, ShowsItems, Subject, Value, Vec, format};
    use std::collections::{HashMap, HashSet};
    use std::string::String;

    fn sorted(items: impl Iterator<Item = String>) -> Value {
        let mut items: Vec<String> = items.collect();
        items.sort_unstable();
        Value::List(
            items
                .into_iter()
                .map(|item| Value::Text(item.into()))
                .collect(),
        )
    }

    impl<K: Debug, V: Debug, S> ShowsItems<HashMap<K, V, S>> for &&Subject<HashMap<K, V, S>> {
        fn shower(&self) -> Show<HashMap<K, V, S>> {
            |map| sorted(map.iter().map(|(key, value)| format!("{key:?}: {value:?}")))
        }
    }

    impl<T: Debug, S> ShowsItems<HashSet<T, S>> for &&Subject<HashSet<T, S>> {
        fn shower(&self) -> Show<HashSet<T, S>> {
            |set| sorted(set.iter().map(|item| format!("{item:?}")))
        }
    }
}

/// Puts together what the method lookups found for `T`.
#[cfg_attr(not(feature = "serde"), expect(unused_variables))]
pub fn port_type<T: Any>(
    inspect: fn(&dyn Any) -> Value,
    clone: Cloner<T>,
    codec: Coder<T>,
) -> PortType {
    PortType {
        id: TypeId::of::<T>(),
        name: type_name::<T>(),
        inspect,
        clone: clone.0,
        #[cfg(feature = "serde")]
        codec: codec.0,
    }
}

/// A type that the macros know by its name, and for which they need none of the lookups.
pub trait Plain: Inspect {
    /// What [`port_type!`](crate::port_type) gives for it.
    fn port_type() -> PortType;
}

macro_rules! plain {
    ($($type:ty)*) => {$(
        impl Plain for $type {
            fn port_type() -> PortType {
                devs_core::port_type!($type)
            }
        }
    )*};
}

plain!(() bool char f32 f64 i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

/// Appends a port that carries a `T`.
pub fn plain_port<T: Plain>(ports: &mut Vec<Port>, name: &'static str) {
    add_port(ports, name, T::port_type());
}

/// A record of `fields`.
pub fn record<const N: usize>(fields: [(&'static str, Value); N]) -> Value {
    Value::Record(
        fields
            .map(|(name, value)| (Name::Borrowed(name), value))
            .into(),
    )
}

/// The value behind a reference as a [`Value`].
#[doc(hidden)]
#[macro_export]
macro_rules! __show {
    ($value:expr) => {{
        #[allow(unused_imports)]
        use $crate::__private::autoref::{
            ShowsDebug as _, ShowsItems as _, ShowsItself as _, ShowsNothing as _,
        };
        let value = $value;
        (&&&&$crate::__private::autoref::subject(value)).shower()(value)
    }};
}

/// The [`PortType`](crate::network::PortType) of a port that carries the given type, or no value.
#[macro_export]
macro_rules! port_type {
    () => {
        $crate::port_type!(())
    };
    ($type:ty) => {{
        #[allow(unused_imports)]
        use $crate::__private::autoref::{Clones as _, ClonesNot as _, Codes as _, CodesNot as _};
        let subject = $crate::__private::autoref::Subject::<$type>(::core::marker::PhantomData);
        $crate::__private::autoref::port_type::<$type>(
            |value| $crate::__show!($crate::__private::peek::<$type>(value)),
            (&&subject).cloner(),
            (&&subject).coder(),
        )
    }};
}
