//! The syntax tree: what was written, with nothing resolved.

use crate::model::{Binary, Section};
use crate::source::{Line, Span};

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) interfaces: Vec<Interface>,
    pub(crate) models: Vec<Model>,
    pub(crate) records: Vec<Record>,
    /// The ticks per unit of each `exact time`.
    pub(crate) exact_times: Vec<Expr>,
    /// Something could not be read, so a name that is not found may yet be declared.
    pub(crate) incomplete: bool,
}

/// A name or a string.
#[derive(Clone, Default)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

#[derive(Default)]
pub(crate) struct Interface {
    pub(crate) name: Name,
    pub(crate) broken: bool,
    pub(crate) parameters: Vec<(Name, Type, Expr)>,
    pub(crate) inputs: Vec<(Name, Option<Type>)>,
    pub(crate) outputs: Vec<(Name, Option<Type>)>,
}

pub(crate) struct Record {
    pub(crate) name: Name,
    pub(crate) broken: bool,
    pub(crate) fields: Vec<(Name, Type)>,
}

pub(crate) enum Type {
    /// `int`, `tally`, a record's name or `histogram(0, 1, 10)`.
    Named(Name, Vec<Expr>),
    Enumeration(Span, Vec<Name>),
    Queue(Span, Box<Type>),
    Stream(Span, Option<Name>),
}

pub(crate) struct Model {
    pub(crate) name: Name,
    pub(crate) broken: bool,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Atomic(Atomic),
    Coupled(Coupled),
}

#[derive(Default)]
pub(crate) struct Atomic {
    pub(crate) variables: Vec<(Name, Type)>,
    pub(crate) initial: Block,
    pub(crate) internal: Vec<(Expr, Block)>,
    pub(crate) external: Vec<(Expr, Name, Block)>,
    pub(crate) output: Vec<(Expr, Block)>,
    pub(crate) time_advance: Vec<(Expr, Expr)>,
}

#[derive(Default)]
pub(crate) struct Coupled {
    pub(crate) components: Vec<Component>,
    pub(crate) couplings: Vec<Coupling>,
    pub(crate) select: Vec<Name>,
}

pub(crate) struct Component {
    pub(crate) name: Name,
    pub(crate) size: Option<Expr>,
    pub(crate) model: Name,
    pub(crate) arguments: Vec<(Name, Expr)>,
    pub(crate) population: Option<Population>,
}

pub(crate) struct Population {
    pub(crate) limit: Option<Expr>,
}

pub(crate) struct Coupling {
    pub(crate) section: Section,
    pub(crate) from: End,
    pub(crate) to: End,
    pub(crate) condition: Option<Expr>,
}

pub(crate) struct End {
    pub(crate) owner: Name,
    pub(crate) index: Index,
    pub(crate) port: Name,
    pub(crate) given: Option<Given>,
}

/// What stands in brackets after a port.
pub(crate) enum Given {
    Value(Expr),
    Arguments(Vec<(Name, Expr)>),
}

pub(crate) enum Index {
    None,
    Every,
    At(Expr),
}

pub(crate) type Block = Vec<Statement>;

pub(crate) enum Statement {
    Assign(Expr, Expr),
    Let(Name, Option<Type>, Expr),
    If(Vec<(Expr, Block)>, Block),
    While(Expr, Block, Line),
    /// The variable, and a queue or the two ends of a range.
    For(Name, Expr, Option<Expr>, Block, Line),
    Fail(Name),
    /// `schedule at time`, and where those two words stand.
    Schedule(Span, Expr),
    /// `continue`, `break`, a message or a method call.
    Do(Expr),
}

pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
    pub(crate) depth: usize,
}

pub(crate) enum ExprKind {
    Int(i128),
    Float(f64),
    Name(Name),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Binary, Box<[Expr; 2]>),
    Call(Box<Call>),
    /// `queue[index]`.
    Item(Name, Box<Expr>, Line),
    Field(Box<Expr>, Name),
    /// `Record(field := value)`.
    Record(Name, Vec<(Name, Expr)>),
}

/// `function(arguments)` or `receiver.function(arguments)`.
pub(crate) struct Call {
    pub(crate) receiver: Option<Name>,
    pub(crate) function: Name,
    pub(crate) arguments: Vec<Expr>,
    pub(crate) line: Line,
}
