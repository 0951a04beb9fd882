//! A row for each record.

use super::FORMAT_VERSION;
use super::writer::Encoder;
use crate::engine::observe::Record;
use crate::kernel::description::inspect::Value;
use devs_text::CsvRow;
use std::io::{self, Write};
use std::prelude::rust_2024::*;

pub(super) struct Csv;

impl Encoder for Csv {
    fn begin(&mut self, out: &mut Vec<u8>) -> io::Result<()> {
        writeln!(out, "step,time,ticks,model,kind,port,value,state,format")
    }

    fn record(&mut self, record: &Record, out: &mut Vec<u8>) -> io::Result<()> {
        let mut row = CsvRow::new(out);
        row.number(record.step);
        row.number(format_args!("{:?}", record.time));
        match record.ticks {
            Some(ticks) => row.number(ticks),
            None => row.exact(""),
        };
        row.text(&record.model).text(record.kind.name());
        row.text(record.port.as_deref().unwrap_or(""));
        value(record.value.as_ref(), &mut row)?;
        value(record.state.as_ref(), &mut row)?;
        row.number(FORMAT_VERSION).end();
        Ok(())
    }
}

/// Adds a cell that holds a number or text as it is, and anything else as JSON.
fn value(value: Option<&Value>, row: &mut CsvRow<'_>) -> io::Result<()> {
    match value.unwrap_or(&Value::Null) {
        Value::Null => row.exact(""),
        Value::Int(int) => row.number(int),
        Value::Float(f64::INFINITY) => row.number("infinity"),
        Value::Float(f64::NEG_INFINITY) => row.number("-infinity"),
        Value::Float(float) => row.number(format_args!("{float:?}")),
        Value::Text(words) => row.text(words),
        nested @ (Value::List(_) | Value::Record(_)) => row.text(&serde_json::to_string(nested)?),
        other => row.text(&other.to_string()),
    };
    Ok(())
}
