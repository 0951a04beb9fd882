//! The engine behind a simulation, and how it is started.

use super::composed::ComposedEngine;
use super::{Model, Simulation};
#[cfg(feature = "alloc")]
use crate::engine::interpreted::AnyInterpreter;
use crate::engine::protocol::{LeafVisitor, Start};
use crate::kernel::model::transition::LeafState;
use crate::kernel::model::{Fault, Moment};
#[cfg(feature = "alloc")]
use {
    super::lazy_drop::LazyDrop, super::read::Caches, super::settings::Interpreted, alloc::vec::Vec,
};

pub(crate) enum Backend<M: Model> {
    /// The run has not begun.
    Fresh,
    /// The run has begun, and any engine can take it up from the atomic models' states.
    #[cfg(feature = "alloc")]
    Suspended(Vec<LeafState>),
    Composed(M::ComposedEngine),
    #[cfg(feature = "alloc")]
    Interpreted(LazyDrop<AnyInterpreter>),
}

impl<M: Model> Backend<M> {
    /// The time of a started engine's next internal event.
    pub(super) fn next(&self) -> Moment {
        match self {
            Self::Composed(engine) => engine.next(),
            #[cfg(feature = "alloc")]
            Self::Interpreted(interpreter) => interpreter.next(),
            _ => Moment::NEVER,
        }
    }
}

#[cfg(feature = "alloc")]
impl<M> Interpreted<M> {
    /// Starts the interpreter on `model`.
    pub(super) fn launch(
        &self,
        model: &mut M,
        caches: &Caches,
        start: &mut Start<'_>,
    ) -> LazyDrop<AnyInterpreter> {
        let structure = caches.structure(model, self.lens);
        LazyDrop::new(AnyInterpreter::start(
            (self.lens.write)(model),
            structure,
            &self.plan,
            start,
        ))
    }
}

impl<M: Model> Simulation<M> {
    /// Builds the engine, and runs each atomic model's `init` and first `ta`. The first run does
    /// this by itself; call it to see the initial state, or to keep set-up out of a measurement.
    ///
    /// # Errors
    /// If a model breaks a rule, or a fault has already ended the run.
    #[inline]
    pub fn start(&mut self) -> Result<(), Fault> {
        if self.shared.fault.is_none() {
            match &mut self.backend {
                Backend::Fresh => self.ending_on_panic(|this| this.launch(None)),
                #[cfg(feature = "alloc")]
                Backend::Suspended(states) => {
                    let states = core::mem::take(states);
                    self.ending_on_panic(|this| this.launch(Some(&states)));
                }
                _ => {}
            }
        }
        self.shared.fault.clone().map_or(Ok(()), Err)
    }

    #[cold]
    fn launch(&mut self, resume: Option<&[LeafState]>) {
        #[cfg(feature = "alloc")]
        if (self.settings.lent.take()).is_some_and(|layout| !layout.fits(&self.model)) {
            let reason = "components were added, removed or moved after the run began";
            self.shared.fault = Some(self.misuse(reason));
            return;
        }
        #[cfg(feature = "alloc")]
        self.caches.forget_if_changing();
        let mut start = Start {
            parallel: self.is_parallel(),
            now: self.clock.now,
            shared: &mut self.shared,
            resume,
            path: crate::kernel::model::PathHash::default(),
            leaves: 0,
            #[cfg(feature = "threads")]
            threads: crate::engine::protocol::ThreadUse::new(self.settings.threads),
        };
        let compose = |model: &mut M, start: &mut Start<'_>| {
            M::ComposedEngine::start(model, start).map(Backend::Composed)
        };
        #[cfg(feature = "alloc")]
        let backend = match &self.settings.interpreted {
            Some(interpreted) => {
                let launch = interpreted.launch;
                Some(Backend::Interpreted(launch(
                    interpreted,
                    &mut self.model,
                    &self.caches,
                    &mut start,
                )))
            }
            None => compose(&mut self.model, &mut start),
        };
        #[cfg(not(feature = "alloc"))]
        let backend = compose(&mut self.model, &mut start);
        let leaves = start.leaves;
        #[cfg(feature = "threads")]
        let wastes_threads = start.parallel
            && !M::ComposedEngine::CHANGES
            && start.threads.atomics < leaves - leaves / 10;
        self.guard.atomics = leaves as u64;
        let misuse = match (backend, resume.map_or(leaves, <[_]>::len)) {
            (None, _) => self.misuse(
                "a structure built at run time cannot be composed: \
                 choose the flat or the hierarchical engine",
            ),
            (_, before) if before != leaves => self.misuse(format_args!(
                "the model has {leaves} atomic models, but the run began with {before}"
            )),
            (Some(backend), _) => {
                self.backend = backend;
                #[cfg(feature = "threads")]
                if let (Some(flatten), Backend::Composed(_)) =
                    (self.settings.flatten, &self.backend)
                    && wastes_threads
                    && self.shared.fault.is_none()
                {
                    flatten(self);
                    // A fault stays in `shared`.
                    let _ = self.start();
                }
                return;
            }
        };
        self.shared.fault.get_or_insert(misuse);
    }

    pub(crate) fn is_parallel(&self) -> bool {
        #[cfg(feature = "parallel")]
        return self.parallel.is_some();
        #[cfg(not(feature = "parallel"))]
        false
    }

    /// Shows a started engine's atomic models to `visitor`.
    pub(super) fn visit_leaves(&self, visitor: &mut LeafVisitor<'_>) {
        match &self.backend {
            Backend::Composed(engine) => engine.visit_leaves(&self.model, visitor),
            #[cfg(feature = "alloc")]
            Backend::Interpreted(interpreter) => {
                if let Some(interpreted) = &self.settings.interpreted {
                    interpreter.visit_leaves((interpreted.lens.read)(&self.model), visitor);
                }
            }
            _ => {}
        }
    }
}
