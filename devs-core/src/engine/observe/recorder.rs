//! Collects a step's records in whatever order an engine works, and hands them out in the one
//! order that all engines share.

use super::{Filter, Observer, ObserverError, Record, RecordKind};
use crate::engine::protocol::{Place, Probe, Segment};
use crate::kernel::description::inspect::Value;
use crate::kernel::description::structure::{Interface, Kind, Payload, Structure};
use crate::kernel::model::transition::TransitionKind;
use crate::kernel::model::{Declared, Direction, Moment, PortSet, Scale};
use alloc::{collections::BTreeMap, collections::VecDeque, sync::Arc, vec::Vec};
use core::{any::Any, cell::RefCell};

pub(crate) struct Recorder {
    structure: Arc<Structure>,
    pub(crate) filter: Filter,
    scale: Scale,
    /// Filled in as nodes first take part.
    nodes: Vec<Option<Watched>>,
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
        self.filter.takes_time(self.time)
    }

    pub(crate) fn flush(&mut self, observer: &mut dyn Observer) -> Result<(), ObserverError> {
        self.records.sort_by_key(|&(rank, _)| rank);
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

    pub(crate) fn message(&mut self, node: usize, side: Direction, port: usize, value: &dyn Any) {
        let ticket = self.ticket();
        let inspect = self.structure.interface(node).ports(side)[port]
            .carries
            .inspect;
        let arrives = side == Direction::Input && self.structure.kind(node) == Kind::Atomic;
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

    /// Adds a record if the filter takes it.
    fn push(
        &mut self,
        rank: Rank,
        node: usize,
        kind: RecordKind,
        port: Option<(Direction, usize)>,
    ) -> Option<&mut Record> {
        let watched = self.nodes[node].as_ref()?;
        let port = port.map(|(side, port)| &watched.ports[side as usize][port]);
        if !self.filter.takes_kind(kind) || !self.filter.takes_port(port.map(|port| &**port)) {
            return None;
        }
        let record = Record {
            step: self.step,
            time: self.time,
            ticks: self.scale.exact.then_some(self.now.0),
            model: watched.path.clone()?,
            kind,
            port: port.cloned(),
            value: None,
            state: None,
            node,
        };
        self.records.push((rank, record));
        self.records.last_mut().map(|(_, record)| record)
    }

    fn watched(&mut self, node: usize) -> &mut Watched {
        self.nodes[node].get_or_insert_with(|| {
            let (path, interface) = (self.structure.path(node), self.structure.interface(node));
            let ports = self.port_names.entry(core::ptr::from_ref(interface).addr());
            Watched {
                path: self.filter.takes_path(&path).then(|| path.into()),
                ports: ports.or_insert_with(|| port_names(interface)).clone(),
                arrived: VecDeque::new(),
            }
        })
    }

    fn node_at(&self, place: impl Place) -> usize {
        let mut node = Structure::ROOT;
        place.path().segments(&mut |segment| {
            let child = |position| self.structure.child(node, position).unwrap_or(node);
            node = match segment {
                Segment::Anchor(anchor) => anchor.node,
                Segment::Component(site) => child(site.position),
                Segment::Element(index) => child(index),
            };
        });
        node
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
}

impl Watch<'_> {
    #[cold]
    #[inline(never)]
    fn record_message(self, place: impl Place, direction: Direction, message: &impl PortSet) {
        let (port, value) = message.parts();
        self.with(|recorder| recorder.message(recorder.node_at(place), direction, port, value));
    }

    #[cold]
    #[inline(never)]
    fn record_transition(self, place: impl Place, made: TransitionKind, model: &impl Declared) {
        self.with(|recorder| recorder.transition(recorder.node_at(place), made, &|| model.state()));
    }
}
