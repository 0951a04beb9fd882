//! The transitions of a heavy Parallel step, on several threads.
//!
//! Each works on its own model, bag and stream, and what they report is put back in declaration
//! order, so the trace does not depend on the threads or on the clock readings taken here.

use super::engine::{Processors, StepEnvironment};
use crate::engine::protocol::{HEAVY_STEP, Start};
use crate::kernel::description::inspect::Value;
use crate::kernel::description::structure::Transition;
use crate::kernel::model::transition::TransitionKind;
use crate::kernel::model::{Rounded, Shared};
use alloc::{sync::Arc, vec::Vec};
use rayon::prelude::*;
use std::time::{Duration, Instant};

/// The least work in a transition that pays for handing it over.
const HEAVY_TRANSITION: Duration = Duration::from_micros(1);

pub(super) struct Threads {
    pool: Arc<rayon::ThreadPool>,
    /// The mean cost of a transition, where it was last measured.
    cost: Duration,
}

/// What one model's transitions have to report.
struct Outcome {
    node: usize,
    made: Vec<(TransitionKind, Value)>,
    rounded: Rounded,
    /// Its own copy of what transitions share, if it broke a rule.
    faulted: Option<Shared>,
    cost: Duration,
}

impl Threads {
    pub(super) fn new(start: &mut Start<'_>) -> Option<Self> {
        let (pool, cost) = (start.thread_pool()?, Duration::ZERO);
        Some(Self { pool, cost })
    }

    fn pays(&self, transitions: usize) -> bool {
        transitions > 1
            && self.cost >= HEAVY_TRANSITION
            && self.cost.mul_f64(transitions as f64) >= HEAVY_STEP
    }
}

impl Processors {
    /// Makes the step's transitions, unless this run or step has no use for threads.
    pub(super) fn settle_on_threads(&mut self, env: &mut StepEnvironment<'_, '_>) -> bool {
        let count = self.simulators.active.len();
        if count < 2 || !self.subtrees.is_empty() {
            return false;
        }
        let Some(mut threads) = self.threads.take() else {
            return false;
        };
        // Work alone in ever longer stretches, timing each, until the rest is worth sharing.
        let (mut done, began) = (0, Instant::now());
        while done < count && !threads.pays(count - done) {
            let until = count.min(done * 4 + 1);
            for turn in done..until {
                self.settle::<false>(env, self.simulators.active[turn]);
            }
            done = until;
            threads.cost = began.elapsed().div_f64(done as f64);
        }
        if done < count {
            let outcomes = self.share(env, &threads.pool, done);
            let cost: Duration = outcomes.iter().map(|outcome| outcome.cost).sum();
            threads.cost = cost.div_f64(outcomes.len() as f64);
            outcomes.into_iter().for_each(|outcome| outcome.file(env));
        }
        self.threads = Some(threads);
        true
    }

    /// Makes the transitions of the active simulators from number `first` on.
    fn share(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        pool: &rayon::ThreadPool,
        first: usize,
    ) -> Vec<Outcome> {
        let (now, observed, shared) = (env.cx.now, env.cx.probe.0.is_some(), &*env.cx.shared);
        let mut all = env.models.table().iter_mut().zip(&mut self.simulators.all);
        let (mut jobs, mut passed) = (Vec::new(), 0);
        for &node in &self.simulators.active[first..] {
            if let Some((Some(model), simulator)) = all.nth(node - passed) {
                jobs.push((node, model, simulator));
            }
            passed = node + 1;
        }
        let jobs = jobs.into_par_iter().map(|(node, model, simulator)| {
            let (began, mut shared, mut made) = (Instant::now(), shared.clone(), Vec::new());
            shared.rounded = Rounded::default();
            let mut record =
                |kind: TransitionKind, state: &dyn Fn() -> Value| made.push((kind, state()));
            let transition = Transition {
                state: &mut simulator.state,
                shared: &mut shared,
                now,
            };
            let listener = observed.then_some(&mut record as _);
            let result = model.parallel(&mut simulator.bag, transition, listener);
            Outcome {
                node,
                made,
                rounded: shared.rounded,
                faulted: result.is_err().then_some(shared),
                cost: began.elapsed(),
            }
        });
        pool.install(|| jobs.collect())
    }
}

impl Outcome {
    fn file(self, env: &mut StepEnvironment<'_, '_>) {
        for (made, state) in &self.made {
            (env.cx.probe)
                .with(|recorder| recorder.transition(self.node, *made, &|| state.clone()));
        }
        env.cx.shared.rounded.add(self.rounded);
        if let Some(mut shared) = self.faulted
            && env.cx.shared.fault.is_none()
        {
            shared.locate(&env.structure.path(self.node), env.cx.now);
            env.cx.shared.fault = shared.fault;
        }
    }
}
