//! The types of expressions.

use super::scope::Scope;
use crate::eval;
use crate::model::{Binary, Expr, Type, Unary, Word};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind};

pub(super) type Typed = (Expr, Type);

impl Scope<'_, '_> {
    /// Checks an expression that must have the type `wanted`, or widen to it.
    pub(super) fn expect(&mut self, written: &ast::Expr, wanted: Type) -> Option<Expr> {
        let typed = self.infer(written, Some(wanted))?;
        self.convert(typed, wanted, written.span)
    }

    /// As [`expect`](Self::expect), with a placeholder after a mistake.
    pub(super) fn expect_or_zero(&mut self, written: &ast::Expr, wanted: Type) -> Expr {
        self.expect(written, wanted)
            .unwrap_or(Expr::Constant(wanted, 0))
    }

    /// Evaluates an expression that names no variable.
    pub(super) fn constant(&mut self, written: &ast::Expr, wanted: Type) -> Option<Word> {
        let expr = self.expect(written, wanted)?;
        if expr
            .any(&mut |part| matches!(part, Expr::Variable(_) | Expr::Queue(..) | Expr::Item(..)))
        {
            return self.refuse(written.span, "this must be a constant");
        }
        eval::structural(&expr, &[], 0).map_or_else(|fault| self.refuse(written.span, fault), Some)
    }

    pub(super) fn convert(
        &mut self,
        (expr, found): Typed,
        wanted: Type,
        span: Span,
    ) -> Option<Expr> {
        match (expr, found, wanted) {
            (expr, ..) if found == wanted => Some(expr),
            (Expr::Constant(_, word), Type::Int, Type::Float) => {
                Some(Expr::float(word as i64 as f64))
            }
            (expr, Type::Int, Type::Float) => {
                Some(Expr::Unary(Unary::Widen, found, Box::new(expr)))
            }
            _ => {
                let message = format!(
                    "expected {}, found {}",
                    self.describe(wanted),
                    self.describe(found)
                );
                let error = self.report.error(span, message);
                if (found, wanted) == (Type::Float, Type::Int) {
                    error.help("`floor`, `ceil` and `round` make an int of a float");
                }
                None
            }
        }
    }

    /// Checks an expression. `wanted` only helps to resolve the name of an enumeration's value.
    pub(super) fn infer(&mut self, written: &ast::Expr, wanted: Option<Type>) -> Option<Typed> {
        match &written.kind {
            ExprKind::Int(int) => match i64::try_from(*int) {
                Ok(int) => Some((Expr::int(int), Type::Int)),
                Err(_) => self.refuse(
                    written.span,
                    "this number does not fit in an int of 64 bits",
                ),
            },
            ExprKind::Float(float) => Some((Expr::float(*float), Type::Float)),
            ExprKind::Name(name) => self.name(name, wanted),
            ExprKind::Not(operand) => {
                let operand = self.expect(operand, Type::Bool)?;
                Some((
                    Expr::Unary(Unary::Not, Type::Bool, Box::new(operand)),
                    Type::Bool,
                ))
            }
            ExprKind::Negate(operand) => Some(match self.number(operand)? {
                (Expr::Constant(_, word), Type::Float) => {
                    (Expr::float(-f64::from_bits(word)), Type::Float)
                }
                (operand, ty) => (Expr::Unary(Unary::Negate, ty, Box::new(operand)), ty),
            }),
            ExprKind::Binary(operator, operands) => self.binary(*operator, operands, written.span),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Item(queue, index, line) => self.item(queue, index, *line),
            ExprKind::Field(whole, name) => self.field_read(whole, name),
            ExprKind::Record(name, fields) => self.construction(name, fields),
        }
    }

    pub(super) fn number(&mut self, written: &ast::Expr) -> Option<Typed> {
        match self.infer(written, None)? {
            number @ (_, Type::Int | Type::Float) => Some(number),
            (_, other) => self.refuse(
                written.span,
                format!("expected a number, found {}", self.describe(other)),
            ),
        }
    }

    fn binary(
        &mut self,
        operator: Binary,
        [left, right]: &[ast::Expr; 2],
        span: Span,
    ) -> Option<Typed> {
        let (left, right) = match operator {
            Binary::And | Binary::Or => {
                let (left, right) = (
                    self.expect(left, Type::Bool),
                    self.expect(right, Type::Bool),
                );
                ((left?, Type::Bool), (right?, Type::Bool))
            }
            Binary::Equal | Binary::NotEqual if self.takes_type_from(left, right) => {
                let right = self.infer(right, None)?;
                (self.infer(left, Some(right.1))?, right)
            }
            Binary::Equal | Binary::NotEqual => {
                let left = self.infer(left, None)?;
                let right = self.infer(right, Some(left.1))?;
                (left, right)
            }
            _ => {
                let (left, right) = (self.number(left), self.number(right));
                (left?, right?)
            }
        };
        self.combine(operator, left, right, span)
    }

    /// Whether `left` in `left == right` is a value of the enumeration that `right` has.
    fn takes_type_from(&self, left: &ast::Expr, right: &ast::Expr) -> bool {
        let ExprKind::Name(name) = &left.kind else {
            return false;
        };
        match (self.lookup(&name.text), &right.kind) {
            (Some((_, Type::Enumeration(_))), ExprKind::Name(other))
                if self.lookup(&other.text).is_none() =>
            {
                false
            }
            (found, ExprKind::Name(other)) => self.lookup(&other.text).is_some_and(|(_, ty)| {
                found.is_none_or(|(_, own)| {
                    self.types.enumerations.value(own, &other.text).is_none()
                        && self.types.enumerations.value(ty, &name.text).is_some()
                })
            }),
            (found, _) => found.is_none() || self.types.enumerations.owner(&name.text).is_some(),
        }
    }

    /// Applies an operator, widening an int beside a float.
    pub(super) fn combine(
        &mut self,
        operator: Binary,
        left: Typed,
        right: Typed,
        span: Span,
    ) -> Option<Typed> {
        let ty = match (left.1, right.1) {
            (Type::Int, Type::Float) | (Type::Float, Type::Int) => Type::Float,
            (Type::Record(_), Type::Record(_)) => {
                return self.refuse(span, "records cannot be compared: compare their fields");
            }
            (left, right) if left == right => left,
            (left, right) => {
                return self.refuse(
                    span,
                    format!(
                        "{} cannot be compared with {}",
                        self.describe(left),
                        self.describe(right)
                    ),
                );
            }
        };
        let (left, right) = (
            self.convert(left, ty, span)?,
            self.convert(right, ty, span)?,
        );
        Some(self.operate(operator, ty, left, right))
    }
}
