//! The hierarchy, with its paths, and the choice among tied models.

use super::description::{Coupling, Description, Select};
use crate::behaviour::{Behaviour, Style};
use std::ops::Range;

pub(super) enum Kind {
    Atomic,
    Coupled(Vec<Coupling>, Select),
    Collection,
    Absent,
}

pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) path: String,
    /// The component's name; empty for an element of a collection.
    pub(super) name: &'static str,
    /// The parent, and this node's position among its children.
    pub(super) parent: Option<(usize, usize)>,
    pub(super) children: Vec<usize>,
    /// The atomic models at or below this node, numbered depth-first.
    pub(super) atomics: Range<usize>,
}

pub(super) struct Atomic {
    pub(super) node: usize,
    pub(super) style: Style,
    pub(super) ports: [&'static str; 2],
    pub(super) state: Behaviour,
}

/// The top model is node 0.
#[derive(Default)]
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    pub(super) atomics: Vec<Atomic>,
}

impl Tree {
    pub(super) fn new(top: Description) -> Self {
        let mut tree = Self::default();
        tree.add(top, "", String::new(), None);
        tree
    }

    fn add(&mut self, model: Description, name: &'static str, path: String, parent: Option<usize>) {
        let (node, first) = (self.nodes.len(), self.atomics.len());
        let parent = parent.map(|parent| {
            self.nodes[parent].children.push(node);
            (parent, self.nodes[parent].children.len() - 1)
        });
        self.nodes.push(Node {
            kind: Kind::Absent,
            path: path.clone(),
            name,
            parent,
            children: Vec::new(),
            atomics: 0..0,
        });
        self.nodes[node].kind = match model {
            Description::Absent => Kind::Absent,
            Description::Atomic(style, ports, state) => {
                self.atomics.push(Atomic {
                    node,
                    style,
                    ports,
                    state,
                });
                Kind::Atomic
            }
            Description::Collection(elements) => {
                for (index, element) in elements.into_iter().enumerate() {
                    self.add(element, "", format!("{path}[{index}]"), Some(node));
                }
                Kind::Collection
            }
            Description::Coupled(components, couplings, select) => {
                let dot = if path.is_empty() { "" } else { "." };
                for (name, component) in components {
                    self.add(component, name, format!("{path}{dot}{name}"), Some(node));
                }
                Kind::Coupled(couplings, select)
            }
        };
        self.nodes[node].atomics = first..self.atomics.len();
    }

    pub(super) fn component(&self, coupled: usize, name: &str) -> usize {
        let mut children = self.nodes[coupled].children.iter();
        *children
            .find(|&&child| self.nodes[child].name == name)
            .unwrap()
    }

    /// The atomic model below `node` that fires at `now` under Classic DEVS, given each one's next
    /// time. The error is the coupled model whose SELECT chose a component that is not tied.
    pub(super) fn select(&self, node: usize, next: &[f64], now: f64) -> Result<usize, usize> {
        let Node {
            kind,
            children,
            atomics,
            ..
        } = &self.nodes[node];
        let imminent = |&child: &usize| {
            let Range { mut start, end } = self.nodes[child].atomics;
            while start < end && next[start] != now {
                start += 1;
            }
            start < end
        };
        let child = match kind {
            Kind::Atomic | Kind::Absent => return Ok(atomics.start),
            Kind::Collection => children.iter().copied().find(imminent).unwrap(),
            Kind::Coupled(_, select) => {
                let tied = children.iter().copied().filter(imminent);
                let tied: Vec<_> = tied.map(|child| self.nodes[child].name).collect();
                let name = match select {
                    _ if tied.len() == 1 => tied[0],
                    Select::List(list) => list
                        .iter()
                        .find(|name| tied.contains(name))
                        .unwrap_or(&tied[0]),
                    Select::Function(function) => function(&tied),
                };
                if !tied.contains(&name) {
                    return Err(node);
                }
                self.component(node, name)
            }
        };
        self.select(child, next, now)
    }
}
