//! An atomic model as a component.

#[cfg(feature = "parallel")]
use super::parallel::{self, Lens, Mailbox};
use super::sink::output;
use super::{Component, Part, Slot};
use crate::engine::protocol::{Cx, LeafVisitor, Mode, Path, Place, Start};
use crate::kernel::model::transition::{Faulted, Leaf, LeafTimes, TransitionKind, initialiser};
use crate::kernel::model::{Atomic, Direction, In, Moment, Out, Stream, StreamSource};

/// What the engine keeps for an atomic model besides its times.
pub struct LeafRuntime<A: Atomic> {
    pub(super) stream: Stream,
    #[cfg(feature = "parallel")]
    pub(super) mailbox: Mailbox<A>,
    model: core::marker::PhantomData<fn() -> A>,
}

#[diagnostic::do_not_recommend]
impl<A: Atomic> Part for A {
    type Times = LeafTimes;
    type Runtime = LeafRuntime<A>;
    #[cfg(feature = "alloc")]
    type InCollection = super::collection::Leaves<A>;
    const WEIGHT: usize = 1;

    fn start(&mut self, start: &mut Start<'_>, place: impl Place) -> (LeafTimes, LeafRuntime<A>) {
        let state = start.leaf(&mut initialiser(self), &Path(place));
        let runtime = LeafRuntime {
            stream: state.stream,
            #[cfg(feature = "parallel")]
            mailbox: Mailbox::default(),
            model: core::marker::PhantomData,
        };
        (state.times, runtime)
    }

    #[inline(always)]
    fn next(times: &LeafTimes) -> Moment {
        times.next
    }

    #[inline(always)]
    fn is_due(times: &LeafTimes, mark: Moment) -> bool {
        times.next == mark
    }

    fn visit_leaves(
        &self,
        times: &LeafTimes,
        runtime: &LeafRuntime<A>,
        visitor: &mut LeafVisitor<'_>,
        place: impl Place,
    ) {
        visitor.leaf(&Path(place), *times, &runtime.stream);
    }

    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle<P: Place, W: Mode>(slot: Slot<'_, A, P>, cx: &mut Cx<'_, W>) {
        parallel::leaf::settle(slot, cx);
    }
}

#[diagnostic::do_not_recommend]
impl<A: Atomic> Component for A {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire<P: Place, W: Mode>(
        slot: Slot<'_, A, P>,
        cx: &mut Cx<'_, W>,
        out: impl FnMut(&mut Cx<'_, W>, Out<A>),
    ) -> bool {
        if !P::IS_ELEMENT {
            if slot.times.next > cx.now {
                return false;
            }
            // The two are equal. The processor has this one before the search for the minimum has
            // ended, so once it has guessed the branch the transition need not wait for that.
            cx.now = slot.times.next;
        }
        debug_assert!(slot.times.next == cx.now);
        cx.budget.spend();
        output(&*slot.model, cx, slot.place, out);
        transition(
            slot,
            cx,
            TransitionKind::Internal,
            #[inline(always)]
            |leaf| leaf.internal(),
        );
        true
    }

    fn receive_in_line<P: Place, W: Mode>(slot: Slot<'_, A, P>, cx: &mut Cx<'_, W>, input: In<A>) {
        Self::receive(slot, cx, input);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn receive<P: Place, W: Mode>(slot: Slot<'_, A, P>, cx: &mut Cx<'_, W>, input: In<A>) {
        if const { W::WATCHES } {
            cx.probe.message(slot.place, Direction::Input, &input);
        }
        #[cfg(feature = "parallel")]
        if const { W::PARALLEL } {
            return parallel::leaf::receive(slot, cx, input);
        }
        transition(
            slot,
            cx,
            TransitionKind::External(1),
            #[inline(always)]
            |leaf| leaf.external(input),
        );
    }

    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire_imminent<L: Lens<Target = A>, W: Mode>(
        root: &mut L::Root,
        lens: L,
        cx: &mut Cx<'_, W>,
        receives_later: bool,
        out: impl FnMut(&mut L::Root, &mut Cx<'_, W>, Out<A>),
    ) {
        parallel::leaf::fire(root, lens, cx, receives_later, out)
    }
}

/// Has `make` make one transition of the model, and tells the step what came of it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn transition<A: Atomic, P: Place, W: Mode>(
    slot: Slot<'_, A, P>,
    cx: &mut Cx<'_, W>,
    kind: TransitionKind,
    make: impl FnOnce(&mut Leaf<'_, A>) -> Result<(), Faulted>,
) {
    let stream = StreamSource::Own(&mut slot.runtime.stream);
    let mut leaf = Leaf::new(slot.model, slot.times, stream, cx.shared, cx.now);
    let result = make(&mut leaf);
    if leaf.kept.at_once {
        if const { W::PARALLEL } {
            slot.times.next = cx.parallel.following();
        }
        // Under Classic DEVS a collection's scheduler has the earliest time at hand anyway.
        cx.again |= W::PARALLEL || !P::IN_COLLECTION;
    }
    cx.check(result, slot.place);
    if const { W::WATCHES } {
        cx.probe.transition(slot.place, kind, slot.model);
    }
}
