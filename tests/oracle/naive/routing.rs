//! Follows messages through the couplings, in delivery order.

use super::description::Coupling;
use super::results::Rule;
use super::tree::{Kind, Tree};
use crate::behaviour::Message;

/// Where the messages of one step went.
#[derive(Default)]
pub(super) struct Mail {
    /// Each atomic model that a message reached.
    pub(super) deliveries: Vec<(usize, Message)>,
    pub(super) top_outputs: Vec<Message>,
    /// Each node that a message left (`output`) or entered (`input`).
    pub(super) hops: Vec<(usize, &'static str, Message)>,
    /// Each rule that a coupling broke, with the coupled model that declares it.
    pub(super) broken: Vec<(Rule, usize)>,
    /// The population of each message for a member that has left.
    pub(super) dropped: Vec<usize>,
}

pub(super) struct Router<'a> {
    pub(super) tree: &'a Tree,
    pub(super) parallel: bool,
    pub(super) mail: Mail,
}

/// A message at one coupling.
struct Passage<'a> {
    coupled: usize,
    coupling: &'a Coupling,
    sender: usize,
    indices: &'a [usize],
    value: u64,
}

impl Router<'_> {
    pub(super) fn leave(&mut self, sender: usize, message: Message) {
        self.mail.hops.push((sender, "output", message));
        let (mut component, mut indices) = (sender, Vec::new());
        while let Some(parent) = self.tree.nodes[component].parent {
            if let Kind::Coupled(..) = self.tree.nodes[parent].kind {
                let name = &self.tree.nodes[component].name;
                return self.follow(parent, name, sender, &indices, message);
            }
            indices.insert(0, self.tree.nodes[component].position());
            component = parent;
        }
        self.mail.top_outputs.push(message);
    }

    pub(super) fn enter(&mut self, node: usize, message: Message) {
        self.mail.hops.push((node, "input", message));
        match self.tree.nodes[node].kind {
            Kind::Coupled(..) => self.follow(node, "self", node, &[], message),
            _ => self.mail.deliveries.push((node, message)),
        }
    }

    fn follow(
        &mut self,
        coupled: usize,
        name: &str,
        sender: usize,
        indices: &[usize],
        (port, value): Message,
    ) {
        let Kind::Coupled(couplings, _) = &self.tree.nodes[coupled].kind else {
            unreachable!()
        };
        for coupling in couplings.iter() {
            if coupling.from != (name, port)
                || !(coupling.condition)(indices, value)
                || !(coupling.filter)(value)
            {
                continue;
            }
            match coupling.to {
                ("self", port) => self.leave(coupled, (port, (coupling.map)(indices, value))),
                (name, _) => {
                    let passage = Passage {
                        coupled,
                        coupling,
                        sender,
                        indices,
                        value,
                    };
                    self.reach(self.tree.component(coupled, name), 0, &passage);
                }
            }
        }
    }

    /// Delivers to `node`, or to those of its elements that the coupling names at this depth.
    fn reach(&mut self, node: usize, depth: usize, passage: &Passage) {
        let &Passage {
            coupled,
            coupling,
            sender,
            indices,
            value,
        } = passage;
        let elements = &self.tree.nodes[node].children;
        match self.tree.nodes[node].kind {
            Kind::Absent => {}
            Kind::Collection | Kind::Members(_) => {
                let all = || {
                    elements
                        .iter()
                        .map(|&it| self.tree.nodes[it].position())
                        .collect()
                };
                let list = coupling.indices.get(depth);
                let mut list = list.map_or_else(all, |list| list(indices, value));
                if let Some((table, side)) = coupling.over
                    && let Kind::Table(_, links) =
                        &self.tree.nodes[self.tree.component(coupled, table)].kind
                {
                    let links = links.iter().filter(|link| link[side] == list[0]);
                    list = links.map(|link| link[1 - side]).collect();
                }
                for index in list {
                    match self.tree.element(node, index) {
                        Ok(Some(element)) => self.reach(element, depth + 1, passage),
                        Ok(None) => self.mail.dropped.push(node),
                        Err(rule) => self.mail.broken.push((rule, coupled)),
                    }
                }
            }
            _ if node == sender && !self.parallel => {
                self.mail.broken.push((Rule::SelfCoupling, coupled))
            }
            _ => {
                let mut value = (coupling.map)(indices, value);
                if coupling.adds_receiver {
                    value += self.tree.nodes[node].position() as u64;
                }
                self.enter(node, (coupling.to.1, value));
            }
        }
    }
}

/// Whether `node` couples a named component to itself, which Classic DEVS refuses at once.
pub(super) fn is_self_coupled(tree: &Tree, node: usize) -> bool {
    let Kind::Coupled(couplings, _) = &tree.nodes[node].kind else {
        return false;
    };
    couplings.iter().any(|coupling| {
        coupling.from.0 == coupling.to.0
            && !matches!(
                tree.nodes[tree.component(node, coupling.to.0)].kind,
                Kind::Collection | Kind::Members(_)
            )
            && (coupling.condition)(&[], 0)
    })
}
