//! Takes a run out of its engine, so that it can be cloned, changed or moved to another.

use super::backend::Backend;
use super::layout::Layout;
use super::read::Caches;
use super::{Model, Simulation};
use crate::engine::protocol::LeafVisitor;
use crate::kernel::model::transition::LeafState;
use crate::kernel::model::{PathHash, Stream};
use alloc::vec::Vec;
use core::fmt::Display;

impl<M: Model> Simulation<M> {
    /// The model, to change its parameters or states between two runs.
    ///
    /// Every atomic model keeps its schedule, so a new `ta` shows only after its next transition.
    /// Adding, removing or moving components is a fault at the next run. Restarting the engine takes time
    /// in proportion to the model's size.
    pub fn model_mut(&mut self) -> &mut M {
        self.suspend();
        if self.has_begun() {
            let lent = || Layout::of(&self.model);
            self.settings.lent.get_or_insert_with(lent);
        }
        self.caches = Caches::default();
        &mut self.model
    }

    /// The atomic models' states in declaration order, unless the run has not begun.
    pub(crate) fn leaf_states(&self) -> Option<Vec<LeafState>> {
        match &self.backend {
            Backend::Fresh => None,
            Backend::Suspended(states) => Some(states.clone()),
            _ => Some(self.collect_states(|_, stream| stream.clone())),
        }
    }

    /// Has the next run take up these states, in place of initialising the models.
    #[cfg(feature = "save")]
    pub(crate) fn resume_from(&mut self, states: Vec<LeafState>) {
        self.backend = Backend::Suspended(states);
    }

    pub(super) fn suspend(&mut self) {
        if matches!(self.backend, Backend::Composed(_) | Backend::Interpreted(_)) {
            self.backend = Backend::Suspended(self.collect_states(|_, stream| stream.clone()));
        }
    }

    /// The step count joins each key. Without it a branch with the seed of its past would draw
    /// that past's numbers again.
    pub(crate) fn reseed(&mut self) {
        if self.has_begun() && self.start().is_ok() {
            let keyed = |path: &dyn Display, _: &Stream| self.seeded(path, Some(self.clock.steps));
            self.backend = Backend::Suspended(self.collect_states(keyed));
        }
    }

    pub(crate) fn has_begun(&self) -> bool {
        !matches!(self.backend, Backend::Fresh)
    }

    /// Whether any model can have drawn a random number since the run was seeded: at the start,
    /// or else after so many `steps`.
    #[cfg(feature = "study")]
    pub(crate) fn has_drawn(&self, steps: Option<u64>) -> bool {
        let is_running = !matches!(self.backend, Backend::Fresh | Backend::Suspended(_));
        let mut drawn = self.shared.has_substreams || !is_running;
        self.visit_leaves(&mut LeafVisitor {
            due: None,
            selected: false,
            visit: &mut |path, _, stream| drawn = drawn || *stream != self.seeded(path, steps),
        });
        drawn
    }

    /// The stream that `path` gets at the start, or else by reseeding after so many `steps`.
    fn seeded(&self, path: &dyn Display, steps: Option<u64>) -> Stream {
        let key = PathHash::default().then(path);
        (self.shared).stream(steps.map_or(key, |steps| key.then(format_args!("@{steps}"))))
    }

    fn collect_states(&self, stream: impl Fn(&dyn Display, &Stream) -> Stream) -> Vec<LeafState> {
        let mut states = Vec::new();
        self.visit_leaves(&mut LeafVisitor {
            due: None,
            selected: false,
            visit: &mut |path, &times, old| {
                let stream = stream(path, old);
                states.push(LeafState { times, stream });
            },
        });
        states
    }
}

/// A clone goes on exactly as the original does, until it is given another seed or model.
impl<M: Model<Input: Clone> + Clone> Clone for Simulation<M> {
    fn clone(&self) -> Self {
        Self {
            model: self.model.clone(),
            clock: self.clock,
            shared: self.shared.clone(),
            inputs: self.inputs.clone(),
            backend: self
                .leaf_states()
                .map_or(Backend::Fresh, Backend::Suspended),
            guard: self.guard.clone(),
            parallel: self.parallel,
            settings: self.settings.clone(),
            caches: Caches::default(),
            unshared: self.unshared,
        }
    }
}
