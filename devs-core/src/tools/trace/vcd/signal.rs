//! The signals found so far, and their changes.

use crate::kernel::description::inspect::Value;
use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::prelude::rust_2024::*;
use std::sync::Arc;
use vcd::{IdCode, VarType, Writer};

/// The signals of a model that change together.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Group {
    State,
    Input(Arc<str>),
    Output(Arc<str>),
}

pub(super) struct Signal {
    pub(super) name: String,
    pub(super) sort: VarType,
    pub(super) code: IdCode,
    last: Value,
    /// The number of the update that last gave it a value.
    seen: u64,
}

pub(super) struct Signals {
    /// By node.
    pub(super) groups: BTreeMap<(usize, Group), Vec<Signal>>,
    next_code: IdCode,
    updates: u64,
}

impl Default for Signals {
    fn default() -> Self {
        Self {
            groups: BTreeMap::new(),
            next_code: IdCode::FIRST,
            updates: 0,
        }
    }
}

impl Signals {
    /// Writes the changes that a state or a message makes. Signals that it lacks become unknown.
    pub(super) fn set(
        &mut self,
        node: usize,
        group: Group,
        value: &Value,
        out: &mut Writer<impl Write>,
    ) -> io::Result<()> {
        self.updates += 1;
        let port = match &group {
            Group::State => None,
            Group::Input(port) | Group::Output(port) => Some(port.clone()),
        };
        let signals = self.groups.entry((node, group)).or_default();
        let (mut cursor, mut result) = (0, Ok(()));
        let mut update = |name: &str, sort: VarType, value: &Value| {
            // The fields nearly always come in the same order.
            let mut places = (cursor..signals.len()).chain(0..cursor);
            let found = places.find(|&at| signals[at].name == name && signals[at].sort == sort);
            let place = found.unwrap_or_else(|| {
                let code = self.next_code;
                self.next_code = code.next();
                signals.push(Signal {
                    name: name.to_owned(),
                    sort,
                    code,
                    last: Value::Null,
                    seen: 0,
                });
                signals.len() - 1
            });
            cursor = place + 1;
            signals[place].seen = self.updates;
            if result.is_ok() {
                result = signals[place].change(value, out);
            }
        };
        let mut name = String::new();
        if let Some(port) = port {
            update(&port, VarType::Event, &Value::Null);
            name.extend([&*port, ".value"]);
        }
        value.leaves(&mut name, &mut |name, leaf| match leaf {
            Value::Bool(_) => update(name, VarType::Wire, leaf),
            Value::Int(_) => update(name, VarType::Integer, leaf),
            Value::Float(_) => update(name, VarType::Real, leaf),
            Value::Text(_) => update(name, VarType::String, leaf),
            _ => {}
        });
        result?;
        let mut absent = signals
            .iter_mut()
            .filter(|signal| signal.seen != self.updates);
        absent.try_for_each(|signal| signal.change(&Value::Null, out))
    }
}

impl Signal {
    fn change(&mut self, value: &Value, out: &mut Writer<impl Write>) -> io::Result<()> {
        let code = self.code;
        if self.sort == VarType::Event {
            return out.change_scalar(code, true);
        }
        if self.last == *value {
            return Ok(());
        }
        self.last = value.clone();
        match (value, self.sort) {
            (&Value::Bool(truth), _) => out.change_scalar(code, truth),
            // The low 64 bits: two's complement for negative numbers.
            (&Value::Int(int), _) => writeln!(out.writer(), "b{:b} {code}", int as u64),
            (&Value::Float(float), _) => writeln!(out.writer(), "r{float:?} {code}"),
            (Value::Text(text), _) => out.change_string(code, &escaped(text)),
            (_, VarType::Wire) => out.change_scalar(code, vcd::Value::X),
            (_, VarType::Integer) => out.change_vector(code, [vcd::Value::X]),
            (_, VarType::Real) => out.change_real(code, f64::NAN),
            _ => out.change_string(code, &escaped("")),
        }
    }
}

/// Text as one word, with the escapes that GTKWave reads. No text at all is written as a space.
fn escaped(text: &str) -> String {
    let mut word = String::new();
    for byte in if text.is_empty() { " " } else { text }.bytes() {
        if byte.is_ascii_graphic() && !b"\\$".contains(&byte) {
            word.push(byte.into());
        } else {
            // Writing to a string cannot fail.
            let _ = write!(word, "\\x{byte:02x}");
        }
    }
    word
}
