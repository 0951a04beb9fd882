//! For each port, where a message on it goes next. Built once, at the start.

use super::targets::{Scratch, Targets};
use crate::kernel::description::structure::{CloneFn, Kind, Pick, Structure, Translation};
use crate::kernel::model::Direction;
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// One move of a message.
#[derive(Clone, Copy, Debug)]
pub(super) enum Hop {
    /// To an input of a simulated model.
    Deliver { node: usize, port: usize },
    /// Through a port, and on along its route.
    Pass {
        node: usize,
        side: Direction,
        port: usize,
    },
    /// Along a coupling that changes the value, to the known receivers on the route `onward`.
    Translate {
        link: usize,
        sender: usize,
        onward: usize,
    },
    /// Along a coupling whose receivers must be worked out for each message.
    Evaluate { link: usize, sender: usize },
    /// Out of the top model.
    Exit { port: usize },
}

impl Hop {
    /// The hop to a port.
    pub(super) fn to(node: usize, side: Direction, port: usize, simulated: &[bool]) -> Self {
        match side {
            Direction::Input if simulated[node] => Self::Deliver { node, port },
            _ => Self::Pass { node, side, port },
        }
    }
}

/// A coupling that has work to do for each message.
#[derive(Clone, Copy)]
pub(super) struct ActiveCoupling {
    pub(super) owner: usize,
    pub(super) coupling: usize,
    /// Whether its senders are elements of a collection, and so have indices.
    pub(super) from_element: bool,
    uses_value: bool,
}

/// Numbers the ports of all nodes.
#[derive(Clone)]
pub(super) struct Ports {
    /// Where each node's inputs and outputs begin.
    first: Vec<[usize; 2]>,
    pub(super) count: usize,
}

impl Ports {
    fn of(structure: &Structure) -> Self {
        let mut count = 0;
        let first = structure.nodes().map(|node| {
            [Direction::Input, Direction::Output].map(|side| {
                let first = count;
                count += structure.interface(node).ports(side).len();
                first
            })
        });
        Self {
            first: first.collect(),
            count,
        }
    }

    #[inline(always)]
    pub(super) fn index(&self, node: usize, side: Direction, port: usize) -> usize {
        self.first[node][side as usize] + port
    }
}

#[derive(Clone, Default)]
struct Route {
    hops: Range<usize>,
    clone: Option<CloneFn>,
}

pub(super) struct Routes {
    pub(super) ports: Ports,
    pub(super) links: Vec<ActiveCoupling>,
    /// One for each port, and then those of translated values.
    routes: Vec<Route>,
    hops: Vec<Hop>,
}

/// The longest route that [`Routes::shortened`] copies into the routes that lead to it. Copying
/// longer ones would take memory in proportion to senders times receivers.
const MAX_COPIED: usize = 4;

impl Routes {
    /// The routes level by level, as they are declared.
    pub(super) fn new(structure: &Structure, simulated: &[bool], parallel: bool) -> Self {
        let ports = Ports::of(structure);
        let mut this = Self {
            routes: vec![Route::default(); ports.count],
            ports,
            links: Vec::new(),
            hops: Vec::new(),
        };
        let mut found = Vec::new();
        for port in 0..structure.interface(Structure::ROOT).outputs.len() {
            let route = this.ports.index(Structure::ROOT, Direction::Output, port);
            found.push((route, Hop::Exit { port }));
        }
        let mut owner = Structure::ROOT;
        while owner < simulated.len() {
            if simulated[owner] {
                owner = structure.subtree(owner).end;
                continue;
            }
            let targets = Targets {
                structure,
                parallel,
                owner,
            };
            for index in 0..structure.couplings(owner).len() {
                this.add(&targets, index, simulated, &mut found);
            }
            owner += 1;
        }
        found.sort_by_key(|&(route, _)| route);
        for group in found.chunk_by(|a, b| a.0 == b.0) {
            let start = this.hops.len();
            this.hops.extend(group.iter().map(|&(_, hop)| hop));
            this.routes[group[0].0].hops = start..this.hops.len();
        }
        this
    }

