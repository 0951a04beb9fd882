//! The outputs and transitions of a step, under either formalism.

use super::super::subtree::{Inlet, Step, Subtree};
use super::routing::Arrival;
use super::{ROOT, Tree};
use crate::engine::observe::{Recorder, Ticket, Watch};
use crate::engine::protocol::{Batch, Cx};
use crate::kernel::description::inspect::Value;
use crate::kernel::description::structure::{Inbox, Message, Node, OnTransition, Transition};
use crate::kernel::model::transition::{Faulted, TransitionKind};
use crate::kernel::model::{Direction, FaultKind, Moment};
use alloc::{vec, vec::Vec};

/// Takes the top model's outputs.
type Out<'a> = &'a mut dyn FnMut(Moment, Message);

/// A message for a composed subtree, with its place in the delivery order if the step is observed.
type Held = (usize, Message, Option<Ticket>);

impl Tree {
    /// Makes the steps of `batch`. If there are `inputs`, the first step is at the clock's time and
    /// takes them.
    pub(in super::super) fn run(
        &mut self,
        root: &mut dyn Node,
        batch: Batch<'_>,
        watch: Watch<'_>,
        inputs: &mut dyn Iterator<Item = Message>,
        out: Out<'_>,
    ) {
        let (clock, mut inputs) = (batch.clock, inputs.peekable());
        let cx: &mut Step<'_, '_> = &mut Cx::new(clock.now, batch.shared, watch);
        loop {
            cx.now = inputs.peek().map_or(self.next(), |_| clock.now);
            if cx.now >= batch.bound {
                return;
            }
            clock.move_to(cx.now);
            if self.parallel {
                self.parallel_step(root, cx, &mut inputs, out);
            } else if let Some(input) = inputs.next() {
                self.deliver(root, cx, (None, input), out);
            } else {
                self.classic_step(root, cx, out);
            }
            self.end_step(root, cx);
            clock.steps += 1;
            if cx.shared.fault.is_some() || clock.steps == batch.until_step {
                return;
            }
        }
    }

    fn classic_step(&mut self, root: &mut dyn Node, cx: &mut Step<'_, '_>, out: Out<'_>) {
        let (node, levels): (usize, u64) = match self.select() {
            Ok(chosen) => chosen,
            Err(node) => {
                return (cx.shared).raise(&self.path(node), cx.now, FaultKind::InvalidSelect);
            }
        };
        self.counts.star += levels + 1;
        self.activate(node);
        let (mut outputs, watch): (Vec<(Message, Option<Ticket>)>, _) = (Vec::new(), cx.probe);
        let is_composed: bool = self.with_subtree(root, node, watch, |_, subtree, model| {
            let mut keep = |output: Message| outputs.push((output, watch.with(Recorder::ticket)));
            subtree.fire(model, cx, &mut keep);
        });
        if is_composed {
            for (output, ticket) in outputs {
                watch.with(|recorder| recorder.pin(ticket));
                self.deliver(root, cx, (Some(node), output), out);
            }
            watch.with(|recorder| recorder.pin(None));
            return;
        }
        for output in self.outputs(root, cx, node) {
            self.record(watch, node, Direction::Output, &output);
            self.deliver(root, cx, (Some(node), output), out);
        }
        self.transition(root, cx, node, |model, transition, _, made| {
            let result: Result<(), Faulted> = model.internal(transition);
            made(TransitionKind::Internal, &|| model.state());
            result
        });
    }

    /// Has each receiver of a message make its Classic external transition.
    fn deliver(
        &mut self,
        root: &mut dyn Node,
        cx: &mut Step<'_, '_>,
        (sender, message): (Option<usize>, Message),
        out: Out<'_>,
    ) {
        self.send(sender, message);
        while let Some((node, mut input)) = self.receiver(cx, out) {
            let is_composed: bool = self.with_subtree(root, node, cx.probe, |_, subtree, model| {
                subtree.receive(model, cx, input.port, &mut input.value);
            });
            if !is_composed {
                self.record(cx.probe, node, Direction::Input, &input);
                self.transition(root, cx, node, |model, transition, _, made| {
                    let result = model.external(input.port, &mut input.value, transition);
                    made(TransitionKind::External(1), &|| model.state());
                    result
                });
            }
        }
    }

