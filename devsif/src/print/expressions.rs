//! Expressions, with only the brackets that they need.

use super::Printer;
use crate::model::{Binary, Expr, ItemRead, Type, Unary, Word};
use crate::writer::{bracket, commas};

const SIGNED: u8 = Binary::CALL - 1;

impl Printer<'_> {
    pub(super) fn expr(&self, expr: &Expr) -> String {
        self.ranked(expr).0
    }

    pub(super) fn list(&self, exprs: &[Expr]) -> String {
        commas(exprs.iter().map(|expr| self.expr(expr)))
    }

    /// The text and its precedence.
    fn ranked(&self, expr: &Expr) -> (String, u8) {
        let name = |slot: usize| &self.model.variables[slot].name;
        let text = match expr {
            Expr::Constant(ty, word) => return self.constant(*ty, *word),
            Expr::Unary(Unary::Widen, _, operand) => return self.ranked(operand),
            Expr::Unary(sign @ (Unary::Negate | Unary::Not), _, operand) => {
                return (
                    format!("{}{}", sign.name(), bracket(self.ranked(operand), SIGNED)),
                    SIGNED,
                );
            }
            Expr::Binary(operator, _, operands) if operator.precedence() < Binary::CALL => {
                let needed = operator.operand_precedences();
                let [left, right] =
                    [0, 1].map(|side| bracket(self.ranked(&operands[side]), needed[side]));
                return (
                    format!("{left} {} {right}", operator.name()),
                    operator.precedence(),
                );
            }
            Expr::OnTick(rounding, time) if !rounding.is_written => return self.ranked(time),
            Expr::OnTick(_, time) => format!("on_tick({})", self.expr(time)),
            Expr::Item(ItemRead::At, _, slot, index) => {
                format!("{}[{}]", name(*slot), self.expr(index))
            }
            Expr::Item(ItemRead::Remove, _, slot, index) => {
                format!("{}.remove({})", name(*slot), self.expr(index))
            }
            Expr::Field(field, whole) => format!("{}.{}", self.expr(whole), self.field(field)),
            Expr::Record(construction) => {
                let pairs = construction.fields.iter().zip(&construction.values);
                format!(
                    "{}({})",
                    self.program.records[usize::from(construction.ty.id)].name,
                    commas(pairs.map(|(field, value)| format!(
                        "{} := {}",
                        self.field(field),
                        self.expr(value)
                    )))
                )
            }
            Expr::Variable(slot) => name(*slot).clone(),
            Expr::Value => "value".to_owned(),
            Expr::Index | Expr::Sender => "index".to_owned(),
            Expr::Elapsed => "elapsed".to_owned(),
            Expr::Now => "now".to_owned(),
            Expr::Unary(function, ..) => {
                format!("{}({})", function.name(), self.list(expr.operands()))
            }
            Expr::Binary(function, ..) => {
                format!("{}({})", function.name(), self.list(expr.operands()))
            }
            Expr::Queue(read, slot) => format!("{}.{}()", name(*slot), read.name()),
            Expr::Draw(law, None, arguments) => format!("{}({})", law.name(), self.list(arguments)),
            Expr::Draw(law, Some(slot), arguments) => format!(
                "{}.{}({})",
                name(*slot as usize),
                law.name(),
                self.list(arguments)
            ),
        };
        (text, Binary::CALL)
    }

    pub(super) fn constant(&self, ty: Type, word: Word) -> (String, u8) {
        let text = match (ty, f64::from_bits(word)) {
            (Type::Int, _) => (word as i64).to_string(),
            (Type::Bool, _) => (word != 0).to_string(),
            (Type::Enumeration(id), _) => {
                self.program.enumerations[id as usize][word as usize].clone()
            }
            (_, f64::INFINITY) => "infinity".to_owned(),
            (_, f64::NEG_INFINITY) => "-infinity".to_owned(),
            (_, float) if float.is_nan() => "(0.0 / 0.0)".to_owned(),
            (_, float) => format!("{float:?}"),
        };
        (text, SIGNED)
    }
}
