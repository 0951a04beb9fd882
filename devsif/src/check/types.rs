//! Types as written, to types as checked.

use super::Names;
use super::records::Records;
use super::scope::Scope;
use crate::model::{Kind, Statistic, Type, Word};
use crate::print::type_text;
use crate::syntax::ast::{self, Name};
use std::collections::HashMap;

pub(super) const TYPES: [&str; 10] = [
    "int",
    "float",
    "bool",
    "queue",
    "stream",
    "counter",
    "tally",
    "level",
    "histogram",
    "quantiles",
];
const MOST_BINS: i64 = 10_000;

/// What all models of a program share.
#[derive(Default)]
pub(super) struct Types<'a> {
    pub(super) enumerations: Enumerations<'a>,
    pub(super) records: Records<'a>,
    /// Set in exact time.
    pub(super) ticks_per_unit: Option<u64>,
    /// Something could not be read, so a record that is not found may yet be declared.
    pub(super) incomplete: bool,
}

#[derive(Default)]
pub(super) struct Enumerations<'a> {
    pub(super) lists: Vec<Vec<String>>,
    values: Vec<Names<'a>>,
    known: HashMap<Vec<&'a str>, u32>,
    /// For each value's name, the first enumeration that has it.
    owners: HashMap<&'a str, Type>,
}

impl<'a> Enumerations<'a> {
    /// The value called `name`, if `ty` is an enumeration that has one.
    pub(super) fn value(&self, ty: Type, name: &str) -> Option<Word> {
        let Type::Enumeration(id) = ty else {
            return None;
        };
        self.values[id as usize]
            .get(name)
            .map(|position| position as Word)
    }

    pub(super) fn values(&self, ty: Option<Type>) -> impl Iterator<Item = &'a str> {
        let names = match ty {
            Some(Type::Enumeration(id)) => Some(&self.values[id as usize]),
            _ => None,
        };
        names.into_iter().flat_map(Names::all)
    }

    pub(super) fn owner(&self, name: &str) -> Option<Type> {
        self.owners.get(name).copied()
    }

    fn intern(&mut self, list: Vec<&'a str>, names: Names<'a>) -> Type {
        let id = self.known.entry(list).or_insert_with_key(|list| {
            let id = self.lists.len() as u32;
            for name in list {
                self.owners.entry(name).or_insert(Type::Enumeration(id));
            }
            self.lists
                .push(list.iter().map(|&name| name.to_owned()).collect());
            self.values.push(names);
            id
        });
        Type::Enumeration(*id)
    }
}

impl<'a> Scope<'a, '_> {
    pub(super) fn scalar(&mut self, written: &'a ast::Type) -> Option<Type> {
        let span = match written {
            ast::Type::Named(name, _) => name.span,
            ast::Type::Enumeration(span, _)
            | ast::Type::Queue(span, _)
            | ast::Type::Stream(span, _) => *span,
        };
        match self.kind(written, "")? {
            Kind::Scalar(ty) => Some(ty),
            _ => self.refuse(
                span,
                "only `int`, `float`, `bool`, an enumeration or a record can stand here",
            ),
        }
    }

    /// The kind of the state variable called `variable`.
    pub(super) fn kind(&mut self, written: &'a ast::Type, variable: &str) -> Option<Kind> {
        match written {
            ast::Type::Named(name, arguments) => self.named_kind(name, arguments),
            ast::Type::Queue(_, element) => self.scalar(element).map(Kind::Queue),
            ast::Type::Stream(span, Some(path)) if path.text.is_empty() => {
                self.refuse(*span, "a stream's path cannot be empty")
            }
            ast::Type::Stream(_, path) => Some(Kind::Stream(
                path.as_ref().map_or(variable, |path| &path.text).to_owned(),
            )),
            ast::Type::Enumeration(span, values) if values.is_empty() => {
                self.refuse(*span, "an enumeration needs at least one value")
            }
            ast::Type::Enumeration(_, values) => {
                let (mut names, mut list) = (Names::default(), Vec::new());
                for value in values {
                    if names.declare(value, list.len(), "a value", self.report) {
                        list.push(value.text.as_str());
                    }
                }
                Some(Kind::Scalar(self.types.enumerations.intern(list, names)))
            }
        }
    }

    fn named_kind(&mut self, name: &Name, arguments: &[ast::Expr]) -> Option<Kind> {
        let kind = match name.text.as_str() {
            "int" => Kind::Scalar(Type::Int),
            "float" => Kind::Scalar(Type::Float),
            "bool" => Kind::Scalar(Type::Bool),
            "counter" => Kind::Statistic(Statistic::Counter),
            "tally" => Kind::Statistic(Statistic::Tally),
            "level" => Kind::Statistic(Statistic::Level),
            "histogram" => return self.histogram(name, arguments).map(Kind::Statistic),
            "quantiles" => Kind::Statistic(Statistic::Quantiles),
            _ => Kind::Scalar(Type::Record(self.record_named(name, "type", &TYPES)?)),
        };
        match arguments.first() {
            Some(first) => self.refuse(first.span, format!("`{}` takes no arguments", name.text)),
            None => Some(kind),
        }
    }

    fn histogram(&mut self, name: &Name, arguments: &[ast::Expr]) -> Option<Statistic> {
        let [low, high, bins] = arguments else {
            return self.refuse(name.span, "write `histogram(low, high, bins)`");
        };
        let low = f64::from_bits(self.constant(low, Type::Float)?);
        let high = f64::from_bits(self.constant(high, Type::Float)?);
        let bins = self.constant(bins, Type::Int)? as i64;
        if !(low < high
            && (high - low).is_normal()
            && (bins as f64 / (high - low)).is_finite()
            && (1..=MOST_BINS).contains(&bins))
        {
            return self.refuse(
                name.span,
                format!(
                    "a histogram needs finite bounds with low < high, and 1 to {MOST_BINS} bins"
                ),
            );
        }
        Some(Statistic::Histogram {
            low,
            high,
            bins: bins as usize,
        })
    }

    /// A type's name for a message.
    pub(super) fn describe(&self, ty: Type) -> String {
        match ty {
            Type::Enumeration(id) if self.types.enumerations.lists[id as usize].len() > 8 => {
                format!(
                    "`{{ {}, ... }}`",
                    self.types.enumerations.lists[id as usize][..8].join(", ")
                )
            }
            _ => format!(
                "`{}`",
                type_text(ty, &self.types.enumerations.lists, &self.types.records.list)
            ),
        }
    }
}
