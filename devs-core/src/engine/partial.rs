//! Partial composition: a composed model as one simulated model of an interpreted engine.

use super::composed::{Component, Schedule, Slot, top};
use super::interpreted::{Composer, Outlet, Step, Subtree};
use super::observe::Watch;
use super::protocol::{Anchor, Batch, Cx, LeafVisitor, ParallelStep, classic, parallel};
use crate::kernel::description::structure::{Message, Node, Payload, append};
use crate::kernel::model::{Moment, Out, PortSet, Shared};
use alloc::{boxed::Box, string::String, vec::Vec};
use core::any::{Any, TypeId};

impl Composer {
    pub(crate) fn of<C: Component>() -> Self {
        Self {
            id: TypeId::of::<C>(),
            type_name: core::any::type_name::<C>(),
            start: |model, node, path, start| {
                let model = typed_mut::<C>(model);
                Box::new(Composed {
                    schedule: Schedule::start(model, start, Anchor { node, path: &path }),
                    step: None,
                    node,
                    path,
                })
            },
        }
    }
}

struct Composed<C: Component> {
    schedule: Schedule<C>,
    /// The Parallel step that it is taking part in.
    step: Option<ParallelStep>,
    node: usize,
    path: String,
}

const CHOSEN_BY_TYPE: &str = "a subtree is chosen by its type";

fn typed<C: Any>(model: &dyn Node) -> &C {
    (model as &dyn Any).downcast_ref().expect(CHOSEN_BY_TYPE)
}

fn typed_mut<C: Any>(model: &mut dyn Node) -> &mut C {
    (model as &mut dyn Any)
        .downcast_mut()
        .expect(CHOSEN_BY_TYPE)
}

fn anchor(node: usize, path: &str) -> Anchor<'_> {
    Anchor { node, path }
}

/// The subtree's side of the interpreter's Parallel step.
macro_rules! join {
    ($subtree:ident, $step:ident) => {{
        let mut cx = Cx::new($step.now, $step.shared, parallel($step.probe));
        cx.parallel = ($subtree.step).unwrap_or_else(|| $subtree.schedule.begin_step($step.now));
        cx
    }};
}

impl<C: Component> Subtree for Composed<C> {
    fn next(&self) -> Moment {
        self.schedule.next()
    }

    fn visit_leaves(&self, model: &dyn Node, visitor: &mut LeafVisitor<'_>) {
        let place = anchor(self.node, &self.path);
        self.schedule.visit_leaves(typed(model), visitor, place);
    }

    fn fire(
        &mut self,
        model: &mut dyn Node,
        step: &mut Step<'_, '_>,
        out: &mut dyn FnMut(Message),
    ) {
        let slot = (self.schedule).slot(typed_mut(model), anchor(self.node, &self.path));
        let mut cx = Cx::new(step.now, step.shared, classic(step.probe));
        C::fire(slot, &mut cx, |_, output| out(output.into_message()));
    }

    fn receive(
        &mut self,
        model: &mut dyn Node,
        step: &mut Step<'_, '_>,
        port: usize,
        value: &mut Payload,
    ) {
        let slot = (self.schedule).slot(typed_mut(model), anchor(self.node, &self.path));
        let mut cx = Cx::new(step.now, step.shared, classic(step.probe));
        C::receive(slot, &mut cx, value.typed(port));
    }

    fn emit<'w>(&mut self, model: &mut dyn Node, step: &mut Step<'_, 'w>, send: Outlet<'_, 'w>) {
        let mut cx = join!(self, step);
        let mut root = (self.schedule).slot(typed_mut(model), anchor(self.node, &self.path));
        let lens = top(&root);
        C::fire_imminent(&mut root, lens, &mut cx, true, |root, cx, output| {
            let step = (cx.now, &mut *cx.shared, cx.parallel);
            cx.parallel = route(root.reborrow(), step, cx.probe.0, output, send);
        });
        self.step = Some(cx.parallel);
    }

    fn post(&mut self, model: &mut dyn Node, step: &mut Step<'_, '_>, input: Message) {
        let progress: ParallelStep = join!(self, step).parallel;
        let slot = (self.schedule).slot(typed_mut(model), anchor(self.node, &self.path));
        self.step = Some(post::<C>(slot, step, progress, input));
    }

    fn settle(&mut self, model: &mut dyn Node, step: &mut Step<'_, '_>) {
        let mut cx = join!(self, step);
        if cx.parallel.unsettled {
            let slot = (self.schedule).slot(typed_mut(model), anchor(self.node, &self.path));
            C::settle(slot, &mut cx);
        }
        self.schedule.pause_before(cx.parallel.following());
        self.step = None;
    }

    fn end_classic_step(&mut self, model: &mut dyn Node, step: &mut Step<'_, '_>) {
        let slot = (self.schedule).slot(typed_mut::<C>(model), anchor(self.node, &self.path));
        let mut cx = Cx::new(step.now, step.shared, classic(step.probe));
        cx.request_change();
        slot.end_classic_step(&mut cx);
    }

    fn known_as(&mut self, node: usize) {
        self.node = node;
    }

    fn fire_on(&mut self, model: &mut dyn Node, batch: Batch<'_>, outputs: &mut Vec<Message>) {
        typed_mut::<C>(model).fire_on(self, batch, outputs);
    }

    fn emit_on(&mut self, model: &mut dyn Node, batch: Batch<'_>, send: Outlet<'_, '_>) {
        typed_mut::<C>(model).emit_on(self, batch, send);
    }
}

/// A subtree's run loops. As methods of the model they are compiled in the same unit as the
/// model's own functions, and so can inline them.
trait RunOn: Component {
    #[inline(never)]
    fn fire_on(&mut self, subtree: &mut Composed<Self>, batch: Batch<'_>, into: &mut Vec<Message>) {
        let place: Anchor<'_> = anchor(subtree.node, &subtree.path);
        let out = |output: Out<Self>| append(into, || output.into_message());
        subtree.schedule.run_on_classic((self, place), batch, out);
    }

    #[inline(never)]
    fn emit_on(&mut self, subtree: &mut Composed<Self>, batch: Batch<'_>, send: Outlet<'_, '_>) {
        let place: Anchor<'_> = anchor(subtree.node, &subtree.path);
        subtree.step = Some(subtree.schedule.run_on_parallel(
            (self, place),
            batch,
            |slot, step, output| route(slot, step, Watch(None), output, send),
        ));
    }
}

impl<C: Component> RunOn for C {}

/// Sends an output of a Parallel step on its way, and takes in what comes back of it.
#[inline(never)]
fn route<'w, C: Component>(
    mut slot: Slot<'_, C, Anchor<'_>>,
    (now, shared, mut progress): (Moment, &mut Shared, ParallelStep),
    watch: Watch<'w>,
    output: Out<C>,
    send: Outlet<'_, 'w>,
) -> ParallelStep {
    let mut step: Step<'_, 'w> = Cx::new(now, shared, watch);
    send(&mut step, output.into_message(), &mut |step, input| {
        progress = post(slot.reborrow(), step, progress, input);
    });
    progress
}

/// Takes a message into a subtree whose Parallel step has made this `progress`.
#[inline(never)]
fn post<C: Component>(
    slot: Slot<'_, C, Anchor<'_>>,
    step: &mut Step<'_, '_>,
    progress: ParallelStep,
    input: Message,
) -> ParallelStep {
    let mut cx = Cx::new(step.now, step.shared, parallel(step.probe));
    cx.parallel = progress;
    C::receive(slot, &mut cx, input.typed());
    cx.parallel
}
