//! A JSON object for each record.

use super::FORMAT_VERSION;
use super::writer::Encoder;
use crate::engine::observe::Record;
use crate::kernel::description::inspect::Value;
use serde_json::to_writer;
use std::io::{self, Write};
use std::prelude::rust_2024::*;

#[derive(Default)]
pub(super) struct JsonLines {
    /// The last record's step and time. The records of a step all start with the same `head`.
    last: Option<(u64, f64)>,
    head: Vec<u8>,
}

impl JsonLines {
    fn enter_step(&mut self, record: &Record) -> io::Result<()> {
        let head = &mut self.head;
        head.clear();
        head.extend_from_slice(b"{\"step\":");
        to_writer(&mut *head, &record.step)?;
        head.extend_from_slice(b",\"time\":");
        to_writer(&mut *head, &record.time)?;
        if let Some(ticks) = record.ticks {
            head.extend_from_slice(b",\"ticks\":");
            to_writer(&mut *head, &ticks)?;
        }
        head.extend_from_slice(b",\"model\":");
        Ok(())
    }
}

impl Encoder for JsonLines {
    fn record(&mut self, record: &Record, out: &mut Vec<u8>) -> io::Result<()> {
        let last = self.last.replace((record.step, record.time));
        if last != self.last {
            self.enter_step(record)?;
        }
        out.extend_from_slice(&self.head);
        string(&record.model, out)?;
        out.extend_from_slice(b",\"kind\":\"");
        out.extend_from_slice(record.kind.name().as_bytes());
        out.push(b'"');
        if let Some(port) = &record.port {
            out.extend_from_slice(b",\"port\":");
            string(port, out)?;
            out.extend_from_slice(b",\"value\":");
            to_writer(&mut *out, record.value.as_ref().unwrap_or(&Value::Null))?;
        }
        if let Some(size) = record.size() {
            write!(out, ",\"size\":{size}")?;
        }
        if let Some(state) = &record.state {
            out.extend_from_slice(b",\"state\":");
            to_writer(&mut *out, state)?;
        }
        if last.is_none() {
            write!(out, ",\"format\":{FORMAT_VERSION}")?;
        }
        out.extend_from_slice(b"}\n");
        Ok(())
    }
}

#[inline]
fn string(text: &str, out: &mut Vec<u8>) -> io::Result<()> {
    Ok(to_writer(out, text)?)
}
