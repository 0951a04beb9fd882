//! An atomic model as a component.

use super::sink::output;
use super::{Component, Part, Slot};
#[cfg(feature = "alloc")]
use super::{Peek, parallel::Letterbox};
use crate::engine::protocol::{Cx, LeafVisitor, Path, Place, Probe, Start};
use crate::kernel::model::transition::{Leaf, LeafTimes, TransitionKind};
use crate::kernel::model::{Atomic, Direction, In, Moment, Out, Stream};

#[diagnostic::do_not_recommend]
impl<A: Atomic> Part for A {
    type Times = LeafTimes;
    type Rest = Stream;
    const WEIGHT: usize = 1;

    fn start(&mut self, start: &mut Start<'_>, place: impl Place) -> (LeafTimes, Stream) {
        let state = start.leaf(self, &Path(place));
        (state.times, state.stream)
    }

    #[inline(always)]
    fn next(times: &LeafTimes) -> Moment {
        times.next
    }

    fn visit_leaves(
        &self,
        times: &LeafTimes,
        rest: &Stream,
        visitor: &mut LeafVisitor<'_>,
        place: impl Place,
    ) {
        if visitor.wants(times.next) {
            (visitor.visit)(&Path(place), times, rest);
        }
    }

    #[cfg(feature = "alloc")]
    type Mail = Letterbox<A::Input>;

    #[cfg(feature = "alloc")]
    fn mail(&self) -> Self::Mail {
        Letterbox::new()
    }

    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle<P: Place, W: Probe>(slot: Slot<'_, A, P>, mail: &mut Self::Mail, cx: &mut Cx<'_, W>) {
        let (place, probe) = (slot.place, cx.probe);
        let made = |made, model: &A| probe.transition(place, made, model);
        let result = leaf(slot, cx).settle(mail.empty(), made);
        cx.check(result, place);
    }
}

#[diagnostic::do_not_recommend]
impl<A: Atomic> Component for A {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire<P: Place, W: Probe>(
        mut slot: Slot<'_, A, P>,
        cx: &mut Cx<'_, W>,
        out: impl FnMut(&mut Cx<'_, W>, Out<A>),
    ) -> bool {
        if !P::IS_ELEMENT {
            if slot.times.next > cx.now {
                return false;
            }
            // The same time, but one that the processor has before it has found the minimum.
            cx.now = slot.times.next;
        }
        cx.left = cx.left.wrapping_sub(1);
        let place = slot.place;
        output(&*slot.model, cx, place, out);
        let mut leaf = leaf(slot.reborrow(), cx);
        let result = leaf.internal();
        cx.again |= leaf.at_once && !P::IN_COLLECTION;
        cx.check(result, place);
        cx.probe
            .transition(place, TransitionKind::Internal, slot.model);
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn receive<P: Place, W: Probe>(mut slot: Slot<'_, A, P>, cx: &mut Cx<'_, W>, input: In<A>) {
        let place = slot.place;
        cx.probe.message(place, Direction::Input, &input);
        let mut leaf = leaf(slot.reborrow(), cx);
        let result = leaf.external(input);
        cx.again |= leaf.at_once && !P::IN_COLLECTION;
        cx.check(result, place);
        cx.probe
            .transition(place, TransitionKind::External(1), slot.model);
    }

    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn emit<P: Place, W: Probe>(
        peek: Peek<'_, A, P>,
        cx: &mut Cx<'_, W>,
        out: impl FnMut(&mut Cx<'_, W>, Out<A>),
    ) {
        let place = peek.place;
        output(peek.model, cx, place, out);
    }

    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn post<P: Place, W: Probe>(peek: Peek<'_, A, P>, cx: &mut Cx<'_, W>, input: In<A>) {
        cx.probe.message(peek.place, Direction::Input, &input);
        peek.mail.post(input);
    }
}

#[inline(always)]
fn leaf<'a, A: Atomic, P, W>(slot: Slot<'a, A, P>, cx: &'a mut Cx<'_, W>) -> Leaf<'a, A> {
    Leaf {
        model: slot.model,
        times: slot.times,
        stream: slot.rest,
        shared: cx.shared,
        now: cx.now,
        at_once: false,
    }
}
