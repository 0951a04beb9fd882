//! [`Inspect`] for the standard library's types.

use super::{Inspect, Value};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;

macro_rules! inspect {
    ($($type:ty),* => |$value:ident| $body:expr) => {$(
        impl Inspect for $type {
            fn inspect(&self) -> Value {
                let $value = self;
                $body
            }
        }
    )*};
}

inspect!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize => |int| Value::Int(*int as i128));
inspect!(i128 => |int| Value::Int(*int));
inspect!(f32 => |float| Value::Float(f64::from(*float)));
inspect!(f64 => |float| Value::Float(*float));
inspect!(bool => |truth| Value::Bool(*truth));
inspect!(() => |_unit| Value::Null);
inspect!(char, String => |text| Value::Text(text.to_string().into()));
inspect!(&'static str => |text| Value::Text((*text).into()));
inspect!(Value => |value| value.clone());

macro_rules! into_value {
    ($($type:ty),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                value.inspect()
            }
        }
    )*};
}

into_value!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);
into_value!(f32, f64, bool, String, &'static str);

impl<T: Inspect> Inspect for Option<T> {
    fn inspect(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::inspect)
    }
}

impl<T: Inspect + ?Sized> Inspect for Box<T> {
    fn inspect(&self) -> Value {
        T::inspect(self)
    }
}

impl<T: Inspect + ?Sized> Inspect for Arc<T> {
    fn inspect(&self) -> Value {
        T::inspect(self)
    }
}

impl<T: Inspect> Inspect for [T] {
    fn inspect(&self) -> Value {
        Value::List(self.iter().map(T::inspect).collect())
    }
}

impl<T: Inspect, const N: usize> Inspect for [T; N] {
    fn inspect(&self) -> Value {
        self[..].inspect()
    }
}

impl<T: Inspect> Inspect for Vec<T> {
    fn inspect(&self) -> Value {
        self[..].inspect()
    }
}

impl<T: Inspect> Inspect for VecDeque<T> {
    fn inspect(&self) -> Value {
        Value::List(self.iter().map(T::inspect).collect())
    }
}

impl<T: Inspect> Inspect for BTreeSet<T> {
    fn inspect(&self) -> Value {
        Value::List(self.iter().map(T::inspect).collect())
    }
}

impl<K: Inspect, V: Inspect> Inspect for BTreeMap<K, V> {
    /// A list of pairs, since a key need not be a name.
    fn inspect(&self) -> Value {
        let pair = |(key, value): (&K, &V)| Value::List([key.inspect(), value.inspect()].into());
        Value::List(self.iter().map(pair).collect())
    }
}

macro_rules! tuples {
    ($(($($item:ident $place:tt),*))*) => {$(
        impl<$($item: Inspect),*> Inspect for ($($item,)*) {
            fn inspect(&self) -> Value {
                Value::List([$(self.$place.inspect()),*].into())
            }
        }
    )*};
}

tuples! {
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
}

#[cfg(feature = "cli")]
impl Inspect for crate::kernel::model::RuntimeTicks {
    fn inspect(&self) -> Value {
        self.0.inspect()
    }
}

impl<const PER_UNIT: u64> Inspect for crate::kernel::model::Ticks<PER_UNIT> {
    /// The number of ticks, or infinity for `NEVER`.
    fn inspect(&self) -> Value {
        if *self == Self::NEVER {
            Value::Float(f64::INFINITY)
        } else {
            self.0.inspect()
        }
    }
}
