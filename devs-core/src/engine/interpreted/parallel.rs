//! A step of Parallel DEVS: all outputs into bags, then all transitions.

use super::access::Access;
use super::engine::{Processors, StepEnvironment, raise};
use super::router::{Arrival, Router};
use super::simulators::Simulators;
use super::subtree::Subtree;
use crate::engine::observe::Watch;
use crate::engine::protocol::Cx;
use crate::kernel::description::inspect::Value;
use crate::kernel::description::structure::{Message, Structure, Transition};
use crate::kernel::model::transition::TransitionKind;
use crate::kernel::model::{Direction, Moment};
use alloc::boxed::Box;

/// Carries messages to their bags while the models are only read.
struct Post<'a, 'm> {
    structure: &'a Structure,
    router: &'a mut Router,
    simulators: &'a mut Simulators,
    subtrees: &'a [Option<Box<dyn Subtree>>],
    models: &'a Access<'m>,
    out: &'a mut dyn FnMut(Moment, Message),
}

impl Post<'_, '_> {
    #[inline(always)]
    fn send(&mut self, cx: &mut Cx<'_, Watch<'_>>, sender: Option<usize>, message: Message) {
        self.router.carry(
            sender,
            message,
            cx.probe,
            #[inline(always)]
            |arrival| match arrival {
                Arrival::Model(node, input) => {
                    let simulator = self.simulators.activate(node);
                    if let Some(Some(subtree)) = self.subtrees.get(node) {
                        subtree.post(self.models.get(node), cx, input);
                    } else {
                        cx.probe.erased(node, Direction::Input, &input);
                        simulator.bag.push(input);
                    }
                }
                Arrival::Outside(output) => (self.out)(cx.now, output),
                Arrival::Miss(miss) => raise(self.structure, cx, miss.unpack()),
            },
        );
    }

    /// The same without another copy of the router's loop.
    #[inline(never)]
    fn send_apart(&mut self, cx: &mut Cx<'_, Watch<'_>>, sender: Option<usize>, message: Message) {
        self.send(cx, sender, message);
    }
}

macro_rules! post {
    ($processors:ident, $env:ident) => {
        Post {
            structure: $env.structure,
            router: &mut $processors.router,
            simulators: &mut $processors.simulators,
            subtrees: &$processors.subtrees,
            models: &$env.models,
            out: $env.out,
        }
    };
}

impl Processors {
    /// Puts the top model's `inputs` into the bags of the step that follows.
    #[inline(never)]
    pub(super) fn post_inputs(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        inputs: &mut dyn Iterator<Item = Message>,
    ) {
        for input in inputs {
            post!(self, env).send_apart(&mut env.cx, None, input);
        }
    }

    /// The step that takes the inputs posted, and the internal events if any are `due`.
    #[inline(never)]
    pub(super) fn parallel_step(&mut self, env: &mut StepEnvironment<'_, '_>, due: bool) {
        if due {
            let mut imminent = core::mem::take(&mut self.imminent);
            (self.coordinators).imminent(env.structure, &mut imminent, &mut self.router.counts);
            env.models.expect(imminent.len());
            for &node in &imminent {
                self.emit(env, node);
            }
            imminent.clear();
            self.imminent = imminent;
        }
        self.simulators.sort_active();
        env.models.expect(self.simulators.active.len());
        #[cfg(feature = "threads")]
        if self.settle_on_threads(env) {
            return;
        }
        for turn in 0..self.simulators.active.len() {
            self.settle(env, self.simulators.active[turn]);
        }
    }

    #[inline(always)]
    fn emit(&mut self, env: &mut StepEnvironment<'_, '_>, node: usize) {
        self.simulators.activate(node);
        if let Some(Some(subtree)) = self.subtrees.get(node) {
            let mut post = post!(self, env);
            let out = &mut |cx: &mut Cx<'_, _>, output| post.send_apart(cx, Some(node), output);
            subtree.emit(env.models.get(node), &mut env.cx, out);
        } else {
            let result = (env.models.get_mut(node)).output(&mut self.outputs, env.cx.shared);
            env.check(result, node);
            self.outputs.reverse();
            while let Some(output) = self.outputs.pop() {
                env.cx.probe.erased(node, Direction::Output, &output);
                post!(self, env).send(&mut env.cx, Some(node), output);
            }
        }
    }

    #[inline(always)]
    pub(super) fn settle(&mut self, env: &mut StepEnvironment<'_, '_>, node: usize) {
        let (model, watch) = (env.models.get_mut(node), env.cx.probe);
        if let Some(Some(subtree)) = self.subtrees.get_mut(node) {
            return subtree.settle(model, &mut env.cx);
        }
        let simulator = &mut self.simulators.all[node];
        let transition = Transition {
            state: &mut simulator.state,
            shared: env.cx.shared,
            now: env.cx.now,
        };
        let mut record = |made: TransitionKind, state: &dyn Fn() -> Value| {
            watch.with(|recorder| recorder.transition(node, made, state));
        };
        let listener = watch.0.map(|_| &mut record as _);
        let result = model.parallel(&mut simulator.bag, transition, listener);
        env.check(result, node);
    }
}
