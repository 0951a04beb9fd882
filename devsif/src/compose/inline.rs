//! A component's code, rewritten in the composed model's variables.

use super::routing::Mode;
use super::{Built, Composer};
use crate::model::{
    Binary, Block, Construction, Destination, Expr, Field, Head, Kind, Loop, Rule, Statement, Type,
};

/// Whose code is being copied, and what its special words stand for.
pub(super) struct Site<'v> {
    pub(super) leaf: usize,
    pub(super) value: Option<&'v Expr>,
    pub(super) mode: Mode,
}

impl Site<'_> {
    pub(super) fn of(leaf: usize) -> Self {
        Self {
            leaf,
            value: None,
            mode: Mode::Deliver,
        }
    }
}

/// An `if`, without the arms that follow one whose guard is `true`.
pub(super) fn choice(mut arms: Vec<Rule<Block>>, mut otherwise: Block) -> Block {
    if let Some(last) = arms.iter().position(|arm| arm.guard == Expr::TRUE) {
        otherwise = arms.swap_remove(last).then;
        arms.truncate(last);
    }
    if arms.is_empty() {
        otherwise
    } else {
        vec![Statement::If(arms, otherwise)]
    }
}

impl Composer<'_> {
    pub(super) fn arms(
        &mut self,
        rules: &[Rule<Block>],
        site: &Site<'_>,
    ) -> Built<Vec<Rule<Block>>> {
        let arm = |rule: &Rule<Block>| {
            Ok(Rule {
                guard: self.expr(&rule.guard, site)?,
                then: self.block(&rule.then, site)?,
            })
        };
        rules.iter().map(arm).collect()
    }

    pub(super) fn rules(&mut self, rules: &[Rule<Block>], site: &Site<'_>) -> Built<Block> {
        self.conditional(rules, &Block::new(), site)
    }

    fn conditional(
        &mut self,
        arms: &[Rule<Block>],
        otherwise: &Block,
        site: &Site<'_>,
    ) -> Built<Block> {
        let (arms, otherwise) = (self.arms(arms, site)?, self.block(otherwise, site)?);
        // Elsewhere a guard stays, since it may draw or fault.
        if site.mode == Mode::Emit
            && otherwise.is_empty()
            && arms.iter().all(|arm| arm.then.is_empty())
        {
            return Ok(Block::new());
        }
        Ok(choice(arms, otherwise))
    }

    pub(super) fn block(&mut self, block: &Block, site: &Site<'_>) -> Built<Block> {
        let mut copy = Block::new();
        for statement in block {
            self.spend(1)?;
            self.statement(statement, site, &mut copy)?;
        }
        Ok(copy)
    }

    fn statement(&mut self, statement: &Statement, site: &Site<'_>, copy: &mut Block) -> Built<()> {
        let leaf = &self.leaves[site.leaf];
        match statement {
            Statement::Assign(slot, value) => copy.push(Statement::Assign(
                leaf.slots[*slot],
                self.expr(value, site)?,
            )),
            Statement::Call(slot, method, value) => {
                copy.push(Statement::Call(
                    leaf.slots[*slot],
                    *method,
                    value
                        .as_ref()
                        .map(|value| self.expr(value, site))
                        .transpose()?,
                ));
            }
            Statement::Let(slot, ty, value) => {
                let value = self.expr(value, site)?;
                copy.push(Statement::Let(self.local(*slot, site)?, *ty, value));
            }
            Statement::Store(to, value) => {
                let slot = leaf.slots[to.slot];
                let index = match &to.index {
                    Some((index, line)) => Some((self.expr(index, site)?, *line)),
                    None => None,
                };
                self.spend(self.names_size(&to.path))?;
                let to = Destination {
                    slot,
                    index,
                    path: to.path.clone(),
                    ty: to.ty,
                };
                copy.push(Statement::Store(Box::new(to), self.expr(value, site)?));
            }
            Statement::Insert(slot, line, arguments) => {
                let slot = leaf.slots[*slot];
                let arguments = [
                    self.expr(&arguments[0], site)?,
                    self.expr(&arguments[1], site)?,
                ];
                copy.push(Statement::Insert(slot, *line, Box::new(arguments)));
            }
            Statement::Discard(removal) => copy.push(Statement::Discard(self.expr(removal, site)?)),
            Statement::Loop(repeated) => copy.push(self.repeat(repeated, site)?),
            Statement::Schedule(time) => {
                let time = self.expr(time, site)?;
                self.schedule_at(site.leaf, time, copy)?;
            }
            Statement::Break => copy.push(Statement::Break),
            Statement::If(arms, otherwise) => copy.extend(self.conditional(arms, otherwise, site)?),
            Statement::Continue => copy.push(self.set_kept(true)?),
            Statement::Fail(reason) => {
                let reason = format!("`{}`: {reason}", self.tree.nodes[leaf.node].path);
                self.spend(reason.len() / 16)?;
                copy.push(Statement::Fail(reason));
            }
            Statement::Emit(port, value) => {
                let value = value
                    .as_ref()
                    .map(|(_, value)| self.expr(value, site))
                    .transpose()?;
                self.send(site.leaf, *port, value, site.mode, copy)?;
            }
        }
        Ok(())
    }

    /// Declares a new copy of the component's `let` or loop variable in `slot`.
    fn local(&mut self, slot: usize, site: &Site<'_>) -> Built<usize> {
        let leaf = &self.leaves[site.leaf];
        let variable = &leaf.model.variables[slot];
        let local = self.declare_for(leaf.node, &variable.name, variable.kind.clone(), true)?;
        self.leaves[site.leaf].slots[slot] = local;
        Ok(local)
    }

    fn repeat(&mut self, Loop { head, body, line }: &Loop, site: &Site<'_>) -> Built<Statement> {
        let head = match head {
            Head::While(condition) => Head::While(self.expr(condition, site)?),
            Head::Range(variable, first, end) => {
                let (first, end) = (self.expr(first, site)?, self.expr(end, site)?);
                Head::Range(self.local(*variable, site)?, first, end)
            }
            Head::Each(variable, queue) => Head::Each(
                self.local(*variable, site)?,
                self.leaves[site.leaf].slots[*queue],
            ),
        };
        let body = self.block(body, site)?;
        Ok(Statement::Loop(Box::new(Loop {
            head,
            body,
            line: *line,
        })))
    }

    /// The terms that the names of these fields count for.
    pub(super) fn names_size(&self, fields: &[Field]) -> usize {
        let size = |field: &Field| {
            let record = &self.tree.records[usize::from(field.record)];
            1 + (record.name.len() + record.fields[usize::from(field.position)].0.len()) / 16
        };
        fields.iter().map(size).sum()
    }

    pub(super) fn expr(&mut self, expr: &Expr, site: &Site<'_>) -> Built<Expr> {
        let leaf = &self.leaves[site.leaf];
        let node = &self.tree.nodes[leaf.node];
        let clock = Expr::Variable(self.books.clock);
        let copy = match expr {
            Expr::Variable(slot) => match (
                node.instance.arguments.get(*slot),
                &leaf.model.variables[*slot].kind,
            ) {
                (Some(&word), &Kind::Scalar(ty)) => Expr::Constant(ty, word),
                _ => Expr::Variable(leaf.slots[*slot]),
            },
            Expr::Constant(..) | Expr::Index | Expr::Sender => expr.clone(),
            Expr::Value => site.value.unwrap_or(expr).clone(),
            Expr::Now => clock,
            Expr::Elapsed => self.on_tick(Expr::binary(
                Binary::Subtract,
                Type::Float,
                clock,
                Expr::Variable(leaf.last),
            )),
            // `now` becomes a variable, beside which nothing is rounded unless the text says so.
            Expr::OnTick(_, time) => {
                let time = self.expr(time, site)?;
                self.on_tick(time)
            }
            Expr::Item(read, line, slot, index) => Expr::Item(
                *read,
                *line,
                leaf.slots[*slot],
                Box::new(self.expr(index, site)?),
            ),
            Expr::Field(field, whole) => {
                self.spend(self.names_size(&[*field]))?;
                Expr::Field(*field, Box::new(self.expr(whole, site)?))
            }
            Expr::Record(construction) => {
                let Construction { ty, fields, values } = &**construction;
                self.spend(self.names_size(fields))?;
                let values = values
                    .iter()
                    .map(|value| self.expr(value, site))
                    .collect::<Built<_>>()?;
                Expr::Record(Box::new(Construction {
                    ty: *ty,
                    fields: fields.clone(),
                    values,
                }))
            }
            Expr::Queue(read, slot) => Expr::Queue(*read, leaf.slots[*slot]),
            Expr::Unary(operator, ty, operand) => {
                Expr::Unary(*operator, *ty, Box::new(self.expr(operand, site)?))
            }
            Expr::Binary(operator, ty, operands) => match (
                ty,
                self.expr(&operands[0], site)?,
                self.expr(&operands[1], site)?,
            ) {
                // Two bare names would not say which enumeration they belong to.
                (Type::Enumeration(_), Expr::Constant(_, left), Expr::Constant(_, right)) => {
                    Expr::Constant(
                        Type::Bool,
                        ((left == right) == (*operator == Binary::Equal)).into(),
                    )
                }
                (_, left, right) => Expr::binary(*operator, *ty, left, right),
            },
            Expr::Draw(law, stream, arguments) => {
                let stream = match stream {
                    Some(slot) => leaf.slots[*slot as usize],
                    None => self.own_stream(site.leaf)?,
                };
                Expr::Draw(
                    *law,
                    Some(stream as u32),
                    arguments
                        .iter()
                        .map(|argument| self.expr(argument, site))
                        .collect::<Built<_>>()?,
                )
            }
        };
        let name_length = match copy {
            Expr::Variable(slot) | Expr::Queue(_, slot) | Expr::Item(_, _, slot, _) => {
                self.variables[slot].name.len()
            }
            _ => 0,
        };
        self.spend(1 + name_length / 16)?;
        Ok(copy)
    }

    /// The variable that holds the stream which the component had.
    fn own_stream(&mut self, leaf: usize) -> Built<usize> {
        if let Some(slot) = self.leaves[leaf].own_stream {
            return Ok(slot);
        }
        let node = self.leaves[leaf].node;
        let slot = self.declare_for(
            node,
            "stream",
            Kind::Stream(self.tree.nodes[node].path.clone()),
            false,
        )?;
        Ok(*self.leaves[leaf].own_stream.insert(slot))
    }
}
