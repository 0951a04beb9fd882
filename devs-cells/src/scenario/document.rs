//! A scenario file as JSON, with its entries in their order.

use crate::Error;
use crate::error::refuse;
use serde::de::{Deserialize, Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use std::fmt;
use std::path::{Path, PathBuf};

const MOST_BYTES: u64 = 256 << 20;

pub(super) type Object = Map<String, Value>;

#[derive(Clone)]
pub(crate) struct Document {
    pub(crate) path: PathBuf,
    /// All but `cells`.
    pub(super) top: Object,
    pub(super) default: Object,
    pub(super) entries: Vec<(String, Object)>,
}

impl Document {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        Self::parse(path).map_err(|error| error.at(path.display()))
    }

    fn parse(path: &Path) -> Result<Self, Error> {
        let text: String = devs_text::read(path, MOST_BYTES).map_err(Error::new)?;
        let invalid = |error: serde_json::Error| match error.is_data() {
            true => Error::new(error),
            false => Error::new(error).at("this is not valid JSON"),
        };
        let Json::Object(parts) = serde_json::from_str(&text).map_err(invalid)? else {
            refuse!("a scenario is a JSON object with the key `cells`");
        };
        let mut document = Self {
            path: path.into(),
            top: Object::new(),
            default: Object::new(),
            entries: Vec::new(),
        };
        let mut cells: Option<Json> = None;
        for (key, part) in parts {
            match &*key {
                "cells" => cells = Some(part),
                _ => drop(document.top.insert(key, part.into())),
            }
        }
        let Some(Json::Object(entries)) = cells else {
            refuse!(
                "it needs `cells`, an object with the entry `default` and others that patch it"
            );
        };
        for (name, entry) in entries {
            match entry.into() {
                Value::Object(entry) if name == "default" => document.default = entry,
                Value::Object(entry) => document.entries.push((name, entry)),
                _ => refuse!("entry `{name}`: it must be an object"),
            }
        }
        Ok(document)
    }
}

#[cfg(feature = "cli")]
impl Document {
    /// The `config` of the entry `default`.
    pub(crate) fn config(&mut self) -> Option<&mut Object> {
        self.default.get_mut("config")?.as_object_mut()
    }
}

/// Applies `patch` as RFC 7386 says: objects merge, `null` removes, and all else replaces.
pub(super) fn merge(target: &mut Object, patch: &Object) {
    for (key, value) in patch {
        match (target.get_mut(key), value) {
            (_, Value::Null) => drop(target.remove(key)),
            (Some(Value::Object(target)), Value::Object(patch)) => merge(target, patch),
            _ => drop(target.insert(key.clone(), value.clone())),
        }
    }
}

/// JSON whose objects keep their order and refuse a repeated key, and in which `2.0` is also whole.
enum Json {
    Object(Vec<(String, Json)>),
    Other(Value),
}

impl From<Json> for Value {
    fn from(json: Json) -> Self {
        match json {
            Json::Object(entries) => entries.into_iter().collect(),
            Json::Other(value) => value,
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

macro_rules! scalars {
    ($($method:ident: $type:ty => $convert:expr;)*) => {$(
        fn $method<E>(self, value: $type) -> Result<Json, E> {
            Ok(Json::Other($convert(value)))
        }
    )*};
}

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    scalars! {
        visit_bool: bool => Value::from;
        visit_i64: i64 => Value::from;
        visit_u64: u64 => Value::from;
        visit_f64: f64 => super::json_number;
        visit_str: &str => Value::from;
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Other(Value::Null))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        let items = std::iter::from_fn(|| items.next_element::<Json>().transpose());
        items.collect::<Result<Value, A::Error>>().map(Json::Other)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Json, A::Error> {
        let (mut entries, mut seen) = (Vec::new(), std::collections::HashSet::new());
        while let Some(key) = map.next_key::<String>()? {
            // People repeat such keys as `_comment` on purpose.
            if !seen.insert(key.clone()) && !super::keys::is_remark(&key) {
                return Err(A::Error::custom(format_args!(
                    "the key `{key}` is given twice"
                )));
            }
            entries.push((key, map.next_value()?));
        }
        Ok(Json::Object(entries))
    }
}
