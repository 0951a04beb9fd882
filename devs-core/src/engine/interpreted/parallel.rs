//! A step of Parallel DEVS: all outputs into bags, then all transitions.

use super::engine::{Processors, StepEnvironment, raise, watch};
use super::router::{Arrival, Router};
use super::simulators::Simulators;
use super::subtree::{Inlet, Step, Subtree};
use crate::engine::observe::{Recorder, Ticket};
use crate::kernel::description::inspect::Value;
use crate::kernel::description::structure::{Message, Structure, Transition};
use crate::kernel::model::transition::TransitionKind;
use crate::kernel::model::{Direction, Moment};
use alloc::{boxed::Box, vec::Vec};

/// A message for a composed subtree, held until its sender is no longer borrowed.
pub(super) struct Held {
    node: usize,
    input: Message,
    /// Its place in the delivery order, if the step is observed.
    ticket: Option<Ticket>,
}

/// Carries messages to their bags without touching any model.
struct Post<'a> {
    structure: &'a Structure,
    router: &'a mut Router,
    simulators: &'a mut Simulators,
    subtrees: &'a [Option<Box<dyn Subtree>>],
    held: &'a mut Vec<Held>,
    out: &'a mut dyn FnMut(Moment, Message),
}

impl Post<'_> {
    /// A sender that is a subtree takes its own messages at its `inlet`.
    #[inline(always)]
    fn send<'w, const PLAIN: bool>(
        &mut self,
        cx: &mut Step<'_, 'w>,
        (sender, mut inlet): (Option<usize>, Option<Inlet<'_, 'w>>),
        message: &mut Message,
    ) {
        self.router.carry(
            sender,
            message,
            watch::<PLAIN>(cx),
            #[inline(always)]
            |arrival| match arrival {
                Arrival::Model(node, port, value) => {
                    let simulator = self.simulators.activate(node);
                    if let Some(inlet) = inlet.as_mut().filter(|_| sender == Some(node)) {
                        inlet(cx, Message::taken(port, value));
                    } else if !PLAIN && let Some(Some(_)) = self.subtrees.get(node) {
                        let ticket = cx.probe.with(Recorder::ticket);
                        self.held.push(Held {
                            node,
                            input: Message::taken(port, value),
                            ticket,
                        });
                    } else {
                        watch::<PLAIN>(cx).erased(node, Direction::Input, port, value);
                        simulator.bag.push(port, value);
                    }
                }
                Arrival::Outside(output) => (self.out)(cx.now, output),
                Arrival::Miss(miss) => raise(self.structure, cx, miss.unpack()),
            },
        );
    }

    /// The same without another copy of the router's loop.
    #[inline(never)]
    fn send_apart<'w>(
        &mut self,
        cx: &mut Step<'_, 'w>,
        sender: (Option<usize>, Option<Inlet<'_, 'w>>),
        mut message: Message,
    ) {
        self.send::<false>(cx, sender, &mut message);
    }
}

macro_rules! post {
    ($processors:ident, $env:ident) => {
        post!($processors, $env.structure, $env.out)
    };
    ($processors:ident, $structure:expr, $out:expr) => {
        Post {
            structure: $structure,
            router: &mut $processors.router,
            simulators: &mut $processors.simulators,
            subtrees: &$processors.subtrees,
            held: &mut $processors.held,
            out: $out,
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
            post!(self, env).send_apart(&mut env.cx, (None, None), input);
        }
        self.post_held(env);
    }

    /// Takes the messages that were held to their subtrees.
    #[inline(never)]
    fn post_held(&mut self, env: &mut StepEnvironment<'_, '_>) {
        let watch = env.cx.probe;
        for Held {
            node,
            input,
            ticket,
        } in self.held.drain(..)
        {
            watch.with(|recorder| recorder.pin(ticket));
            if let Some(subtree) = &mut self.subtrees[node] {
                subtree.post(env.models.get_mut(node), &mut env.cx, input);
            }
        }
        watch.with(|recorder| recorder.pin(None));
    }

    /// The step that takes the inputs posted, and the internal events if any are `due`.
    #[inline(never)]
    pub(super) fn parallel_step<const PLAIN: bool>(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        due: bool,
    ) {
        if due {
            let mut imminent = core::mem::take(&mut self.imminent);
            let stars: u64 = self.router.counts.star;
            (self.coordinators).imminent(env.structure, &mut imminent, &mut self.router.counts);
            env.models.expect(imminent.len());
            match imminent[..] {
                [node] if !PLAIN && self.may_run_on(env, node) => self.emit_on(env, node, stars),
                _ => {
                    for &node in &imminent {
                        self.emit::<PLAIN>(env, node);
                    }
                }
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
            self.settle::<PLAIN>(env, self.simulators.active[turn]);
        }
    }

    /// Whether the only imminent model is a subtree, in a step without inputs or an observer.
    #[inline(always)]
    fn may_run_on(&self, env: &StepEnvironment<'_, '_>, node: usize) -> bool {
        matches!(self.subtrees.get(node), Some(Some(_)))
            && self.simulators.active.is_empty()
            && env.cx.probe.0.is_none()
    }

    /// `stars` is the count of (*) messages before this step.
    #[inline(never)]
    fn emit_on(&mut self, env: &mut StepEnvironment<'_, '_>, node: usize, stars: u64) {
        self.simulators.activate(node);
        let structure: &Structure = env.structure;
        self.run_on(env, (node, stars), |this, model, batch, out| {
            if let Some(mut subtree) = this.subtrees[node].take() {
                let mut post = post!(this, structure, out);
                subtree.emit_on(model, batch, &mut |cx, output, inlet| {
                    post.send_apart(cx, (Some(node), Some(inlet)), output);
                });
                this.subtrees[node] = Some(subtree);
            }
        });
        if !self.held.is_empty() {
            self.post_held(env);
        }
    }

    #[inline(always)]
    fn emit<const PLAIN: bool>(&mut self, env: &mut StepEnvironment<'_, '_>, node: usize) {
        self.simulators.activate(node);
        if !PLAIN && let Some(mut subtree) = self.subtrees.get_mut(node).and_then(Option::take) {
            let mut post = post!(self, env);
            subtree.emit(
                env.models.get_mut(node),
                &mut env.cx,
                &mut |cx, output, inlet| {
                    post.send_apart(cx, (Some(node), Some(inlet)), output);
                },
            );
            self.subtrees[node] = Some(subtree);
        } else {
            let result = (env.models.get_mut(node)).output(&mut self.outputs, env.cx.shared);
            env.check(result, node);
            for output in &mut self.outputs {
                watch::<PLAIN>(&env.cx).erased(node, Direction::Output, output.port, &output.value);
                post!(self, env).send::<PLAIN>(&mut env.cx, (Some(node), None), output);
            }
            self.outputs.clear();
        }
        if !PLAIN && !self.held.is_empty() {
            self.post_held(env);
        }
    }

    #[inline(always)]
    pub(super) fn settle<const PLAIN: bool>(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        node: usize,
    ) {
        let (model, watch) = (env.models.get_mut(node), watch::<PLAIN>(&env.cx));
        if !PLAIN && let Some(Some(subtree)) = self.subtrees.get_mut(node) {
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
