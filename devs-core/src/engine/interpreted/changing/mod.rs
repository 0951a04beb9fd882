//! The interpreter of a model whose structure changes: a tree of processors that grows and shrinks.
//!
//! The flat and the hierarchical engine resolve their routes once, at the start, which such a model
//! does not allow. Both hand it to this one. It has a coordinator for each coupled model, asks the
//! couplings anew for each message, and shares no routing or scheduling with any other engine.
//!
//! A step makes its outputs and transitions (`steps.rs`) on the old structure, reports the new times
//! upwards, and then makes the changes that were asked for (`changes.rs`). A member's joining or
//! leaving costs time in proportion to its own size, and to the logarithm of the population's.

mod changes;
mod growth;
mod rewiring;
mod routing;
mod steps;

pub(crate) use rewiring::states_after;

use super::MessageCounts;
use super::simulators::Simulator;
use super::subtree::{Composer, Subtree};
use crate::engine::observe::Recorder;
use crate::engine::protocol::LeafVisitor;
use crate::kernel::description::inspect::Name;
use crate::kernel::description::structure::{
    Endpoint, Interfaces, Kind, Node, Outline, Select, Wiring,
};
use crate::kernel::model::{Moment, PathHash};
use crate::kernel::population::links::Pairs;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};
use core::cell::RefCell;
use core::fmt;

/// The top model's number.
const ROOT: usize = 0;
const IN_STEP: &str = "the processors mirror the model";

pub(crate) struct Tree {
    /// Indexed by number. Those in `free` stand for nothing.
    processors: Vec<Processor>,
    free: Vec<usize>,
    parallel: bool,
    composers: Vec<Composer>,
    known: Interfaces,
    pub(super) counts: MessageCounts,
    /// The moves still to make, the next one last.
    hops: Vec<routing::Hop>,
    /// The processors that take part in this step.
    active: Vec<usize>,
    /// The executives and tables that have been asked for changes in this step, each after its model.
    asked: Vec<(usize, usize)>,
    /// The population of each message that was for a member that had left.
    dropped: Vec<usize>,
    /// A buffer for the way to a model.
    trail: RefCell<Vec<usize>>,
}

/// A simulator, or else a coordinator.
struct Processor {
    parent: Option<usize>,
    /// A component's position, an element's index or a member's number.
    position: usize,
    /// What it has been in a network that has since lost components. Observers know it by that.
    first_position: usize,
    /// Its place in the order in which the children of its parent win ties.
    rank: usize,
    name: Option<Name>,
    outline: Outline,
    hash: PathHash,
    /// Its number in the run's structure, if that has it.
    described: Option<usize>,
    /// Its next event, as its parent knows it.
    next: Moment,
    simulator: Simulator,
    /// Whether it is an atomic or a composed model.
    is_simulated: bool,
    subtree: Option<Box<dyn Subtree>>,
    /// By position.
    children: BTreeMap<usize, usize>,
    /// How many positions it has ever had.
    positions: usize,
    /// The next event, the rank and the number of each child that is not passive.
    schedule: BTreeSet<(Moment, usize, usize)>,
    /// Each coupling's source, the only element that sends along it, and its number; sorted.
    sources: Vec<(Endpoint, Option<usize>, usize)>,
    /// Whether its messages ask for changes.
    takes_requests: bool,
    /// The links of a table, which messages follow while the model itself is borrowed.
    links: Option<Arc<Pairs>>,
}

impl Processor {
    fn wiring(&self) -> Option<Arc<Wiring>> {
        self.outline.wiring.clone()
    }

    /// Whether it is a collection or a population, and so no model of its own.
    fn is_container(&self) -> bool {
        matches!(self.outline.kind, Kind::Collection | Kind::Population)
    }

    /// The children that are due first, by rank.
    fn imminent(&self) -> impl Iterator<Item = usize> {
        let due = self.schedule.iter().take_while(|due| due.0 == self.next);
        due.map(|&(_, _, child)| child)
    }
}

impl Tree {
    pub(super) fn next(&self) -> Moment {
        self.processors[ROOT].next
    }

    /// `node` and its ancestors, from the top down and without the top model.
    fn lineage(&self, node: usize) -> Vec<usize> {
        let upwards = core::iter::successors(Some(node), |&at| self.processors[at].parent);
        let mut lineage: Vec<usize> = upwards.take_while(|&at| at != ROOT).collect();
        lineage.reverse();
        lineage
    }

    /// The positions that lead to `node`, which sort in declaration order.
    fn positions(&self, node: usize) -> Vec<usize> {
        let mut lineage: Vec<usize> = self.lineage(node);
        (lineage.iter_mut()).for_each(|at| *at = self.processors[*at].position);
        lineage
    }

