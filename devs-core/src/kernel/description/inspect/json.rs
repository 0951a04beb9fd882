//! Values as JSON.

use super::Value;
use serde::{Serialize, Serializer};

/// A record is an object with its fields in order. JSON has no such numbers as `"infinity"`,
/// `"-infinity"` and `"NaN"`, so these are strings.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => to.serialize_unit(),
            Self::Bool(truth) => to.serialize_bool(*truth),
            Self::Int(int) => to.serialize_i128(*int),
            Self::Float(f64::INFINITY) => to.serialize_str("infinity"),
            Self::Float(f64::NEG_INFINITY) => to.serialize_str("-infinity"),
            Self::Float(float) if float.is_nan() => to.serialize_str("NaN"),
            Self::Float(float) => to.serialize_f64(*float),
            Self::Text(text) => to.serialize_str(text),
            Self::List(items) => to.collect_seq(items),
            Self::Record(fields) => {
                to.collect_map(fields.iter().map(|(name, value)| (name, value)))
            }
            Self::Opaque(_) => to.collect_str(self),
        }
    }
}
