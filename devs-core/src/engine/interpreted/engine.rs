//! The root coordinator.

use super::access::Access;
use super::coordinators::{Coordinators, MessageCounts};
use super::flat::Flat;
use super::hierarchy::Hierarchy;
use super::regrouped::Grouping;
use super::router::Router;
use super::simulators::{Simulator, Simulators};
use super::subtree::{Composer, Subtree};
use crate::engine::observe::Watch;
use crate::engine::protocol::{Anchor, Batch, Clock, Cx, LeafVisitor, Start};
use crate::kernel::description::structure::{Coupling, Kind, Message, Node, Structure, Transition};
use crate::kernel::model::transition::{Faulted, LeafState};
use crate::kernel::model::{FaultKind, Moment, PathHash, Text};
use alloc::{boxed::Box, string::String, sync::Arc, vec, vec::Vec};
use core::any::Any;

/// How a model is to be interpreted.
#[derive(Clone, Default)]
pub(crate) struct Plan {
    pub(crate) flat: bool,
    /// Coordinators in place of the flat one.
    pub(crate) grouping: Option<Grouping>,
    pub(crate) composed: Vec<Composer>,
}

impl Plan {
    /// `next` has each simulator's next event.
    pub(super) fn coordinators(
        &self,
        structure: &Structure,
        next: &[Option<Moment>],
        parallel: bool,
    ) -> Box<dyn Coordinators> {
        match self.grouping {
            Some(grouping) => grouping.coordinators(structure, next, parallel),
            None if self.flat => Box::new(Flat::new(structure, next, parallel)),
            None => Box::new(Hierarchy::new(structure, next, parallel)),
        }
    }
}

pub(crate) struct Interpreter {
    structure: Arc<Structure>,
    /// Whether each node is driven by a simulator: it is atomic or composed, and in no such node.
    pub(super) simulated: Arc<[bool]>,
    parallel: bool,
    trail: Vec<usize>,
    pub(super) processors: Processors,
}

/// What changes in a step.
pub(super) struct Processors {
    pub(super) coordinators: Box<dyn Coordinators>,
    pub(super) router: Router,
    pub(super) simulators: Simulators,
    /// Indexed by node, and empty if nothing is composed.
    pub(super) subtrees: Vec<Option<Box<dyn Subtree>>>,
    /// The subtree that was last given the chance to run on.
    pub(super) last_subtree: usize,
    pub(super) held: Vec<super::parallel::Held>,
    pub(super) outputs: Vec<Message>,
    pub(super) imminent: Vec<usize>,
    pub(super) reports: Vec<(usize, Moment)>,
    #[cfg(feature = "threads")]
    pub(super) threads: Option<super::threads::Threads>,
}

/// What a step works on besides the processors.
pub(super) struct StepEnvironment<'a, 'w> {
    pub(super) structure: &'a Structure,
    pub(super) models: Access<'a>,
    pub(super) cx: Cx<'a, Watch<'w>>,
    pub(super) out: &'a mut dyn FnMut(Moment, Message),
    pub(super) clock: &'a mut Clock,
    /// The [`Batch::bound`] and the [`Batch::until_step`].
    pub(super) bound: Moment,
    pub(super) until_step: u64,
}

impl StepEnvironment<'_, '_> {
    /// Blames the model at `node` for any broken rule.
    #[inline(always)]
    pub(super) fn check(&mut self, result: Result<(), Faulted>, node: usize) {
        if result.is_err() {
            self.blame(node);
        }
    }

    #[cold]
    #[inline(never)]
    fn blame(&mut self, node: usize) {
        let path = self.structure.path(node);
        self.cx.shared.locate(&path, self.cx.now);
    }
}

/// The step's observer, of which a `PLAIN` step is known to have none.
#[inline(always)]
pub(super) fn watch<'w, const PLAIN: bool>(cx: &Cx<'_, Watch<'w>>) -> Watch<'w> {
    if PLAIN { Watch(None) } else { cx.probe }
}

/// Raises a fault of the coupled model at `node`.
#[cold]
#[inline(never)]
pub(super) fn raise(
    structure: &Structure,
    cx: &mut Cx<'_, Watch<'_>>,
    (node, kind): (usize, FaultKind),
) {
    cx.shared.raise(&structure.path(node), cx.now, kind);
}

