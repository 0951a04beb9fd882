//! The composed model's own scheduler.

use super::inline::{Site, choice};
use super::{Books, Built, Composer};
use crate::model::{Binary, Block, Expr, Rounding, Rule, Statement, Type, Unary};

fn times(operator: Binary, left: Expr, right: Expr) -> Expr {
    Expr::binary(operator, Type::Float, left, right)
}

fn when(guard: Expr, then: Block) -> Statement {
    Statement::If(vec![Rule { guard, then }], Block::new())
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

    /// Sets the time of a component's next event from its time advance.
    pub(super) fn reschedule(&mut self, leaf: usize, block: &mut Block) -> Built<()> {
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
                let check = when(
                    Expr::Unary(Unary::Not, Type::Bool, Box::new(valid)),
                    vec![fault],
                );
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
            delay,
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
        // Measuring from the engine's time, not from `clock`, keeps rounding errors from adding up.
        let remaining = times(Binary::Subtract, Expr::Variable(next_time), Expr::Now);
        block.push(Statement::Assign(
            delay,
            times(Binary::Max, remaining, Expr::float(0.0)),
        ));
        Ok(())
    }
}
