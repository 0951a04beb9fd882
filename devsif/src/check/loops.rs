//! `while`, `for` and `break`.

use super::scope::Scope;
use crate::model::{Expr, Head, Line, Loop, Statement, Type};
use crate::syntax::ast::{self, ExprKind, Name};

/// A loop whose body is being checked.
#[derive(Clone, Copy, Default)]
pub(super) struct OpenLoop {
    /// The slot of a `for`'s variable.
    pub(super) variable: Option<usize>,
    /// The slot of the queue that a `for` goes through.
    pub(super) queue: Option<usize>,
}

impl<'a> Scope<'a, '_> {
    pub(super) fn while_loop(
        &mut self,
        condition: &ast::Expr,
        body: &'a ast::Block,
        line: Line,
    ) -> Option<Statement> {
        let head = Head::While(self.expect_or_zero(condition, Type::Bool));
        self.repeat(Some(head), OpenLoop::default(), body, line)
    }

    pub(super) fn for_loop(
        &mut self,
        name: &'a Name,
        (source, end): (&ast::Expr, Option<&ast::Expr>),
        body: &'a ast::Block,
        line: Line,
    ) -> Option<Statement> {
        let range: Option<[Expr; 2]> =
            end.map(|end| [source, end].map(|bound| self.expect_or_zero(bound, Type::Int)));
        let queue = match &source.kind {
            _ if range.is_some() => None,
            ExprKind::Name(queue) => self.queue(queue),
            _ => self.refuse(
                source.span,
                "`for` goes through a queue, or through a range such as `0 .. n`",
            ),
        };
        let ty = range
            .as_ref()
            .map(|_| Type::Int)
            .or(queue.map(|(_, item)| item));
        let (variable, queue) = (self.declare_local(name, ty), queue.map(|(slot, _)| slot));
        let head = variable.and_then(|variable| match range {
            Some([first, end]) => Some(Head::Range(variable, first, end)),
            None => Some(Head::Each(variable, queue?)),
        });
        let statement = self.repeat(head, OpenLoop { variable, queue }, body, line);
        if variable.is_some() {
            self.names.0.remove(name.text.as_str());
        }
        statement
    }

    fn repeat(
        &mut self,
        head: Option<Head>,
        open: OpenLoop,
        body: &'a ast::Block,
        line: Line,
    ) -> Option<Statement> {
        self.loops.push(open);
        let body = self.block(body);
        self.loops.pop();
        Some(Statement::Loop(Box::new(Loop {
            head: head?,
            body,
            line,
        })))
    }

    /// Refuses a change to the variable of an open `for`, or to the queue that it goes through.
    pub(super) fn may_change(&mut self, slot: usize, name: &Name) -> Option<()> {
        let text = &name.text;
        let (message, help) = if self.loops.iter().any(|open| open.variable == Some(slot)) {
            (
                format!("`{text}` is the variable of a `for`, and cannot be assigned"),
                "to change a queue's items, go through `0 .. queue.length()` and assign `queue[i]`",
            )
        } else if self.loops.iter().any(|open| open.queue == Some(slot)) {
            (
                format!("`{text}` cannot change while a `for` goes through it"),
                "use an index, with `while (i < queue.length())`",
            )
        } else {
            return Some(());
        };
        self.report.error(name.span, message).help(help);
        None
    }
}
