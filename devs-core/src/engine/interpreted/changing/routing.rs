//! Follows a message along the couplings as they are now, depth-first, and stops at each receiver.

use super::super::router::translated;
use super::{Processor, Tree};
use crate::engine::observe::Watch;
use crate::kernel::coupling::NoReceiver;
use crate::kernel::description::structure::{
    CloneFn, Coupling, Endpoint, Kind, Message, Payload, Pick,
};
use crate::kernel::model::{Direction, FaultKind, Text};
use alloc::{vec, vec::Vec};

/// One move of a message.
pub(super) enum Hop {
    /// Through a port of the model with this number.
    Pass(usize, Direction, Message),
    /// Along a coupling, given by its model and its number there, from a sender.
    Follow((usize, usize), usize, Payload),
    /// Nowhere, by the fault of a coupling of the model with this number.
    Miss(usize, FaultKind),
}

/// Where a message has got to.
pub(super) enum Arrival {
    /// At an input of the simulated model with this number.
    Model(usize, Message),
    /// At the caller.
    Outside(Message),
    /// As [`Hop::Miss`].
    Miss(usize, FaultKind),
}

/// A receiver, and the value that has been made for it alone.
type Receiver = (usize, Option<Payload>);

impl Tree {
    /// Sends an output of the simulated model `sender` on its way, or else an input of the top model.
    pub(super) fn send(&mut self, sender: Option<usize>, message: Message) {
        self.hops.push(match sender {
            Some(node) => Hop::Pass(node, Direction::Output, message),
            None => Hop::Pass(super::ROOT, Direction::Input, message),
        });
    }

    /// Takes what has been sent to its next receiver, in delivery order.
    pub(super) fn arrival(&mut self, watch: Watch<'_>) -> Option<Arrival> {
        loop {
            let (node, side, message) = match self.hops.pop()? {
                Hop::Pass(node, side, message) => (node, side, message),
                Hop::Follow(coupling, sender, value) => {
                    self.follow(coupling, sender, value);
                    continue;
                }
                Hop::Miss(owner, kind) => return Some(Arrival::Miss(owner, kind)),
            };
            let is_simulated: bool = self.processors[node].is_simulated;
            if !is_simulated {
                self.record(watch, node, side, &message);
            }
            if side == Direction::Input {
                self.counts.x += 1;
                if is_simulated {
                    return Some(Arrival::Model(node, message));
                }
                self.fan_out(node, None, node, message);
                continue;
            }
            self.counts.y += 1;
            let mut component: &Processor = &self.processors[node];
            while let Some(parent) = component.parent.filter(|_| component.name.is_none()) {
                component = &self.processors[parent];
            }
            match component.parent {
                Some(owner) => self.fan_out(owner, Some(component.position), node, message),
                None => return Some(Arrival::Outside(message)),
            }
        }
    }

    /// Tells the observer that `message` passes a port of `node`.
    pub(super) fn record(&self, watch: Watch<'_>, node: usize, side: Direction, message: &Message) {
        watch.with(|recorder| {
            let known: usize = self.known_to(recorder, node);
            let interface = &self.processors[node].outline.interface;
            recorder.declare(known, side, &|| interface.ports(side).to_vec());
            recorder.message(known, side, message.port, &*message.value);
        });
    }

    /// The indices of `node` in its component of `owner`, outermost first.
    fn indices(&self, owner: usize, node: usize) -> Vec<usize> {
        let upwards = core::iter::successors(Some(node), |&at| self.processors[at].parent);
        let elements = upwards.take_while(|&at| at != owner && self.processors[at].name.is_none());
        let mut indices: Vec<usize> = elements.map(|at| self.processors[at].position).collect();
        indices.reverse();
        indices
    }

    /// Queues a hop for each coupling of `owner` that `message` takes from `sender`.
    fn fan_out(&mut self, owner: usize, component: Option<usize>, sender: usize, message: Message) {
        let Message { port, mut value } = message;
        let indices: Vec<usize> = self.indices(owner, sender);
        let Processor {
            outline, sources, ..
        } = &self.processors[owner];
        let couplings: &[Coupling] = outline.wiring.as_ref().map_or(&[], |it| &it.couplings);
        let from_only = |only: Option<usize>| {
            let source = (Endpoint { component, port }, only);
            let first: usize = sources.partition_point(|it| (it.0, it.1) < source);
            let found = sources[first..].iter();
            found.map_while(move |it| ((it.0, it.1) == source).then_some(it.2))
        };
        let own = indices
            .first()
            .into_iter()
            .flat_map(|&own| from_only(Some(own)));
        let mut taken: Vec<usize> = from_only(None).chain(own).collect();
        taken.retain(|&at| (couplings[at].condition.as_ref()).is_none_or(|holds| holds(&indices)));
        // Filters come first, so that a value is cloned only for couplings that pass it on.
        taken.retain(|&at| {
            (couplings[at].filter.as_ref()).is_none_or(|passes| passes(&indices, &*value))
        });
        taken.sort_unstable();
        let clone: Option<CloneFn> = taken.iter().find_map(|&at| couplings[at].clone_source);
        let last_user = taken.iter().rfind(|&&at| couplings[at].uses_value());
        let below: usize = self.hops.len();
        for &at in &taken {
            let share: Payload = match couplings[at].uses_value() {
                true if last_user == Some(&at) => value.take(),
                true => copy(&value, clone),
                false => Payload::unit(),
            };
            self.hops.push(Hop::Follow((owner, at), sender, share));
        }
        self.hops[below..].reverse();
    }