    fn add(
        &mut self,
        targets: &Targets<'_>,
        index: usize,
        simulated: &[bool],
        found: &mut Vec<(usize, Hop)>,
    ) {
        let owner = targets.owner;
        let coupling = &targets.structure.couplings(owner)[index];
        let (side, senders) = match coupling.from.component {
            None => (Direction::Input, vec![owner]),
            Some(position) => (Direction::Output, targets.senders(position, coupling)),
        };
        let fixed = !coupling.inspects_value()
            && (senders.len() == 1 || !coupling.picks.iter().any(|pick| matches!(pick, Pick::All)));
        let (mut scratch, link) = (Scratch::default(), self.links.len());
        let as_link = ActiveCoupling {
            owner,
            coupling: index,
            from_element: (coupling.from.component)
                .and_then(|position| targets.structure.child(owner, position))
                .is_some_and(|from| targets.structure.kind(from) == Kind::Collection),
            uses_value: coupling.uses_value(),
        };
        for sender in senders {
            targets.locate(sender, &mut scratch);
            if !(coupling.condition.as_ref()).is_none_or(|holds| holds(&scratch.sender)) {
                continue;
            }
            let mut route = self.ports.index(sender, side, coupling.from.port);
            let clone = &mut self.routes[route].clone;
            *clone = clone.or(coupling.clone_source);
            // A miss is a fault only if a message is sent, so that case is left to the run.
            if !fixed || targets.find(coupling, sender, &(), &mut scratch).is_err() {
                self.links.resize(link + 1, as_link);
                found.push((route, Hop::Evaluate { link, sender }));
                continue;
            }
            if !matches!(coupling.translation, Translation::None) {
                let onward = self.routes.len();
                self.links.resize(link + 1, as_link);
                self.routes.push(Route::default());
                found.push((
                    route,
                    Hop::Translate {
                        link,
                        sender,
                        onward,
                    },
                ));
                route = onward;
            }
            let clone = &mut self.routes[route].clone;
            *clone = clone.or(coupling.clone_target);
            let hop = |&to| Hop::to(to, coupling.target_side(), coupling.to.port, simulated);
            found.extend(scratch.found.iter().map(|to| (route, hop(to))));
        }
    }

    /// The same routes with the ports of coupled models cut out wherever that is cheap.
    pub(super) fn shortened(&self, structure: &Structure) -> Self {
        let mut short = Self {
            ports: self.ports.clone(),
            links: self.links.clone(),
            routes: self.routes.clone(),
            hops: Vec::new(),
        };
        // A message goes up through outputs and then down through inputs. In this order, each
        // route is therefore finished before those that lead to it.
        let inputs = structure.nodes().rev().map(|node| (node, Direction::Input));
        let outputs = structure.nodes().map(|node| (node, Direction::Output));
        let ports = inputs.chain(outputs).flat_map(|(node, side)| {
            let ports = 0..structure.interface(node).ports(side).len();
            ports.map(move |port| self.ports.index(node, side, port))
        });
        for index in ports.chain(self.ports.count..self.routes.len()) {
            let (start, (hops, mut clone)) = (short.hops.len(), self.route(index));
            for &hop in hops {
                let next = match hop {
                    Hop::Pass { node, side, port } => {
                        Some(short.routes[self.ports.index(node, side, port)].clone())
                    }
                    _ => None,
                };
                match next.filter(|next| next.hops.len() <= MAX_COPIED) {
                    Some(next) => {
                        clone = clone.or(next.clone);
                        short.hops.extend_from_within(next.hops);
                    }
                    None => short.hops.push(hop),
                }
            }
            let hops = start..short.hops.len();
            short.routes[index] = Route { hops, clone };
        }
        short
    }

    pub(super) fn len(&self) -> usize {
        self.routes.len()
    }

    /// A route's hops in delivery order, and how to clone its values if several hops use them.
    pub(super) fn route(&self, index: usize) -> (&[Hop], Option<CloneFn>) {
        let route = &self.routes[index];
        (&self.hops[route.hops.clone()], route.clone)
    }

    pub(super) fn uses_value(&self, hop: Hop) -> bool {
        match hop {
            Hop::Translate { link, .. } | Hop::Evaluate { link, .. } => self.links[link].uses_value,
            _ => true,
        }
    }
}
