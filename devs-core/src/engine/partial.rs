//! Partial composition: a composed model as one simulated model of an interpreted engine.

use super::composed::{Component, Schedule, Top};
use super::interpreted::{Composer, Outlet, Step, Subtree};
use super::protocol::{Anchor, Cx, LeafVisitor, ParallelStep, classic, parallel};
use crate::kernel::description::structure::{Message, Node};
use crate::kernel::model::{Moment, PortSet};
use alloc::{boxed::Box, string::String};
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

    fn receive(&mut self, model: &mut dyn Node, step: &mut Step<'_, '_>, input: Message) {
        let slot = (self.schedule).slot(typed_mut(model), anchor(self.node, &self.path));
        let mut cx = Cx::new(step.now, step.shared, classic(step.probe));
        C::receive(slot, &mut cx, input.typed());
    }

    fn emit<'w>(&mut self, model: &mut dyn Node, step: &mut Step<'_, 'w>, send: Outlet<'_, 'w>) {
        let mut cx = join!(self, step);
        let mut root = (self.schedule).slot(typed_mut(model), anchor(self.node, &self.path));
        C::fire_imminent(&mut root, Top::new(), &mut cx, true, |root, cx, output| {
            let (now, probe, progress) = (cx.now, cx.probe, &mut cx.parallel);
            let mut step = Cx::new(now, cx.shared, probe.0);
            send(&mut step, output.into_message(), &mut |step, input| {
                let mut cx = Cx::new(now, step.shared, probe);
                cx.parallel = *progress;
                C::receive(root.reborrow(), &mut cx, input.typed());
                *progress = cx.parallel;
            });
        });
        self.step = Some(cx.parallel);
    }

    fn post(&mut self, model: &mut dyn Node, step: &mut Step<'_, '_>, input: Message) {
        let mut cx = join!(self, step);
        let slot = (self.schedule).slot(typed_mut(model), anchor(self.node, &self.path));
        C::receive(slot, &mut cx, input.typed());
        self.step = Some(cx.parallel);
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
}
