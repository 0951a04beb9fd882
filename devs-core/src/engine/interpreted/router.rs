//! Follows a message along its routes, depth-first, and stops at each receiver.

use super::MessageCounts;
use super::route_table::{Action, Move, RouteTable, Share};
use super::routes::{ActiveCoupling, Ports, Routes};
use super::targets::{Scratch, Targets};
use crate::engine::observe::Watch;
use crate::kernel::description::structure::{
    CloneFn, Coupling, Message, Payload, Structure, Translation, append, unpack,
};
use crate::kernel::model::{Direction, FaultKind, Text};
use alloc::{sync::Arc, vec::Vec};

/// Where a message has got to.
pub(super) enum Arrival<'a> {
    /// At a port of the simulated model with this number, which is to take the value.
    Model(usize, usize, &'a mut Payload),
    /// At the caller.
    Outside(Message),
    /// Nowhere, by the fault of a coupling.
    Miss(CouplingFault),
}

/// A coupled model's number and its fault, as a message's value.
pub(super) struct CouplingFault(Payload);

impl CouplingFault {
    pub(super) fn unpack(self) -> (usize, FaultKind) {
        unpack(self.0)
    }
}

pub(super) struct Router {
    /// The routes of a step that nobody observes.
    table: RouteTable,
    /// For the flat engine, whose table is shortened: the declared one, since observers see all ports.
    declared: Option<RouteTable>,
    /// What a message through the port of a coupled model counts: nothing in the flat engine.
    pass_weight: u64,
    /// The moves still to make with their values, the next one last.
    stack: Vec<(usize, Payload)>,
    couplings: Couplings,
    pub(super) counts: MessageCounts,
}

/// Does the work of the couplings that change or look at each message.
struct Couplings {
    structure: Arc<Structure>,
    ports: Ports,
    links: Vec<ActiveCoupling>,
    miss: usize,
    parallel: bool,
    scratch: Scratch,
}

impl Router {
    pub(super) fn new(
        structure: Arc<Structure>,
        simulated: &[bool],
        parallel: bool,
        flat: bool,
    ) -> Self {
        let routes = Routes::new(&structure, simulated, parallel);
        let mut table = RouteTable::new(&routes, &structure, simulated);
        let shortened =
            flat.then(|| RouteTable::new(&routes.shortened(&structure), &structure, simulated));
        Self {
            declared: shortened.map(|shortened| core::mem::replace(&mut table, shortened)),
            pass_weight: u64::from(!flat),
            stack: Vec::new(),
            couplings: Couplings {
                structure,
                ports: routes.ports,
                links: routes.links,
                miss: table.miss,
                parallel,
                scratch: Scratch::default(),
            },
            table,
            counts: MessageCounts::default(),
        }
    }

