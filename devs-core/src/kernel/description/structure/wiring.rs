//! What a coupled model has besides its components.

use super::{Coupling, Node};
use crate::kernel::description::inspect::Value;
use crate::kernel::population::links::Table;
use alloc::{sync::Arc, vec::Vec};

type SelectFn = Arc<dyn Fn(&[usize]) -> usize + Send + Sync>;

/// The couplings and the SELECT of a coupled model.
pub struct Wiring {
    /// The couplings, in declaration order.
    pub couplings: Vec<Coupling>,
    /// The SELECT.
    pub select: Select,
    /// Its tables of links.
    pub(crate) tables: Vec<LinkTable>,
    /// The position of a network's executive, and the way to its changes.
    pub(crate) executive: Option<(usize, NextChange)>,
}

/// Has a network make the first change that waits, under Parallel DEVS or not. Nothing if none waits;
/// and nothing inside if it is refused.
pub(crate) type NextChange = fn(&mut dyn Node, bool) -> Option<Option<Rewired>>;

/// How a network's components have changed. Those that stay keep their order.
pub(crate) struct Rewired {
    /// The positions that lead to it from the network that was asked.
    pub(crate) within: Vec<usize>,
    /// The former position and the last state of each that it has lost, in ascending order.
    pub(crate) lost: Vec<(usize, Value)>,
    /// How many it has gained, which are its last.
    pub(crate) gained: usize,
}

/// A component that is a table of links.
#[derive(Clone, Copy)]
pub(crate) struct LinkTable {
    pub(crate) position: usize,
    /// The positions of the collections or members that its links join, indexed by [`Side`].
    pub(crate) ends: [usize; 2],
    pub(crate) open: fn(&mut dyn Node) -> &mut Table,
}

impl Wiring {
    /// The wiring of a model that has no tables of links.
    #[must_use]
    pub fn new(couplings: Vec<Coupling>, select: Select) -> Self {
        Self {
            couplings,
            select,
            tables: Vec::new(),
            executive: None,
        }
    }

    /// Says that the component at `position` is a table of links between those at `ends`.
    #[must_use]
    pub fn with_table(
        mut self,
        position: usize,
        ends: [usize; 2],
        open: fn(&mut dyn Node) -> &mut Table,
    ) -> Self {
        self.tables.push(LinkTable {
            position,
            ends,
            open,
        });
        self
    }

    /// The positions of the components whose messages ask for changes, but for populations.
    pub(crate) fn requested(&self) -> impl Iterator<Item = usize> {
        let tables = self.tables.iter().map(|table| table.position);
        tables.chain(self.executive.map(|(position, _)| position))
    }

    /// Whether the couplings can change during a run.
    pub(super) fn changes(&self) -> bool {
        self.requested().next().is_some()
    }
}

/// How a coupled model breaks ties.
pub enum Select {
    /// The positions of all components, by priority.
    Order(Vec<usize>),
    /// From the positions of two or more tied components, in ascending order, to one of them.
    Function(SelectFn),
}

impl Select {
    /// A SELECT by priority.
    #[must_use]
    pub fn order(positions: &[usize]) -> Self {
        Self::Order(positions.to_vec())
    }

    /// A SELECT function.
    pub fn function(function: impl Fn(&[usize]) -> usize + Send + Sync + 'static) -> Self {
        Self::Function(Arc::new(function))
    }
}
