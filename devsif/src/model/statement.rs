//! Rules and statements.

use super::{Expr, Field, Line, Type};

pub type Block = Vec<Statement>;

/// One of a list in which the first whose guard holds applies.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule<T> {
    pub guard: Expr,
    pub then: T,
}

#[derive(Clone, Debug, PartialEq)]
#[repr(u8)]
pub enum Statement {
    /// To a variable that is no record.
    Assign(usize, Expr),
    /// To a record, to a field or to a queue's item.
    Store(Box<Destination>, Expr),
    Let(usize, Type, Expr),
    If(Vec<Rule<Block>>, Block),
    Loop(Box<Loop>),
    Break,
    Continue,
    /// The absolute time of the next internal event.
    Schedule(Expr),
    Fail(String),
    /// An output port and the value.
    Emit(usize, Option<(Type, Expr)>),
    /// An operation on the queue or the statistic in a slot.
    Call(usize, Method, Option<Expr>),
    /// Into the queue in a slot: the index and the item.
    Insert(usize, Line, Box<[Expr; 2]>),
    /// A removal from a queue, whose result is not used.
    Discard(Expr),
}

impl Statement {
    /// The blocks directly inside it.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let (arms, last) = match self {
            Self::If(arms, otherwise) => (&arms[..], Some(otherwise)),
            Self::Loop(repeated) => (&[][..], Some(&repeated.body)),
            _ => (&[][..], None),
        };
        arms.iter().map(|arm| &arm.then).chain(last)
    }

    /// Whether `test` holds for this statement or for any inside it.
    pub fn any(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self) || self.blocks().flatten().any(|inner| inner.any(test))
    }
}

/// What stands before `:=`, as in `line[i].visit.room`.
#[derive(Clone, Debug, PartialEq)]
pub struct Destination {
    pub slot: usize,
    /// The item's index, if the slot holds a queue.
    pub index: Option<(Expr, Line)>,
    pub path: Vec<Field>,
    /// The type of the value that is assigned.
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    pub head: Head,
    pub body: Block,
    pub line: Line,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    While(Expr),
    /// The variable's slot, its first value, and the value before which it stops.
    Range(usize, Expr, Expr),
    /// The slots of the variable and of the queue, which the body does not change.
    Each(usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Push,
    Pop,
    Clear,
    Increment,
    Record,
    Set,
    Add,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Self::Push => "push",
            Self::Pop => "pop",
            Self::Clear => "clear",
            Self::Increment => "increment",
            Self::Record => "record",
            Self::Set => "set",
            Self::Add => "add",
        }
    }
}
