use super::Error;
use crate::kernel::description::inspect::{Inspect, Value};
use serde::ser::{Serialize, Serializer};
use std::prelude::rust_2024::*;
use std::{fmt, format};

/// The value of each parameter at one point of a study.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parameters(pub(crate) Vec<(String, Value)>);

impl Parameters {
    /// The names and values, in the order of their declaration.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> + Clone {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// A parameter of any type.
    pub fn value(&self, name: &str) -> Result<&Value, Error> {
        let found = self.iter().find(|(known, _)| *known == name);
        let unknown = || Error::unknown("parameter", name, self.iter().map(|(known, _)| known));
        found.map(|(_, value)| value).ok_or_else(unknown)
    }

    /// A parameter that is a number.
    pub fn float(&self, name: &str) -> Result<f64, Error> {
        self.read(name, "a number", Value::as_f64)
    }

    /// A parameter that is a whole number in the range of `T`.
    pub fn int<T: TryFrom<i128>>(&self, name: &str) -> Result<T, Error> {
        let wanted = format!("a whole number of type {}", std::any::type_name::<T>());
        self.read(name, &wanted, |value| match value {
            Value::Int(int) => T::try_from(*int).ok(),
            _ => None,
        })
    }

    /// A parameter that is true or false.
    pub fn bool(&self, name: &str) -> Result<bool, Error> {
        self.read(name, "true or false", |value| match value {
            Value::Bool(truth) => Some(*truth),
            _ => None,
        })
    }

    /// A parameter that is a word, such as the name of a policy.
    pub fn text(&self, name: &str) -> Result<&str, Error> {
        self.read(name, "text", |value| match value {
            Value::Text(text) => Some(&**text),
            _ => None,
        })
    }

    /// A parameter that is one of `choices`, by the name that each shows.
    pub fn choice<T: Inspect>(
        &self,
        name: &str,
        choices: impl IntoIterator<Item = T>,
    ) -> Result<T, Error> {
        let mut choices: Vec<T> = choices.into_iter().collect();
        let shown: Vec<String> = choices.iter().map(|each| plain(&each.inspect())).collect();
        let wanted = format!("one of {}", shown.join(", "));
        let position = |value| shown.iter().position(|each| *each == plain(value));
        Ok(choices.swap_remove(self.read(name, &wanted, position)?))
    }

    fn read<'a, T>(
        &'a self,
        name: &str,
        wanted: &str,
        convert: impl Fn(&'a Value) -> Option<T>,
    ) -> Result<T, Error> {
        let value = self.value(name)?;
        convert(value).ok_or_else(|| {
            Error::Plan(format!(
                "the parameter `{name}` must be {wanted}, not {value}"
            ))
        })
    }

    /// Identifies the point in a journal, whatever the order of the parameters.
    pub(super) fn key(&self) -> String {
        let pair = |(name, value): (&str, &Value)| match value {
            Value::Text(text) => format!("{name}={text:?}"),
            _ => format!("{name}={}", plain(value)),
        };
        let mut pairs: Vec<String> = self.iter().map(pair).collect();
        pairs.sort();
        pairs.join(" ")
    }
}

/// A value as it is typed on a command line.
pub(super) fn plain(value: &Value) -> String {
    match *value {
        Value::Float(f64::INFINITY) => "infinity".into(),
        Value::Float(f64::NEG_INFINITY) => "-infinity".into(),
        _ => value.to_string(),
    }
}

/// Writes a value as JSON, which has no infinite numbers.
pub(super) fn json(value: &Value) -> serde_json::Value {
    let number = match *value {
        Value::Bool(truth) => return truth.into(),
        Value::Int(int) => serde_json::Number::from_i128(int),
        Value::Float(float) => serde_json::Number::from_f64(float),
        _ => None,
    };
    number.map_or_else(|| plain(value).into(), Into::into)
}

impl Serialize for Parameters {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(name, value)| (name, json(value))))
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pair = |(name, value)| format!("{name} = {}", plain(value));
        f.write_str(&self.iter().map(pair).collect::<Vec<_>>().join(", "))
    }
}
