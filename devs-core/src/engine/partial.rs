//! Partial composition: a composed model as one simulated model of an interpreted engine.

use super::composed::{Component, Schedule};
use super::interpreted::{Composer, Step, Subtree};
use super::protocol::{Anchor, LeafVisitor};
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
                let mut schedule = Schedule::start(model, start, Anchor { node, path: &path });
                if start.parallel {
                    schedule.open_mail(model);
                }
                Box::new(Composed {
                    schedule,
                    node,
                    path,
                })
            },
        }
    }
}

struct Composed<C: Component> {
    schedule: Schedule<C>,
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

impl<C: Component> Subtree for Composed<C> {
    fn next(&self) -> Moment {
        self.schedule.next()
    }

    fn visit_leaves(&self, model: &dyn Node, visitor: &mut LeafVisitor<'_>) {
        let place = anchor(self.node, &self.path);
        self.schedule.visit_leaves(typed(model), visitor, place);
    }

    fn fire(&mut self, model: &mut dyn Node, cx: &mut Step<'_, '_>, out: &mut dyn FnMut(Message)) {
        let place = anchor(self.node, &self.path);
        let slot = self.schedule.slot(typed_mut(model), place);
        C::fire(slot, cx, |_, output| out(output.into_message()));
    }

    fn receive(&mut self, model: &mut dyn Node, cx: &mut Step<'_, '_>, input: Message) {
        let place = anchor(self.node, &self.path);
        let slot = self.schedule.slot(typed_mut(model), place);
        C::receive(slot, cx, input.typed());
    }

    fn emit<'w>(
        &self,
        model: &dyn Node,
        cx: &mut Step<'_, 'w>,
        out: &mut dyn FnMut(&mut Step<'_, 'w>, Message),
    ) {
        let place = anchor(self.node, &self.path);
        if let Some(peek) = self.schedule.peek(typed(model), place) {
            C::emit(peek, cx, |cx, output| out(cx, output.into_message()));
        }
    }

    fn post(&self, model: &dyn Node, cx: &mut Step<'_, '_>, input: Message) {
        let place = anchor(self.node, &self.path);
        if let Some(peek) = self.schedule.peek(typed(model), place) {
            C::post(peek, cx, input.typed());
        }
    }

    fn settle(&mut self, model: &mut dyn Node, cx: &mut Step<'_, '_>) {
        let place = anchor(self.node, &self.path);
        self.schedule.settle(typed_mut(model), place, cx);
    }
}
