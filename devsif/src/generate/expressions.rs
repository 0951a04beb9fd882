//! Expressions.

use super::interval::Interval;
use super::{Generator, Place};
use crate::eval;
use crate::model::{Binary, Expr, QueueRead, Type, Unary, Word};
use crate::writer::{bracket, commas};

const SIGNED: u8 = Binary::CALL - 1;
/// A cast binds tighter than this, but `x as i64 < y` would not parse without brackets.
const CAST: u8 = Binary::COMPARISON;

/// Text and its precedence.
type Ranked = (String, u8);

/// The value of an expression made of constants alone. Folding these leaves no literal whose type
/// Rust would have to guess.
fn folded(expr: &Expr) -> Option<(Type, Word)> {
    let ty = match expr {
        Expr::Constant(ty, word) => return Some((*ty, *word)),
        Expr::Unary(Unary::Floor | Unary::Ceil | Unary::Round, ..) => Type::Int,
        Expr::Unary(Unary::Widen | Unary::Float, ..) => Type::Float,
        Expr::Binary(operator, ..) if operator.precedence() == Binary::COMPARISON => Type::Bool,
        Expr::Unary(_, ty, _) | Expr::Binary(_, ty, _) => *ty,
        _ => return None,
    };
    let word = eval::constant(expr)?;
    // Rust warns of a comparison with `f64::NAN`.
    (ty != Type::Float || !f64::from_bits(word).is_nan()).then_some((ty, word))
}

pub(super) fn always_holds(guard: &Expr) -> bool {
    folded(guard) == Some((Type::Bool, 1))
}

pub(super) fn is_zero(time: &Expr) -> bool {
    folded(time) == Some((Type::Float, 0))
}

