use super::{Coupling, Interface, Interfaces, Kind, Node, Outline, Select};
use crate::kernel::description::inspect::Name;
use crate::kernel::model::PathHash;
use alloc::{string::String, vec, vec::Vec};
use core::fmt::Write;
use core::ops::Range;

/// The tree of a model. Nodes are numbered depth-first in declaration order; the top model is 0.
pub struct Structure {
    entries: Vec<Entry>,
    /// Each node's children by position, one after another. An absent one is `ABSENT`.
    members: Vec<usize>,
    /// Whether the model can gain or lose components or links while it runs.
    changes: bool,
}

struct Entry {
    outline: Outline,
    name: Option<Name>,
    parent: usize,
    position: usize,
    /// What stands between the brackets of an element's or a member's path.
    index: usize,
    members: Range<usize>,
    /// One past its last descendant.
    end: usize,
}

const ABSENT: usize = usize::MAX;

impl Structure {
    /// The top model's number.
    pub const ROOT: usize = 0;

    /// Describes the tree below `root`, without the members of populations. It stays true while they
    /// come and go.
    pub fn of(root: &dyn Node) -> Self {
        Self::describe(root, false)
    }

    /// Describes the tree below `root` with the members that it has now.
    pub fn with_members(root: &dyn Node) -> Self {
        Self::describe(root, true)
    }

    fn describe(root: &dyn Node, with_members: bool) -> Self {
        let mut known = Interfaces::default();
        let (mut entries, mut members) = (Vec::<Entry>::new(), Vec::new());
        let mut stack = vec![(root, None, ABSENT, (0, 0))];
        while let Some((node, name, parent, (position, index))) = stack.pop() {
            let id = entries.len();
            if let Some(parent) = entries.get(parent) {
                members[parent.members.start + position] = id;
            }
            let population = node.members();
            let positions: usize = match population {
                Some(_) if !with_members => 0,
                _ => node.positions(),
            };
            let own = members.len()..members.len() + positions;
            members.resize(own.end, ABSENT);
            stack.extend((0..own.len()).rev().filter_map(|position| {
                let index: usize = population.map_or(position, |all| all.number(position));
                Some((
                    node.child(position)?,
                    node.name(position),
                    id,
                    (position, index),
                ))
            }));
            entries.push(Entry {
                outline: node.outline(&mut known),
                name,
                parent,
                position,
                index,
                members: own,
                end: id + 1,
            });
        }
        for id in (1..entries.len()).rev() {
            let (parent, end) = (entries[id].parent, entries[id].end);
            entries[parent].end = entries[parent].end.max(end);
        }
        let changes: bool = entries.iter().any(|entry| entry.outline.changes());
        Self {
            entries,
            members,
            changes,
        }
    }

    /// Whether the model can gain or lose components or links while it runs.
    #[must_use]
    pub fn changes(&self) -> bool {
        self.changes
    }

    /// A number that tells it from a structure whose nodes have other numbers.
    pub(crate) fn digest(&self) -> PathHash {
        self.entries
            .iter()
            .fold(PathHash::default(), |digest, entry| {
                let name: &str = entry.name.as_deref().unwrap_or("");
                digest
                    .then_bytes(&entry.parent.to_le_bytes())
                    .then_bytes(name.as_bytes())
            })
    }

    /// The numbers of all nodes.
    #[must_use]
    pub fn nodes(&self) -> Range<usize> {
        0..self.entries.len()
    }

    /// The numbers of a node and all below it.
    #[must_use]
    pub fn subtree(&self, node: usize) -> Range<usize> {
        node..self.entries[node].end
    }

    /// What a node is.
    #[must_use]
    pub fn kind(&self, node: usize) -> Kind {
        self.entries[node].outline.kind
    }

    /// The name of a node's type.
    #[must_use]
    pub fn type_name(&self, node: usize) -> &str {
        &self.entries[node].outline.type_name
    }

    /// A node's ports.
    #[must_use]
    pub fn interface(&self, node: usize) -> &Interface {
        &self.entries[node].outline.interface
    }

    /// A coupled model's couplings.
    #[must_use]
    pub fn couplings(&self, node: usize) -> &[Coupling] {
        let wiring = self.entries[node].outline.wiring.as_ref();
        wiring.map_or(&[], |wiring| &wiring.couplings)
    }

