//! The composed model's own scheduler.

use super::inline::{Site, choice};
use super::{Books, Built, Composer};
use crate::model::{Binary, Block, Expr, Kind, Rounding, Rule, Statement, Type, Unary};

fn times(operator: Binary, left: Expr, right: Expr) -> Expr {
    Expr::binary(operator, Type::Float, left, right)
}

fn when(guard: Expr, then: Block) -> Statement {
    Statement::If(vec![Rule { guard, then }], Block::new())
}

/// Whether the time advance may go unasked after this block.
pub(super) fn may_keep(block: &Block) -> bool {
    let keeps =
        &mut |inner: &Statement| matches!(inner, Statement::Continue | Statement::Schedule(_));
    block.iter().any(|statement| statement.any(keeps))
}

fn not(condition: Expr) -> Expr {
    Expr::Unary(Unary::Not, Type::Bool, Box::new(condition))
}

impl Composer<'_> {
    /// In exact time, `on_tick(time)`; otherwise `time` itself.
    pub(super) fn on_tick(&self, time: Expr) -> Expr {
        match self.ticks_per_unit {
            Some(ticks_per_unit) => Expr::OnTick(
                Rounding {
                    ticks_per_unit,
                    is_written: true,
                },
                Box::new(time),
            ),
            None => time,
        }
    }

    pub(super) fn mark_last(&self, leaf: usize) -> Statement {
        Statement::Assign(self.leaves[leaf].last, Expr::Variable(self.books.clock))
    }

    /// Adds the `body` of a component's transition, and then finds the time of its next event.
    pub(super) fn transition(
        &mut self,
        leaf: usize,
        body: Block,
        may_keep: bool,
        block: &mut Block,
    ) -> Built<()> {
        if !may_keep {
            block.extend(body);
            return self.reschedule(leaf, block);
        }
        block.push(self.set_kept(false)?);
        block.extend(body);
        let mut then = Block::new();
        self.reschedule(leaf, &mut then)?;
        block.push(when(not(Expr::Variable(self.kept()?)), then));
        Ok(())
    }

    /// A component's `schedule at`.
    pub(super) fn schedule_at(&mut self, leaf: usize, time: Expr, block: &mut Block) -> Built<()> {
        let (next, path) = (
            self.leaves[leaf].next,
            &self.tree.nodes[self.leaves[leaf].node].path,
        );
        self.spend(8 + path.len() / 4)?;
        let ahead = times(
            Binary::GreaterOrEqual,
            Expr::Variable(next),
            Expr::Variable(self.books.clock),
        );
        let fault = Statement::Fail(format!("`{path}`: the next event must be now or later"));
        block.push(Statement::Assign(next, self.on_tick(time)));
        block.push(when(not(ahead), vec![fault]));
        block.push(self.set_kept(true)?);
        Ok(())
    }

    /// Sets the time of a component's next event from its time advance.
    fn reschedule(&mut self, leaf: usize, block: &mut Block) -> Built<()> {
        let site = Site::of(leaf);
        let mut arms = Vec::new();
        for rule in &self.leaves[leaf].atomic.time_advance {
            let (guard, advance) = (
                self.expr(&rule.guard, &site)?,
                self.expr(&rule.then, &site)?,
            );
            arms.push(Rule {
                guard,
                then: self.advance_by(leaf, advance)?,
            });
        }
        block.extend(choice(
            arms,
            self.advance_by(leaf, Expr::float(f64::INFINITY))?,
        ));
        Ok(())
    }

    fn advance_by(&mut self, leaf: usize, advance: Expr) -> Built<Block> {
        let Books { clock, delay, .. } = self.books;
        let (next, path) = (
            self.leaves[leaf].next,
            &self.tree.nodes[self.leaves[leaf].node].path,
        );
        self.spend(4 + path.len() / 8)?;
        let after = |advance| {
            Statement::Assign(
                next,
                self.on_tick(times(Binary::Add, Expr::Variable(clock), advance)),
            )
        };
        Ok(match advance {
            Expr::Constant(_, word) if f64::from_bits(word) == f64::INFINITY => {
                vec![Statement::Assign(next, advance)]
            }
            Expr::Constant(_, word) if f64::from_bits(word) >= 0.0 => {
                vec![after(self.on_tick(advance))]
            }
            _ => {
                let valid = times(
                    Binary::GreaterOrEqual,
                    Expr::Variable(delay),
                    Expr::float(0.0),
                );
                let fault =
                    Statement::Fail(format!("`{path}`: the time advance must be zero or more"));
                let check = when(not(valid), vec![fault]);
                vec![
                    Statement::Assign(delay, self.on_tick(advance)),
                    check,
                    after(Expr::Variable(delay)),
                ]
            }
        })
    }

    /// Finds the earliest component. The leaves are in the order of SELECT, so the first wins a tie.
    pub(super) fn choose_imminent(&mut self, block: &mut Block) -> Built<()> {
        let Books {
            next_time,
            imminent,
            ..
        } = self.books;
        self.spend(
            self.leaves
                .iter()
                .map(|leaf| 6 + self.variables[leaf.next].name.len() / 8)
                .sum(),
        )?;
        block.push(Statement::Assign(next_time, Expr::float(f64::INFINITY)));
        for (position, leaf) in self.leaves.iter().enumerate() {
            let earlier = times(
                Binary::Less,
                Expr::Variable(leaf.next),
                Expr::Variable(next_time),
            );
            let chosen =
                Statement::Assign(imminent, Expr::Constant(self.leaf_type, position as u64));
            block.push(when(
                earlier,
                vec![
                    chosen,
                    Statement::Assign(next_time, Expr::Variable(leaf.next)),
                ],
            ));
        }
        block.push(Statement::Schedule(Expr::Variable(next_time)));
        Ok(())
    }

    /// The variable that says whether the component in hand needs no new time advance.
    fn kept(&mut self) -> Built<usize> {
        let slot = self
            .kept
            .map_or_else(|| self.declare("kept", Kind::Scalar(Type::Bool), false), Ok)?;
        Ok(*self.kept.insert(slot))
    }

    pub(super) fn set_kept(&mut self, kept: bool) -> Built<Statement> {
        Ok(Statement::Assign(
            self.kept()?,
            Expr::Constant(Type::Bool, kept.into()),
        ))
    }
}
