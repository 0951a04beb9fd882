//! Expressions, by precedence climbing.

use super::ast::{Call, Expr, ExprKind, Name};
use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use crate::limits;
use crate::model::Binary;
use crate::source::{Line, Span};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| parser.binary(0, false))
    }

    /// Parses the guard of an external rule, which `* port =>` ends.
    pub(super) fn expression_before_port(&mut self) -> Parsed<Expr> {
        self.binary(0, true)
    }

    fn binary(&mut self, weakest: u8, before_port: bool) -> Parsed<Expr> {
        let mut left = self.unary()?;
        while let Some(operator) = Binary::from_sign(self.ahead[0].text) {
            let at_port = before_port && self.at("*") && self.ahead[2].text == "=>";
            if operator.precedence() < weakest || at_port {
                break;
            }
            self.advance();
            let right = self.binary(operator.precedence() + 1, before_port)?;
            let (span, depth) = (left.span.to(right.span), left.depth.max(right.depth));
            left = self.node(
                ExprKind::Binary(operator, Box::new([left, right])),
                span,
                depth,
            )?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Expr> {
        if !self.at("-") && !self.at("!") {
            return self.primary();
        }
        let sign = self.advance();
        let operand = self.nested(Self::unary)?;
        let (span, depth) = (sign.span.to(operand.span), operand.depth);
        let kind = match (sign.text, &operand.kind) {
            ("!", _) => ExprKind::Not(Box::new(operand)),
            // The least int is written as a sign and a number that is too large by itself.
            (_, ExprKind::Int(int)) => ExprKind::Int(-int),
            _ => ExprKind::Negate(Box::new(operand)),
        };
        self.node(kind, span, depth)
    }

    pub(super) fn primary(&mut self) -> Parsed<Expr> {
        let mut whole = self.atom()?;
        while self.eat(".") {
            let field = self.name("a field's name")?;
            if self.at("(") && !self.ahead[0].starts_line {
                let message = format!(
                    "`{}(...)` can only follow the name of a queue, a stream or a statistic",
                    field.text
                );
                return Err(self.mistake(field.span, message));
            }
            let (span, depth) = (whole.span.to(field.span), whole.depth);
            whole = self.node(ExprKind::Field(Box::new(whole), field), span, depth)?;
        }
        Ok(whole)
    }

    /// Parses a primary expression up to its fields.
    fn atom(&mut self) -> Parsed<Expr> {
        let first = self.ahead[0].span;
        if self.eat("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            return Ok(Expr {
                span: first.to(self.previous),
                ..inner
            });
        }
        if self.ahead[0].kind == Kind::Number {
            return self.number();
        }
        let line = self.ahead[0].line;
        let name = self.name("a value")?;
        if self.eat("[") {
            return self.item(name, line);
        }
        if self.at(".") && self.ahead[2].text == "(" {
            self.advance();
            let function = self.name("an operation such as `length()`")?;
            return self.call(Some(name), function, line);
        }
        // A bracket on a new line starts the next rule, after a forgotten semicolon.
        let takes_condition = matches!(name.text.as_str(), "if" | "while");
        if !self.at("(") || (self.ahead[0].starts_line && !takes_condition) {
            return self.node(ExprKind::Name(name), first, 0);
        }
        if self.ahead[2].text == ":=" && !takes_condition {
            return self.construction(name);
        }
        self.call(None, name, line)
    }

    /// Parses what follows `queue[`.
    fn item(&mut self, queue: Name, line: Line) -> Parsed<Expr> {
        let index = self.expression()?;
        self.expect("]")?;
        let (span, depth) = (queue.span.to(self.previous), index.depth);
        self.node(ExprKind::Item(queue, Box::new(index), line), span, depth)
    }

    /// Parses `(field := value, ...)` after a record's name.
    fn construction(&mut self, record: Name) -> Parsed<Expr> {
        self.expect("(")?;
        let fields = self.separated(")", |parser| {
            Ok((parser.name("a field's name")?, parser.bound_value()?))
        })?;
        let depth = fields.iter().map(|(_, value)| value.depth).max();
        let span = record.span.to(self.previous);
        self.node(ExprKind::Record(record, fields), span, depth.unwrap_or(0))
    }

    fn call(&mut self, receiver: Option<Name>, function: Name, line: Line) -> Parsed<Expr> {
        let first = receiver.as_ref().unwrap_or(&function).span;
        self.expect("(")?;
        let arguments = self.separated(")", Self::expression)?;
        // `min` and `max` become one level for each further argument.
        let deepest = arguments.iter().map(|argument| argument.depth).max();
        let depth = deepest.unwrap_or(0) + arguments.len().saturating_sub(2);
        let call = ExprKind::Call(Box::new(Call {
            receiver,
            function,
            arguments,
            line,
        }));
        self.node(call, first.to(self.previous), depth)
    }

    fn number(&mut self) -> Parsed<Expr> {
        let token = self.advance();
        let digits = token.text.replace('_', "");
        let kind = if digits.bytes().all(|byte| byte.is_ascii_digit()) {
            ExprKind::Int(digits.parse().unwrap_or(i128::MAX))
        } else {
            match digits.parse::<f64>() {
                Ok(float) if float.is_finite() => ExprKind::Float(float),
                Ok(_) => {
                    return Err(self.mistake(token.span, "this number is too large for a float"));
                }
                Err(_) => {
                    return Err(
                        self.mistake(token.span, format!("`{:.40}` is not a number", token.text))
                    );
                }
            }
        };
        self.node(kind, token.span, 0)
    }

    fn node(&mut self, kind: ExprKind, span: Span, below: usize) -> Parsed<Expr> {
        if below >= limits::NESTING {
            return Err(self.too_deep(span));
        }
        Ok(Expr {
            kind,
            span,
            depth: below + 1,
        })
    }
}
