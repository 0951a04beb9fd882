//! A step of Classic DEVS: Algorithm 2 of Lee and Kim.

use super::engine::{Processors, StepEnvironment, raise};
use super::router::Arrival;
use super::simulators::Simulators;
use crate::engine::observe::Recorder;
use crate::kernel::description::structure::{Message, Transition};
use crate::kernel::model::transition::TransitionKind;
use crate::kernel::model::{Direction, FaultKind};
use alloc::vec::Vec;

impl Processors {
    /// The step that takes an `input` from outside.
    #[inline(never)]
    pub(super) fn classic_input(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        input: &mut Option<Message>,
    ) {
        if let Some(input) = input.take() {
            self.deliver(env, None, input);
        }
    }

    /// The next internal event.
    #[inline]
    pub(super) fn classic_step(&mut self, env: &mut StepEnvironment<'_, '_>) {
        let stars: u64 = self.router.counts.star;
        match (self.coordinators).select(env.structure, &mut self.router.counts) {
            Ok(node) => self.fire(env, node, stars),
            Err(node) => raise(env.structure, &mut env.cx, (node, FaultKind::InvalidSelect)),
        }
    }

    /// `stars` is the count of (*) messages before this step.
    #[inline(always)]
    fn fire(&mut self, env: &mut StepEnvironment<'_, '_>, node: usize, stars: u64) {
        self.simulators.activate(node);
        if let Some(Some(_)) = self.subtrees.get(node) {
            return self.fire_subtree(env, node, stars);
        }
        let result = (env.models.get_mut(node)).output(&mut self.outputs, env.cx.shared);
        env.check(result, node);
        self.outputs.reverse();
        while let Some(output) = self.outputs.pop() {
            env.cx.probe.erased(node, Direction::Output, &output);
            self.deliver(env, Some(node), output);
        }
        self.simulators.transition(env, node, None);
    }

    /// No message comes back to its sender, so routing can wait until the subtree is done.
    #[inline(never)]
    fn fire_subtree(&mut self, env: &mut StepEnvironment<'_, '_>, node: usize, stars: u64) {
        let watch = env.cx.probe;
        let mut tickets = Vec::new();
        if watch.0.is_none() {
            self.run_on(env, (node, stars), |this, model, batch, _| {
                if let Some(subtree) = &mut this.subtrees[node] {
                    subtree.fire_on(model, batch, &mut this.outputs);
                }
            });
        } else if let Some(subtree) = &mut self.subtrees[node] {
            subtree.fire(env.models.get_mut(node), &mut env.cx, &mut |output| {
                self.outputs.push(output);
                tickets.extend(watch.with(Recorder::ticket));
            });
        }
        let mut tickets = tickets.into_iter();
        self.outputs.reverse();
        while let Some(output) = self.outputs.pop() {
            watch.with(|recorder| recorder.pin(tickets.next()));
            self.deliver(env, Some(node), output);
        }
        watch.with(|recorder| recorder.pin(None));
    }

    /// Has each receiver of a message make its external transition.
    #[inline(always)]
    fn deliver(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        sender: Option<usize>,
        message: Message,
    ) {
        self.router.carry(
            sender,
            message,
            env.cx.probe,
            #[inline(always)]
            |arrival| match arrival {
                Arrival::Model(node, input) => {
                    self.simulators.activate(node);
                    if let Some(Some(subtree)) = self.subtrees.get_mut(node) {
                        subtree.receive(env.models.get_mut(node), &mut env.cx, input);
                    } else {
                        env.cx.probe.erased(node, Direction::Input, &input);
                        self.simulators.transition(env, node, Some(input));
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
    fn transition(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        node: usize,
        input: Option<Message>,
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
        let result = model.classic(input, transition);
        (env.cx.probe).with(|recorder| recorder.transition(node, made, &|| model.state()));
        env.check(result, node);
    }
}
