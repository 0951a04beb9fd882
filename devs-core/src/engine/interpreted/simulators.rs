//! What an interpreted engine keeps for each model that it drives.

use crate::kernel::description::structure::Inbox;
use crate::kernel::model::transition::LeafState;
use alloc::vec::Vec;

pub(super) struct Simulators {
    /// Indexed by node.
    pub(super) all: Vec<Simulator>,
    /// Those that take part in this step.
    pub(super) active: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Simulator {
    pub(super) state: LeafState,
    pub(super) bag: Inbox,
    pub(super) active: bool,
}

impl Simulators {
    #[inline(always)]
    pub(super) fn activate(&mut self, node: usize) -> &mut Simulator {
        let simulator = &mut self.all[node];
        if !core::mem::replace(&mut simulator.active, true) {
            self.active.push(node);
        }
        simulator
    }

    /// Puts the active ones into declaration order.
    #[inline]
    pub(super) fn sort_active(&mut self) {
        let active = &mut self.active;
        if active.is_sorted() {
            return;
        }
        let ends = |(low, high): (usize, usize), &node: &usize| (low.min(node), high.max(node));
        let (low, high) = active.iter().fold((usize::MAX, 0), ends);
        // Where they are dense, picking them out of all is cheaper than sorting.
        if high - low < 8 * active.len() {
            active.clear();
            let among = (low..).zip(&self.all[low..=high]);
            active.extend(among.filter_map(|(node, simulator)| simulator.active.then_some(node)));
        } else {
            active.sort_unstable();
        }
    }
}
