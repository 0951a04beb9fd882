//! The models of one step that the run's structure does not describe: members of populations, the
//! components that a network has gained, and all inside them.
//!
//! They are numbered after the structure's nodes, and forgotten when the next step begins. So
//! watching a run takes no memory for the members that it has had.

use crate::kernel::description::structure::{Port, Structure};
use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

#[derive(Default)]
pub(super) struct Guests {
    /// The number of the first.
    first: usize,
    all: Vec<Guest>,
    /// Their numbers by parent and position.
    numbers: BTreeMap<(usize, usize), usize>,
}

pub(super) struct Guest {
    parent: usize,
    position: usize,
    pub(super) path: String,
    /// The nearest node above it that the structure describes, and how many levels that is away.
    pub(super) host: (usize, usize),
    /// Its inputs and its outputs, each from the first message on.
    pub(super) ports: [Vec<Port>; 2],
}

impl Guests {
    pub(super) fn of(structure: &Structure) -> Self {
        Self {
            first: structure.nodes().end,
            ..Self::default()
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub(super) fn clear(&mut self) {
        self.all.clear();
        self.numbers.clear();
    }

    /// The guest with this number, unless it is a node of the structure.
    #[inline]
    pub(super) fn get(&self, node: usize) -> Option<&Guest> {
        self.all.get(node.wrapping_sub(self.first))
    }

    pub(super) fn get_mut(&mut self, node: usize) -> Option<&mut Guest> {
        self.all.get_mut(node.wrapping_sub(self.first))
    }

    /// The number of the guest at `position` of `parent`. An element or a member has no `name`.
    pub(super) fn enter(
        &mut self,
        structure: &Structure,
        (parent, position): (usize, usize),
        name: Option<&str>,
    ) -> usize {
        if let Some(&known) = self.numbers.get(&(parent, position)) {
            return known;
        }
        let (above, (host, levels)): (String, (usize, usize)) = match self.get(parent) {
            Some(parent) => (parent.path.clone(), parent.host),
            None => (structure.path(parent), (parent, 0)),
        };
        let number: usize = self.first + self.all.len();
        self.all.push(Guest {
            parent,
            position,
            path: match name {
                Some(name) if above.is_empty() => name.into(),
                Some(name) => format!("{above}.{name}"),
                None => format!("{above}[{position}]"),
            },
            host: (host, levels + 1),
            ports: [Vec::new(), Vec::new()],
        });
        self.numbers.insert((parent, position), number);
        number
    }

    /// The positions that lead from the top to `node`, which sort in declaration order.
    pub(super) fn positions(&self, structure: &Structure, mut node: usize) -> Vec<usize> {
        let mut positions: Vec<usize> = Vec::new();
        while let Some(guest) = self.get(node) {
            positions.push(guest.position);
            node = guest.parent;
        }
        positions.extend(structure.ancestry(node).map(|at| structure.position(at)));
        positions.reverse();
        positions
    }
}
