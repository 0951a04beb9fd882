//! Rules and statements.

use super::Generator;
use super::expressions::always_holds;
use super::items::literal;
use super::loops::LIMITS;
use crate::model::{Binary, Block, Expr, Method, QueueRead, Rule, Statement, Type};
use std::collections::HashSet;

/// The slots that a block assigns, unless it may overwrite its own assignment, of which Rust warns.
pub(super) fn assigned_once(block: &Block) -> Option<HashSet<usize>> {
    let mut all = HashSet::new();
    for statement in block {
        let mut slots = HashSet::new();
        match statement {
            Statement::Assign(slot, _) => slots.extend([slot]),
            Statement::If(arms, otherwise) => {
                for branch in arms.iter().map(|arm| &arm.then).chain([otherwise]) {
                    slots.extend(assigned_once(branch)?);
                }
            }
            _ => {}
        }
        slots
            .into_iter()
            .all(|slot: usize| all.insert(slot))
            .then_some(())?;
    }
    Some(all)
}

impl Generator<'_> {
    /// Writes an `if` chain. `write` writes each consequence; `otherwise` is the last.
    pub(super) fn chain<T>(
        &mut self,
        rules: &[Rule<T>],
        otherwise: Option<&T>,
        write: impl Fn(&mut Self, &T),
    ) {
        let (rules, otherwise) = match rules.iter().position(|rule| always_holds(&rule.guard)) {
            Some(last) => (&rules[..last], Some(&rules[last].then)),
            None => (rules, otherwise),
        };
        for (position, rule) in rules.iter().enumerate() {
            let head = format!("if {} {{", self.expr(&rule.guard));
            match position {
                0 => self.out.open(head),
                _ => self.out.reopen(format_args!("}} else {head}")),
            }
            write(self, &rule.then);
        }
        if let Some(otherwise) = otherwise {
            if !rules.is_empty() {
                self.out.reopen("} else {");
            }
            write(self, otherwise);
        }
        if !rules.is_empty() {
            self.out.close("}");
        }
    }

    pub(super) fn rules(&mut self, rules: &[Rule<Block>], otherwise: &Block) {
        self.chain(
            rules,
            Some(otherwise).filter(|block| !block.is_empty()),
            Self::block,
        );
    }

    pub(super) fn block(&mut self, block: &Block) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    /// The pattern that declares a `let` or a loop's variable. An earlier rehearsal has found its uses.
    pub(super) fn binding(&self, slot: usize) -> String {
        let name = &self.own.variables[slot];
        match (self.read.contains(&slot), self.assigned.contains(&slot)) {
            (false, _) => "_".to_owned(),
            (true, false) => name.clone(),
            (true, true) => format!("mut {name}"),
        }
    }

    fn statement(&mut self, statement: &Statement) {
        if let Statement::Assign(slot, _) = statement {
            self.assigned.insert(*slot);
        }
        let line = match statement {
            Statement::If(arms, otherwise) => return self.rules(arms, otherwise),
            Statement::Loop(repeated) => return self.repeat(repeated),
            Statement::Schedule(time) => {
                // The time may come from the context too.
                let time = self.expr(time);
                self.out.line(format_args!("let item: f64 = {time};"));
                self.context("schedule_at(devs_core::Time::from_f64(item))")
            }
            Statement::Break => "break".to_owned(),
            Statement::Store(to, value) => self.store(to, value),
            Statement::Insert(slot, line, arguments) => self.insertion(*slot, *line, arguments),
            Statement::Discard(removal) => self.expr(removal),
            Statement::Assign(slot, value) if *value == Expr::Variable(*slot) => return,
            Statement::Assign(
                slot,
                Expr::Binary(
                    operator @ (Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide),
                    Type::Float,
                    operands,
                ),
            ) if operands[0] == Expr::Variable(*slot) => {
                format!(
                    "{} {}= {}",
                    self.variable(*slot),
                    operator.name(),
                    self.expr(&operands[1])
                )
            }
            Statement::Assign(slot, value) => {
                format!("{} = {}", self.variable(*slot), self.expr(value))
            }
            Statement::Let(slot, ty, value) => {
                let value = self.expr(value);
                format!("let {}: {} = {value}", self.binding(*slot), self.ty(*ty))
            }
            Statement::Continue => self.context("keep_schedule()"),
            Statement::Fail(reason) => self.checked("fail", &literal(reason)),
            Statement::Emit(port, value) => {
                self.needs.context = true;
                if self.in_loop {
                    let width = value.as_ref().map_or(1, |(ty, _)| ty.width());
                    self.out.line(format_args!("{LIMITS}.send({width})?;"));
                }
                let value = value
                    .as_ref()
                    .map(|(_, value)| format!("({})", self.expr(value)));
                let variant = self.own.variant(&self.model.outputs[*port].name);
                format!(
                    "out.emit({}Out::{variant}{})",
                    self.own.ty,
                    value.unwrap_or_default()
                )
            }
            Statement::Call(slot, method, value) => self.call(*slot, *method, value.as_ref()),
        };
        self.out.line(format_args!("{line};"));
    }

    fn call(&mut self, slot: usize, method: Method, value: Option<&Expr>) -> String {
        let receiver = self.variable(slot);
        let mut argument = match (method, value) {
            (Method::Push, Some(item)) => self.added(slot, item),
            _ => value.map(|value| self.expr(value)).unwrap_or_default(),
        };
        if value.is_some_and(|value| value.shortens(slot)) {
            self.out.line(format_args!("let item = {argument};"));
            argument = "item".to_owned();
        }
        match method {
            // These can fill the memory within moments.
            Method::Push if self.in_loop || self.item_width(slot) > 1 => {
                self.checked("push", &format!("{argument}, &mut {receiver}"))
            }
            Method::Push => format!("{receiver}.push_back({argument})"),
            Method::Pop => self.expr(&Expr::Queue(QueueRead::Pop, slot)),
            Method::Set | Method::Add => format!(
                "{receiver}.{}({}, {argument})",
                method.name(),
                self.context("now()")
            ),
            _ => format!("{receiver}.{}({argument})", method.name()),
        }
    }
}
