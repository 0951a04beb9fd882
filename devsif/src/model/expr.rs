//! Expressions.

use super::{Binary, Field, Law, Line, RecordType, Type, Unary, Word};

#[derive(Clone, Debug, PartialEq)]
// An explicit tag is quicker to dispatch on than one hidden in a field.
#[repr(u8)]
pub enum Expr {
    Constant(Type, Word),
    Variable(usize),
    /// The message's value.
    Value,
    /// The index of an array's element, in arguments and couplings.
    Index,
    /// The sender's index or number, in a coupling from or to a population.
    Sender,
    Elapsed,
    Now,
    /// The type is the operand's.
    Unary(Unary, Type, Box<Expr>),
    /// The type is that of both operands.
    Binary(Binary, Type, Box<[Expr; 2]>),
    Queue(QueueRead, usize),
    /// A draw from the stream in a slot, or from the model's own.
    Draw(Law, Option<u32>, Box<[Expr]>),
    /// The item at an index of the queue in a slot.
    Item(ItemRead, Line, usize, Box<Expr>),
    Field(Field, Box<Expr>),
    Record(Box<Construction>),
    /// A float, rounded to the nearest tick of exact time.
    OnTick(Rounding, Box<Expr>),
}

/// `Patient(priority := 1, arrived := now)`, in the order written, which is that of evaluation.
#[derive(Clone, Debug, PartialEq)]
pub struct Construction {
    pub ty: RecordType,
    pub fields: Vec<Field>,
    pub values: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rounding {
    pub ticks_per_unit: u64,
    /// Whether the text says `on_tick`. If not, the rounding follows from a time beside the operand.
    pub is_written: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemRead {
    At,
    Remove,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QueueRead {
    Length,
    Front,
    Back,
    Pop,
}

impl QueueRead {
    pub const ALL: [Self; 4] = [Self::Length, Self::Front, Self::Back, Self::Pop];

    pub fn name(self) -> &'static str {
        match self {
            Self::Length => "length",
            Self::Front => "front",
            Self::Back => "back",
            Self::Pop => "pop",
        }
    }
}

impl Expr {
    pub const TRUE: Self = Self::Constant(Type::Bool, 1);

    pub fn int(value: i64) -> Self {
        Self::Constant(Type::Int, value as Word)
    }

    pub fn float(value: f64) -> Self {
        Self::Constant(Type::Float, value.to_bits())
    }

    pub fn binary(operator: Binary, ty: Type, left: Self, right: Self) -> Self {
        Self::Binary(operator, ty, Box::new([left, right]))
    }

    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Unary(_, _, operand)
            | Self::Item(.., operand)
            | Self::Field(_, operand)
            | Self::OnTick(_, operand) => std::slice::from_ref(operand),
            Self::Binary(_, _, operands) => &operands[..],
            Self::Draw(_, _, arguments) => arguments,
            Self::Record(construction) => &construction.values,
            _ => &[],
        }
    }

    /// Whether `test` holds for this expression or for any part of it.
    pub fn any(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.any(test))
    }

    /// Whether it takes an item out of the queue in `slot`.
    pub fn shortens(&self, slot: usize) -> bool {
        self.any(&mut |part| matches!(*part, Self::Queue(QueueRead::Pop, queue) | Self::Item(ItemRead::Remove, _, queue, _) if queue == slot))
    }

    /// Whether it can differ between the messages on a coupling.
    pub fn varies(&self) -> bool {
        self.any(&mut |part| matches!(part, Self::Value | Self::Sender))
    }

    pub fn uses_index(&self) -> bool {
        self.any(&mut |part| *part == Self::Index)
    }
}
