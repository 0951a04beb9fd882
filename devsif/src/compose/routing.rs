//! Following a message up and down the hierarchy, in delivery order.

use super::inline::{Site, choice};
use super::schedule::may_keep;
use super::tree::Source;
use super::{Built, Composer};
use crate::model::{Binary, Block, Expr, Index, Kind, Rule, Statement, Type};
use crate::structure::Target;

/// An output function is copied twice, once for each of its effects.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// What leaves the top model, for the composed output function.
    Emit,
    /// What reaches other components, for the composed transitions.
    Deliver,
}

pub(super) struct Message {
    pub(super) value: Option<Expr>,
    pub(super) mode: Mode,
}

fn terms(expr: &Expr) -> usize {
    1 + expr.operands().iter().map(terms).sum::<usize>()
}

impl Composer<'_> {
    pub(super) fn outputs(&mut self, leaf: usize, mode: Mode) -> Built<Block> {
        self.rules(
            &self.leaves[leaf].atomic.output,
            &Site {
                mode,
                ..Site::of(leaf)
            },
        )
    }

    pub(super) fn send(
        &mut self,
        leaf: usize,
        port: usize,
        mut value: Option<Expr>,
        mode: Mode,
        block: &mut Block,
    ) -> Built<()> {
        let (node, declared) = (
            self.leaves[leaf].node,
            &self.leaves[leaf].model.outputs[port],
        );
        if let (Mode::Deliver, Some(ty), Some(value)) = (mode, declared.ty, &mut value)
            && !matches!(value, Expr::Variable(_))
        {
            let local = self.declare_for(node, &declared.name, Kind::Scalar(ty), true)?;
            block.push(Statement::Let(
                local,
                ty,
                std::mem::replace(value, Expr::Variable(local)),
            ));
        }
        self.leave(node, port, &Message { value, mode }, block)
    }

    /// Follows a message from an output of `node`.
    fn leave(
        &mut self,
        node: usize,
        port: usize,
        message: &Message,
        block: &mut Block,
    ) -> Built<()> {
        if let Some((parent, element)) = self.tree.nodes[node].parent {
            return self.follow(parent, (Some(element), port), message, block);
        }
        if message.mode == Mode::Emit {
            let value = self.tree.top.outputs[port].ty.zip(message.value.clone());
            self.spend(value.as_ref().map_or(0, |(_, value)| terms(value)))?;
            block.push(Statement::Emit(port, value));
        }
        Ok(())
    }

    /// Follows a message into an input of `node`.
    pub(super) fn enter(
        &mut self,
        node: usize,
        port: usize,
        message: &Message,
        block: &mut Block,
    ) -> Built<()> {
        self.spend(1)?;
        match self.tree.nodes[node].leaf {
            Some(leaf) => self.receive(leaf, port, message, block),
            None => self.follow(node, (None, port), message, block),
        }
    }

    fn follow(
        &mut self,
        node: usize,
        source: Source,
        message: &Message,
        block: &mut Block,
    ) -> Built<()> {
        let node_data = &self.tree.nodes[node];
        for &(coupling, target) in node_data.links.get(&source).into_iter().flatten() {
            self.spend(1)?;
            let port = coupling.to.port;
            let Some(component) = coupling.to.component else {
                self.leave(node, port, message, block)?;
                continue;
            };
            let elements = &node_data.children[component];
            let mut to = |index: usize| {
                let mut block = Block::new();
                if source.0 == Some((component, index)) {
                    let path = &self.tree.nodes[elements[index]].path;
                    block.push(Statement::Fail(format!(
                        "a coupling leads from `{path}` to itself"
                    )));
                } else {
                    self.enter(elements[index], port, message, &mut block)?;
                }
                Ok(block)
            };
            match (message.mode, target, &message.value) {
                (Mode::Emit, ..) | (_, Target::Value, None) => {}
                (_, Target::One(index), _) => block.extend(to(index)?),
                (_, Target::Every, _) => (0..elements.len())
                    .try_for_each(|index| to(index).map(|each| block.extend(each)))?,
                (_, Target::Value, Some(value)) => {
                    let path = if let Index::Value(path) = &coupling.to.index {
                        &path[..]
                    } else {
                        &[]
                    };
                    let value = path.iter().fold(value.clone(), |whole, field| {
                        Expr::Field(*field, Box::new(whole))
                    });
                    let chosen = |index: usize| {
                        Expr::binary(
                            Binary::Equal,
                            Type::Int,
                            value.clone(),
                            Expr::int(index as i64),
                        )
                    };
                    let arms = (0..elements.len()).map(|index| {
                        Ok(Rule {
                            guard: chosen(index),
                            then: to(index)?,
                        })
                    });
                    let outside = Statement::Fail(
                        "a message's value is not an index of its receiver".to_owned(),
                    );
                    block.extend(choice(arms.collect::<Built<_>>()?, vec![outside]));
                }
            }
        }
        Ok(())
    }

    /// Writes out an external transition.
    fn receive(
        &mut self,
        leaf: usize,
        port: usize,
        message: &Message,
        block: &mut Block,
    ) -> Built<()> {
        let rules = &self.leaves[leaf].atomic.external[port];
        let arms = self.arms(
            rules,
            &Site {
                value: message.value.as_ref(),
                ..Site::of(leaf)
            },
        )?;
        if !rules.is_empty() {
            let always_applies = rules.iter().any(|rule| rule.guard == Expr::TRUE);
            let may_keep = !always_applies || rules.iter().any(|rule| may_keep(&rule.then));
            let ignored = if always_applies {
                Block::new()
            } else {
                vec![self.set_kept(true)?]
            };
            self.transition(leaf, choice(arms, ignored), may_keep, block)?;
        }
        block.push(self.mark_last(leaf));
        Ok(())
    }
}
