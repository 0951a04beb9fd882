//! A row for each record.

use super::FORMAT_VERSION;
use super::writer::Encoder;
use crate::engine::observe::Record;
use crate::kernel::description::inspect::Value;
use std::io::{self, Write};
use std::prelude::rust_2024::*;

pub(super) struct Csv;

impl Encoder for Csv {
    fn begin(&mut self, out: &mut Vec<u8>) -> io::Result<()> {
        writeln!(out, "step,time,ticks,model,kind,port,value,state,format")
    }

    fn record(&mut self, record: &Record, out: &mut Vec<u8>) -> io::Result<()> {
        write!(out, "{},{:?},", record.step, record.time)?;
        if let Some(ticks) = record.ticks {
            write!(out, "{ticks}")?;
        }
        text(&record.model, out)?;
        text(record.kind.name(), out)?;
        text(record.port.as_deref().unwrap_or(""), out)?;
        value(record.value.as_ref(), out)?;
        value(record.state.as_ref(), out)?;
        writeln!(out, ",{FORMAT_VERSION}")
    }
}

/// Appends a cell that holds a number or text as it is, and anything else as JSON.
fn value(value: Option<&Value>, out: &mut Vec<u8>) -> io::Result<()> {
    match value.unwrap_or(&Value::Null) {
        Value::Null => text("", out),
        Value::Int(int) => write!(out, ",{int}"),
        Value::Float(float) if float.is_finite() => write!(out, ",{float:?}"),
        Value::Text(words) => text(words, out),
        nested @ (Value::List(_) | Value::Record(_)) => text(&serde_json::to_string(nested)?, out),
        other => match serde_json::to_value(other)? {
            serde_json::Value::String(word) => text(&word, out),
            json => text(&json.to_string(), out),
        },
    }
}

/// Appends a cell of text. Semicolons and tabs are quoted too, as some spreadsheets split at them.
fn text(text: &str, out: &mut Vec<u8>) -> io::Result<()> {
    let text = devs_text::inert_cell(text);
    if text.contains([',', ';', '\t', '"', '\n', '\r']) {
        write!(out, ",\"{}\"", text.replace('"', "\"\""))
    } else {
        write!(out, ",{text}")
    }
}
