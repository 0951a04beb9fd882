//! Chooses the interpreter that can run a model.

use super::MessageCounts;
use super::changing::Tree;
use super::engine::{Interpreter, Plan};
use crate::engine::observe::Watch;
use crate::engine::protocol::{Batch, LeafVisitor, Start};
use crate::kernel::description::structure::{Message, Node, Structure};
use crate::kernel::model::{FaultKind, Moment, Text};
use alloc::{boxed::Box, sync::Arc};

/// A started interpreter.
pub(crate) enum AnyInterpreter {
    /// Of a model that keeps its structure.
    Fixed(Box<Interpreter>),
    /// Of one that does not.
    Changing(Box<Tree>),
}

impl AnyInterpreter {
    pub(crate) const NO_REGROUPING: &str = "a model whose structure changes cannot be regrouped";

    pub(crate) fn start(
        root: &mut dyn Node,
        structure: Arc<Structure>,
        plan: &Plan,
        start: &mut Start<'_>,
    ) -> Self {
        if !structure.changes() {
            return Self::Fixed(Box::new(Interpreter::start(root, structure, plan, start)));
        }
        if plan.grouping.is_some() {
            let reason: Text = Text::of(Self::NO_REGROUPING);
            (start.shared).raise(&"", start.now, FaultKind::Usage { reason });
        }
        Self::Changing(Box::new(Tree::start(root, &structure, plan, start)))
    }

    pub(crate) fn next(&self) -> Moment {
        match self {
            Self::Fixed(interpreter) => interpreter.next(),
            Self::Changing(tree) => tree.next(),
        }
    }

    pub(crate) fn counts(&self) -> MessageCounts {
        match self {
            Self::Fixed(interpreter) => interpreter.counts(),
            Self::Changing(tree) => tree.counts,
        }
    }

    /// [`Interpreter::run`].
    pub(crate) fn run(
        &mut self,
        root: &mut dyn Node,
        batch: Batch<'_>,
        watch: Watch<'_>,
        inputs: &mut dyn Iterator<Item = Message>,
        out: &mut dyn FnMut(Moment, Message),
    ) {
        match self {
            Self::Fixed(interpreter) => interpreter.run(root, batch, watch, inputs, out),
            Self::Changing(tree) => tree.run(root, batch, watch, inputs, out),
        }
    }

    pub(crate) fn visit_leaves(&self, root: &dyn Node, visitor: &mut LeafVisitor<'_>) {
        match self {
            Self::Fixed(interpreter) => interpreter.visit_leaves(root, visitor),
            Self::Changing(tree) => tree.visit_leaves(root, visitor),
        }
    }
}