    fn parallel_step(
        &mut self,
        root: &mut dyn Node,
        cx: &mut Step<'_, '_>,
        inputs: &mut dyn Iterator<Item = Message>,
        out: Out<'_>,
    ) {
        let mut held: Vec<Held> = Vec::new();
        for input in inputs {
            self.post(cx, (None, None), input, &mut held, out);
        }
        self.post_held(root, cx, &mut held);
        let mut waiting: Vec<usize> = Vec::from_iter((self.next() == cx.now).then_some(ROOT));
        while let Some(node) = waiting.pop() {
            let (processor, below) = (&self.processors[node], waiting.len());
            self.counts.star += u64::from(!processor.is_container());
            waiting.extend(processor.imminent());
            waiting[below..].reverse();
            if processor.is_simulated {
                self.emit(root, cx, node, &mut held, out);
                self.post_held(root, cx, &mut held);
            }
        }
        let mut simulators: Vec<usize> = self.active.clone();
        simulators.retain(|&node| self.processors[node].is_simulated);
        simulators.sort_by_cached_key(|&node| self.positions(node));
        for node in simulators {
            let is_composed: bool = self.with_subtree(root, node, cx.probe, |_, subtree, model| {
                subtree.settle(model, cx);
            });
            if !is_composed {
                self.transition(root, cx, node, |model, transition, bag, made| {
                    model.parallel(bag, transition, Some(made))
                });
            }
        }
    }

    /// Routes the outputs of an imminent simulator.
    fn emit(
        &mut self,
        root: &mut dyn Node,
        cx: &mut Step<'_, '_>,
        node: usize,
        held: &mut Vec<Held>,
        out: Out<'_>,
    ) {
        self.activate(node);
        let is_composed: bool = self.with_subtree(root, node, cx.probe, |this, subtree, model| {
            subtree.emit(model, cx, &mut |cx, output, inlet| {
                this.post(cx, (Some(node), Some(inlet)), output, held, out);
            });
        });
        if !is_composed {
            for output in self.outputs(root, cx, node) {
                self.record(cx.probe, node, Direction::Output, &output);
                self.post(cx, (Some(node), None), output, held, out);
            }
        }
    }

