//! What an interpreted engine needs of a subtree that another engine runs.

use crate::engine::observe::Watch;
use crate::engine::protocol::{Batch, Cx, LeafVisitor, Start};
use crate::kernel::description::structure::{Message, Node, Payload};
use crate::kernel::model::Moment;
use alloc::{boxed::Box, string::String, vec::Vec};
use core::any::TypeId;

pub(crate) type Step<'a, 'w> = Cx<'a, Watch<'w>>;

/// Takes a message to a subtree that is in the middle of emitting.
pub(crate) type Inlet<'a, 'w> = &'a mut dyn FnMut(&mut Step<'_, 'w>, Message);

/// Routes a subtree's output in a Parallel step. What comes back to the subtree goes to the inlet.
pub(crate) type Outlet<'a, 'w> = &'a mut dyn FnMut(&mut Step<'_, 'w>, Message, Inlet<'_, 'w>);

/// The phases of a step of a composed model, with the model's type erased.
pub(crate) trait Subtree: Send {
    fn next(&self) -> Moment;
    fn visit_leaves(&self, model: &dyn Node, visitor: &mut LeafVisitor<'_>);
    fn fire(&mut self, model: &mut dyn Node, cx: &mut Step<'_, '_>, out: &mut dyn FnMut(Message));
    fn receive(
        &mut self,
        model: &mut dyn Node,
        cx: &mut Step<'_, '_>,
        port: usize,
        value: &mut Payload,
    );
    fn emit<'w>(&mut self, model: &mut dyn Node, cx: &mut Step<'_, 'w>, send: Outlet<'_, 'w>);
    fn post(&mut self, model: &mut dyn Node, cx: &mut Step<'_, '_>, input: Message);
    fn settle(&mut self, model: &mut dyn Node, cx: &mut Step<'_, '_>);

    /// Makes the changes of structure that a Classic step has asked for.
    fn end_classic_step(&mut self, model: &mut dyn Node, cx: &mut Step<'_, '_>);

    /// Says by which number the observer knows it in this step.
    fn known_as(&mut self, node: usize);

    /// In place of `fire`: the steps of `batch`, up to the first that appends to `outputs`.
    fn fire_on(&mut self, model: &mut dyn Node, batch: Batch<'_>, outputs: &mut Vec<Message>);

    /// In place of `emit`: the steps of `batch`, up to the first that sends. The last must still be
    /// settled.
    fn emit_on(&mut self, model: &mut dyn Node, batch: Batch<'_>, send: Outlet<'_, '_>);
}

/// Starts the models of one type composed.
#[derive(Clone, Copy)]
pub(crate) struct Composer {
    pub(crate) id: TypeId,
    pub(crate) type_name: &'static str,
    pub(crate) start: fn(&mut dyn Node, usize, String, &mut Start<'_>) -> Box<dyn Subtree>,
}
