//! Port values to and from cells and JSON.

use super::numerals::{plain_decimals, ungrouped};
use super::quote;
use crate::kernel::description::inspect::Value;
use crate::kernel::description::structure::{Codec, Payload, Port};
use core::any::Any;
use serde_json::Value as Json;
use std::borrow::Cow;
use std::format;
use std::prelude::rust_2024::*;

/// What a row or a line gives for one column.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cell<'a> {
    /// A cell of a table, and whether its numbers may have decimal commas.
    Text(&'a str, bool),
    Json(&'a Json),
}

impl<'a> Cell<'a> {
    pub(super) fn text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text, _) => text.into(),
            Self::Json(Json::String(text)) => text.into(),
            Self::Json(json) => json.to_string().into(),
        }
    }

    /// Its text as Rust would write a number.
    fn numeral(self) -> Result<Cow<'a, str>, String> {
        match self {
            Self::Text(text, _) if let Some((plain, _)) = ungrouped(text) => Ok(plain.into()),
            Self::Text(text, true) if text.contains(',') => Ok(text.replace(',', ".").into()),
            Self::Text(text, false)
                if let Some((_, decimals)) = text.split_once(',')
                    && text.replace(',', ".").parse::<f64>().is_ok() =>
            {
                if decimals.len() == 3 && !text.trim_start_matches('-').starts_with('0') {
                    return Err(format!(
                        "the comma in {} may mark decimals or thousands; write the number with a point, or without the comma",
                        quote(text)
                    ));
                }
                Ok(text.replace(',', ".").into())
            }
            _ => Ok(self.text()),
        }
    }

    /// The same without quotes, and with a plain minus.
    pub(super) fn digits(self) -> Result<Cow<'a, str>, String> {
        if let Self::Text(text, _) = self
            && plain_decimals(text).is_some()
        {
            return Ok(text.into());
        }
        let numeral: Cow<'a, str> = self.numeral()?;
        Ok(match numeral.contains(['"', ' ', '\u{2212}']) {
            true => numeral
                .trim_matches(['"', ' '])
                .replace('\u{2212}', "-")
                .into(),
            false => numeral,
        })
    }

    pub(super) fn number(self) -> Result<Option<f64>, String> {
        match self {
            Self::Json(Json::Number(number)) => Ok(number.as_f64()),
            _ => Ok(self.digits()?.parse().ok()),
        }
    }
}

/// Whether `port` would take `text` as it stands, and not as a number.
pub(super) fn takes_text(port: &Port, text: &str) -> bool {
    let is_float: bool = port.carries.is::<f64>() || port.carries.is::<f32>();
    let takes =
        |codec: &Codec| (codec.decode)(&text.into()).is_ok() && (codec.decode)(&1.into()).is_err();
    !is_float && codec(port).is_ok_and(takes)
}

/// A float without a fraction as an integer, as far as it holds one exactly.
fn whole(number: f64) -> Option<Json> {
    (number.fract() == 0.0 && number.abs() < 2_f64.powi(53)).then(|| (number as i64).into())
}

/// A type's name without the paths in it.
fn type_name(port: &Port) -> String {
    let pieces = port.carries.name.split_inclusive(['<', '(', '[', ' ']);
    pieces
        .filter_map(|piece| piece.rsplit("::").next())
        .collect()
}

fn codec(port: &Port) -> Result<&Codec, String> {
    port.carries.codec.as_ref().ok_or_else(|| {
        format!("the port `{}` carries `{}`, which needs serde's `Serialize` and `Deserialize` to be in a file", port.name, type_name(port))
    })
}

/// Fails if no file can hold the values of `port`.
pub(super) fn check(port: &Port) -> Result<(), String> {
    codec(port).map(drop)
}

pub(super) fn decode(port: &Port, cell: Option<Cell<'_>>) -> Result<Payload, String> {
    let (codec, name, carries) = (codec(port)?, &port.name, &port.carries);
    let Some(cell) = cell else {
        return (codec.decode)(&Json::Null).map_err(|_| format!("the port `{name}` needs a value"));
    };
    let refusal = |cause: &str| {
        format!(
            "{} is no value for the port `{name}`: {cause}",
            quote(&cell.text())
        )
    };
    if carries.is::<f64>() || carries.is::<f32>() {
        let number = cell.number()?.ok_or_else(|| refusal("expected a number"))?;
        return match (carries.is::<f64>(), number as f32) {
            (true, _) => Ok(Payload::new(number)),
            (_, narrow) if narrow.is_finite() == number.is_finite() => Ok(Payload::new(narrow)),
            _ => Err(refusal("it is too large for `f32`")),
        };
    }
    let first = match cell {
        Cell::Json(json) => (codec.decode)(json),
        Cell::Text(text, _) => {
            let as_text = || (codec.decode)(&text.into());
            match serde_json::from_str(text) {
                Ok(json) => (codec.decode)(&json).or_else(|error| as_text().map_err(|_| error)),
                Err(_) => as_text(),
            }
        }
    };
    first.or_else(|error| {
        let number = cell.number()?.and_then(|number| {
            whole(number).or_else(|| Some(serde_json::Number::from_f64(number)?.into()))
        });
        let truth = || cell.text().to_lowercase().parse().ok().map(Json::Bool);
        let retried = number
            .or_else(truth)
            .and_then(|json| (codec.decode)(&json).ok());
        retried.ok_or_else(|| match carries.is::<()>() {
            true => refusal("it carries none, so leave the value out"),
            false => refusal(&format!(
                "{:.200}",
                error.to_string().replace(char::is_control, " ")
            )),
        })
    })
}

/// The value as JSON that [`decode`] turns into the same value.
pub(crate) fn encode(port: &Port, value: &dyn Any) -> Result<Json, String> {
    if let Some(&narrow) = value.downcast_ref::<f32>() {
        return serde_json::to_value(Value::Float(narrow.into()))
            .map_err(|error| error.to_string());
    }
    let (codec, inspect) = (codec(port)?, port.carries.inspect);
    let refusal = |cause: &dyn core::fmt::Display| {
        format!(
            "a value on the port `{}` cannot be written as JSON: {cause}",
            port.name
        )
    };
    let json = (codec.encode)(value).map_err(|error| refusal(&error))?;
    // serde writes null for a float that is not finite, and for `Some(None)`.
    if holds_null(&json)
        && !(codec.decode)(&json).is_ok_and(|again| inspect(&*again) == inspect(value))
    {
        return Err(refusal(&format_args!(
            "{} would not read back the same",
            quote(&inspect(value).to_string())
        )));
    }
    Ok(json)
}

fn holds_null(json: &Json) -> bool {
    match json {
        Json::Array(items) => items.iter().any(holds_null),
        Json::Object(fields) => fields.values().any(holds_null),
        _ => json.is_null(),
    }
}

/// The cell for a value. All text but a plain word is written as a JSON string, so that neither
/// this reader nor a spreadsheet takes it for something else.
pub(super) fn cell(json: &Json) -> String {
    let is_word = |text: &str| {
        text.starts_with(char::is_alphabetic)
            && text
                .chars()
                .all(|letter| letter.is_alphanumeric() || letter == '_')
    };
    match json {
        Json::Null => String::new(),
        Json::String(text) if is_word(text) && !["true", "false", "null"].contains(&&**text) => {
            text.clone()
        }
        _ => json.to_string(),
    }
}