    /// Takes an output of the simulated model `sender`, or else an input of the top model, to all
    /// of its receivers in delivery order. Its value stays in its place until one of them takes it.
    #[inline(always)]
    pub(super) fn carry(
        &mut self,
        sender: Option<usize>,
        Message { port, value }: &mut Message,
        watch: Watch<'_>,
        mut arrive: impl FnMut(Arrival<'_>),
    ) {
        let moves = match watch.0.and(self.declared.as_ref()) {
            Some(declared) => &declared.moves[..],
            None => &self.table.moves[..],
        };
        let ports = &self.couplings.ports;
        let mut at = match sender {
            Some(node) => {
                self.counts.y += 1;
                moves[ports.index(node, Direction::Output, *port)].onward as usize
            }
            None => ports.index(Structure::ROOT, Direction::Input, *port),
        };
        loop {
            let next = &moves[at];
            let (node, port) = (next.node as usize, next.port as usize);
            if next.action == Action::Signal {
                let first: usize = at;
                for next in moves[at..]
                    .iter()
                    .take_while(|next| next.action == Action::Signal)
                {
                    let (node, port) = (next.node as usize, next.port as usize);
                    arrive(Arrival::Model(node, port, &mut Payload::unit()));
                    at += 1;
                }
                self.counts.x += (at - first) as u64;
                continue;
            }
            if next.action == Action::Spread {
                self.counts.x += 1;
                arrive(Arrival::Model(node, port, &mut copy(value, next.clone)));
                at += 1;
                continue;
            }
            if next.share != Share::Rest {
                split(next, value, at + 1, &mut self.stack);
            }
            at = next.onward as usize;
            match next.action {
                Action::Deliver | Action::Spread | Action::Signal => {
                    self.counts.x += 1;
                    arrive(Arrival::Model(node, port, value));
                }
                Action::PassInput => {
                    self.counts.x += self.pass_weight;
                    watch.erased(node, Direction::Input, port, value);
                    continue;
                }
                Action::PassOutput => {
                    self.counts.y += self.pass_weight;
                    watch.erased(node, Direction::Output, port, value);
                    continue;
                }
                Action::Translate => {
                    self.couplings.translate(port, node, value);
                    continue;
                }
                Action::Evaluate => self.couplings.evaluate(port, node, value, &mut self.stack),
                Action::Exit => arrive(Arrival::Outside(Message::taken(port, value))),
                Action::Miss => arrive(Arrival::Miss(CouplingFault(value.take()))),
                Action::Discard => *value = Payload::unit(),
            }
            match self.stack.pop() {
                Some(pending) => (at, *value) = pending,
                None => return,
            }
        }
    }
}

/// Leaves `next` its share of `value`, and puts the other on the stack for the move `following`.
#[inline(always)]
fn split(next: &Move, value: &mut Payload, following: usize, stack: &mut Vec<(usize, Payload)>) {
    let left = |value: &mut Payload| match next.share {
        Share::Copy => {
            let copied: Payload = copy(value, next.clone);
            core::mem::replace(value, copied)
        }
        Share::Nothing => value.take(),
        Share::Original | Share::Rest => Payload::unit(),
    };
    append(stack, || (following, left(value)));
}

#[inline(always)]
pub(super) fn copy(value: &Payload, clone: Option<CloneFn>) -> Payload {
    clone.expect("fan-out is checked before the run")(&**value)
}

#[inline(always)]
pub(super) fn translated(coupling: &Coupling, sender: &[usize], value: Payload) -> Payload {
    match &coupling.translation {
        Translation::None => value,
        Translation::Map(map) => map(sender, value),
        Translation::Replace(make) => make(sender),
    }
}

impl Couplings {
    /// A link's coupling, with `sender` located in the scratch buffers.
    #[inline(always)]
    fn open(
        &mut self,
        link: usize,
        sender: usize,
    ) -> (Targets<'_>, &Coupling, &mut Scratch, &Ports) {
        let ActiveCoupling {
            owner,
            coupling,
            from_element,
            ..
        } = self.links[link];
        let (structure, parallel) = (&*self.structure, self.parallel);
        let targets = Targets {
            structure,
            parallel,
            owner,
        };
        if from_element {
            targets.locate(sender, &mut self.scratch);
        } else {
            self.scratch.sender.clear();
        }
        (
            targets,
            &structure.couplings(owner)[coupling],
            &mut self.scratch,
            &self.ports,
        )
    }

    #[inline(never)]
    fn translate(&mut self, link: usize, sender: usize, value: &mut Payload) {
        let (_, coupling, scratch, _) = self.open(link, sender);
        *value = translated(coupling, &scratch.sender, value.take());
    }

    /// Queues the moves to the receivers. The last gets the value, and the others get clones.
    #[inline(never)]
    fn evaluate(
        &mut self,
        link: usize,
        sender: usize,
        value: &mut Payload,
        stack: &mut Vec<(usize, Payload)>,
    ) {
        let value: Payload = value.take();
        let raise = self.miss;
        let (targets, coupling, scratch, ports) = self.open(link, sender);
        if !(coupling.filter.as_ref()).is_none_or(|passes| passes(&scratch.sender, &*value)) {
            return;
        }
        if let Err(miss) = targets.find(coupling, sender, &*value, scratch) {
            let kind = miss.fault(Text::of(&coupling.text));
            stack.push((raise, Payload::new((targets.owner, kind))));
        }
        let to = |node| ports.index(node, coupling.target_side(), coupling.to.port);
        if coupling.per_receiver.is_some() {
            let moves = scratch.found.iter().map(|&node| to(node));
            stack.extend(moves.zip(scratch.values.drain(..)).rev());
            return;
        }
        let value = translated(coupling, &scratch.sender, value);
        if let Some((&last, others)) = scratch.found.split_last() {
            let below = stack.len();
            stack.extend(
                others
                    .iter()
                    .map(|&node| (to(node), copy(&value, coupling.clone_target))),
            );
            stack.push((to(last), value));
            stack[below..].reverse();
        }
    }
}
