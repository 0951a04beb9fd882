//! Takes messages to the elements of a collection of atomic models, in the step of `bulk.rs`.
//!
//! Each phase has a loop of its own, which keeps what that phase needs in registers.

use super::bulk::{Phase, STARTED, reschedule, store_next};
use crate::engine::composed::collection::{LeafReceivers, check_receiver, one_each};
use crate::engine::protocol::{Cx, Element, Mode, Place};
use crate::kernel::coupling::NoReceiver;
use crate::kernel::model::short_delays::barely_moves;
use crate::kernel::model::transition::{self, Faulted, Leaf, LeafTimes, TransitionKind};
use crate::kernel::model::{Atomic, Direction, PortSet, StreamSource, Time};

/// How many elements the messages of one coupling reach. For one the optimiser then sees no loop,
/// ahead of which it would prepare the rare paths. For all, the loop need not look out for the sender.
pub(in crate::engine::composed) trait Reach {
    const IS_ONE: bool = false;
    const IS_ALL: bool = false;
}

pub(in crate::engine::composed) struct One;
pub(in crate::engine::composed) struct Several;
pub(in crate::engine::composed) struct All;

impl Reach for One {
    const IS_ONE: bool = true;
}

impl Reach for Several {}

impl Reach for All {
    const IS_ALL: bool = true;
}

/// Takes each of `inputs` to the element at its index, until one has no such element.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn deliver<R: Reach, A: Atomic, P: Place, W: Mode>(
    receivers: &mut LeafReceivers<'_, A, P>,
    cx: &mut Cx<'_, W>,
    inputs: impl Iterator<Item = (usize, A::Input)>,
) -> Result<(), NoReceiver> {
    if R::IS_ALL && receivers.phase == Phase::Alone {
        // A message for every element makes the step one in bulk.
        let step = receivers.step.as_deref_mut().expect(STARTED);
        step.waiting.insert(step.sender);
        (step.phase, receivers.phase) = (Phase::Confluent, Phase::Confluent);
        cx.parallel.unsettled = true;
    }
    match receivers.phase {
        Phase::Direct | Phase::Confluent => directly::<R, A, P, W>(receivers, cx, inputs),
        Phase::Bags => into_bags::<R, A, P, W>(receivers, cx, inputs),
        Phase::Idle | Phase::Alone => singly::<R, A, P, W>(receivers, cx, inputs),
    }
}

/// Checks that there is an element at `index`, and gives its place.
#[inline(always)]
fn arrive<P: Place, W: Mode>(
    (index, len): (usize, usize),
    collection: P,
    cx: &Cx<'_, W>,
    input: &impl PortSet,
) -> Result<Element<P>, NoReceiver> {
    check_receiver(index, len, usize::MAX)?;
    let place = collection.element(index);
    cx.probe.message(place, Direction::Input, input);
    Ok(place)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn into_bags<R: Reach, A: Atomic, P: Place, W: Mode>(
    receivers: &mut LeafReceivers<'_, A, P>,
    cx: &mut Cx<'_, W>,
    inputs: impl Iterator<Item = (usize, A::Input)>,
) -> Result<(), NoReceiver> {
    let step = receivers.step.as_deref_mut().expect(STARTED);
    let lists = step.bags.singles();
    for (index, input) in inputs {
        arrive((index, receivers.models.len()), receivers.place, cx, &input)?;
        step.waiting.insert(index);
        lists.push(index, input);
        if R::IS_ONE {
            break;
        }
    }
    Ok(())
}

/// Makes each external transition, and reschedules its element at once.
#[cfg_attr(not(debug_assertions), inline(always))]
fn singly<R: Reach, A: Atomic, P: Place, W: Mode>(
    receivers: &mut LeafReceivers<'_, A, P>,
    cx: &mut Cx<'_, W>,
    inputs: impl Iterator<Item = (usize, A::Input)>,
) -> Result<(), NoReceiver> {
    let (step, now) = (receivers.step.as_deref_mut().expect(STARTED), cx.now);
    let (len, sender): (usize, usize) = (receivers.models.len(), step.sender);
    let all_times: &mut [LeafTimes] = one_each(receivers.times, len);
    for (index, input) in inputs {
        let place = arrive((index, len), receivers.place, cx, &input)?;
        if !R::IS_ALL && index == sender {
            core::hint::cold_path();
            step.post_to_sender(input);
            if R::IS_ONE {
                break;
            }
            continue;
        }
        let (model, times) = (receivers.models.get(index), &mut all_times[index]);
        let (before, stream) = (times.next, StreamSource::Element(receivers.streams, index));
        let result = Leaf::new(model, times, stream, cx.shared, now).single(input);
        cx.check(result, place);
        (cx.probe).transition(place, TransitionKind::External(1), model);
        if times.next != before {
            let next = reschedule::<false>(index, times.next, now, receivers.events, &mut step.due);
            if *receivers.next != cx.parallel.mark {
                store_next(receivers.next, next, cx);
            }
        }
        if R::IS_ONE {
            break;
        }
    }
    Ok(())
}

/// Makes each external transition, and leaves its `ta` for later.
#[cfg_attr(not(debug_assertions), inline(always))]
fn directly<R: Reach, A: Atomic, P: Place, W: Mode>(
    receivers: &mut LeafReceivers<'_, A, P>,
    cx: &mut Cx<'_, W>,
    inputs: impl Iterator<Item = (usize, A::Input)>,
) -> Result<(), NoReceiver> {
    let (step, now) = (receivers.step.as_deref_mut().expect(STARTED), cx.now);
    let len: usize = receivers.models.len();
    let (all_times, mut unscheduled) = (
        one_each(receivers.times, len),
        step.unscheduled.set.marker(len),
    );
    for (index, input) in inputs {
        let place = arrive((index, receivers.models.len()), receivers.place, cx, &input)?;
        if receivers.phase == Phase::Confluent && step.waiting.contains(index) {
            // Leaves the registers to the direct delivery below.
            core::hint::cold_path();
            step.bags.post_seldom(index, input);
            if R::IS_ONE {
                break;
            }
            continue;
        }
        let (model, times) = (receivers.models.get(index), &mut all_times[index]);
        let (mut before, mut ta, mut next) = (*times, A::Time::NEVER, None);
        if unscheduled.contains(index) {
            ta = model.ta();
            (before.last, next) = (now, transition::after(model, ta, now, cx.shared));
            cx.check(next.map(drop).ok_or(Faulted), place);
        }
        let stream = StreamSource::Element(receivers.streams, index);
        let request = Leaf::new(model, &mut before, stream, cx.shared, now).delta_ext(input);
        cx.check(if request.failed { Err(Faulted) } else { Ok(()) }, place);
        (cx.probe).transition(place, TransitionKind::External(1), model);
        if !request.keeps_schedule && request.at.is_none() {
            unscheduled.insert(index);
        } else if let Some(next) = request.at.or(next) {
            if request.at.is_none() && barely_moves::<A::Time>(now, next) && ta > A::Time::ZERO {
                cx.shared.note_rounding(now, ta.as_f64());
            }
            *times = LeafTimes { next, last: now };
            unscheduled.remove(index);
            step.moved.insert(index);
        } else {
            times.last = now;
        }
        if R::IS_ONE {
            break;
        }
    }
    Ok(())
}
