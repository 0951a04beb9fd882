//! Ends a run whose model panics, since the engine is then in the middle of a step.

use super::{Model, Simulation};
use crate::kernel::model::FaultKind;

/// Dropped only by unwinding.
struct Sentinel<'a, M: Model>(&'a mut Simulation<M>);

impl<M: Model> Drop for Sentinel<'_, M> {
    fn drop(&mut self) {
        let Simulation { shared, clock, .. } = self.0;
        shared.raise(&"", clock.now, FaultKind::Panicked);
    }
}

impl<M: Model> Simulation<M> {
    /// Does `work`. If that panics, the run has a fault for whoever catches the panic.
    #[inline]
    pub(super) fn ending_on_panic(&mut self, work: impl FnOnce(&mut Self)) {
        let sentinel = Sentinel(self);
        work(sentinel.0);
        core::mem::forget(sentinel);
    }
}
