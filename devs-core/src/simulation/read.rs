//! Reading a simulation by path, without knowing the model's type.

use super::backend::Backend;
use super::lazy_drop::LazyDrop;
use super::settings::Lens;
use super::{Model, Simulation};
use crate::engine::interpreted::MessageCounts;
use crate::engine::observe::{Filter, Recorder};
use crate::kernel::description::inspect::Value;
use crate::kernel::description::statistic::Statistic;
use crate::kernel::description::structure::{Interfaces, Node, Structure};
use crate::kernel::model::{Fault, PortSet, Scale, Time};
use alloc::{string::String, sync::Arc, vec::Vec};
use core::cell::{OnceCell, RefCell};

/// What is derived from the model's shape when it is first needed.
#[derive(Default)]
pub(super) struct Caches {
    structure: OnceCell<LazyDrop<Arc<Structure>>>,
    pub(super) recorder: Option<LazyDrop<RefCell<Recorder>>>,
}

impl Caches {
    /// Forgets a structure that may be out of date.
    pub(super) fn forget_if_changing(&mut self) {
        if self.structure.get().is_some_and(|kept| kept.changes()) {
            *self = Self::default();
        }
    }

    pub(super) fn structure<M>(&self, model: &M, lens: Lens<M>) -> Arc<Structure> {
        let describe = || LazyDrop::new(Arc::new(Structure::of((lens.read)(model))));
        Arc::clone(self.structure.get_or_init(describe))
    }

    pub(super) fn take_recorder<M>(
        &mut self,
        model: &M,
        lens: Lens<M>,
        filter: &Filter,
        scale: Scale,
    ) -> LazyDrop<RefCell<Recorder>> {
        let kept = self.recorder.take();
        kept.filter(|kept| kept.borrow().filter == *filter)
            .unwrap_or_else(|| {
                let recorder = Recorder::new(self.structure(model, lens), filter.clone(), scale);
                LazyDrop::new(RefCell::new(recorder))
            })
    }
}

impl<M: Model> Simulation<M> {
    /// The path and the fields of every atomic model, in declaration order.
    pub fn states(&self) -> Vec<(String, Value)> {
        let structure = self.present_structure(Structure::with_members);
        let atomics = structure.atomics((Lens::new().read)(&self.model));
        let state = |(id, node)| (structure.path(id), Node::state(node));
        atomics.map(state).collect()
    }

    /// The messages that an interpreted engine has passed since it started. The composed engine
    /// passes none.
    pub fn message_counts(&self) -> MessageCounts {
        match &self.backend {
            Backend::Interpreted(interpreter) => interpreter.counts(),
            _ => MessageCounts::default(),
        }
    }

    /// Visits every field that is a statistic, with its model's path and its own name.
    ///
    /// A population `calls` has the statistics `size`, `joined`, `left` and `dropped`. Those of its
    /// members come once, over all past and present ones, with `calls[..]` in their paths.
    pub fn visit_statistics(&self, mut visit: impl FnMut(&str, &str, &dyn Statistic)) {
        let structure = self.present_structure(Structure::of);
        for (id, node) in structure.models((Lens::new().read)(&self.model)) {
            let mut path = None;
            node.statistics(&mut |name, statistic| {
                visit(
                    path.get_or_insert_with(|| structure.path(id)),
                    name,
                    statistic,
                );
            });
            if let Some(members) = node.members() {
                members.visit_pools(&structure.path(id), self.now().as_f64(), &mut visit);
            }
        }
    }

    /// Has every statistic forget what it collected before now, as at the end of a warm-up.
    pub fn reset_statistics(&mut self) {
        let (structure, now) = (
            self.present_structure(Structure::with_members),
            self.now().as_f64(),
        );
        structure.split((Lens::new().write)(&mut self.model), |_, node| {
            node.reset_statistics(now);
            Some(node)
        });
    }

    /// The model as it is now. If it can change, `describe` is asked anew.
    pub(crate) fn present_structure(&self, describe: fn(&dyn Node) -> Structure) -> Arc<Structure> {
        match self.structure() {
            kept if kept.changes() => Arc::new(describe((Lens::new().read)(&self.model))),
            kept => kept,
        }
    }

    /// Tells the statistics of the atomic models with these numbers that a report watches them.
    #[cfg(feature = "report")]
    pub(crate) fn begin_animations(&mut self, models: &[usize]) {
        let (structure, now) = (self.structure(), self.now().as_f64());
        structure.split((Lens::new().write)(&mut self.model), |id, node| {
            if models.contains(&id) {
                node.begin_animations(now);
            }
            Some(node)
        });
    }

    /// The model of a run that will not go on, whose engine therefore need not know of a change.
    #[cfg(feature = "cli")]
    pub(crate) fn ended_model(&mut self) -> &mut M {
        &mut self.model
    }

    /// The model's description.
    #[doc(hidden)]
    pub fn structure(&self) -> Arc<Structure> {
        self.caches.structure(&self.model, Lens::new())
    }

    /// Refuses a message that was made for another model's port. Types see to that where the ports
    /// are declared.
    pub(super) fn check_port(&self, input: &M::Input) -> Result<(), Fault> {
        if const { !M::Input::IS_ERASED } {
            return Ok(());
        }
        let (port, value) = input.parts();
        let interface = self.model.interface(&mut Interfaces::default());
        match interface.inputs.get(port) {
            Some(port) if port.carries.id == value.type_id() => Ok(()),
            _ => Err(self.misuse("the input was made for a port of another model")),
        }
    }
}
