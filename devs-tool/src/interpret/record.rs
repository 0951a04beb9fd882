//! Records as messages, and as JSON.

use super::values::Shape;
use devs_core::__private::{Payload, peek};
use devs_core::checked::json::Fields;
use devs_core::inspect::{Inspect, Value};
use devs_core::network::PortType;
use devs_core::port_type;
use devsif::model::Word;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// A value of any record.
#[derive(Clone)]
pub(super) struct RecordValue {
    pub(super) layout: Layout,
    pub(super) words: Box<[Word]>,
}

impl Inspect for RecordValue {
    fn inspect(&self) -> Value {
        self.layout.show(&self.words)
    }
}

/// The fields of a record.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) names: &'static [&'static str],
    /// For each field, the position of its first word and its type.
    fields: &'static [(usize, Shape)],
}

impl Layout {
    /// The layout of these fields, and the type of a port that carries it. A port's type borrows
    /// nothing, so each distinct layout is kept for good.
    pub(super) fn intern(fields: Vec<(&str, usize, Shape)>) -> (Self, &'static PortType) {
        type Known = BTreeMap<Vec<(String, usize)>, (Layout, &'static PortType)>;
        static KNOWN: Mutex<Known> = Mutex::new(BTreeMap::new());
        let key = fields
            .iter()
            .map(|(name, _, shape)| ((*name).to_owned(), shape.identity()));
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry(key.collect()).or_insert_with(|| {
            let layout = Self {
                names: Vec::from_iter(fields.iter().map(|(name, ..)| &*(*name).to_owned().leak()))
                    .leak(),
                fields: Vec::from_iter(fields.iter().map(|&(_, offset, shape)| (offset, shape)))
                    .leak(),
            };
            let decode = Box::leak(Box::new(move |json: &_| layout.decode(json)));
            let encode = |value: &_| serde_json::to_value(peek::<RecordValue>(value).inspect());
            (
                layout,
                Box::leak(Box::new(port_type!(RecordValue).coded(decode, encode))),
            )
        })
    }

    /// The record that `words` starts with.
    pub(super) fn show(self, words: &[Word]) -> Value {
        let fields = self.names.iter().zip(self.fields);
        let show = |(&name, &(offset, shape)): (&&'static str, &(usize, Shape))| {
            (name.into(), shape.show(&words[offset..]))
        };
        Value::Record(fields.map(show).collect())
    }

    fn decode(self, json: &serde_json::Value) -> serde_json::Result<Payload> {
        let (given, mut words) = (Fields::of(json, self.names)?, Vec::new());
        for (name, (_, shape)) in self.names.iter().zip(self.fields) {
            if let Some(codec) = shape.port_type().codec() {
                shape.append(&*given.read(name, codec)?, &mut words);
            }
        }
        Ok(Payload::new(RecordValue {
            layout: self,
            words: words.into(),
        }))
    }
}
