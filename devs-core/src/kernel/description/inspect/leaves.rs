//! A nested value as a flat list of named signals.

use super::Value;
use alloc::string::String;
use core::fmt::Write;

/// How many items of a list are visited.
const ITEMS: usize = 8;

impl Value {
    /// Visits each scalar with its path appended to `name`, such as `wait.mean` or `sizes[0]`.
    ///
    /// A list gives its `len` and its first items. An enumeration's variant with fields gives the
    /// variant's name as well as the fields, so that it reads like one without.
    #[cfg(feature = "trace")]
    pub(crate) fn leaves(&self, name: &mut String, visit: &mut dyn FnMut(&str, &Value)) {
        self.parts(name, |_| false, visit);
    }

    /// The same, but whatever `is_whole` is visited in one piece.
    pub(crate) fn parts(
        &self,
        name: &mut String,
        is_whole: fn(&Value) -> bool,
        visit: &mut dyn FnMut(&str, &Value),
    ) {
        let start = name.len();
        let dot = if start == 0 { "" } else { "." };
        match self {
            _ if is_whole(self) => visit(name, self),
            Self::Record(fields) => {
                if let [(variant, Self::Record(_))] = &fields[..]
                    && variant.starts_with(char::is_uppercase)
                {
                    visit(name, &Self::Text(variant.clone()));
                }
                for (field, value) in fields {
                    name.extend([dot, field]);
                    value.parts(name, is_whole, visit);
                    name.truncate(start);
                }
            }
            Self::List(items) => {
                name.extend([dot, "len"]);
                visit(name, &Self::Int(items.len() as i128));
                name.truncate(start);
                for (index, item) in items.iter().take(ITEMS).enumerate() {
                    // Writing to a string cannot fail.
                    let _ = write!(name, "[{index}]");
                    item.parts(name, is_whole, visit);
                    name.truncate(start);
                }
            }
            Self::Opaque(_) => {}
            _ => visit(name, self),
        }
    }
}
