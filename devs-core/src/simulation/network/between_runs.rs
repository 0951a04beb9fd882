//! Changes a network between two runs.

use super::{Change, Mistake, Mistakes, Network};
use crate::engine::interpreted::states_after;
use crate::engine::protocol::Start;
use crate::kernel::model::transition::LeafState;
use crate::kernel::model::{PathHash, Time};
use crate::simulation::Simulation;
use crate::simulation::backend::Backend;
use crate::simulation::read::Caches;
use alloc::{format, vec::Vec};

impl<T: Time> Simulation<Network<T>> {
    /// Has the network gain and lose components and couplings, at the present time. Those that stay keep
    /// their states, schedules and streams. It takes time in proportion to the whole model's size.
    ///
    /// # Errors
    /// Every mistake in the change, or that a fault has ended the run. The run is then as it was.
    pub fn change(&mut self, change: Change<T>) -> Result<(), Mistakes> {
        if self.has_begun()
            && let Err(fault) = self.start()
        {
            let message = format!("the run has ended: {fault}");
            return Err(Mistakes([Mistake::here(message)].into()));
        }
        let parallel: bool = self.is_parallel();
        match self.leaf_states() {
            None => drop(change.apply(&mut self.model, parallel)?),
            Some(states) => {
                let step = (self.clock.now, &mut self.shared, parallel);
                let start: Start<'_> = Start::within(step, PathHash::default(), Some(&states));
                let apply = |network: &mut Network<T>| change.apply(network, parallel);
                let states: Vec<LeafState> = states_after(&mut self.model, start, apply)?;
                self.backend = Backend::Suspended(states);
            }
        }
        self.caches = Caches::default();
        Ok(())
    }
}
