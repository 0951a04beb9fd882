//! The simulators in one row, for coordinators that do not follow the model's own hierarchy.

use super::coordinators::{decide, has_function, ranked};
use crate::kernel::description::structure::Structure;
use crate::kernel::model::Moment;
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// A slot for each simulator, in the order in which they win ties, which keeps each subtree together.
pub(super) struct Ranking {
    /// Indexed by slot.
    pub(super) simulators: Vec<usize>,
    /// The slots of the simulators at or below each node.
    slots: Vec<Range<usize>>,
    /// Each node's nearest ancestor with a SELECT function.
    deciders: Vec<Option<usize>>,
}

impl Ranking {
    /// `next` has each simulator's next event. They are returned by slot, as a scheduler's keys.
    pub(super) fn new(
        structure: &Structure,
        next: &[Option<Moment>],
        parallel: bool,
    ) -> (Self, Vec<u64>) {
        let (mut simulators, mut keys) = (Vec::new(), Vec::new());
        let (mut slots, mut deciders) = (vec![0..0; next.len()], vec![None; next.len()]);
        let mut stack = vec![(Structure::ROOT, true)];
        while let Some((node, entering)) = stack.pop() {
            if !entering {
                slots[node].end = simulators.len();
                continue;
            }
            slots[node].start = simulators.len();
            stack.push((node, false));
            if let Some(next) = next[node] {
                simulators.push(node);
                keys.push(next.0);
                continue;
            }
            let decider = has_function(structure, node).then_some(node);
            for child in ranked(structure, node, parallel).into_iter().rev() {
                deciders[child] = decider.or(deciders[node]);
                stack.push((child, true));
            }
        }
        let ranking = Self {
            simulators,
            slots,
            deciders,
        };
        (ranking, keys)
    }

    #[inline]
    pub(super) fn slot(&self, simulator: usize) -> usize {
        self.slots[simulator].start
    }

    /// The simulator that SELECT chooses, given the `first` imminent slot and a way to find the
    /// first from any slot on. The error is the model whose function chose one that is not tied.
    #[inline]
    pub(super) fn select(
        &self,
        structure: &Structure,
        first: usize,
        first_from: impl Fn(usize) -> Option<usize>,
    ) -> Result<usize, usize> {
        let first_within = |node: usize| {
            let slots = &self.slots[node];
            let first = (!slots.is_empty()).then(|| first_from(slots.start))??;
            slots.contains(&first).then(|| self.simulators[first])
        };
        let mut candidate = self.simulators[first];
        // The choice is settled down to this node. Its descendants have greater numbers.
        let mut settled = Structure::ROOT;
        loop {
            let above = core::iter::successors(self.deciders[candidate], |&at| self.deciders[at]);
            let Some(decider) = above.take_while(|&decider| decider >= settled).last() else {
                return Ok(candidate);
            };
            let children = structure.children(decider);
            let tied = children.filter(|&child| first_within(child).is_some());
            settled = decide(structure, decider, &tied.collect::<Vec<_>>())?;
            candidate = first_within(settled).ok_or(decider)?;
        }
    }
}
