//! A state as a flat list of named fields.

use devs_core::inspect::{Name, Value};
use std::fmt::Write;

/// The name of a state that has no fields, and of an enum's variant.
const WHOLE: &str = "state";

/// The name of the variant, if `fields` are how a variant with fields of its own shows.
pub(crate) fn variant(fields: &[(Name, Value)]) -> Option<&str> {
    match fields {
        [(name, Value::Record(_))] if name.starts_with(char::is_uppercase) => Some(name),
        _ => None,
    }
}

/// Visits each scalar in `value` with its path appended to `path`, such as `wind.speed` or `ages[0]`.
pub(super) fn each_field(value: &Value, path: &mut String, visit: &mut dyn FnMut(&str, &Value)) {
    let start: usize = path.len();
    match value {
        Value::Record(fields) => {
            if let Some(variant) = variant(fields) {
                each_field(&variant.to_owned().into(), path, visit);
            }
            for (name, field) in fields {
                path.extend([if start == 0 { "" } else { "." }, name]);
                each_field(field, path, visit);
                path.truncate(start);
            }
        }
        Value::List(items) => {
            for (index, item) in items.iter().enumerate() {
                // Writing to a string cannot fail.
                let _ = write!(path, "{}[{index}]", if start == 0 { WHOLE } else { "" });
                each_field(item, path, visit);
                path.truncate(start);
            }
        }
        Value::Null | Value::Opaque(_) => {}
        _ => visit(if start == 0 { WHOLE } else { path }, value),
    }
}

#[cfg(feature = "files")]
pub(crate) fn field_names(state: &Value) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    each_field(state, &mut String::new(), &mut |name, _| {
        names.push(name.into())
    });
    names
}