    /// Queues a hop to each receiver of `value`. The last gets the value, and the others get clones.
    fn follow(&mut self, (owner, at): (usize, usize), sender: usize, value: Payload) {
        let Some(wiring) = self.processors[owner].wiring() else {
            return;
        };
        let (coupling, indices) = (&wiring.couplings[at], self.indices(owner, sender));
        let (mut receivers, mut miss) = self.receivers(owner, coupling, &indices, &value);
        let own = receivers.iter().position(|&(node, _)| node == sender);
        if let Some(own) = own.filter(|_| !self.parallel && coupling.to.component.is_some()) {
            receivers.truncate(own);
            miss = Some(NoReceiver::Sender);
        }
        if let Some(miss) = miss {
            let kind: FaultKind = miss.fault(Text::of(&coupling.text));
            self.hops.push(Hop::Miss(owner, kind));
        }
        let mut value: Payload = translated(coupling, &indices, value);
        let (below, count): (usize, usize) = (self.hops.len(), receivers.len());
        for (turn, (node, made)) in receivers.into_iter().enumerate() {
            let message: Message = Message {
                port: coupling.to.port,
                value: made.unwrap_or_else(|| match turn + 1 == count {
                    true => value.take(),
                    false => copy(&value, coupling.clone_target),
                }),
            };
            (self.hops).push(Hop::Pass(node, coupling.target_side(), message));
        }
        self.hops[below..].reverse();
    }

    /// The receivers of `value` in delivery order, up to the first index that misses.
    fn receivers(
        &mut self,
        owner: usize,
        coupling: &Coupling,
        sender: &[usize],
        value: &Payload,
    ) -> (Vec<Receiver>, Option<NoReceiver>) {
        let Some(position) = coupling.to.component else {
            return (vec![(owner, None)], None);
        };
        let target = self.processors[owner].children.get(&position);
        let mut found: Vec<Receiver> = Vec::from_iter(target.map(|&node| (node, None)));
        let mut miss: Option<NoReceiver> = None;
        for (dimension, pick) in coupling.picks.iter().enumerate() {
            let is_innermost: bool = dimension + 1 == coupling.picks.len();
            let make = coupling.per_receiver.as_ref().filter(|_| is_innermost);
            'containers: for (container, _) in core::mem::take(&mut found) {
                for index in self.picked((owner, container), coupling, pick, sender, value) {
                    let made: Option<Option<Payload>> = make.map(|make| {
                        let mut receiver: Vec<usize> = self.indices(owner, container);
                        receiver.push(index);
                        make(sender, &receiver, &**value)
                    });
                    if let Some(None) = made {
                        continue;
                    }
                    match self.element(container, index) {
                        Ok(Some(node)) => found.push((node, made.flatten())),
                        Ok(None) => self.dropped.push(container),
                        Err(missed) => {
                            miss = Some(missed);
                            break 'containers;
                        }
                    }
                }
            }
        }
        (found, miss)
    }

    /// The indices that `pick` gives in a collection or population of `owner`.
    fn picked(
        &self,
        (owner, container): (usize, usize),
        coupling: &Coupling,
        pick: &Pick,
        sender: &[usize],
        value: &Payload,
    ) -> Vec<usize> {
        let mut indices: Vec<usize> = Vec::new();
        match pick {
            Pick::All => indices.extend(self.processors[container].children.keys()),
            Pick::Fixed(pick) => pick(sender, &mut indices),
            Pick::Computed(pick) => pick(sender, &**value, &mut indices),
        }
        let Some((table, side)) = coupling.via else {
            return indices;
        };
        let links = &self.processors[self.processors[owner].children[&table]].links;
        let across = |end: usize| links.iter().flat_map(move |links| links.across(side, end));
        indices.into_iter().flat_map(across).collect()
    }

    /// The element or member at `index` of `container`, unless it has left.
    pub(super) fn element(
        &self,
        container: usize,
        index: usize,
    ) -> Result<Option<usize>, NoReceiver> {
        let container: &Processor = &self.processors[container];
        match (container.outline.kind, container.positions) {
            (_, len) if index < len => Ok(container.children.get(&index).copied()),
            (Kind::Population, given) => Err(NoReceiver::Number {
                number: index,
                given,
            }),
            (_, len) => Err(NoReceiver::Range { index, len }),
        }
    }
}

fn copy(value: &Payload, clone: Option<CloneFn>) -> Payload {
    match value.is_unit() {
        true => Payload::unit(),
        false => super::super::router::copy(value, clone),
    }
}
