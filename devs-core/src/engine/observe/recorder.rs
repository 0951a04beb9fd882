//! Collects a step's records in whatever order an engine works, and hands them out in the one
//! order that all engines share.

use super::guests::Guests;
use super::{Filter, Observer, ObserverError, Record, RecordKind};
use crate::engine::protocol::{Membership, Place, Probe, Segment};
use crate::kernel::description::inspect::Value;
use crate::kernel::description::reflect::Reflect;
use crate::kernel::description::structure::{Interface, Kind, Node, Payload, Port, Structure};
use crate::kernel::model::transition::TransitionKind;
use crate::kernel::model::{Declared, Direction, Moment, PathHash, PortSet, Scale};
use alloc::{collections::BTreeMap, collections::VecDeque, sync::Arc, vec::Vec};
use core::{any::Any, cell::RefCell};

pub(crate) struct Recorder {
    structure: Arc<Structure>,
    digest: PathHash,
    pub(crate) filter: Filter,
    scale: Scale,
    /// Filled in as nodes first take part.
    nodes: Vec<Option<Watched>>,
    guests: Guests,
    /// If the structure can change, the ticket of each message that each node has got in this step.
    requests: BTreeMap<usize, Vec<Ticket>>,
    /// The port names of each interface, by its address.
    port_names: BTreeMap<usize, Arc<PortNames>>,
    step: u64,
    now: Moment,
    time: f64,
    records: Vec<(Rank, Record)>,
    tickets: usize,
    pinned: Option<Ticket>,
}

/// A place in a step's delivery order. The second number orders what is filed under a pinned first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket(usize, usize);

/// A record's place in its step.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Message { ticket: Ticket },
    Own { node: usize },
    External { ticket: Ticket },
    Change { ticket: Option<Ticket> },
}

type PortNames = [Vec<Arc<str>>; 2];

struct Watched {
    /// Nothing if the filter leaves the node out.
    path: Option<Arc<str>>,
    ports: Arc<PortNames>,
    /// The messages that an atomic model has yet to take.
    arrived: VecDeque<Arrival>,
}

struct Arrival {
    ticket: Ticket,
    port: usize,
    value: Value,
}

impl Recorder {
    pub(crate) fn new(structure: Arc<Structure>, filter: Filter, scale: Scale) -> Self {
        Self {
            nodes: structure.nodes().map(|_| None).collect(),
            digest: structure.digest(),
            guests: Guests::of(&structure),
            requests: BTreeMap::new(),
            structure,
            filter,
            scale,
            port_names: BTreeMap::new(),
            step: 0,
            now: Moment::ZERO,
            time: 0.0,
            records: Vec::new(),
            tickets: 0,
            pinned: None,
        }
    }

    /// Prepares for a step, and says whether the filter wants anything of it.
    pub(crate) fn begin(&mut self, step: u64, now: Moment) -> bool {
        (self.step, self.now, self.time) = (step, now, (self.scale.units)(now));
        self.tickets = 0;
        self.records.clear();
        if self.structure.changes() {
            self.nodes.truncate(self.structure.nodes().end);
            self.guests.clear();
            self.requests.clear();
        }
        self.filter.takes_time(self.time)
    }

    pub(crate) fn flush(&mut self, observer: &mut dyn Observer) -> Result<(), ObserverError> {
        if self.guests.is_empty() {
            self.records.sort_by_key(|&(rank, _)| rank);
        } else {
            // A guest's number says nothing of its place in the declaration.
            self.records.sort_by_cached_key(|&(rank, _)| match rank {
                Rank::Own { node } => (
                    Rank::Own { node: 0 },
                    self.guests.positions(&self.structure, node),
                ),
                _ => (rank, Vec::new()),
            });
        }
        let mut records = self.records.iter();
        records.try_for_each(|(_, record)| observer.record(record))
    }

    /// The next place in the delivery order.
    pub(crate) fn ticket(&mut self) -> Ticket {
        self.tickets += 1;
        Ticket(
            self.pinned.map_or(self.tickets, |pinned| pinned.0),
            self.tickets,
        )
    }

    /// Files all that follows under one earlier ticket, until it is called with nothing. An engine
    /// does this when it routes a message later than it was sent.
    pub(crate) fn pin(&mut self, ticket: Option<Ticket>) {
        self.pinned = ticket;
    }

    /// The number for this step of the model at `position` of `parent`, which the structure lacks.
    pub(crate) fn guest(&mut self, parent: usize, position: usize, name: Option<&str>) -> usize {
        let node: usize = (self.guests).enter(&self.structure, (parent, position), name);
        if node == self.nodes.len() {
            self.nodes.push(None);
        }
        node
    }

