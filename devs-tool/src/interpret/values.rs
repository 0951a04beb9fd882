//! The evaluator's words as the engines' messages and values.

use super::record::{Layout, RecordValue};
use devs_core::__private::{Interface, Payload, Port, peek};
use devs_core::inspect::{Inspect, Value};
use devs_core::network::{Message, PortType};
use devs_core::port_type;
use devs_core::study::{self, Parameters};
use devsif::Program;
use devsif::eval::Given;
use devsif::model::{self, Model, Type, Word};
use serde::de::Error as _;
use std::any::Any;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// A value of any enumeration.
#[derive(Clone, Copy)]
pub(super) struct Symbol {
    position: Word,
    name: &'static str,
}

impl Inspect for Symbol {
    fn inspect(&self) -> Value {
        Value::Text(self.name.into())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Enumeration {
    names: &'static [&'static str],
    carried: &'static PortType,
}

impl Enumeration {
    /// A port's type borrows nothing, so each distinct list of names is kept for good.
    fn intern(values: &[String]) -> Self {
        static KNOWN: Mutex<BTreeMap<Vec<String>, Enumeration>> = Mutex::new(BTreeMap::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry(values.to_vec()).or_insert_with(|| {
            let names: &'static [_] =
                Vec::from_iter(values.iter().map(|name| &*name.clone().leak())).leak();
            let decode = Box::leak(Box::new(move |json: &_| Self::decode(names, json)));
            let carried =
                port_type!(Symbol).coded(decode, |value| Ok(peek::<Symbol>(value).name.into()));
            Self {
                names,
                carried: Box::leak(Box::new(carried)),
            }
        })
    }

    fn symbol(self, position: Word) -> Symbol {
        let name = self.names[position as usize];
        Symbol { position, name }
    }

    fn decode(names: &'static [&str], json: &serde_json::Value) -> serde_json::Result<Payload> {
        let given: String = serde::Deserialize::deserialize(json)?;
        match symbols(names).find(|symbol| symbol.name == given) {
            Some(symbol) => Ok(Payload::new(symbol)),
            None => Err(serde_json::Error::unknown_variant(&given, names)),
        }
    }
}

fn symbols(names: &'static [&str]) -> impl Iterator<Item = Symbol> {
    (0..)
        .zip(names)
        .map(|(position, &name)| Symbol { position, name })
}

/// A type, with all that is needed to show and to read its values.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Int,
    Float,
    Bool,
    Enumeration(Enumeration),
    Record(Layout, &'static PortType),
}

impl Shape {
    /// A number that only equal shapes share.
    pub(super) fn identity(self) -> usize {
        match self {
            Self::Int => 0,
            Self::Float => 1,
            Self::Bool => 2,
            Self::Enumeration(Enumeration { names, .. })
            | Self::Record(Layout { names, .. }, _) => names.as_ptr().addr(),
        }
    }

    /// The value that `words` starts with.
    pub(super) fn show(self, words: &[Word]) -> Value {
        match self {
            Self::Int => (words[0] as i64).inspect(),
            Self::Float => f64::from_bits(words[0]).inspect(),
            Self::Bool => (words[0] != 0).inspect(),
            Self::Enumeration(enumeration) => enumeration.symbol(words[0]).inspect(),
            Self::Record(layout, _) => layout.show(words),
        }
    }

    pub(super) fn port_type(self) -> PortType {
        match self {
            Self::Int => port_type!(i64),
            Self::Float => port_type!(f64),
            Self::Bool => port_type!(bool),
            Self::Enumeration(Enumeration { carried, .. }) | Self::Record(_, carried) => *carried,
        }
    }

