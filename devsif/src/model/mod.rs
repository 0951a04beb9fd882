//! Checked models: every name is a position in a list, and every expression has a type.
//!
//! The `devs` crates share this module; it is not promised to others. A tool that edits a model
//! must keep the positions right. Printing the result and parsing it again checks them.

#![allow(missing_docs)]

mod expr;
mod operators;
mod population;
mod record;
mod statement;

pub use crate::source::{Line, Span};
pub use expr::{Construction, Expr, ItemRead, QueueRead, Rounding};
pub use operators::{Binary, Law, Unary};
pub use population::{Population, Sent};
pub use record::{Field, Record, RecordType};
pub use statement::{Block, Destination, Head, Loop, Method, Rule, Statement};

/// An int's or a float's bits, 0 or 1, or a position in an enumeration. A record takes one word
/// for each value in it.
pub type Word = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Float,
    Bool,
    /// A position in the program's enumerations. Equal lists of names are one type.
    Enumeration(u32),
    Record(RecordType),
}

impl Type {
    /// The number of words that a value takes.
    pub fn width(self) -> usize {
        match self {
            Self::Record(record) => record.width.into(),
            _ => 1,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub name: String,
    pub span: Span,
    /// The parameters, then the state variables, then the `let`s and the variables of loops.
    /// A position here is a *slot*.
    pub variables: Vec<Variable>,
    /// One value for each parameter.
    pub defaults: Vec<Word>,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    pub body: Body,
}

impl Model {
    pub fn parameters(&self) -> &[Variable] {
        &self.variables[..self.defaults.len()]
    }

    /// The state variables, with their slots.
    pub fn state(&self) -> impl Iterator<Item = (usize, &Variable)> {
        let variables = self.variables.iter().enumerate().skip(self.defaults.len());
        variables.filter(|(_, variable)| !variable.is_local)
    }

    /// The words that its variables take: one each, and for a record also those of its fields.
    pub fn words(&self) -> usize {
        let words = |variable: &Variable| match variable.kind {
            Kind::Scalar(ty @ Type::Record(_)) => 1 + ty.width(),
            _ => 1,
        };
        self.variables.iter().map(words).sum()
    }

    /// The components; an atomic model has none.
    pub fn components(&self) -> &[Component] {
        match &self.body {
            Body::Atomic(_) => &[],
            Body::Coupled(coupled) => &coupled.components,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Port {
    pub name: String,
    pub span: Span,
    pub ty: Option<Type>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub kind: Kind,
    pub is_local: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// One value, which may be a record.
    Scalar(Type),
    Queue(Type),
    /// The random stream of this path below the model.
    Stream(String),
    Statistic(Statistic),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Statistic {
    Counter,
    Tally,
    Level,
    Quantiles,
    Histogram { low: f64, high: f64, bins: usize },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Atomic(Atomic),
    Coupled(Coupled),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Atomic {
    pub initial: Block,
    pub internal: Vec<Rule<Block>>,
    /// The rules of each input port.
    pub external: Vec<Vec<Rule<Block>>>,
    pub output: Vec<Rule<Block>>,
    pub time_advance: Vec<Rule<Expr>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coupled {
    pub components: Vec<Component>,
    /// In the order written, which is the order of delivery.
    pub couplings: Vec<Coupling>,
    /// The components that `select` lists; the others follow them.
    pub select: Vec<usize>,
}

impl Coupled {
    /// All components, from the one that wins every tie to the one that wins none.
    pub fn priority(&self) -> Vec<usize> {
        let mut listed = vec![false; self.components.len()];
        self.select
            .iter()
            .for_each(|&component| listed[component] = true);
        let others = (0..listed.len()).filter(|&component| !listed[component]);
        self.select.iter().copied().chain(others).collect()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    pub name: String,
    pub span: Span,
    /// A position in the program's models.
    pub model: usize,
    /// The length of an array, or the number of a population's first members.
    pub size: Option<Expr>,
    pub population: Option<Population>,
    /// For each parameter of the model that is given a value: its slot and the value.
    pub arguments: Vec<(usize, Expr)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Coupling {
    pub span: Span,
    pub from: End,
    pub to: End,
    pub condition: Option<Expr>,
    pub sent: Sent,
}

#[derive(Clone, Debug, PartialEq)]
pub struct End {
    /// `None` is the coupled model itself.
    pub component: Option<usize>,
    pub index: Index,
    /// A position among the inputs or the outputs, as the direction of the coupling says.
    pub port: usize,
}

/// Which elements of an array, or members of a population, a coupling joins.
#[derive(Clone, Debug, PartialEq)]
pub enum Index {
    /// The component is not an array, or the port is a population's own.
    None,
    Every,
    At(Expr),
    /// The element whose index is the message's value, or the field of it that this path names.
    Value(Vec<Field>),
}

impl Index {
    /// What computes the one element, if an expression does.
    pub fn expr(&self) -> Option<&Expr> {
        match self {
            Self::At(index) => Some(index),
            _ => None,
        }
    }
}

/// The three kinds of coupling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Input,
    Output,
    Internal,
}

impl Section {
    pub const ALL: [Self; 3] = [Self::Input, Self::Output, Self::Internal];

    pub fn of(coupling: &Coupling) -> Self {
        match (coupling.from.component, coupling.to.component) {
            (None, _) => Self::Input,
            (_, None) => Self::Output,
            _ => Self::Internal,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Input => "external input coupling",
            Self::Output => "external output coupling",
            Self::Internal => "internal coupling",
        }
    }
}
