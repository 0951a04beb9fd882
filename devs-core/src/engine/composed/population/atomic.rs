//! A member that is an atomic model. It joins without a call, and under Classic DEVS gets its random
//! stream only if it draws: deriving one takes longer than all else in the life of a simple member.

use crate::engine::composed::Slot;
use crate::engine::composed::leaf::transition;
use crate::engine::protocol::{Cx, Mode, Place};
use crate::kernel::model::transition::{Leaf, LeafState, LeafTimes, TransitionKind};
use crate::kernel::model::{Atomic, LateStream, Moment, PathHash, Shared, Stream};

/// [`Part::join`](crate::engine::composed::Part::join).
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn join<A: Atomic>(
    model: &mut A,
    (now, shared): (Moment, &mut Shared),
    may_draw: bool,
    place: impl Place,
) -> LeafState {
    let mut times: LeafTimes = LeafTimes::passive_since(now);
    let (population, number): (PathHash, usize) = place.key();
    let mut stream: Stream = match may_draw {
        true => shared.stream(population.element(number)),
        false => Stream::unkeyed(),
    };
    let mut late: LateStream = LateStream::of(&stream, place.key(), shared);
    let mut leaf: Leaf<'_, A> = Leaf::new(model, &mut times, late.source(&mut stream), shared, now);
    if leaf.init((population, Some(number))).is_err() {
        shared.locate(&place.path(), now);
    }
    late.keep(&mut stream, shared);
    LeafState { times, stream }
}

/// The internal transition of the member in `slot`, or the external one for an `input`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn make<A: Atomic, P: Place, W: Mode>(
    slot: Slot<'_, A, P>,
    cx: &mut Cx<'_, W>,
    input: Option<A::Input>,
) {
    let mut late: LateStream = LateStream::of(&slot.runtime.stream, slot.place.key(), cx.shared);
    let stream = late.source(&mut slot.runtime.stream);
    match input {
        None => transition!(slot: P, cx: W, TransitionKind::Internal, internal(), stream),
        Some(input) => {
            transition!(slot: P, cx: W, TransitionKind::External(1), external(input), stream)
        }
    }
    late.keep(&mut slot.runtime.stream, cx.shared);
}
