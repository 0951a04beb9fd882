//! What names mean inside one model.

use super::Names;
use super::expressions::Typed;
use super::interface::Interface;
use super::loops::OpenLoop;
use super::types::Types;
use crate::diagnostic::Diagnostics;
use crate::model::{Expr, Kind, Type, Variable};
use crate::source::Span;
use crate::syntax::ast::Name;

const CONSTANTS: [&str; 3] = ["true", "false", "infinity"];

/// Where an expression stands, which decides what it may read and change.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// A size, an argument, a coupling or a default: parameters only.
    Structure {
        has_index: bool,
    },
    /// A coupling from or to a population, with the type of its message.
    Message {
        value: Option<Type>,
        has_index: bool,
    },
    /// The initial condition or an internal transition.
    Internal,
    /// An external transition, with the type of its message.
    External(Option<Type>),
    Output,
    TimeAdvance,
}

pub(super) struct Scope<'a, 's> {
    pub(super) interface: &'s Interface<'a>,
    pub(super) types: &'s mut Types<'a>,
    pub(super) report: &'s mut Diagnostics,
    pub(super) names: Names<'a>,
    pub(super) variables: Vec<Variable>,
    /// For each variable, whether its type had a mistake.
    broken: Vec<bool>,
    pub(super) place: Place,
    /// The loops around the statement that is being checked, the outermost first.
    pub(super) loops: Vec<OpenLoop>,
}

impl<'a, 's> Scope<'a, 's> {
    pub(super) fn new(
        interface: &'s Interface<'a>,
        types: &'s mut Types<'a>,
        report: &'s mut Diagnostics,
    ) -> Self {
        Self {
            interface,
            types,
            report,
            names: interface.parameter_names.clone(),
            variables: interface.parameters.clone(),
            broken: vec![false; interface.parameters.len()],
            place: Place::Structure { has_index: false },
            loops: Vec::new(),
        }
    }

    pub(super) fn refuse<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.report.error(span, message);
        None
    }

    pub(super) fn in_transition(&self) -> bool {
        matches!(self.place, Place::Internal | Place::External(_))
    }

    /// Refuses `what` outside the initial condition and the transitions.
    pub(super) fn need_transition(&mut self, span: Span, what: &str) -> Option<()> {
        if self.in_transition() {
            return Some(());
        }
        let error = self.report.error(
            span,
            format!("{what} belongs in the initial condition or in a transition"),
        );
        if matches!(self.place, Place::Output | Place::TimeAdvance) {
            error.help("outputs and the time advance only read the state: keep what they need in a state variable");
        }
        None
    }

    pub(super) fn may_name_variable(&mut self, name: &Name) -> bool {
        let taken = CONSTANTS.contains(&name.text.as_str());
        if taken {
            self.report.error(
                name.span,
                format!("`{}` is a constant, and cannot name a variable", name.text),
            );
        }
        !taken
    }

    /// Declares a variable, even one whose type has a mistake, and returns its slot.
    pub(super) fn declare(
        &mut self,
        name: &'a Name,
        kind: Option<Kind>,
        is_local: bool,
    ) -> Option<usize> {
        let slot = self.variables.len();
        if !self.may_name_variable(name)
            || !self
                .names
                .declare(name, slot, "a variable or parameter", self.report)
        {
            return None;
        }
        self.broken.push(kind.is_none());
        let kind = kind.unwrap_or(Kind::Scalar(Type::Int));
        self.variables.push(Variable {
            name: name.text.clone(),
            kind,
            is_local,
        });
        Some(slot)
    }

    /// The slot of the variable `name`, if it is declared without a mistake.
    pub(super) fn slot(&mut self, name: &Name) -> Option<usize> {
        let slot = self
            .names
            .find(name, self.interface.name, "variable", self.report)?;
        (!self.broken[slot]).then_some(slot)
    }

    /// What `name` means, unless it is an enumeration's value.
    pub(super) fn lookup(&self, name: &str) -> Option<Typed> {
        Some(match (name, self.place) {
            ("true", _) => (Expr::TRUE, Type::Bool),
            ("false", _) => (Expr::Constant(Type::Bool, 0), Type::Bool),
            ("infinity", _) => (Expr::float(f64::INFINITY), Type::Float),
            ("value", Place::External(Some(ty))) => (Expr::Value, ty),
            (
                "value",
                Place::Message {
                    value: Some(ty), ..
                },
            ) => (Expr::Value, ty),
            (
                "index",
                Place::Message {
                    has_index: true, ..
                },
            ) => (Expr::Sender, Type::Int),
            ("elapsed", Place::External(_)) => (Expr::Elapsed, Type::Float),
            ("index", Place::Structure { has_index: true }) => (Expr::Index, Type::Int),
            _ => match self
                .names
                .get(name)
                .map(|slot| (slot, &self.variables[slot].kind))
            {
                Some((slot, &Kind::Scalar(ty))) if !self.broken[slot] => (Expr::Variable(slot), ty),
                None if name == "now" && self.in_transition() => (Expr::Now, Type::Float),
                _ => return None,
            },
        })
    }

    /// Resolves a name. It is a value of the `wanted` enumeration unless it names a variable of
    /// that very type, so enumerations may share names with each other and with variables.
    pub(super) fn name(&mut self, name: &Name, wanted: Option<Type>) -> Option<Typed> {
        let text = name.text.as_str();
        let found = self.lookup(text);
        if let Some(ty) = wanted
            && found.as_ref().is_none_or(|(_, found)| *found != ty)
            && let Some(word) = self.types.enumerations.value(ty, text)
        {
            return Some((Expr::Constant(ty, word), ty));
        }
        if found.is_none() {
            self.explain(name, wanted);
        }
        found
    }

    fn explain(&mut self, Name { text, span }: &Name, wanted: Option<Type>) {
        let message = match (self.names.get(text), text.as_str(), wanted) {
            (Some(slot), ..) if self.broken[slot] => return,
            (Some(_), ..) => format!("`{text}` is not a value: only its operations can be used, as in `queue.length()` or `queue[0]`"),
            (_, "value", _) if matches!(self.place, Place::Message { .. }) => "there is no `value` here, because the coupling's source carries none".to_owned(),
            (_, "value", _) => "`value` exists only in an external rule whose port carries a value, as the whole index of a receiver, and in a coupling from or to a population".to_owned(),
            (_, "elapsed", _) => "`elapsed` exists only in an external rule".to_owned(),
            (_, "index", _) if !self.in_transition() => "`index` exists only in an array's arguments, and in a coupling from `array[*]` or `population[*]`".to_owned(),
            (_, "now", _) => {
                self.need_transition(*span, "`now`");
                return;
            }
            (.., Some(ty @ Type::Enumeration(_))) => format!("`{text}` is neither a variable nor a value of {}", self.describe(ty)),
            _ => match (self.types.enumerations.owner(text), wanted) {
                (Some(owner), Some(ty)) => format!("expected {}, but `{text}` is a value of {}", self.describe(ty), self.describe(owner)),
                (Some(_), None) => format!("`{text}` is an enumeration's value, but nothing here says of which type"),
                (None, _) => format!("nothing named `{text}` is known here"),
            },
        };
        let error = self.report.error(*span, message);
        if self.names.get(text).is_none() && !["value", "elapsed", "index"].contains(&text.as_str())
        {
            let known = self
                .names
                .all()
                .chain(self.types.enumerations.values(wanted));
            error.hint(
                text,
                known
                    .chain(CONSTANTS)
                    .chain(["value", "elapsed", "now", "index"]),
            );
        }
    }
}
