//! Rules and statements.

use super::Printer;
use crate::model::{Atomic, Block, Expr, Head, Kind, Loop, Rule, Statement, Type};

impl Printer<'_> {
    pub(super) fn atomic(&mut self, atomic: &Atomic) {
        let model = self.model;
        self.out.open(format_args!("atomic model {}", model.name));
        self.section("state variables", model.state(), |this, (_, variable)| {
            this.out.line(format!(
                "{} : {};",
                variable.name,
                this.kind(&variable.kind)
            ));
        });
        self.section("initial condition", &atomic.initial, Self::statement);
        self.section("internal transition", &atomic.internal, |this, rule| {
            this.rule(rule, "")
        });
        let external = atomic
            .external
            .iter()
            .zip(&model.inputs)
            .flat_map(|(rules, port)| rules.iter().map(move |rule| (rule, port)));
        self.section("external transition", external, |this, (rule, port)| {
            this.rule(rule, &format!(" * {}", port.name))
        });
        self.section("output function", &atomic.output, |this, rule| {
            this.rule(rule, "")
        });
        self.section("time advance", &atomic.time_advance, |this, rule| {
            this.out.line(format!(
                "({}) => {};",
                this.expr(&rule.guard),
                this.expr(&rule.then)
            ));
        });
    }

    fn rule(&mut self, rule: &Rule<Block>, port: &str) {
        self.out
            .open(format!("({}){port} => {{", self.expr(&rule.guard)));
        self.block(&rule.then);
        self.out.close("};");
    }

    fn block(&mut self, block: &Block) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        let variables = &self.model.variables;
        let line = match statement {
            Statement::If(arms, otherwise) => return self.conditional(arms, otherwise),
            Statement::Assign(slot, value) => {
                format!("{} := {};", variables[*slot].name, self.expr(value))
            }
            Statement::Loop(repeated) => return self.repeat(repeated),
            Statement::Store(to, value) => {
                let index = to
                    .index
                    .as_ref()
                    .map(|(index, _)| format!("[{}]", self.expr(index)));
                format!(
                    "{}{}{} := {};",
                    variables[to.slot].name,
                    index.unwrap_or_default(),
                    self.path(&to.path),
                    self.expr(value)
                )
            }
            Statement::Insert(slot, _, arguments) => format!(
                "{}.insert({});",
                variables[*slot].name,
                self.list(&arguments[..])
            ),
            Statement::Discard(removal) => format!("{};", self.expr(removal)),
            Statement::Schedule(time) => format!("schedule at {};", self.expr(time)),
            Statement::Break => "break;".to_owned(),
            Statement::Let(slot, _, value) => {
                let variable = &variables[*slot];
                let ty = match (&variable.kind, value) {
                    (Kind::Scalar(Type::Enumeration(_)), _) | (_, Expr::Unary(..)) => {
                        format!(" : {}", self.kind(&variable.kind))
                    }
                    _ => String::new(),
                };
                format!("let {}{ty} := {};", variable.name, self.expr(value))
            }
            Statement::Continue => "continue;".to_owned(),
            Statement::Fail(reason) => format!("fail \"{reason}\";"),
            Statement::Emit(port, None) => match self.model.outputs[*port].name.as_str() {
                // In a loop the bare word would leave it.
                "break" => "break();".to_owned(),
                name => format!("{name};"),
            },
            Statement::Emit(port, Some((_, value))) => {
                format!("{}({});", self.model.outputs[*port].name, self.expr(value))
            }
            Statement::Call(slot, method, value) => format!(
                "{}.{}({});",
                variables[*slot].name,
                method.name(),
                self.list(value.as_slice())
            ),
        };
        self.out.line(line);
    }

    fn repeat(&mut self, Loop { head, body, .. }: &Loop) {
        let name = |slot: &usize| &self.model.variables[*slot].name;
        self.out.open(match head {
            Head::While(condition) => format!("while ({}) {{", self.expr(condition)),
            Head::Range(variable, first, end) => format!(
                "for ({} in {} .. {}) {{",
                name(variable),
                self.expr(first),
                self.expr(end)
            ),
            Head::Each(variable, queue) => {
                format!("for ({} in {}) {{", name(variable), name(queue))
            }
        });
        self.block(body);
        self.out.close("}");
    }

    fn conditional(&mut self, arms: &[Rule<Block>], otherwise: &Block) {
        for (position, arm) in arms.iter().enumerate() {
            let head = format!("if ({}) {{", self.expr(&arm.guard));
            match position {
                0 => self.out.open(head),
                _ => self.out.reopen(format_args!("}} else {head}")),
            }
            self.block(&arm.then);
        }
        if !otherwise.is_empty() {
            self.out.reopen("} else {");
            self.block(otherwise);
        }
        self.out.close("}");
    }
}