    /// Learns the `ports` on one side of `node`, unless it knows them.
    #[inline]
    pub(crate) fn declare(&mut self, node: usize, side: Direction, ports: &dyn Fn() -> Vec<Port>) {
        if let Some(guest) = self.guests.get_mut(node)
            && guest.ports[side as usize].is_empty()
        {
            guest.ports[side as usize] = ports();
        }
    }

    pub(crate) fn message(&mut self, node: usize, side: Direction, port: usize, value: &dyn Any) {
        let ticket = self.ticket();
        let (ports, may_be_atomic): (&[Port], bool) = match self.guests.get(node) {
            Some(guest) => (&guest.ports[side as usize], true),
            None => (
                self.structure.interface(node).ports(side),
                self.structure.kind(node) == Kind::Atomic,
            ),
        };
        let inspect = ports[port].carries.inspect;
        let arrives = side == Direction::Input && may_be_atomic;
        if arrives && self.structure.changes() {
            self.requests.entry(node).or_default().push(ticket);
        }
        let watched = self.watched(node);
        if watched.path.is_none() {
            return;
        }
        if arrives {
            let value = inspect(value);
            let arrival = Arrival {
                ticket,
                port,
                value,
            };
            watched.arrived.push_back(arrival);
        }
        let kind = match side {
            Direction::Input => RecordKind::Input,
            Direction::Output => RecordKind::Output,
        };
        if let Some(record) = self.push(Rank::Message { ticket }, node, kind, Some((side, port))) {
            record.value = Some(inspect(value));
        }
    }

    pub(crate) fn transition(
        &mut self,
        node: usize,
        made: TransitionKind,
        state: &dyn Fn() -> Value,
    ) {
        let (kind, taken) = match made {
            TransitionKind::Internal => (RecordKind::Internal, 0),
            TransitionKind::External(taken) => (RecordKind::External, taken),
            TransitionKind::Confluent(taken) => (RecordKind::Confluent, taken),
        };
        let arrived = &mut self.watched(node).arrived;
        let first = arrived.drain(..taken.min(arrived.len())).next();
        let rank = match (kind, &first) {
            (RecordKind::External, &Some(Arrival { ticket, .. })) => Rank::External { ticket },
            _ => Rank::Own { node },
        };
        let only = first.filter(|_| taken == 1);
        let port = only.as_ref().map(|only| (Direction::Input, only.port));
        if let Some(record) = self.push(rank, node, kind, port) {
            record.value = only.map(|only| only.value);
            record.state = Some(state());
        }
    }

    /// Notes that `member` has joined or left at a request to `executive`.
    pub(crate) fn membership(
        &mut self,
        [executive, member]: [usize; 2],
        change: Membership,
        state: &dyn Fn() -> Value,
    ) {
        let requests: Option<&Vec<Ticket>> = self.requests.get(&executive);
        let ticket: Option<Ticket> = requests.and_then(|all| all.get(change.turn)).copied();
        let kind: RecordKind = if change.joins {
            RecordKind::Joined
        } else {
            RecordKind::Left
        };
        let host: (usize, usize) = self.host(executive);
        self.watched(member);
        if let Some(record) = self.push(Rank::Change { ticket }, member, kind, None) {
            (record.node, record.below) = host;
            record.value = Some(Value::Int(change.size as i128));
            record.state = Some(state()).filter(|state| !matches!(state, Value::Null));
        }
    }

    /// The node of the structure at or above `node`, and how many levels that is away.
    #[inline]
    fn host(&self, node: usize) -> (usize, usize) {
        self.guests.get(node).map_or((node, 0), |guest| guest.host)
    }

    /// Adds a record if the filter takes it.
    fn push(
        &mut self,
        rank: Rank,
        node: usize,
        kind: RecordKind,
        port: Option<(Direction, usize)>,
    ) -> Option<&mut Record> {
        let watched = self.nodes[node].as_ref()?;
        let port: Option<Arc<str>> = port.map(|(side, port)| match self.guests.get(node) {
            Some(guest) => Arc::from(&*guest.ports[side as usize][port].name),
            None => watched.ports[side as usize][port].clone(),
        });
        if !self.filter.takes_kind(kind) || !self.filter.takes_port(port.as_deref()) {
            return None;
        }
        let (node, below): (usize, usize) = self.host(node);
        let record = Record {
            step: self.step,
            time: self.time,
            ticks: self.scale.exact.then_some(self.now.0),
            model: watched.path.clone()?,
            kind,
            port,
            value: None,
            state: None,
            node,
            below,
            structure: self.digest,
        };
        self.records.push((rank, record));
        self.records.last_mut().map(|(_, record)| record)
    }