    /// Whether a node is a table of links.
    #[cfg(feature = "report")]
    pub(crate) fn is_table(&self, node: usize) -> bool {
        let wiring = self
            .parent(node)
            .and_then(|it| self.entries[it].outline.wiring.as_ref());
        let mut tables = wiring.into_iter().flat_map(|wiring| &wiring.tables);
        tables.any(|table| table.position == self.position(node))
    }

    /// A coupled model's SELECT.
    #[must_use]
    pub fn select(&self, node: usize) -> Option<&Select> {
        Some(&self.entries[node].outline.wiring.as_ref()?.select)
    }

    /// A component's name. The top model and elements have none.
    #[must_use]
    pub fn name(&self, node: usize) -> Option<&str> {
        self.entries[node].name.as_deref()
    }

    /// The coupled model or collection that holds a node.
    #[must_use]
    pub fn parent(&self, node: usize) -> Option<usize> {
        Some(self.entries[node].parent).filter(|&parent| parent != ABSENT)
    }

    /// A component's position in its declaration, or an element's index.
    #[must_use]
    pub fn position(&self, node: usize) -> usize {
        self.entries[node].position
    }

    /// The number of a node's components or elements, absent ones included.
    #[must_use]
    pub fn positions(&self, node: usize) -> usize {
        self.entries[node].members.len()
    }

    /// The component or element at `position`.
    #[must_use]
    pub fn child(&self, node: usize, position: usize) -> Option<usize> {
        let members = &self.members[self.entries[node].members.clone()];
        members.get(position).copied().filter(|&id| id != ABSENT)
    }

    /// A node's components or elements, in declaration order.
    pub fn children(&self, node: usize) -> impl DoubleEndedIterator<Item = usize> {
        let members = &self.members[self.entries[node].members.clone()];
        members.iter().copied().filter(|&id| id != ABSENT)
    }

    /// A node and its ancestors, without the top model.
    pub fn ancestry(&self, node: usize) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(node), |&node| self.parent(node))
            .take_while(|&node| node != Self::ROOT)
    }

    /// A node's path, such as `line.cells[3].server`.
    #[must_use]
    pub fn path(&self, node: usize) -> String {
        let ancestry: Vec<usize> = self.ancestry(node).collect();
        let mut path = String::new();
        for &node in ancestry.iter().rev() {
            // Writing to a string cannot fail.
            let _ = match self.name(node) {
                Some(name) if path.is_empty() => path.write_str(name),
                Some(name) => write!(path, ".{name}"),
                None => write!(path, "[{}]", self.entries[node].index),
            };
        }
        path
    }

    /// The node with this number below `root`, which this describes.
    #[must_use]
    pub fn find<'a>(&self, root: &'a dyn Node, node: usize) -> Option<&'a dyn Node> {
        let ancestry: Vec<usize> = self.ancestry(node).collect();
        let mut down = ancestry.iter().rev();
        down.try_fold(root, |at, &next| {
            // A network that has changed may have moved the component, or lost it.
            let is_it = |&position: &usize| at.name(position).as_deref() == self.name(next);
            let mut positions = core::iter::once(self.position(next)).chain(0..at.positions());
            at.child(positions.find(is_it)?)
        })
    }

    /// The atomic models below `root`, which this describes, with their numbers.
    pub fn atomics<'a>(&self, root: &'a dyn Node) -> impl Iterator<Item = (usize, &'a dyn Node)> {
        let all = self.models(root);
        all.filter(|&(id, _)| self.kind(id) == Kind::Atomic)
    }

    /// All nodes below `root`, which this describes, with their numbers.
    pub fn models<'a>(&self, root: &'a dyn Node) -> impl Iterator<Item = (usize, &'a dyn Node)> {
        let mut stack = vec![root];
        self.nodes().filter_map(move |id| {
            let node = stack.pop()?;
            stack.extend(
                (0..self.positions(id))
                    .rev()
                    .filter_map(|at| node.child(at)),
            );
            Some((id, node))
        })
    }

    /// Visits the nodes below `root` from the top down. `keep` takes a node, and then nothing
    /// below it is visited, or gives it back.
    pub fn split<'a>(
        &self,
        root: &'a mut dyn Node,
        mut keep: impl FnMut(usize, &'a mut dyn Node) -> Option<&'a mut dyn Node>,
    ) {
        let mut stack = vec![root];
        let mut id = Self::ROOT;
        while let Some(node) = stack.pop() {
            if let Some(node) = keep(id, node).filter(|_| self.positions(id) > 0) {
                let below = stack.len();
                node.children_mut(&mut stack);
                stack[below..].reverse();
                id += 1;
            } else {
                id = self.subtree(id).end;
            }
        }
    }
}
