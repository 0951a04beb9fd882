//! The hierarchy, with its paths and schedules, and the choice among tied models.

use super::description::{Coupling, Description, Select, Spawn};
use crate::behaviour::{Behaviour, Message, NEVER, Style};
use crate::dice::digest_of;
use devs_core::Stream;
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone)]
pub(super) enum Kind {
    Atomic(Style, [&'static str; 2], Behaviour),
    /// A population's own ports, with the news to be sent. Its members are the next node.
    Executive(Vec<Message>),
    /// The names of the components at the two ends, and the links.
    Table([&'static str; 2], BTreeSet<[usize; 2]>),
    Coupled(Rc<[Coupling]>, Rc<Select>),
    Collection,
    Members(Members),
    Absent,
}

#[derive(Clone)]
pub(super) struct Members {
    pub(super) created: usize,
    pub(super) dropped: u64,
    pub(super) limit: usize,
    pub(super) spawn: Spawn,
}

pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) path: String,
    /// The component's name; empty for an element or a member.
    pub(super) name: String,
    pub(super) parent: Option<usize>,
    /// Its position, index or number at each level from the top. These sort in declaration order.
    pub(super) place: Vec<usize>,
    pub(super) children: Vec<usize>,
    pub(super) last: f64,
    /// The next time that it had when it left.
    pub(super) carried: f64,
    pub(super) stream: Stream,
}

/// The top model is node 0. The nodes of a member that has left stay, but are nobody's children.
#[derive(Default)]
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    /// Each node's next time. Only atomic models that have not left have a finite one.
    pub(super) next: Vec<f64>,
    /// The seed and the replication.
    key: (u64, u64),
}

impl Node {
    pub(super) fn position(&self) -> usize {
        *self.place.last().unwrap()
    }
}

impl Tree {
    pub(super) fn new(top: Description, key: (u64, u64)) -> Self {
        let mut tree = Self {
            key,
            ..Self::default()
        };
        tree.add(top, "", None);
        tree
    }

    /// Adds a node without children, at a position of a parent.
    pub(super) fn push(&mut self, kind: Kind, name: &str, at: Option<(usize, usize)>) -> usize {
        let node = self.nodes.len();
        let (path, place) = at.map_or_else(Default::default, |(parent, position)| {
            let parent = &mut self.nodes[parent];
            parent.children.push(node);
            let path = match (&*parent.path, name.trim_end_matches(" itself")) {
                (above, "") => format!("{above}[{position}]"),
                ("", name) => name.to_string(),
                (above, name) => format!("{above}.{name}"),
            };
            (path, [&parent.place[..], &[position]].concat())
        });
        self.next.push(NEVER);
        self.nodes.push(Node {
            kind,
            stream: Stream::new(self.key.0, self.key.1, &path),
            path,
            name: name.to_string(),
            parent: at.map(|at| at.0),
            place,
            children: Vec::new(),
            last: 0.0,
            carried: NEVER,
        });
        node
    }

    pub(super) fn add(
        &mut self,
        model: Description,
        name: &str,
        at: Option<(usize, usize)>,
    ) -> usize {
        let unnamed = |models: Vec<_>| models.into_iter().map(|model| ("", model)).collect();
        let (kind, children): (_, Vec<_>) = match model {
            Description::Absent => (Kind::Absent, Vec::new()),
            Description::Atomic(style, ports, state) => {
                (Kind::Atomic(style, ports, state), Vec::new())
            }
            Description::Table(ends, links) => (Kind::Table(ends, links), Vec::new()),
            Description::Collection(elements) => (Kind::Collection, unnamed(elements)),
            Description::Population(first, limit, spawn) => {
                let members = Members {
                    created: first.len(),
                    dropped: 0,
                    limit,
                    spawn,
                };
                (Kind::Members(members), unnamed(first))
            }
            Description::Coupled(components, couplings, select) => {
                (Kind::Coupled(couplings.into(), select.into()), components)
            }
        };
        let node = self.push(kind, name, at);
        for (name, child) in children {
            let end = |tree: &Self| Some((node, tree.nodes[node].children.len()));
            if let Description::Population(..) = child {
                let executive = Kind::Executive(Vec::new());
                self.push(executive, &format!("{name} itself"), end(self));
            }
            self.add(child, name, end(self));
        }
        node
    }

    pub(super) fn component(&self, coupled: usize, name: &str) -> usize {
        let mut children = self.nodes[coupled].children.iter();
        *children
            .find(|&&child| self.nodes[child].name == name)
            .unwrap()
    }

    /// `node` and all below it, depth-first.
    pub(super) fn subtree(&self, node: usize) -> Vec<usize> {
        let (mut found, mut waiting) = (Vec::new(), vec![node]);
        while let Some(node) = waiting.pop() {
            found.push(node);
            waiting.extend(self.nodes[node].children.iter().rev());
        }
        found
    }

    /// The state of an atomic model, a population or a table, as one number.
    pub(super) fn digest(&self, node: usize) -> Option<u64> {
        let Node { kind, children, .. } = &self.nodes[node];
        match kind {
            Kind::Atomic(_, _, state) => Some(state.digest),
            Kind::Members(members) => {
                let numbers = children.iter().map(|&child| self.nodes[child].position());
                let counts = [members.created, members.dropped as usize];
                Some(digest_of(numbers.chain(counts)))
            }
            Kind::Table(_, links) => Some(digest_of(links.iter().flatten().copied())),
            _ => None,
        }
    }

    /// The first of `nodes` that is due at `now`, or holds a model that is.
    fn first_due(&self, mut nodes: &[usize], now: f64) -> Option<usize> {
        // An iterator would take several times as long in a debug build.
        let (all, next) = (&self.nodes[..], &self.next[..]);
        while let &[node, ref later @ ..] = nodes {
            let is_atomic = matches!(all[node].kind, Kind::Atomic(..));
            if next[node] == now || !is_atomic && self.first_due(&all[node].children, now).is_some()
            {
                return Some(node);
            }
            nodes = later;
        }
        None
    }

    /// The atomic model below `node` that fires at `now` under Classic DEVS. The error is the coupled
    /// model whose SELECT chose a component that is not tied.
    pub(super) fn select(&self, node: usize, now: f64) -> Result<usize, usize> {
        let Node { kind, children, .. } = &self.nodes[node];
        let child = match kind {
            Kind::Collection | Kind::Members(_) => self.first_due(children, now).unwrap(),
            Kind::Coupled(_, select) => {
                let tied = children.iter().filter_map(|&it| self.first_due(&[it], now));
                let tied: Vec<_> = tied.map(|child| &*self.nodes[child].name).collect();
                let name = match &**select {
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
            _ => return Ok(node),
        };
        self.select(child, now)
    }
}
