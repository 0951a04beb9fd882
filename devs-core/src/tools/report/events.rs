//! The first and the last records of a run.

use crate::engine::observe::Record;
use crate::kernel::description::inspect::Value;
use crate::tools::words::clipped;
use serde_json::{Value as Json, json};
use std::collections::VecDeque;
use std::format;
use std::prelude::rust_2024::*;

/// How many records are kept from each end.
const KEPT: usize = 2500;
/// How many parts of one value are kept.
const PARTS: usize = 48;
const CHARACTERS: usize = 240;

#[derive(Default)]
pub(super) struct Events {
    first: Vec<Record>,
    last: VecDeque<Record>,
    total: u64,
}

impl Events {
    pub(super) fn add(&mut self, record: &Record) {
        let short =
            |value: &Option<Value>| value.as_ref().map(|value| abridged(value, &mut { PARTS }));
        let (model, port) = (record.model.clone(), record.port.clone());
        let record = Record {
            model,
            port,
            value: short(&record.value),
            state: short(&record.state),
            ..*record
        };
        self.total += 1;
        if self.first.len() < KEPT {
            return self.first.push(record);
        }
        if self.last.len() == KEPT {
            self.last.pop_front();
        }
        self.last.push_back(record);
    }

    pub(super) fn data(&self, halvings: u32) -> Json {
        let (each_end, kept) = (KEPT >> halvings, self.first.len() + self.last.len());
        let records = self.first.iter().chain(&self.last).enumerate();
        let shown = records.filter(|&(place, _)| place < each_end || place + each_end >= kept);
        let text = |value: &Option<Value>| {
            value
                .as_ref()
                .filter(|value| **value != Value::Null)
                .map_or_else(String::new, brief)
        };
        let row = |(_, record): (usize, &Record)| {
            let [model, port] = [&record.model, record.port.as_deref().unwrap_or("")]
                .map(|name| clipped(name, CHARACTERS));
            json!([
                record.step,
                record.time,
                model,
                record.kind.name(),
                port,
                text(&record.value),
                text(&record.state)
            ])
        };
        json!({"total": self.total, "eachEnd": each_end, "rows": Vec::from_iter(shown.map(row))})
    }
}

/// A copy of bounded size. `parts` counts down as it is made.
fn abridged(value: &Value, parts: &mut usize) -> Value {
    *parts = parts.saturating_sub(1);
    match value {
        Value::Text(text) if text.len() > CHARACTERS => {
            Value::Text(clipped(text, CHARACTERS).into())
        }
        Value::List(items) => {
            let mut kept: Vec<Value> = items
                .iter()
                .take(4)
                .map_while(|item| (*parts > 0).then(|| abridged(item, parts)))
                .collect();
            if kept.len() < items.len() {
                kept.push(Value::Text(
                    format!("{} more", items.len() - kept.len()).into(),
                ));
            }
            Value::List(kept)
        }
        Value::Record(fields) => {
            let mut kept = Vec::with_capacity(fields.len().min(PARTS));
            kept.extend(fields.iter().map_while(|(name, value)| {
                (*parts > 0).then(|| (name.clone(), abridged(value, parts)))
            }));
            if kept.len() < fields.len() {
                kept.push((
                    "more fields".into(),
                    Value::Int((fields.len() - kept.len()) as i128),
                ));
            }
            Value::Record(kept)
        }
        _ => value.clone(),
    }
}

/// A value for a table's cell, with floats cut to six digits and words for what is no number.
fn brief(value: &Value) -> String {
    fn rounded(value: &Value) -> Value {
        match value {
            Value::Null => Value::Text("none".into()),
            Value::Float(f64::INFINITY) => Value::Text("infinity".into()),
            Value::Float(f64::NEG_INFINITY) => Value::Text("-infinity".into()),
            Value::Float(float) => Value::Float(super::figures::rounded(*float, 6)),
            Value::List(items) => Value::List(items.iter().map(rounded).collect()),
            Value::Record(fields) => Value::Record(
                fields
                    .iter()
                    .map(|(name, value)| (name.clone(), rounded(value)))
                    .collect(),
            ),
            _ => value.clone(),
        }
    }
    clipped(&rounded(value).to_string(), CHARACTERS)
}

/// A state of any size for a table's cell.
pub(super) fn state_text(state: &Value) -> String {
    brief(&abridged(state, &mut { PARTS }))
}
