//! The choice of engine.

use super::composed::ComposedEngine;
use super::layout::Layout;
use super::lazy_drop::LazyDrop;
use super::read::Caches;
use super::{Model, Simulation};
use crate::engine::composed::Component;
use crate::engine::interpreted::Scheduling;
use crate::engine::interpreted::{AnyInterpreter, Composer, Grouping, Plan};
use crate::engine::protocol::Start;
use crate::kernel::description::structure::Node;

/// What runs a model. All engines give the same trace.
///
/// For a model whose structure can change, the flat engine is the hierarchical one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The fused code that the macros generate.
    Composed,
    /// An interpreter with one coordinator, and routes resolved once at the start.
    Flat,
    /// The textbook interpreter: a simulator for each atomic model, a coordinator for each coupled one.
    Hierarchical,
}

impl Engine {
    /// Every engine.
    pub const ALL: &[Self] = &[Self::Composed, Self::Flat, Self::Hierarchical];

    /// The engine's name on the command line.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Composed => "composed",
            Self::Flat => "flat",
            Self::Hierarchical => "hierarchical",
        }
    }
}

pub(crate) struct Settings<M: Model> {
    /// Nothing for the composed engine.
    pub(super) interpreted: Option<Interpreted<M>>,
    /// The model's layout before it was lent out for changes, which the next start must find again.
    pub(super) lent: Option<Layout<M>>,
    #[cfg(feature = "threads")]
    pub(super) threads: usize,
    /// Moves a run to the flat engine, if the composed one turns out to have no use for its threads.
    #[cfg(feature = "threads")]
    pub(super) flatten: Option<fn(&mut Simulation<M>)>,
}

pub(super) struct Interpreted<M> {
    pub(super) plan: Plan,
    pub(super) lens: Lens<M>,
    /// [`Interpreted::launch`], which only a program that chooses an interpreter compiles.
    pub(super) launch: Launch<M>,
}

type Launch<M> = fn(&Interpreted<M>, &mut M, &Caches, &mut Start<'_>) -> LazyDrop<AnyInterpreter>;

/// Sees the top model as a node.
pub(crate) struct Lens<M> {
    pub(super) read: fn(&M) -> &dyn Node,
    pub(super) write: fn(&mut M) -> &mut dyn Node,
}

impl<M: Model> Lens<M> {
    pub(super) fn new() -> Self {
        const PRESENT: &str = "only a component can be absent";
        Self {
            read: |model| model.node().expect(PRESENT),
            write: |model| model.node_mut().expect(PRESENT),
        }
    }
}

impl<M> Clone for Lens<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Lens<M> {}

impl<M> Clone for Interpreted<M> {
    fn clone(&self) -> Self {
        Self {
            plan: self.plan.clone(),
            ..*self
        }
    }
}

impl<M: Model> Clone for Settings<M> {
    fn clone(&self) -> Self {
        Self {
            interpreted: self.interpreted.clone(),
            lent: self.lent.clone(),
            #[cfg(feature = "threads")]
            threads: self.threads,
            #[cfg(feature = "threads")]
            flatten: self.flatten,
        }
    }
}

impl<M: Model> Settings<M> {
    pub(super) fn new() -> Self {
        let mut this = Self {
            interpreted: None,
            lent: None,
            #[cfg(feature = "threads")]
            threads: 1,
            #[cfg(feature = "threads")]
            flatten: None,
        };
        if const { !M::ComposedEngine::EXISTS } {
            this.plan().flat = true;
        }
        this
    }

    /// The plan for interpreting the model; the hierarchical engine's if it was to be composed.
    fn plan(&mut self) -> &mut Plan {
        let interpreted = self.interpreted.get_or_insert_with(|| Interpreted {
            plan: Plan::default(),
            lens: Lens::new(),
            launch: Interpreted::launch,
        });
        &mut interpreted.plan
    }
}

impl<M: Model> Simulation<M> {
    /// Chooses the engine. A run that has begun goes on with it.
    ///
    /// The default is [`Engine::Composed`], and [`Engine::Flat`] for a structure built at run time.
    #[must_use]
    pub fn engine(mut self, engine: Engine) -> Self {
        self.suspend();
        #[cfg(feature = "threads")]
        {
            self.settings.flatten = None;
        }
        match engine {
            Engine::Composed => self.settings.interpreted = None,
            _ => {
                let plan = self.settings.plan();
                (plan.flat, plan.grouping) = (engine == Engine::Flat, None);
            }
        }
        self
    }

    /// Partial composition: every component of type `C` runs composed, as one atomic model inside
    /// the hierarchical engine, or inside the flat one if that was chosen. Unless the run is
    /// observed, such a component runs on at the composed engine's speed until it emits or another
    /// model is due.
    #[must_use]
    pub fn compose<C: Component>(mut self) -> Self {
        self.suspend();
        self.settings.plan().composed.push(Composer::of::<C>());
        self
    }

    /// Structure optimisation: chooses [`Engine::Flat`]'s routes with a binary tree of coordinators
    /// that has `2^height` at the bottom, or as many as can each have a simulator. The trace and
    /// the paths stay the same. See [`regroup`](crate::regroup) for how to find a good height.
    #[must_use]
    pub fn regroup(mut self, height: u32, scheduling: Scheduling) -> Self {
        self = self.engine(Engine::Flat);
        self.settings.plan().grouping = Some(Grouping { height, scheduling });
        self
    }

    /// Spreads the transitions of Parallel steps over `count` threads, where that pays. The trace
    /// stays the same.
    ///
    /// The composed engine shares the steps of collections of 1,024 or more atomic models, unless
    /// the run is observed. If fewer than nine in ten atomic models are in such collections, the run
    /// moves to [`Engine::Flat`], which shares any step whose transitions take a microsecond or more.
    /// Classic DEVS and partly composed runs stay on one thread, unless a model shares its own work
    /// by [`Context::threads`](crate::Context::threads).
    #[cfg(feature = "threads")]
    #[must_use]
    pub fn threads(mut self, count: usize) -> Self {
        self.suspend();
        (self.settings.threads, self.shared.threads) = (count, count.max(1));
        self.settings.flatten = (count > 1).then_some(|this| {
            this.suspend();
            this.settings.plan().flat = true;
        });
        self
    }
}
