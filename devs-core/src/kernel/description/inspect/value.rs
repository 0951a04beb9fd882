use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;

/// The name of a port, field, component or type.
pub type Name = Cow<'static, str>;

/// A type that can show itself as a [`Value`].
///
/// Nothing has to implement it: a field or message without it is shown through `Debug`, and
/// without that as [`Value::Opaque`]. Derive or implement it to get numbers and records in traces.
pub trait Inspect {
    /// The present value.
    fn inspect(&self) -> Value;
}

/// A state or a message as plain data. Floats are equal when their bits are.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// No value: `()`, `None`, or a message on a port that carries none.
    Null,
    /// A truth value.
    Bool(bool),
    /// An integer.
    Int(i128),
    /// A floating-point number.
    Float(f64),
    /// A string, an enumeration's value, or what `Debug` prints.
    Text(Name),
    /// A sequence.
    List(Vec<Value>),
    /// Named fields, in declaration order.
    Record(Vec<(Name, Value)>),
    /// A value of the named type, which implements neither [`Inspect`] nor `Debug`.
    Opaque(Name),
}

impl Value {
    /// The field `name` of a record.
    #[must_use]
    pub fn field(&self, name: &str) -> Option<&Value> {
        match self {
            Self::Record(fields) => fields.iter().find(|(key, _)| key == name).map(|(_, v)| v),
            _ => None,
        }
    }

    /// The number that this is, if it is one.
    #[must_use]
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Int(int) => Some(int as f64),
            Self::Float(float) => Some(float),
            _ => None,
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Int(a), Self::Int(b)) => a == b,
            // The sign and payload of a NaN depend on how the compiler ordered the operands.
            (Self::Float(a), Self::Float(b)) => {
                a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan())
            }
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Record(a), Self::Record(b)) => a == b,
            (Self::Opaque(a), Self::Opaque(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Value {}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index: usize| if index == 0 { "" } else { ", " };
        match self {
            Self::Null => f.write_str("()"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Int(value) => write!(f, "{value}"),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::Text(value) => f.write_str(value),
            Self::Opaque(name) => write!(f, "<{name}>"),
            Self::List(items) => {
                f.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_str("]")
            }
            Self::Record(fields) => {
                f.write_str("{")?;
                for (index, (name, value)) in fields.iter().enumerate() {
                    write!(f, "{}{name}: {value}", comma(index))?;
                }
                f.write_str("}")
            }
        }
    }
}
