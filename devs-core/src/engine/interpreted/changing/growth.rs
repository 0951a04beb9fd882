//! Makes the processors of a model and starts them, and takes them away again.

use super::super::engine::{Plan, refuse_couplings, start_atomic};
use super::super::simulators::Simulator;
use super::{IN_STEP, Processor, Tree};
use crate::engine::protocol::Start;
use crate::kernel::description::inspect::Name;
use crate::kernel::description::structure::{
    Interfaces, Kind, Node, Outline, Select, Structure, Wiring,
};
use crate::kernel::model::{Moment, PathHash};
use crate::kernel::population::executive::Listeners;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{string::ToString, vec, vec::Vec};
use core::any::Any;

/// Where a model is to be put.
pub(super) struct Site {
    pub(super) parent: Option<usize>,
    pub(super) position: usize,
    pub(super) name: Option<Name>,
    pub(super) described: Option<usize>,
}

impl Tree {
    pub(in super::super) fn start(
        root: &mut dyn Node,
        structure: &Structure,
        plan: &Plan,
        start: &mut Start<'_>,
    ) -> Self {
        #[cfg(feature = "threads")]
        {
            start.threads.count = 1;
        }
        let mut this: Self = Self {
            processors: Vec::new(),
            free: Vec::new(),
            parallel: start.parallel,
            composers: plan.composed.clone(),
            known: Interfaces::default(),
            counts: super::MessageCounts::default(),
            hops: Vec::new(),
            active: Vec::new(),
            asked: Vec::new(),
            dropped: Vec::new(),
            trail: Default::default(),
        };
        let top: Site = Site {
            parent: None,
            position: 0,
            name: None,
            described: Some(Structure::ROOT),
        };
        this.grow(root, top, Some(structure), start);
        this
    }

    /// Starts `model` and all below it in declaration order, and returns its number.
    pub(super) fn grow(
        &mut self,
        model: &mut dyn Node,
        site: Site,
        structure: Option<&Structure>,
        start: &mut Start<'_>,
    ) -> usize {
        let mut waiting: Vec<(&mut dyn Node, Site)> = vec![(model, site)];
        let (mut made, mut children): (Vec<usize>, Vec<&mut dyn Node>) = (Vec::new(), Vec::new());
        while let Some((model, site)) = waiting.pop() {
            let outline: Outline = model.outline(&mut self.known);
            let node: usize = self.add(outline, site);
            made.push(node);
            self.note_links(node, model);
            if self.start_simulator(node, model, start) {
                continue;
            }
            self.start_coordinator(node, model, start);
            let described = structure.zip(self.processors[node].described);
            let present = (0..model.positions()).filter(|&slot| model.child(slot).is_some());
            let site = |slot: usize| Site {
                parent: Some(node),
                position: model.members().map_or(slot, |all| all.number(slot)),
                name: model.name(slot),
                described: described.and_then(|(structure, id)| structure.child(id, slot)),
            };
            let sites: Vec<Site> = present.map(site).collect();
            model.children_mut(&mut children);
            waiting.extend(children.drain(..).zip(sites).rev());
        }
        for &node in &made {
            self.wire(node);
        }
        for &node in &made {
            self.report_simulator(node);
        }
        made[0]
    }

    fn add(&mut self, outline: Outline, site: Site) -> usize {
        let node: usize = self.free.pop().unwrap_or(self.processors.len());
        let (mut hash, mut first_position) = (PathHash::default(), site.position);
        if let Some(parent) = site.parent {
            let parent: &mut Processor = &mut self.processors[parent];
            hash = match &site.name {
                Some(name) => parent.hash.component(name),
                None => parent.hash.element(site.position),
            };
            // A component that a network gains comes after all that it has ever had.
            if site.name.is_some() && site.described.is_none() {
                first_position = first_position.max(parent.positions);
            }
            parent.positions = parent.positions.max(first_position + 1);
            parent.children.insert(site.position, node);
        }
        let processor: Processor = Processor {
            parent: site.parent,
            position: site.position,
            first_position,
            rank: site.position,
            name: site.name,
            outline,
            hash,
            described: site.described,
            next: Moment::NEVER,
            simulator: Simulator::default(),
            is_simulated: false,
            subtree: None,
            children: BTreeMap::new(),
            positions: 0,
            schedule: BTreeSet::new(),
            sources: Vec::new(),
            takes_requests: false,
            links: None,
        };
        match self.processors.get_mut(node) {
            Some(unused) => *unused = processor,
            None => self.processors.push(processor),
        }
        node
    }

    /// Takes a handle on the links of `model`, if it is a table.
    fn note_links(&mut self, node: usize, model: &mut dyn Node) {
        let Processor {
            parent, position, ..
        } = self.processors[node];
        let wiring = parent.and_then(|parent| self.processors[parent].outline.wiring.as_ref());
        let mut tables = wiring.into_iter().flat_map(|wiring| &wiring.tables);
        let table = tables.find(|table| table.position == position);
        self.processors[node].links = table.map(|table| (table.open)(model).pairs.clone());
    }