impl Interpreter {
    pub(crate) fn start(
        root: &mut dyn Node,
        structure: Arc<Structure>,
        plan: &Plan,
        start: &mut Start<'_>,
    ) -> Self {
        // The subtrees of a partly composed run stay on one thread, like its interpreter.
        #[cfg(feature = "threads")]
        if !plan.composed.is_empty() {
            start.threads.count = 1;
        }
        let mut all: Vec<Simulator> = structure.nodes().map(|_| Simulator::default()).collect();
        let mut subtrees: Vec<Option<Box<dyn Subtree>>> = Vec::new();
        let mut next = vec![None; all.len()];
        let mut paths = vec![PathHash::default(); all.len()];
        structure.split(root, |id, node| {
            if let Some(parent) = structure.parent(id) {
                paths[id] = match structure.name(id) {
                    Some(name) => paths[parent].component(name),
                    None => paths[parent].element(structure.position(id)),
                };
            }
            let type_id = (&*node as &dyn Any).type_id();
            if let Some(composer) = plan.composed.iter().find(|known| known.id == type_id) {
                start.path = paths[id];
                let subtree = (composer.start)(node, id, structure.path(id), start);
                next[id] = Some(subtree.next());
                subtrees.resize_with(all.len(), || None);
                subtrees[id] = Some(subtree);
            } else if structure.kind(id) == Kind::Atomic {
                let state = &mut all[id].state;
                start_atomic(node, state, paths[id], start, || structure.path(id));
                next[id] = Some(state.times.next);
            } else {
                refuse_couplings(structure.couplings(id), &|| structure.path(id), start);
                return Some(node);
            }
            None
        });
        if let Some(composer) = plan.composed.first().filter(|_| subtrees.is_empty()) {
            let name = composer.type_name;
            let reason = Text::of(format_args!("the model holds no `{name}` to compose"));
            (start.shared).raise(&"", start.now, FaultKind::Usage { reason });
        }
        let simulated: Arc<[bool]> = next.iter().map(Option::is_some).collect();
        let parallel = start.parallel;
        let processors = Processors {
            coordinators: plan.coordinators(&structure, &next, parallel),
            router: Router::new(structure.clone(), &simulated, parallel, plan.flat),
            simulators: Simulators {
                all,
                active: Vec::new(),
            },
            #[cfg(feature = "threads")]
            threads: super::threads::Threads::new(start),
            subtrees,
            last_subtree: Structure::ROOT,
            held: Vec::new(),
            outputs: Vec::new(),
            imminent: Vec::new(),
            reports: Vec::new(),
        };
        Self {
            structure,
            simulated,
            parallel,
            trail: Vec::new(),
            processors,
        }
    }

    pub(crate) fn next(&self) -> Moment {
        self.processors.coordinators.next()
    }

    pub(crate) fn counts(&self) -> MessageCounts {
        self.processors.router.counts
    }

    /// Makes the steps of `batch`. If there are `inputs`, the first step is at the clock's time and
    /// takes them; Classic DEVS takes one at most.
    pub(crate) fn run(
        &mut self,
        root: &mut dyn Node,
        batch: Batch<'_>,
        watch: Watch<'_>,
        inputs: &mut dyn Iterator<Item = Message>,
        out: &mut dyn FnMut(Moment, Message),
    ) {
        let (structure, processors) = (&*self.structure, &mut self.processors);
        let mut env = StepEnvironment {
            structure,
            models: Access::new(structure, &self.simulated, root, &mut self.trail),
            cx: Cx::new(batch.clock.now, batch.shared, watch),
            out,
            clock: batch.clock,
            bound: batch.bound,
            until_step: batch.until_step,
        };
        let plain: bool = watch.0.is_none() && processors.subtrees.is_empty();
        match (self.parallel, plain) {
            (false, false) => processors.run::<false, false>(&mut env, inputs),
            (false, true) => processors.run::<false, true>(&mut env, inputs),
            (true, false) => processors.run::<true, false>(&mut env, inputs),
            (true, true) => processors.run::<true, true>(&mut env, inputs),
        }
    }

