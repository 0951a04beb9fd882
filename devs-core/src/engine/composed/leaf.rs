//! An atomic model as a component.

#[cfg(feature = "parallel")]
use super::parallel::{self, HasQueues, Lens, Mailbox};
use super::sink::output;
use super::{Component, Part, Slot};
use crate::engine::protocol::{Cx, LeafVisitor, Mode, Place, Start};
use crate::kernel::model::transition::{LeafState, LeafTimes, TransitionKind};
use crate::kernel::model::{Atomic, Direction, In, Moment, Out, Stream};
#[cfg(feature = "alloc")]
use {super::population::atomic as member, crate::kernel::model::Shared};

/// What the engine keeps for an atomic model besides its times. `Q` holds its waiting messages.
pub struct LeafRuntime<Q> {
    pub(super) stream: Stream,
    #[cfg(feature = "parallel")]
    pub(super) mailbox: Mailbox<Q>,
    queues: core::marker::PhantomData<Q>,
}

impl<Q: Default> LeafRuntime<Q> {
    #[inline]
    fn beside_times(state: LeafState) -> (LeafTimes, Self) {
        let runtime = Self {
            stream: state.stream,
            #[cfg(feature = "parallel")]
            mailbox: Mailbox::default(),
            queues: core::marker::PhantomData,
        };
        (state.times, runtime)
    }
}

/// Makes one transition of the model in `slot`, by a method of `Leaf`, and tells the step what came
/// of it. As a function with a closure, this would be four more functions to compile for each
/// atomic model.
macro_rules! transition {
    ($slot:ident: $P:ty, $cx:ident: $W:ty, $kind:expr, $method:ident($($input:ident)?)) => {{
        let stream = $crate::kernel::model::StreamSource::Own(&mut $slot.runtime.stream);
        transition!($slot: $P, $cx: $W, $kind, $method($($input)?), stream)
    }};
    ($slot:ident: $P:ty, $cx:ident: $W:ty, $kind:expr, $method:ident($($input:ident)?), $stream:ident) => {{
        use $crate::kernel::model::transition::{Kept, Leaf};
        let mut leaf = Leaf {
            model: &mut *$slot.model,
            kept: Kept::new($slot.times, $stream, $cx.shared, $cx.now),
        };
        leaf.kept.in_loop(const { <$P>::LANE.is_some() }, $cx.safe_delay);
        let result = leaf.$method($($input)?);
        if let Some(lane) = <$P>::LANE {
            $cx.lanes.set(lane, leaf.kept.ahead, leaf.kept.at_once);
        } else if leaf.kept.at_once {
            if <$W>::PARALLEL {
                $slot.times.next = $cx.parallel.following();
            }
            // Under Classic DEVS a collection's scheduler has the earliest time at hand anyway.
            $cx.again |= <$W>::PARALLEL || !<$P>::IN_COLLECTION;
        }
        if result.is_err() {
            $cx.blame($slot.place.path());
        }
        if <$W>::WATCHES {
            $cx.probe.transition($slot.place, $kind, $slot.model);
        }
    }};
}
#[cfg(feature = "parallel")]
pub(super) use transition;

#[diagnostic::do_not_recommend]
impl<A: Atomic> Part for A {
    type Times = LeafTimes;
    #[cfg(feature = "parallel")]
    type Runtime = LeafRuntime<<A as HasQueues>::Queues>;
    #[cfg(not(feature = "parallel"))]
    type Runtime = LeafRuntime<()>;
    #[cfg(feature = "alloc")]
    type InCollection = super::collection::Leaves<A>;
    const WEIGHT: usize = 1;

    fn start(&mut self, start: &mut Start<'_>, place: impl Place) -> (LeafTimes, Self::Runtime) {
        LeafRuntime::beside_times(start.leaf(self, &place.path()))
    }

    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn join(
        &mut self,
        (now, shared, _): (Moment, &mut Shared, bool),
        may_draw: bool,
        place: impl Place,
    ) -> (LeafTimes, Self::Runtime) {
        LeafRuntime::beside_times(member::join(self, (now, shared), may_draw, place))
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn has_streams(runtime: &Self::Runtime) -> bool {
        runtime.stream != Stream::unkeyed()
    }

    #[inline(always)]
    fn next(times: &LeafTimes) -> Moment {
        times.next
    }

    #[inline(always)]
    fn is_due(times: &LeafTimes, mark: Moment) -> bool {
        times.next == mark
    }

    #[inline(always)]
    fn gather(times: &LeafTimes, lanes: &mut [Moment], with_leaves: bool) {
        if with_leaves {
            lanes[0] = times.next;
        }
    }

    fn visit_leaves(
        &self,
        times: &LeafTimes,
        runtime: &Self::Runtime,
        visitor: &mut LeafVisitor<'_>,
        place: impl Place,
    ) {
        visitor.leaf(&place.path(), *times, &runtime.stream);
    }

    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle<P: Place, W: Mode>(slot: Slot<'_, A, P>, cx: &mut Cx<'_, W>) {
        if const { W::PARALLEL } {
            parallel::leaf::settle(slot, cx);
        }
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
        #[cfg(feature = "alloc")]
        if const { P::IS_MEMBER } {
            member::make(slot, cx, None);
            return true;
        }
        transition!(slot: P, cx: W, TransitionKind::Internal, internal());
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
        #[cfg(feature = "alloc")]
        if const { P::IS_MEMBER } {
            return member::make(slot, cx, Some(input));
        }
        transition!(slot: P, cx: W, TransitionKind::External(1), external(input));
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