    /// Starts `model` if it is atomic or to be composed, and says whether it is.
    fn start_simulator(
        &mut self,
        node: usize,
        model: &mut dyn Node,
        start: &mut Start<'_>,
    ) -> bool {
        let (hash, type_id) = (self.processors[node].hash, (&*model as &dyn Any).type_id());
        if let Some(composer) = self.composers.iter().find(|known| known.id == type_id) {
            start.path = hash;
            let subtree = (composer.start)(model, node, self.path(node).to_string(), start);
            self.processors[node].subtree = Some(subtree);
        } else if self.processors[node].outline.kind == Kind::Atomic {
            let mut state = core::mem::take(&mut self.processors[node].simulator.state);
            start_atomic(model, &mut state, hash, start, || {
                self.path(node).to_string()
            });
            self.processors[node].simulator.state = state;
        } else {
            return false;
        }
        self.processors[node].is_simulated = true;
        true
    }

    fn start_coordinator(&mut self, node: usize, model: &mut dyn Node, start: &mut Start<'_>) {
        if let Some(members) = model.members() {
            self.processors[node].positions = members.given();
            if let Some(kind) = members.excess() {
                start.shared.raise(&self.path(node), start.now, kind);
            }
        }
        let Some(wiring) = self.processors[node].wiring() else {
            return;
        };
        refuse_couplings(&wiring.couplings, &|| self.path(node).to_string(), start);
        self.tell_executives(node, model);
    }

    /// Tells the populations of the coupled `model` which of their outputs are coupled.
    pub(super) fn tell_executives(&self, node: usize, model: &mut dyn Node) {
        let Some(wiring) = &self.processors[node].outline.wiring else {
            return;
        };
        for position in 0..model.positions() {
            if let Some(members) = model.child(position).and_then(Node::members) {
                let executive = members.executive();
                let listeners: Listeners = listeners(wiring, position - 1);
                executive(model.child_mut(position - 1).expect(IN_STEP)).listen(listeners);
            }
        }
    }

    /// Indexes the couplings of a coupled model, and gives its components their ranks and roles.
    pub(super) fn wire(&mut self, node: usize) {
        let processor: &Processor = &self.processors[node];
        let Some(wiring) = processor.wiring().filter(|_| !processor.is_simulated) else {
            return;
        };
        let couplings = wiring.couplings.iter().zip(0..);
        let mut sources: Vec<_> = (couplings.map(|(it, at)| (it.from, it.sender, at))).collect();
        sources.sort_unstable();
        self.processors[node].sources = sources;
        let children: BTreeMap<usize, usize> = self.processors[node].children.clone();
        for (&position, &child) in &children {
            self.processors[child].rank = position;
            if self.processors[child].outline.kind == Kind::Population {
                self.processors[children[&(position - 1)]].takes_requests = true;
            }
        }
        if let (Select::Order(order), false) = (&wiring.select, self.parallel) {
            for (rank, position) in order.iter().enumerate() {
                if let Some(&child) = children.get(position) {
                    self.processors[child].rank = rank;
                }
            }
        }
        for position in wiring.requested() {
            self.processors[children[&position]].takes_requests = true;
        }
    }

    /// Reports the next event of `node`, if it is a simulator.
    pub(super) fn report_simulator(&mut self, node: usize) {
        let processor: &Processor = &self.processors[node];
        if let Some(subtree) = &processor.subtree {
            self.report(node, subtree.next());
        } else if processor.is_simulated {
            self.report(node, processor.simulator.state.times.next);
        }
    }

    /// Takes away the processors of `top` and all below it.
    pub(super) fn prune(&mut self, top: usize) {
        self.report(top, Moment::NEVER);
        let Processor {
            parent, position, ..
        } = self.processors[top];
        if let Some(parent) = parent {
            self.processors[parent].children.remove(&position);
        }
        let mut waiting: Vec<usize> = vec![top];
        while let Some(node) = waiting.pop() {
            let processor: &mut Processor = &mut self.processors[node];
            waiting.extend(core::mem::take(&mut processor.children).into_values());
            (processor.subtree, processor.links) = (None, None);
            processor.outline.wiring = None;
            self.free.push(node);
        }
    }
}

/// Which outputs of the executive at `position` are coupled.
fn listeners(wiring: &Wiring, position: usize) -> Listeners {
    let [added, added_for, left] = [0, 1, 2].map(|port: usize| {
        let mut sources = wiring.couplings.iter().map(|coupling| coupling.from);
        sources.any(|from| (from.component, from.port) == (Some(position), port))
    });
    Listeners {
        added,
        added_for,
        left,
    }
}
