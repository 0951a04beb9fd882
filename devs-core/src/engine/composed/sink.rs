//! Where an output function sends its messages on the composed path.

use crate::engine::protocol::{Cx, Place, Probe};
use crate::kernel::model::transition::Faulted;
use crate::kernel::model::{Atomic, Direction, Emit, PortSet};
use core::fmt::Display;

/// Runs the output function of `model`, and hands each message to `out` while it is still running.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn output<A: Atomic, W: Probe>(
    model: &A,
    cx: &mut Cx<'_, W>,
    place: impl Place,
    out: impl FnMut(&mut Cx<'_, W>, A::Output),
) {
    model.output(&mut Sink {
        route: &mut Route { cx, place, out },
        deliver: Route::deliver,
    });
}

struct Route<'a, 'c, P, W, F> {
    cx: &'a mut Cx<'c, W>,
    place: P,
    out: F,
}

impl<P: Place, W: Probe, F> Route<'_, '_, P, W, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deliver<O: PortSet>(&mut self, message: O)
    where
        F: FnMut(&mut Cx<'_, W>, O),
    {
        if const { W::WATCHES } {
            (self.cx.probe).message(self.place, Direction::Output, &message);
        }
        (self.out)(self.cx, message);
    }
}

struct Sink<'a, R, O> {
    route: &'a mut R,
    /// Always [`Route::deliver`]. An output function is compiled with its own module. Were the
    /// receivers' code inlined there, it would be too large to move into the run loop. Behind this
    /// pointer it stays small, and once it is in the loop the pointer is a constant.
    deliver: fn(&mut R, O),
}

impl<O, P: Place, W: Probe, F> Emit<O> for Sink<'_, Route<'_, '_, P, W, F>, O> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn emit(&mut self, message: O) {
        (self.deliver)(self.route, message);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fail(&mut self, reason: impl Display) {
        let Route { cx, place, .. } = self.route;
        cx.shared.fail(reason);
        cx.check(Err(Faulted), *place);
    }
}
