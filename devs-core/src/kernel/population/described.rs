//! A population with its types erased, for the interpreter and for all that reads a model by path.
//!
//! In the description it is two components of one name: its executive, and then its members.

use super::Leaver;
use super::executive::{Executive, Listeners, Request};
use super::members::{Members, Origin};
use super::pools::{Pools, Visit};
use crate::kernel::description::reflect::{Reflect, short_name};
use crate::kernel::description::statistic::Statistic;
use crate::kernel::description::structure::{Interfaces, Kind, Node, Outline, Payload, unpack};
use crate::kernel::model::{Declared, FaultKind};
use alloc::vec::Vec;
use core::any::Any;

/// The members of a population of any type. As a [`Node`], its positions are its slots.
pub trait AnyMembers {
    /// The number of the member in `slot`.
    fn number(&self, slot: usize) -> usize;

    /// How many numbers have been given.
    fn given(&self) -> usize;

    /// The fault of a population that starts with too many members.
    fn excess(&self) -> Option<FaultKind>;

    /// The member with this number.
    fn member(&self, number: usize) -> Option<&dyn Node>;

    /// The member with this number.
    fn member_mut(&mut self, number: usize) -> Option<&mut dyn Node>;

    /// Adds a model, and returns its number.
    fn join(&mut self, model: Payload, origin: Origin, now: f64) -> Result<usize, FaultKind>;

    /// Takes out the member with this number, unless it has left.
    fn leave(&mut self, number: usize, now: f64) -> Option<Payload>;

    /// Counts messages for members that had left.
    fn count_dropped(&mut self, messages: u64);

    /// Shows each statistic over all members, past and present, of the population at `path`.
    fn visit_pools(&self, path: &str, now: f64, visit: Visit<'_>);

    /// The way to its executive's functions from that one's node.
    fn executive(&self) -> fn(&mut dyn Node) -> &mut dyn AnyExecutive;
}

/// The executive of a population of any type.
pub trait AnyExecutive {
    /// [`Executive::listen`].
    fn listen(&mut self, listeners: Listeners);

    /// Takes the requests of this step, in delivery order.
    fn requests(&mut self) -> Vec<Request<Payload>>;

    /// Notes that a member has joined, with the tag that its request had.
    fn joined(&mut self, number: usize, tag: Option<usize>);

    /// Notes that a member has left.
    fn left(&mut self, leaver: Leaver<Payload>);
}

impl<C: Declared, const N: usize> AnyExecutive for Executive<C, N> {
    fn listen(&mut self, listeners: Listeners) {
        Self::listen(self, listeners);
    }

    fn requests(&mut self) -> Vec<Request<Payload>> {
        let erased = |request: Request<C>| match request {
            Request::Add(model) => Request::Add(Payload::new(model)),
            Request::AddFor((tag, model)) => Request::AddFor((tag, Payload::new(model))),
            Request::TryAdd(result) => Request::TryAdd(result.map(Payload::new)),
            Request::Remove(number) => Request::Remove(number),
            Request::RemoveFor(tagged) => Request::RemoveFor(tagged),
            Request::Admit(leaver) => Request::Admit(leaver.map(Payload::new)),
        };
        let first: Option<Request<C>> = (self.first_addition.take().map(Request::Add))
            .or(self.first_removal.take().map(Request::Remove));
        let mut requests: Vec<Request<Payload>> = Vec::from_iter(first.map(erased));
        self.each_further(|_, _, request| requests.push(erased(request)));
        self.asked = 0;
        requests
    }

    fn joined(&mut self, number: usize, tag: Option<usize>) {
        Self::joined(self, number, tag);
    }

    fn left(&mut self, leaver: Leaver<Payload>) {
        Self::left(self, || leaver.map(unpack));
    }
}

impl<C: Declared + Reflect, const N: usize> AnyMembers for Members<C, N> {
    fn number(&self, slot: usize) -> usize {
        self.numbers.of_slots[slot]
    }

    fn given(&self) -> usize {
        self.numbers.given
    }

    fn excess(&self) -> Option<FaultKind> {
        Self::excess(self)
    }

    fn member(&self, number: usize) -> Option<&dyn Node> {
        self.get(number)?.node()
    }

    fn member_mut(&mut self, number: usize) -> Option<&mut dyn Node> {
        self.get_mut(number)?.node_mut()
    }

    fn join(&mut self, model: Payload, origin: Origin, now: f64) -> Result<usize, FaultKind> {
        if self.lacks_room()? {
            self.close_ranks(|_, _| {})?;
        }
        Ok(self.push(unpack(model), origin, now).0)
    }

    fn leave(&mut self, number: usize, now: f64) -> Option<Payload> {
        let model: Option<C> = self.take(self.slot(number).ok()??, now);
        if self.is_sparse() {
            // It asks for no more memory than it has.
            let _ = self.close_ranks(|_, _| {});
        }
        model.map(Payload::new)
    }

    fn count_dropped(&mut self, messages: u64) {
        self.dropped.add(messages);
    }

    fn visit_pools(&self, path: &str, now: f64, visit: Visit<'_>) {
        let mut pools: Pools = self.past.clone();
        self.iter().for_each(|(_, member)| pools.add(member, now));
        pools.visit(path, visit);
    }

    fn executive(&self) -> fn(&mut dyn Node) -> &mut dyn AnyExecutive {
        |node| {
            let executive: Option<&mut Executive<C, N>> = (node as &mut dyn Any).downcast_mut();
            executive.expect("a population's members follow its executive")
        }
    }
}

impl<C: Declared + Reflect, const N: usize> Reflect for Members<C, N> {
    fn node(&self) -> Option<&dyn Node> {
        Some(self)
    }

    fn node_mut(&mut self) -> Option<&mut dyn Node> {
        Some(self)
    }
}

impl<C: Declared + Reflect, const N: usize> Node for Members<C, N> {
    fn outline(&self, known: &mut Interfaces) -> Outline {
        let declared = || (short_name::<C>().into(), known.of::<C::Ports>());
        let (type_name, interface) = self.like.clone().unwrap_or_else(declared);
        Outline {
            kind: Kind::Population,
            type_name,
            interface,
            wiring: None,
        }
    }

    fn positions(&self) -> usize {
        self.models.len()
    }

    fn child(&self, slot: usize) -> Option<&dyn Node> {
        self.models.get(slot)?.node()
    }

    fn child_mut(&mut self, slot: usize) -> Option<&mut dyn Node> {
        self.models.get_mut(slot)?.node_mut()
    }

    fn children_mut<'a>(&'a mut self, into: &mut Vec<&'a mut dyn Node>) {
        into.extend(self.models.iter_mut().filter_map(Reflect::node_mut));
    }

    fn members(&self) -> Option<&dyn AnyMembers> {
        Some(self)
    }

    fn members_mut(&mut self) -> Option<&mut dyn AnyMembers> {
        Some(self)
    }

    fn statistics(&self, visit: &mut dyn FnMut(&str, &dyn Statistic)) {
        visit("size", &self.size);
        visit("joined", &self.joined);
        visit("left", &self.left);
        visit("dropped", &self.dropped);
    }

    fn reset_statistics(&mut self, now: f64) {
        self.size.reset(now);
        for counter in [&mut self.joined, &mut self.left, &mut self.dropped] {
            counter.reset(now);
        }
        self.past.reset(now);
    }
}