    /// Carries a message to its receivers' bags. A sender that is a subtree takes its own at its `inlet`.
    fn post<'w>(
        &mut self,
        cx: &mut Step<'_, 'w>,
        (sender, mut inlet): (Option<usize>, Option<Inlet<'_, 'w>>),
        message: Message,
        held: &mut Vec<Held>,
        out: Out<'_>,
    ) {
        self.send(sender, message);
        while let Some((node, mut input)) = self.receiver(cx, out) {
            if let Some(inlet) = inlet.as_mut().filter(|_| sender == Some(node)) {
                inlet(cx, input);
            } else if self.processors[node].subtree.is_some() {
                held.push((node, input, cx.probe.with(Recorder::ticket)));
            } else {
                self.record(cx.probe, node, Direction::Input, &input);
                (self.processors[node].simulator.bag).push(input.port, &mut input.value);
            }
        }
    }

    /// Takes the messages that were held to their subtrees.
    fn post_held(&mut self, root: &mut dyn Node, cx: &mut Step<'_, '_>, held: &mut Vec<Held>) {
        for (node, input, ticket) in held.drain(..) {
            cx.probe.with(|recorder| recorder.pin(ticket));
            self.with_subtree(root, node, cx.probe, |_, subtree, model| {
                subtree.post(model, cx, input);
            });
        }
        cx.probe.with(|recorder| recorder.pin(None));
    }

    /// The next simulator that the message under way reaches, which then takes part in the step.
    fn receiver(&mut self, cx: &mut Step<'_, '_>, out: Out<'_>) -> Option<(usize, Message)> {
        loop {
            match self.arrival(cx.probe)? {
                Arrival::Model(node, input) => {
                    let processor = &self.processors[node];
                    let owner: Option<usize> =
                        processor.parent.filter(|_| processor.takes_requests);
                    self.asked.extend(owner.map(|owner| (owner, node)));
                    self.activate(node);
                    return Some((node, input));
                }
                Arrival::Outside(output) => out(cx.now, output),
                Arrival::Miss(owner, kind) => cx.shared.raise(&self.path(owner), cx.now, kind),
            }
        }
    }

    /// Has `node` and its ancestors take part in the step.
    fn activate(&mut self, node: usize) {
        let mut above: Option<usize> = Some(node);
        while let Some(node) = above.filter(|&node| !self.processors[node].simulator.active) {
            self.processors[node].simulator.active = true;
            self.active.push(node);
            above = self.processors[node].parent;
        }
    }

    fn outputs(&self, root: &dyn Node, cx: &mut Step<'_, '_>, node: usize) -> Vec<Message> {
        let mut outputs: Vec<Message> = vec![];
        if self
            .model(root, node)
            .output(&mut outputs, cx.shared)
            .is_err()
        {
            cx.shared.locate(&self.path(node), cx.now);
        }
        outputs
    }

    /// Lends `make` the atomic model `node` with its state, its bag, and who is to hear of transitions.
    fn transition(
        &mut self,
        root: &mut dyn Node,
        cx: &mut Step<'_, '_>,
        node: usize,
        make: impl FnOnce(
            &mut dyn Node,
            Transition<'_>,
            &mut Inbox,
            OnTransition<'_>,
        ) -> Result<(), Faulted>,
    ) {
        let (model, watch) = (self.model_mut(root, node), cx.probe);
        let known: usize = (watch.with(|recorder| self.known_to(recorder, node))).unwrap_or(ROOT);
        let simulator = &mut self.processors[node].simulator;
        let transition: Transition<'_> = Transition {
            state: &mut simulator.state,
            shared: cx.shared,
            now: cx.now,
        };
        let mut record = |made: TransitionKind, state: &dyn Fn() -> Value| {
            watch.with(|recorder| recorder.transition(known, made, state));
        };
        if make(model, transition, &mut simulator.bag, &mut record).is_err() {
            cx.shared.locate(&self.path(node), cx.now);
        }
    }

    /// Lends `work` the composed subtree `node` with its model, and says whether it is one.
    fn with_subtree(
        &mut self,
        root: &mut dyn Node,
        node: usize,
        watch: Watch<'_>,
        work: impl FnOnce(&mut Self, &mut dyn Subtree, &mut dyn Node),
    ) -> bool {
        let Some(mut subtree) = self.processors[node].subtree.take() else {
            return false;
        };
        watch.with(|recorder| subtree.known_as(self.known_to(recorder, node)));
        let model: &mut dyn Node = self.model_mut(root, node);
        work(self, &mut *subtree, model);
        self.processors[node].subtree = Some(subtree);
        true
    }

    /// Sends (done) from all that took part, and makes the changes of structure.
    fn end_step(&mut self, root: &mut dyn Node, cx: &mut Step<'_, '_>) {
        while let Some(node) = self.active.pop() {
            if !self.parallel {
                self.with_subtree(root, node, cx.probe, |_, subtree, model| {
                    subtree.end_classic_step(model, cx);
                });
            }
            self.processors[node].simulator.active = false;
            self.counts.done += u64::from(!self.processors[node].is_container());
            self.report_simulator(node);
        }
        self.make_changes(root, cx);
    }
}
