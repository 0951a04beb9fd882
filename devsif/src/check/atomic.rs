//! The rules and statements of an atomic model.

use super::scope::{Place, Scope};
use crate::model::{Atomic, Block, Destination, Kind, Rule, Statement, Type};
use crate::syntax::ast::{self, ExprKind, Name};

impl<'a> Scope<'a, '_> {
    pub(super) fn atomic(&mut self, written: &'a ast::Atomic) -> Atomic {
        for (name, ty) in &written.variables {
            let kind = self.kind(ty, &name.text);
            self.declare(name, kind, false);
        }
        self.place = Place::Internal;
        let initial = self.block(&written.initial);
        let internal = self.rules(&written.internal);
        let external = self.external_rules(&written.external);
        self.place = Place::Output;
        let output = self.rules(&written.output);
        self.place = Place::TimeAdvance;
        let time_rule = |(guard, time): &(ast::Expr, ast::Expr)| {
            let guard = self.expect_or_zero(guard, Type::Bool);
            let then = self.expect_or_zero(time, Type::Float);
            self.warn_of_rounding(&then, time.span);
            Rule { guard, then }
        };
        let time_advance = written.time_advance.iter().map(time_rule).collect();
        Atomic {
            initial,
            internal,
            external,
            output,
            time_advance,
        }
    }

    fn external_rules(
        &mut self,
        written: &'a [(ast::Expr, Name, ast::Block)],
    ) -> Vec<Vec<Rule<Block>>> {
        let inputs = &self.interface.inputs;
        let mut by_port = Vec::new();
        for rule in written {
            by_port.extend(
                inputs
                    .names
                    .find(&rule.1, self.interface.name, "input", self.report)
                    .map(|port| (port, rule)),
            );
        }
        // In the printer's order, so that a printed model gives its `let`s the same slots.
        by_port.sort_by_key(|&(port, _)| port);
        let mut rules = vec![Vec::new(); inputs.list.len()];
        for (port, (guard, _, block)) in by_port {
            self.place = Place::External(inputs.list[port].ty);
            rules[port].push(self.rule(guard, block));
        }
        rules
    }

    fn rules(&mut self, written: &'a [(ast::Expr, ast::Block)]) -> Vec<Rule<Block>> {
        written
            .iter()
            .map(|(guard, block)| self.rule(guard, block))
            .collect()
    }

    fn rule(&mut self, guard: &ast::Expr, block: &'a ast::Block) -> Rule<Block> {
        Rule {
            guard: self.expect_or_zero(guard, Type::Bool),
            then: self.block(block),
        }
    }

    pub(super) fn block(&mut self, written: &'a ast::Block) -> Block {
        let outer = self.variables.len();
        let block = written
            .iter()
            .filter_map(|statement| self.statement(statement))
            .collect();
        for statement in written {
            if let ast::Statement::Let(name, ..) = statement
                && self.names.get(&name.text) >= Some(outer)
            {
                self.names.0.remove(name.text.as_str());
            }
        }
        block
    }

    fn statement(&mut self, written: &'a ast::Statement) -> Option<Statement> {
        match written {
            ast::Statement::Assign(left, value) => self.assignment(left, value),
            ast::Statement::Let(name, ty, value) => self.binding(name, ty.as_ref(), value),
            ast::Statement::If(arms, otherwise) => {
                Some(Statement::If(self.rules(arms), self.block(otherwise)))
            }
            ast::Statement::While(condition, body, line) => self.while_loop(condition, body, *line),
            ast::Statement::For(name, source, end, body, line) => {
                self.for_loop(name, (source, end.as_ref()), body, *line)
            }
            ast::Statement::Schedule(span, time) => {
                self.need_transition(*span, "`schedule at`")?;
                self.expect(time, Type::Float).map(Statement::Schedule)
            }
            ast::Statement::Fail(reason) => Some(Statement::Fail(reason.text.clone())),
            ast::Statement::Do(action) => match &action.kind {
                ExprKind::Name(name) if name.text == "break" && !self.loops.is_empty() => {
                    Some(Statement::Break)
                }
                ExprKind::Name(name) => self.action(name, &[]),
                ExprKind::Call(call) => match &call.receiver {
                    Some(receiver) => self.method(receiver, call),
                    None => self.action(&call.function, &call.arguments),
                },
                _ => self.refuse(action.span, "expected a statement"),
            },
        }
    }

    fn assignment(&mut self, left: &ast::Expr, value: &ast::Expr) -> Option<Statement> {
        let destination = self.destination(left)?;
        let value = self.expect(value, destination.ty)?;
        Some(match destination {
            Destination {
                slot,
                index: None,
                ref path,
                ty,
            } if path.is_empty() && !matches!(ty, Type::Record(_)) => {
                Statement::Assign(slot, value)
            }
            _ => Statement::Store(Box::new(destination), value),
        })
    }

    fn destination(&mut self, written: &ast::Expr) -> Option<Destination> {
        let (slot, index, ty) = match &written.kind {
            ExprKind::Field(whole, name) => {
                let mut destination = self.destination(whole)?;
                let field = self.field(destination.ty, name)?;
                destination.path.push(field);
                destination.ty = field.ty;
                return Some(destination);
            }
            ExprKind::Item(queue, index, line) => {
                self.assignable(queue)?;
                let (slot, item) = self.queue(queue)?;
                (slot, Some((self.expect(index, Type::Int)?, *line)), item)
            }
            ExprKind::Name(name) => {
                let slot = self.assignable(name)?;
                let Kind::Scalar(ty) = self.variables[slot].kind else {
                    return self.refuse(name.span, format!("`{}` changes only through its operations, and cannot be assigned", name.text));
                };
                (slot, None, ty)
            }
            _ => return self.refuse(written.span, "only a variable, a queue's item such as `queue[0]`, or a field of either can be assigned"),
        };
        Some(Destination {
            slot,
            index,
            path: Vec::new(),
            ty,
        })
    }

    /// The slot of the variable `name`, if it may be changed here.
    fn assignable(&mut self, name: &Name) -> Option<usize> {
        if name.text == "value"
            && self.names.get("value").is_none()
            && matches!(self.place, Place::External(Some(_)))
        {
            return self.refuse(
                name.span,
                "a message cannot be changed: copy it first, with `let copy := value;`",
            );
        }
        let slot = self.slot(name)?;
        if !self.variables[slot].is_local {
            self.need_transition(name.span, "an assignment to the state")?;
        }
        if slot < self.interface.parameters.len() {
            return self.refuse(
                name.span,
                format!("`{}` is a parameter, and cannot be assigned", name.text),
            );
        }
        self.may_change(slot, name).and(Some(slot))
    }

    fn binding(
        &mut self,
        name: &'a Name,
        ty: Option<&'a ast::Type>,
        value: &ast::Expr,
    ) -> Option<Statement> {
        let typed = match ty {
            Some(ty) => self
                .scalar(ty)
                .map(|ty| (self.expect_or_zero(value, ty), ty)),
            None => self.infer(value, None),
        };
        let slot = self.declare_local(name, typed.as_ref().map(|&(_, ty)| ty))?;
        typed.map(|(value, ty)| Statement::Let(slot, ty, value))
    }

    /// Declares the variable of a `let` or a `for`, even one whose type has a mistake.
    pub(super) fn declare_local(&mut self, name: &'a Name, ty: Option<Type>) -> Option<usize> {
        if matches!(self.place, Place::External(_))
            && ["value", "elapsed"].contains(&name.text.as_str())
        {
            return self.refuse(
                name.span,
                format!("`{}` already has a meaning in an external rule", name.text),
            );
        }
        self.declare(name, ty.map(Kind::Scalar), true)
    }

    /// Checks `continue` or a message.
    fn action(&mut self, name: &Name, arguments: &[ast::Expr]) -> Option<Statement> {
        let (outputs, text) = (&self.interface.outputs, name.text.as_str());
        match (self.place, text, outputs.names.get(text)) {
            (Place::External(_) | Place::Internal, "continue", _) if !self.loops.is_empty() => {
                self.report
                    .error(
                        name.span,
                        "`continue;` keeps the schedule, and cannot stand in a loop",
                    )
                    .help("to skip the rest of a round, put that rest under an `if`");
                None
            }
            (_, "break", None) => self.refuse(name.span, "`break;` belongs in a loop"),
            (Place::External(_), "continue", _) if arguments.is_empty() => {
                Some(Statement::Continue)
            }
            (Place::Output, _, Some(port)) => match (outputs.list[port].ty, arguments) {
                (None, []) => Some(Statement::Emit(port, None)),
                (Some(ty), [value]) => {
                    Some(Statement::Emit(port, Some((ty, self.expect(value, ty)?))))
                }
                (None, _) => self.refuse(name.span, format!("`{text}` carries no value")),
                (Some(ty), _) => self.refuse(
                    name.span,
                    format!(
                        "`{text}` carries one {}: write `{text}(...)`",
                        self.describe(ty)
                    ),
                ),
            },
            (_, "continue", _) => self.refuse(name.span, "`continue;` belongs in an external rule"),
            (Place::Output, _, None) => outputs
                .names
                .find(name, self.interface.name, "output", self.report)
                .and(None),
            (_, _, Some(_)) => self.refuse(
                name.span,
                format!("`{text}` is an output, and only the output function sends messages"),
            ),
            (_, _, None) => {
                let error = self
                    .report
                    .error(name.span, format!("`{text}` is not a statement"));
                if text == "keep_schedule" {
                    error.help("`continue;` keeps the schedule");
                } else {
                    error.hint(text, ["continue"]);
                }
                None
            }
        }
    }
}