    fn path(&self, node: usize) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            for (depth, at) in self.lineage(node).into_iter().enumerate() {
                match &self.processors[at].name {
                    Some(name) if depth == 0 => f.write_str(name)?,
                    Some(name) => write!(f, ".{name}")?,
                    None => write!(f, "[{}]", self.processors[at].position)?,
                }
            }
            Ok(())
        })
    }

    /// The model of `node` below `root`.
    fn model<'a>(&self, root: &'a dyn Node, node: usize) -> &'a dyn Node {
        let child = |parent: &'a dyn Node, position: usize| match parent.members() {
            Some(members) => members.member(position),
            None => parent.child(position),
        };
        self.descend(root, node, child)
    }

    /// The same, for transitions.
    fn model_mut<'a>(&self, root: &'a mut dyn Node, node: usize) -> &'a mut dyn Node {
        self.descend(root, node, child_mut)
    }

    /// Follows the positions that lead from `root` to `node`.
    fn descend<M>(&self, root: M, node: usize, child: impl Fn(M, usize) -> Option<M>) -> M {
        let mut trail = self.trail.borrow_mut();
        let upwards = core::iter::successors(Some(&self.processors[node]), |at| {
            Some(&self.processors[at.parent?])
        });
        trail.extend(upwards.map(|at| at.position));
        trail
            .drain(..)
            .rev()
            .skip(1)
            .try_fold(root, child)
            .expect(IN_STEP)
    }

    /// The number by which `recorder` knows `node` in this step.
    fn known_to(&self, recorder: &mut Recorder, node: usize) -> usize {
        let lineage: Vec<usize> = self.lineage(node);
        lineage.into_iter().fold(ROOT, |parent, at| {
            let at: &Processor = &self.processors[at];
            let guest = || recorder.guest(parent, at.first_position, at.name.as_deref());
            at.described.unwrap_or_else(guest)
        })
    }

    /// The simulator that SELECT chooses, and the coupled models on the way to it. The error is the one
    /// whose function chose a component that is not tied.
    fn select(&self) -> Result<(usize, u64), usize> {
        let (mut node, mut levels): (usize, u64) = (ROOT, 0);
        while let processor = &self.processors[node]
            && !processor.is_simulated
        {
            levels += u64::from(!processor.is_container());
            let select: Option<&Select> = processor.outline.wiring.as_ref().map(|it| &it.select);
            let chosen: Option<usize> = match select {
                Some(Select::Function(function)) if processor.imminent().nth(1).is_some() => {
                    let position = |child: usize| self.processors[child].position;
                    let tied: Vec<usize> = processor.imminent().map(position).collect();
                    let chosen: usize = function(&tied);
                    (processor.imminent()).find(|&child| position(child) == chosen)
                }
                _ => processor.imminent().next(),
            };
            node = chosen.ok_or(node)?;
        }
        Ok((node, levels))
    }

    /// Gives `node` its `next` event, and tells its ancestors.
    fn report(&mut self, mut node: usize, mut next: Moment) {
        loop {
            let processor: &mut Processor = &mut self.processors[node];
            let (before, rank) = (
                core::mem::replace(&mut processor.next, next),
                processor.rank,
            );
            let Some(parent) = processor.parent.filter(|_| before != next) else {
                return;
            };
            let schedule = &mut self.processors[parent].schedule;
            schedule.remove(&(before, rank, node));
            if next < Moment::NEVER {
                schedule.insert((next, rank, node));
            }
            (node, next) = (parent, schedule.first().map_or(Moment::NEVER, |due| due.0));
        }
    }

    pub(super) fn visit_leaves(&self, root: &dyn Node, visitor: &mut LeafVisitor<'_>) {
        match visitor.selects().map(|_| self.select()) {
            None => self.visit_below(root, ROOT, visitor),
            Some(Ok((chosen, _))) => self.visit_below(root, chosen, visitor),
            Some(Err(_)) => {}
        }
    }

    fn visit_below(&self, root: &dyn Node, top: usize, visitor: &mut LeafVisitor<'_>) {
        let mut waiting: Vec<usize> = vec![top];
        while let Some(node) = waiting.pop() {
            let processor: &Processor = &self.processors[node];
            if !visitor.wants(processor.next) {
                continue;
            }
            if let Some(subtree) = &processor.subtree {
                subtree.visit_leaves(self.model(root, node), visitor);
            } else if processor.is_simulated {
                let state = &processor.simulator.state;
                (visitor.visit)(&self.path(node), &state.times, &state.stream);
            }
            waiting.extend(processor.children.values().rev());
        }
    }
}

/// The component, element or member of `parent` at `position`.
fn child_mut(parent: &mut dyn Node, position: usize) -> Option<&mut dyn Node> {
    if parent.members().is_some() {
        return parent.members_mut()?.member_mut(position);
    }
    parent.child_mut(position)
}
