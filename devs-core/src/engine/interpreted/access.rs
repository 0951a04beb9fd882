//! Reaches the atomic models inside the user's typed struct, which stays whole between runs.

use crate::kernel::description::structure::{Node, Structure};
use alloc::vec::Vec;

/// The models of one stretch of a run.
///
/// It walks down from the top for each, which makes a single step cheap whatever the model's size.
/// Once the walks have cost as much as a table of all models would, it builds that table.
pub(super) struct Access<'a> {
    structure: &'a Structure,
    /// Whether each node is driven by a simulator.
    simulated: &'a [bool],
    root: Option<&'a mut dyn Node>,
    table: Vec<Option<&'a mut dyn Node>>,
    trail: &'a mut Vec<usize>,
    walked: usize,
}

const SAME_SHAPE: &str = "a model keeps its shape while it runs";

impl<'a> Access<'a> {
    pub(super) fn new(
        structure: &'a Structure,
        simulated: &'a [bool],
        root: &'a mut dyn Node,
        trail: &'a mut Vec<usize>,
    ) -> Self {
        Self {
            structure,
            simulated,
            root: Some(root),
            table: Vec::new(),
            trail,
            walked: 0,
        }
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, node: usize) -> &mut dyn Node {
        if node >= self.table.len() {
            return self.walk(node);
        }
        self.table[node].as_deref_mut().expect(SAME_SHAPE)
    }

    /// Builds the table at once if so many models are about to be asked for that it pays.
    #[inline]
    pub(super) fn expect(&mut self, models: usize) {
        if self.root.is_some() && 4 * models > self.simulated.len() + 64 {
            self.table();
        }
    }

    /// All simulated models, by their numbers.
    pub(super) fn table(&mut self) -> &mut [Option<&'a mut dyn Node>] {
        if let Some(root) = self.root.take() {
            self.table.resize_with(self.simulated.len(), || None);
            self.structure.split(root, |id, node| {
                if self.simulated[id] {
                    self.table[id] = Some(node);
                    return None;
                }
                Some(node)
            });
        }
        &mut self.table
    }

    #[inline(never)]
    fn walk(&mut self, node: usize) -> &mut dyn Node {
        self.trail.clear();
        self.trail.extend(self.structure.ancestry(node));
        self.walked += self.trail.len();
        if self.walked > self.simulated.len() + 64 {
            return self.table()[node].as_deref_mut().expect(SAME_SHAPE);
        }
        let mut at = self.root.as_deref_mut();
        for &next in self.trail.iter().rev() {
            at = at.and_then(|at| at.child_mut(self.structure.position(next)));
        }
        at.expect(SAME_SHAPE)
    }
}