    /// Appends the words of a message's value.
    pub(super) fn append(self, value: &dyn Any, words: &mut Vec<Word>) {
        match self {
            Self::Int => words.push(*peek::<i64>(value) as Word),
            Self::Float => words.push(peek::<f64>(value).to_bits()),
            Self::Bool => words.push(Word::from(*peek::<bool>(value))),
            Self::Enumeration(_) => words.push(peek::<Symbol>(value).position),
            Self::Record(..) => words.extend(&peek::<RecordValue>(value).words),
        }
    }
}

/// The types of a program.
pub(super) struct Types {
    enumerations: Vec<Enumeration>,
    /// All are set once `new` returns.
    records: Vec<Option<Shape>>,
}

impl Types {
    pub(super) fn new(program: &Program) -> Self {
        let enumerations = program.enumerations.iter();
        let mut types = Self {
            enumerations: enumerations
                .map(|values| Enumeration::intern(values))
                .collect(),
            records: vec![None; program.records.len()],
        };
        (0..program.records.len()).for_each(|id| types.lay_out(program, id));
        types
    }

    /// Makes the shape of a record, after those of the records in it.
    fn lay_out(&mut self, program: &Program, id: usize) {
        if self.records[id].is_some() {
            return;
        }
        let mut fields = Vec::new();
        for (name, field) in &program.records[id].fields {
            if let Type::Record(inner) = field.ty {
                self.lay_out(program, inner.id.into());
            }
            fields.push((name.as_str(), field.offset.into(), self.shape(field.ty)));
        }
        let (layout, carried) = Layout::intern(fields);
        self.records[id] = Some(Shape::Record(layout, carried));
    }

    #[inline(always)]
    fn shape(&self, ty: Type) -> Shape {
        match ty {
            Type::Int => Shape::Int,
            Type::Float => Shape::Float,
            Type::Bool => Shape::Bool,
            Type::Enumeration(id) => Shape::Enumeration(self.enumerations[id as usize]),
            Type::Record(record) => {
                self.records[usize::from(record.id)].expect("records are laid out first")
            }
        }
    }

    /// The value that `words` starts with.
    pub(super) fn show(&self, ty: Type, words: &[Word]) -> Value {
        self.shape(ty).show(words)
    }

    pub(super) fn parameter(
        &self,
        ty: Type,
        name: &str,
        given: &Parameters,
    ) -> Result<Word, study::Error> {
        Ok(match self.shape(ty) {
            Shape::Int => given.int::<i64>(name)? as Word,
            Shape::Float => given.float(name)?.to_bits(),
            Shape::Bool => given.bool(name)?.into(),
            Shape::Enumeration(enumeration) => {
                given.choice(name, symbols(enumeration.names))?.position
            }
            Shape::Record(..) => unreachable!("the checker refuses a parameter that is a record"),
        })
    }

    pub(super) fn port_type(&self, ty: Type) -> PortType {
        self.shape(ty).port_type()
    }

    pub(super) fn interface(&self, model: &Model) -> Interface {
        let port = |port: &model::Port| {
            let carried = port.ty.map_or(port_type!(), |ty| self.port_type(ty));
            Port::new(port.name.clone(), carried)
        };
        Interface {
            inputs: model.inputs.iter().map(port).collect(),
            outputs: model.outputs.iter().map(port).collect(),
        }
    }

    #[inline]
    pub(super) fn message(&self, port: usize, ty: Option<Type>, words: &[Word]) -> Message {
        match ty.map(|ty| self.shape(ty)) {
            None => Message::new(port, ()),
            Some(Shape::Int) => Message::new(port, words[0] as i64),
            Some(Shape::Float) => Message::new(port, f64::from_bits(words[0])),
            Some(Shape::Bool) => Message::new(port, words[0] != 0),
            Some(Shape::Enumeration(enumeration)) => {
                Message::new(port, enumeration.symbol(words[0]))
            }
            Some(Shape::Record(layout, _)) => Message::new(
                port,
                RecordValue {
                    layout,
                    words: words.into(),
                },
            ),
        }
    }
}

/// The value of a message on a port of type `ty`.
#[inline]
pub(super) fn given(ty: Option<Type>, value: &dyn Any) -> Given<'_> {
    Given::Word(match ty {
        None => 0,
        Some(Type::Int) => *peek::<i64>(value) as Word,
        Some(Type::Float) => peek::<f64>(value).to_bits(),
        Some(Type::Bool) => Word::from(*peek::<bool>(value)),
        Some(Type::Enumeration(_)) => peek::<Symbol>(value).position,
        Some(Type::Record(_)) => return Given::Record(&peek::<RecordValue>(value).words),
    })
}
