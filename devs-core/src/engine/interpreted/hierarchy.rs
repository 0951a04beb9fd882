//! One coordinator for each coupled model: Algorithm 3 of Lee and Kim.
//!
//! A collection is scheduled as a unit by its parent, but is no processor and passes no messages.

use super::child_schedule::ChildSchedule;
use super::coordinators::{Coordinators, MessageCounts, decide, has_function, ranked};
use crate::kernel::description::structure::{Kind, Structure};
use crate::kernel::model::Moment;
use alloc::{vec, vec::Vec};

/// The number of no coordinator: the top model's parent, and a simulator's own.
const NONE: usize = usize::MAX;

pub(super) struct Hierarchy {
    coordinators: Vec<Coordinator>,
    /// Each node's coordinator.
    own: Vec<usize>,
    /// Indexed by node.
    parent_slots: Vec<ParentSlot>,
    /// The root coordinator's next event.
    next: Moment,
    stack: Vec<usize>,
}

/// Where a processor sends (done).
#[derive(Clone, Copy)]
struct ParentSlot {
    parent: usize,
    slot: usize,
}

/// Its size is a power of two, so that finding one by its number takes no multiplication.
#[repr(align(64))]
struct Coordinator {
    /// Indexed by slot.
    children: Vec<usize>,
    schedule: ChildSchedule,
    parent_slot: ParentSlot,
    /// How many children have yet to send (done) in this step.
    waiting: usize,
    /// What a message to or from it counts: one, or zero for a collection.
    weight: u64,
    has_function: bool,
    only_simulators: bool,
}

impl Hierarchy {
    /// `next` has each simulator's next event.
    pub(super) fn new(structure: &Structure, next: &[Option<Moment>], parallel: bool) -> Self {
        let mut next = next.to_vec();
        let top = ParentSlot {
            parent: NONE,
            slot: 0,
        };
        let (mut own, mut parent_slots) = (vec![NONE; next.len()], vec![top; next.len()]);
        let mut coordinators = Vec::<Coordinator>::new();
        for node in structure.nodes().rev() {
            if next[node].is_some() {
                continue;
            }
            own[node] = coordinators.len();
            let children = ranked(structure, node, parallel);
            for (slot, &child) in children.iter().enumerate() {
                parent_slots[child] = ParentSlot {
                    parent: own[node],
                    slot,
                };
                if let Some(below) = coordinators.get_mut(own[child]) {
                    below.parent_slot = parent_slots[child];
                }
            }
            let key = |&child: &usize| next[child].unwrap_or(Moment::NEVER).0;
            let schedule =
                ChildSchedule::new(&children.iter().map(key).collect::<Vec<_>>(), parallel);
            next[node] = Some(schedule.next());
            coordinators.push(Coordinator {
                only_simulators: children.iter().all(|&child| own[child] == NONE),
                children,
                schedule,
                parent_slot: top,
                waiting: 0,
                weight: u64::from(structure.kind(node) != Kind::Collection),
                has_function: has_function(structure, node),
            });
        }
        Self {
            coordinators,
            own,
            parent_slots,
            next: next[Structure::ROOT].unwrap_or(Moment::NEVER),
            stack: Vec::new(),
        }
    }
}

impl Coordinator {
    #[inline(never)]
    fn ask_function(&self, structure: &Structure, node: usize) -> Result<usize, usize> {
        let following = |&slot: &usize| self.schedule.first_from(slot + 1);
        let slots = core::iter::successors(self.schedule.first_from(0), following);
        let tied: Vec<usize> = slots.map(|slot| self.children[slot]).collect();
        decide(structure, node, &tied)
    }
}

impl Coordinators for Hierarchy {
    fn next(&self) -> Moment {
        self.next
    }

    fn select(&self, structure: &Structure, counts: &mut MessageCounts) -> Result<usize, usize> {
        let mut node = Structure::ROOT;
        while let Some(coordinator) = self.coordinators.get(self.own[node]) {
            counts.star += coordinator.weight;
            node = if coordinator.has_function {
                coordinator.ask_function(structure, node)?
            } else {
                coordinator.children[coordinator.schedule.first_at(self.next)]
            };
        }
        counts.star += 1;
        Ok(node)
    }

    fn imminent(&mut self, _: &Structure, into: &mut Vec<usize>, counts: &mut MessageCounts) {
        let (stack, before) = (&mut self.stack, into.len());
        stack.push(Structure::ROOT);
        while let Some(node) = stack.pop() {
            let Some(coordinator) = self.coordinators.get_mut(self.own[node]) else {
                into.push(node);
                continue;
            };
            counts.star += coordinator.weight;
            let Coordinator {
                schedule, children, ..
            } = coordinator;
            if coordinator.only_simulators {
                schedule.take_imminent(children, into);
            } else {
                let below = stack.len();
                schedule.take_imminent(children, stack);
                stack[below..].reverse();
            }
        }
        counts.star += (into.len() - before) as u64;
    }

    fn withdraw(&mut self, simulator: usize) -> Moment {
        let (mut above, mut others): (ParentSlot, Moment) =
            (self.parent_slots[simulator], Moment::NEVER);
        while let Some(coordinator) = self.coordinators.get_mut(above.parent) {
            others = others.earlier(coordinator.schedule.withdraw(above.slot));
            above = coordinator.parent_slot;
        }
        others
    }

    fn done(
        &mut self,
        _: &Structure,
        now: Moment,
        reports: &[(usize, Moment)],
        counts: &mut MessageCounts,
    ) {
        let (coordinators, parent_slots) = (&mut self.coordinators[..], &self.parent_slots[..]);
        for &(node, _) in reports {
            let mut parent = parent_slots[node].parent;
            while let Some(coordinator) = coordinators.get_mut(parent) {
                coordinator.waiting += 1;
                if coordinator.waiting > 1 {
                    break;
                }
                parent = coordinator.parent_slot.parent;
            }
        }
        let mut passed = reports.len() as u64;
        'reports: for &(node, mut next) in reports {
            let mut parent_slot = parent_slots[node];
            while let Some(coordinator) = coordinators.get_mut(parent_slot.parent) {
                coordinator.schedule.set(parent_slot.slot, next, now);
                coordinator.waiting -= 1;
                if coordinator.waiting > 0 {
                    continue 'reports;
                }
                passed += coordinator.weight;
                (parent_slot, next) = (coordinator.parent_slot, coordinator.schedule.next());
            }
            self.next = next;
        }
        counts.done += passed;
    }
}