    pub(crate) fn visit_leaves(&self, root: &dyn Node, visitor: &mut LeafVisitor<'_>) {
        let (structure, processors) = (&*self.structure, &self.processors);
        let chosen = visitor.selects().map(|_| {
            let mut uncounted = MessageCounts::default();
            processors.coordinators.select(structure, &mut uncounted)
        });
        for node in structure.nodes().filter(|&node| self.simulated[node]) {
            let state = &processors.simulators.all[node].state;
            if chosen.is_some_and(|chosen| chosen != Ok(node)) {
                continue;
            }
            if let Some(Some(subtree)) = processors.subtrees.get(node) {
                if visitor.wants(subtree.next())
                    && let Some(model) = structure.find(root, node)
                {
                    subtree.visit_leaves(model, visitor);
                }
            } else if visitor.wants(state.times.next) {
                let path = core::fmt::from_fn(|f| f.write_str(&structure.path(node)));
                (visitor.visit)(&path, &state.times, &state.stream);
            }
        }
    }
}

pub(super) fn start_atomic(
    node: &mut dyn Node,
    state: &mut LeafState,
    hash: PathHash,
    start: &mut Start<'_>,
    path: impl FnOnce() -> String,
) {
    if let Some(resumed) = start.resumed() {
        *state = resumed;
        return;
    }
    let (shared, now) = (&mut *start.shared, start.now);
    if node.init(hash, Transition { state, shared, now }).is_err() {
        shared.locate(&path(), now);
    }
}

impl Processors {
    /// The loop of [`Interpreter::run`]. Here and in the steps, `PLAIN` says that there is no observer
    /// and no composed subtree, so that no message has to ask.
    #[inline(never)]
    fn run<const PARALLEL: bool, const PLAIN: bool>(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        inputs: &mut dyn Iterator<Item = Message>,
    ) {
        let mut input: Option<Message> = inputs.next();
        loop {
            let due: Moment = self.coordinators.next();
            let now: Moment = input.as_ref().map_or(due, |_| env.clock.now);
            if now >= env.bound {
                break;
            }
            env.clock.move_to(now);
            env.cx.now = now;
            if PARALLEL {
                if input.is_some() {
                    self.post_inputs(env, &mut input.take().into_iter().chain(&mut *inputs));
                }
                self.parallel_step::<PLAIN>(env, due == now);
            } else if input.is_some() {
                self.classic_input(env, &mut input);
            } else {
                self.classic_step::<PLAIN>(env);
            }
            self.report::<PLAIN>(env.structure, env.cx.now);
            env.clock.steps += 1;
            if env.cx.shared.fault.is_some() || env.clock.steps == env.until_step {
                break;
            }
        }
    }

    /// Sends (done) from every simulator that took part in the step.
    #[inline(always)]
    fn report<const PLAIN: bool>(&mut self, structure: &Structure, now: Moment) {
        let Simulators { all, active } = &mut self.simulators;
        let (all, subtrees) = (&mut all[..], &self.subtrees[..]);
        self.reports.clear();
        self.reports.extend(active.iter().map(|&node| {
            all[node].active = false;
            (node, all[node].state.times.next)
        }));
        if !PLAIN && !subtrees.is_empty() {
            for (node, next) in &mut self.reports {
                *next = subtrees[*node]
                    .as_ref()
                    .map_or(*next, |subtree| subtree.next());
            }
        }
        active.clear();
        (self.coordinators).done(structure, now, &self.reports, &mut self.router.counts);
    }
}

/// Raises the faults that the `couplings` of the model at `path` show before any message is sent.
pub(super) fn refuse_couplings(
    couplings: &[Coupling],
    path: &dyn Fn() -> String,
    start: &mut Start<'_>,
) {
    let node: usize = Structure::ROOT;
    for coupling in couplings.iter().filter(|c| c.is_loop) {
        start.self_coupling(
            true,
            Anchor {
                node,
                path: &path(),
            },
            &coupling.text,
        );
    }
    for coupling in couplings.iter().filter(|c| c.missing_sender.is_some()) {
        start.refuse(
            coupling.missing_sender,
            Anchor {
                node,
                path: &path(),
            },
            &coupling.text,
        );
    }
}