impl Generator<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> String {
        self.ranked(expr).0
    }

    pub(super) fn constant(&self, ty: Type, word: Word) -> Ranked {
        (self.names.constant(ty, word), SIGNED)
    }

    pub(super) fn variable(&mut self, slot: usize) -> String {
        let name = &self.own.variables[slot];
        if self.model.variables[slot].is_local {
            self.read.insert(slot);
            return name.clone();
        }
        match (slot < self.model.defaults.len(), self.place) {
            (true, Place::Constructor) => format!("parameters.{name}"),
            (true, _) => format!("self.parameters.{name}"),
            (false, _) => format!("self.{name}"),
        }
    }

    pub(super) fn context(&mut self, call: &str) -> String {
        self.needs.context = true;
        format!("cx.{call}")
    }

    /// A time that the context gives, as a float.
    fn time(&mut self, call: &str) -> String {
        let time = self.context(call);
        match self.program.ticks_per_unit {
            Some(_) => self.checked("units", &time),
            None => time,
        }
    }

    /// A call that may fault.
    pub(super) fn checked(&mut self, function: &str, arguments: &str) -> String {
        self.needs.result = true;
        let unwrap = if self.place == Place::Coupling {
            ".unwrap_or(0)"
        } else {
            "?"
        };
        format!("$checked::{function}({arguments}){unwrap}")
    }

    fn list(&mut self, exprs: &[Expr]) -> String {
        commas(exprs.iter().map(|expr| self.expr(expr)))
    }

    pub(super) fn ranked(&mut self, expr: &Expr) -> Ranked {
        self.needs.terms += 1;
        if let Some((ty, word)) = folded(expr) {
            return self.constant(ty, word);
        }
        let text = match expr {
            Expr::Constant(ty, word) => return self.constant(*ty, *word),
            Expr::Unary(operator, ty, operand) => return self.unary(*operator, *ty, operand),
            Expr::Binary(operator, ty, operands) => return self.binary(*operator, *ty, operands),
            Expr::Index if self.place == Place::Coupling => {
                return ("index as i64".to_owned(), CAST);
            }
            Expr::Sender => return ("index as i64".to_owned(), CAST),
            Expr::Index => "index".to_owned(),
            Expr::Variable(slot) => self.variable(*slot),
            Expr::Value => {
                self.needs.value = true;
                "value".to_owned()
            }
            Expr::Elapsed => self.time("elapsed()"),
            Expr::Now => self.time("now()"),
            Expr::OnTick(rounding, time) => format!(
                "$checked::on_tick({}, {})",
                self.expr(time),
                rounding.ticks_per_unit
            ),
            Expr::Item(read, line, slot, index) => self.item(*read, *line, *slot, index),
            Expr::Field(field, whole) => format!(
                "{}.{}",
                bracket(self.ranked(whole), Binary::CALL),
                self.names.field(field)
            ),
            Expr::Record(construction) => {
                let pairs = construction.fields.iter().zip(&construction.values);
                let fields = commas(pairs.map(|(field, value)| {
                    format!("{}: {}", self.names.field(field), self.expr(value))
                }));
                // In the head of an `if` the braces need brackets around them.
                return (
                    format!("{} {{ {fields} }}", self.ty(Type::Record(construction.ty))),
                    0,
                );
            }
            Expr::Queue(read, slot) => {
                let queue = self.variable(*slot);
                match read {
                    QueueRead::Length => return (format!("{queue}.len() as i64"), CAST),
                    QueueRead::Front | QueueRead::Back => {
                        self.checked(read.name(), &format!("&{queue}"))
                    }
                    QueueRead::Pop => self.checked("pop", &format!("&mut {queue}")),
                }
            }
            Expr::Draw(law, stream, arguments) => {
                let arguments = self.list(arguments);
                let stream = match stream {
                    Some(slot) => format!("&mut {}", self.variable(*slot as usize)),
                    None => self.context("rng()"),
                };
                self.checked(law.name(), &format!("{arguments}, {stream}"))
            }
        };
        (text, Binary::CALL)
    }

    fn unary(&mut self, operator: Unary, ty: Type, operand: &Expr) -> Ranked {
        let is_safe = !self.ranges.of(operand, self.port).holds(i64::MIN);
        let operand = self.ranked(operand);
        let name = operator.name();
        let text = match (operator, ty) {
            (Unary::Negate, Type::Int) if !is_safe => self.checked("neg", &operand.0),
            (Unary::Abs, Type::Int) if is_safe => format!("i64::abs({})", operand.0),
            (Unary::Abs, Type::Int) | (Unary::Floor | Unary::Ceil | Unary::Round, _) => {
                self.checked(name, &operand.0)
            }
            // `--x` would draw a warning.
            (Unary::Negate | Unary::Not, _) => {
                return (format!("{name}{}", bracket(operand, Binary::CALL)), SIGNED);
            }
            (Unary::Widen | Unary::Float, _) => {
                return (format!("{} as f64", bracket(operand, SIGNED)), CAST);
            }
            (Unary::Abs | Unary::Sqrt, _) => format!("f64::{name}({})", operand.0),
            _ => format!("$checked::{name}({})", operand.0),
        };
        (text, Binary::CALL)
    }

    /// An operation on ints as a call, unless Rust's own operator does as well.
    fn int_call(&mut self, operator: Binary, operands: &[Expr; 2]) -> Option<String> {
        let function = match operator {
            Binary::Add => "add",
            Binary::Subtract => "sub",
            Binary::Multiply => "mul",
            Binary::Divide => "div",
            Binary::Remainder => "rem",
            _ => return None,
        };
        let [left, right] = [0, 1].map(|side| self.ranges.of(&operands[side], self.port));
        let divides = matches!(operator, Binary::Divide | Binary::Remainder);
        let is_safe = match divides {
            true => !(right.holds(0) || left.holds(i64::MIN) && right.holds(-1)),
            false => left.apply(operator, right).is_within(Interval::ANY),
        };
        // Rust refuses to compile what it can see fail, even where that is never evaluated.
        let [first, second] = [0, 1].map(|side| folded(&operands[side]).is_some());
        let is_verified = self.place == Place::Coupling && !(second && (first || divides));
        if !is_safe && !is_verified {
            let arguments = self.list(operands);
            return Some(self.checked(function, &arguments));
        }
        if !divides || self.place != Place::Behaviour {
            return None;
        }
        let fits = |&(_, most): &(&str, i64)| left.join(right).is_within(Interval::up_to(most));
        let (unsigned, _) = [("u32", u32::MAX.into()), ("u64", i64::MAX)]
            .into_iter()
            .find(fits)?;
        if let (Binary::Remainder, "u32", Some((_, divisor))) =
            (operator, unsigned, folded(&operands[1]))
        {
            let dividend: String = self.expr(&operands[0]);
            return Some(format!("$checked::rem_by::<{divisor}>({dividend})"));
        }
        Some(format!(
            "$checked::{function}_{unsigned}({})",
            self.list(operands)
        ))
    }

    fn binary(&mut self, operator: Binary, ty: Type, operands: &[Expr; 2]) -> Ranked {
        if operator.precedence() == Binary::CALL {
            return (
                format!("$checked::{}({})", operator.name(), self.list(operands)),
                Binary::CALL,
            );
        }
        if ty == Type::Int
            && let Some(call) = self.int_call(operator, operands)
        {
            return (call, Binary::CALL);
        }
        let needed = operator.operand_precedences();
        let [left, right] = [0, 1].map(|side| bracket(self.ranked(&operands[side]), needed[side]));
        (
            format!("{left} {} {right}", operator.name()),
            operator.precedence(),
        )
    }
}
