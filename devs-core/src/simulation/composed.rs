//! What a simulation needs of a top model: its composed engine, if it has one.

use crate::engine::composed::{Component, Schedule};
use crate::engine::protocol::{Batch, LeafVisitor, Probe, Root, Start};
use crate::kernel::description::reflect::Reflect;
use crate::kernel::model::{Declared, Moment};

/// What a [`Simulation`](super::Simulation) can run: every [`Component`], and a
/// [`Network`](crate::network::Network) built at run time.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "put `#[atomic]` on the struct and implement `Atomic` for it, or declare it in `coupled!`"
)]
pub trait Model: Declared + Reflect {
    #[doc(hidden)]
    type ComposedEngine: ComposedEngine<Self>;
}

#[diagnostic::do_not_recommend]
impl<C: Component> Model for C {
    type ComposedEngine = Schedule<C>;
}

/// The inputs of a step, and the receiver of its outputs.
pub struct StepIo<'a, M: Declared> {
    pub(crate) inputs: &'a mut dyn Iterator<Item = M::Input>,
    pub(crate) out: &'a mut dyn FnMut(Moment, M::Output),
}

/// The composed engine of `M`.
pub trait ComposedEngine<M: Declared>: Sized + Send {
    /// Whether there is one.
    const EXISTS: bool;
    /// Whether its model has populations or tables of links.
    const CHANGES: bool = false;

    fn start(model: &mut M, start: &mut Start<'_>) -> Option<Self>;

    fn next(&self) -> Moment;

    fn visit_leaves(&self, model: &M, visitor: &mut LeafVisitor<'_>);

    /// Makes the step for an input, or else the internal events of `batch`.
    fn classic<W: Probe>(&mut self, model: &mut M, batch: Batch<'_>, probe: W, io: StepIo<'_, M>);

    #[cfg(feature = "parallel")]
    fn parallel(&mut self, model: &mut M, batch: Batch<'_>, probe: impl Probe, io: StepIo<'_, M>);
}

impl<M: Component> ComposedEngine<M> for Schedule<M> {
    const EXISTS: bool = true;
    const CHANGES: bool = M::CHANGES;

    fn start(model: &mut M, start: &mut Start<'_>) -> Option<Self> {
        Some(Self::start(model, start, Root))
    }

    fn next(&self) -> Moment {
        self.next()
    }

    fn visit_leaves(&self, model: &M, visitor: &mut LeafVisitor<'_>) {
        self.visit_leaves(model, visitor, Root);
    }

    fn classic<W: Probe>(&mut self, model: &mut M, batch: Batch<'_>, probe: W, io: StepIo<'_, M>) {
        if let Some(input) = io.inputs.next() {
            self.classic_input(model, (batch.clock.now, batch.shared), probe, input);
            batch.clock.steps += 1;
        } else if const { W::WATCHES } {
            model.run_classic(self, batch, probe, io.out);
        } else {
            model.run_unobserved(self, batch, io.out);
        }
    }

    #[cfg(feature = "parallel")]
    fn parallel(&mut self, model: &mut M, batch: Batch<'_>, probe: impl Probe, io: StepIo<'_, M>) {
        model.run_parallel(self, batch, probe, io.inputs, io.out);
    }
}

/// The composed engine of a model that has none.
#[cfg(feature = "alloc")]
pub enum Uncomposed {}

#[cfg(feature = "alloc")]
impl<M: Declared> ComposedEngine<M> for Uncomposed {
    const EXISTS: bool = false;

    fn start(_: &mut M, _: &mut Start<'_>) -> Option<Self> {
        None
    }

    fn next(&self) -> Moment {
        match *self {}
    }

    fn visit_leaves(&self, _: &M, _: &mut LeafVisitor<'_>) {}

    fn classic<W: Probe>(&mut self, _: &mut M, _: Batch<'_>, _: W, _: StepIo<'_, M>) {}

    fn parallel(&mut self, _: &mut M, _: Batch<'_>, _: impl Probe, _: StepIo<'_, M>) {}
}