    fn watched(&mut self, node: usize) -> &mut Watched {
        self.nodes[node].get_or_insert_with(|| {
            // A guest has its own ports, and its host's names go unread.
            let (path, described) = match self.guests.get(node) {
                Some(guest) => (guest.path.clone(), guest.host.0),
                None => (self.structure.path(node), node),
            };
            let interface: &Interface = self.structure.interface(described);
            let ports = self.port_names.entry(core::ptr::from_ref(interface).addr());
            Watched {
                path: self.filter.takes_path(&path).then(|| path.into()),
                ports: ports.or_insert_with(|| port_names(interface)).clone(),
                arrived: VecDeque::new(),
            }
        })
    }

    fn node_at(&mut self, place: impl Place) -> usize {
        let mut node = Structure::ROOT;
        if self.structure.changes() {
            (place.path()).segments(&mut |segment| node = self.follow(node, segment));
            return node;
        }
        // A fixed structure has no guests.
        place.path().segments(&mut |segment| {
            let child = |position: usize| self.structure.child(node, position).unwrap_or(node);
            node = match segment {
                Segment::Anchor(anchor) => anchor.node,
                Segment::Component(site) => child(site.position),
                Segment::Element(index) => child(index),
            };
        });
        node
    }

    /// The node that `segment` leads to from `node`.
    #[inline]
    fn follow(&mut self, node: usize, segment: Segment<'_>) -> usize {
        let (position, name): (usize, Option<&str>) = match segment {
            Segment::Anchor(anchor) => return anchor.node,
            Segment::Component(site) => (site.position, Some(site.name)),
            Segment::Element(index) => (index, None),
        };
        let is_described: bool = self.structure.nodes().contains(&node);
        let child = is_described.then(|| self.structure.child(node, position));
        (child.flatten()).unwrap_or_else(|| self.guest(node, position, name))
    }
}

fn port_names(interface: &Interface) -> Arc<PortNames> {
    Arc::new([Direction::Input, Direction::Output].map(|side| {
        let ports = interface.ports(side).iter();
        ports.map(|port| Arc::from(&*port.name)).collect()
    }))
}

/// The probe of a step that may be observed.
#[derive(Clone, Copy)]
pub struct Watch<'a>(pub(crate) Option<&'a RefCell<Recorder>>);

impl Watch<'_> {
    #[inline]
    pub(crate) fn with<R>(self, action: impl FnOnce(&mut Recorder) -> R) -> Option<R> {
        self.0.map(|recorder| action(&mut recorder.borrow_mut()))
    }

    /// A message passes a port of an interpreted model.
    #[inline]
    pub(crate) fn erased(self, node: usize, side: Direction, port: usize, value: &Payload) {
        self.with(|recorder| recorder.message(node, side, port, &**value));
    }
}

impl Probe for Watch<'_> {
    // A composed subtree of an interpreted model has this probe even when nobody watches.
    #[inline]
    fn message(self, place: impl Place, direction: Direction, message: &impl PortSet) {
        if self.0.is_some() {
            self.record_message(place, direction, message);
        }
    }

    #[inline]
    fn transition(self, place: impl Place, made: TransitionKind, model: &impl Declared) {
        if self.0.is_some() {
            self.record_transition(place, made, model);
        }
    }

    fn membership(
        self,
        executive: impl Place,
        place: impl Place,
        change: Membership,
        model: &impl Reflect,
    ) {
        self.with(|recorder| {
            let nodes: [usize; 2] = [recorder.node_at(executive), recorder.node_at(place)];
            recorder.membership(nodes, change, &|| {
                model.node().map_or(Value::Null, Node::state)
            });
        });
    }
}

impl Watch<'_> {
    #[cold]
    #[inline(never)]
    fn record_message<S: PortSet>(self, place: impl Place, direction: Direction, message: &S) {
        let (port, value) = message.parts();
        self.with(|recorder| {
            let node: usize = recorder.node_at(place);
            recorder.declare(node, direction, &S::ports);
            recorder.message(node, direction, port, value);
        });
    }

    #[cold]
    #[inline(never)]
    fn record_transition(self, place: impl Place, made: TransitionKind, model: &impl Declared) {
        self.with(|recorder| {
            let node: usize = recorder.node_at(place);
            recorder.transition(node, made, &|| model.state());
        });
    }
}
