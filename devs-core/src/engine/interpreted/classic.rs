//! A step of Classic DEVS: Algorithm 2 of Lee and Kim.

use super::engine::{Processors, StepEnvironment, raise, watch};
use super::router::{Arrival, Router};
use super::simulators::Simulators;
use super::subtree::Subtree;
use crate::engine::observe::Recorder;
use crate::kernel::description::structure::{Message, Payload, Transition};
use crate::kernel::model::transition::TransitionKind;
use crate::kernel::model::{Direction, FaultKind};
use alloc::{boxed::Box, vec::Vec};

/// What it takes to carry a message to its receivers and to have them handle it.
struct Delivery<'a> {
    router: &'a mut Router,
    simulators: &'a mut Simulators,
    subtrees: &'a mut [Option<Box<dyn Subtree>>],
}

macro_rules! delivery {
    ($processors:ident) => {
        Delivery {
            router: &mut $processors.router,
            simulators: &mut $processors.simulators,
            subtrees: &mut $processors.subtrees,
        }
    };
}

impl Processors {
    /// The step that takes an `input` from outside.
    #[inline(never)]
    pub(super) fn classic_input(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        input: &mut Option<Message>,
    ) {
        if let Some(mut input) = input.take() {
            delivery!(self).deliver_apart(env, None, &mut input);
        }
    }

    /// The next internal event.
    #[inline(always)]
    pub(super) fn classic_step<const PLAIN: bool>(&mut self, env: &mut StepEnvironment<'_, '_>) {
        let stars: u64 = self.router.counts.star;
        match (self.coordinators).select(env.structure, &mut self.router.counts) {
            Ok(node) => self.fire::<PLAIN>(env, node, stars),
            Err(node) => raise(env.structure, &mut env.cx, (node, FaultKind::InvalidSelect)),
        }
    }

    /// `stars` is the count of (*) messages before this step.
    #[inline(always)]
    fn fire<const PLAIN: bool>(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        node: usize,
        stars: u64,
    ) {
        self.simulators.activate(node);
        if !PLAIN && let Some(Some(_)) = self.subtrees.get(node) {
            return self.fire_subtree(env, node, stars);
        }
        let result = (env.models.get_mut(node)).output(&mut self.outputs, env.cx.shared);
        env.check(result, node);
        for output in &mut self.outputs {
            watch::<PLAIN>(&env.cx).erased(node, Direction::Output, output.port, &output.value);
            delivery!(self).deliver::<PLAIN>(env, Some(node), output);
        }
        self.outputs.clear();
        self.simulators.transition::<PLAIN>(env, node, None);
    }

    /// No message comes back to its sender, so routing can wait until the subtree is done.
    #[inline(always)]
    fn fire_subtree(&mut self, env: &mut StepEnvironment<'_, '_>, node: usize, stars: u64) {
        if env.cx.probe.0.is_some() {
            return self.fire_observed_subtree(env, node);
        }
        self.run_on(env, (node, stars), |this, model, batch, _| {
            if let Some(subtree) = &mut this.subtrees[node] {
                subtree.fire_on(model, batch, &mut this.outputs);
            }
        });
        for output in &mut self.outputs {
            delivery!(self).deliver_apart(env, Some(node), output);
        }
        self.outputs.clear();
    }

    #[inline(never)]
    fn fire_observed_subtree(&mut self, env: &mut StepEnvironment<'_, '_>, node: usize) {
        let (model, watch) = (env.models.get_mut(node), env.cx.probe);
        let mut tickets = Vec::new();
        if let Some(subtree) = &mut self.subtrees[node] {
            subtree.fire(model, &mut env.cx, &mut |output| {
                self.outputs.push(output);
                tickets.extend(watch.with(Recorder::ticket));
            });
        }
        let mut tickets = tickets.into_iter();
        for output in &mut self.outputs {
            watch.with(|recorder| recorder.pin(tickets.next()));
            delivery!(self).deliver_apart(env, Some(node), output);
        }
        self.outputs.clear();
        watch.with(|recorder| recorder.pin(None));
    }
}

impl Delivery<'_> {
    /// [`Self::deliver`] without another copy of the router's loop.
    #[inline(never)]
    fn deliver_apart(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        sender: Option<usize>,
        message: &mut Message,
    ) {
        self.deliver::<false>(env, sender, message);
    }

    /// Has each receiver of a message make its external transition.
    #[inline(always)]
    fn deliver<const PLAIN: bool>(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        sender: Option<usize>,
        message: &mut Message,
    ) {
        self.router.carry(
            sender,
            message,
            watch::<PLAIN>(&env.cx),
            #[inline(always)]
            |arrival| match arrival {
                Arrival::Model(node, port, value) => {
                    self.simulators.activate(node);
                    if !PLAIN && let Some(Some(subtree)) = self.subtrees.get_mut(node) {
                        subtree.receive(env.models.get_mut(node), &mut env.cx, port, value);
                    } else {
                        watch::<PLAIN>(&env.cx).erased(node, Direction::Input, port, value);
                        self.simulators
                            .transition::<PLAIN>(env, node, Some((port, value)));
                    }
                }
                Arrival::Outside(output) => (env.out)(env.cx.now, output),
                Arrival::Miss(miss) => raise(env.structure, &mut env.cx, miss.unpack()),
            },
        );
    }
}

impl Simulators {
    #[inline(always)]
    fn transition<const PLAIN: bool>(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        node: usize,
        input: Option<(usize, &mut Payload)>,
    ) {
        let made = input
            .as_ref()
            .map_or(TransitionKind::Internal, |_| TransitionKind::External(1));
        let model = env.models.get_mut(node);
        let transition = Transition {
            state: &mut self.all[node].state,
            shared: env.cx.shared,
            now: env.cx.now,
        };
        let result = match input {
            Some((port, value)) => model.external(port, value, transition),
            None => model.internal(transition),
        };
        watch::<PLAIN>(&env.cx).with(|recorder| recorder.transition(node, made, &|| model.state()));
        env.check(result, node);
    }
}
