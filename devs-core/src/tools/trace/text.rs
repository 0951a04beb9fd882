//! A paragraph for each step, for people.

use super::FORMAT_VERSION;
use super::writer::Encoder;
use crate::engine::observe::Record;
use crate::kernel::description::inspect::Value;
use std::format;
use std::io::{self, Write};
use std::prelude::rust_2024::*;

#[derive(Default)]
pub(super) struct Text {
    step: u64,
}

impl Encoder for Text {
    fn begin(&mut self, out: &mut Vec<u8>) -> io::Result<()> {
        writeln!(out, "# DEVS trace, format {FORMAT_VERSION}")
    }

    fn record(&mut self, record: &Record, out: &mut Vec<u8>) -> io::Result<()> {
        if std::mem::replace(&mut self.step, record.step) != record.step {
            writeln!(out, "\nstep {}, time {}", record.step, record.time)?;
        }
        let model = if record.model.is_empty() {
            "(top)"
        } else {
            &record.model
        };
        let mut line = format!("  {:<9} {model}", record.kind.name());
        match (&record.port, &record.value) {
            (Some(port), None | Some(Value::Null)) => line += &format!("  {port}"),
            (Some(port), Some(value)) => line += &format!("  {port}({value})"),
            (None, _) => {}
        }
        if let Some(state) = &record.state {
            line += &format!("  -> {state}");
        }
        writeln!(out, "{}", printable(&line))
    }
}

/// Spells out control characters, which would break the line or command a terminal.
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
