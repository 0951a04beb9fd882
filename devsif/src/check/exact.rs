//! Exact time: its declaration, and the rounding that keeps arithmetic on times exact.

use super::expressions::Typed;
use super::scope::Scope;
use crate::diagnostic::Diagnostics;
use crate::model::{Binary, Expr, Rounding, Type};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind};
use crate::{eval, limits};

/// The number of ticks in a unit, on which all declarations of `exact time` must agree.
pub(super) fn ticks_per_unit(written: &[ast::Expr], report: &mut Diagnostics) -> Option<u64> {
    let mut first = None;
    for declared in written {
        let count = match declared.kind {
            ExprKind::Int(int) => int as f64,
            ExprKind::Float(float) => float,
            _ => f64::NAN,
        };
        let limit = limits::TICKS_PER_UNIT;
        if count.fract() != 0.0 || !(1.0..=limit as f64).contains(&count) {
            report
                .error(
                    declared.span,
                    format!("the ticks per unit are a whole number from 1 to {limit}"),
                )
                .help("for ticks of 0.001, write `1000 ticks per unit`");
            continue;
        }
        let first = *first.get_or_insert(count as u64);
        if first != count as u64 {
            report
                .error(
                    declared.span,
                    format!("exact time is already declared with {first} ticks per unit"),
                )
                .help("a file and all that it includes have one kind of time");
        }
    }
    first
}

/// Whether the value is known to be a whole number of ticks.
fn is_time(expr: &Expr) -> bool {
    matches!(expr, Expr::Now | Expr::Elapsed | Expr::OnTick(..))
}

impl Scope<'_, '_> {
    /// Rounds a float to the nearest tick; outside exact time, leaves it as it is.
    pub(super) fn on_tick(&self, expr: Expr, is_written: bool) -> Expr {
        match self.types.ticks_per_unit {
            Some(ticks_per_unit) if !is_time(&expr) => Expr::OnTick(
                Rounding {
                    ticks_per_unit,
                    is_written,
                },
                Box::new(expr),
            ),
            _ => expr,
        }
    }

    /// Applies an operator to operands of type `ty`. Where it adds to a time, subtracts from one or
    /// compares with one, it works on whole ticks: `now + 0.2` at time 0.1 equals 0.3.
    pub(super) fn operate(&self, operator: Binary, ty: Type, left: Expr, right: Expr) -> Typed {
        let compares = operator.precedence() == Binary::COMPARISON;
        let sums = matches!(operator, Binary::Add | Binary::Subtract);
        let is_exact = (compares || sums) && (is_time(&left) || is_time(&right));
        let round = |expr| {
            if is_exact {
                self.on_tick(expr, false)
            } else {
                expr
            }
        };
        let expr = Expr::binary(operator, ty, round(left), round(right));
        if compares {
            (expr, Type::Bool)
        } else {
            (round(expr), ty)
        }
    }

    /// Warns of a constant time advance that exact time cannot hold.
    pub(super) fn warn_of_rounding(&mut self, advance: &Expr, span: Span) {
        let (Some(ticks_per_unit), Some(word)) =
            (self.types.ticks_per_unit, eval::constant(advance))
        else {
            return;
        };
        let time = f64::from_bits(word);
        let rounded = eval::on_tick(time, ticks_per_unit);
        if (rounded - time).abs() > 1e-12 * time.abs() {
            self.report
                .warning(
                    span,
                    format!("{time} is not a whole number of ticks, and is rounded to {rounded}"),
                )
                .help("declare more ticks per unit");
        }
    }
}
