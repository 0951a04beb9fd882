//! What one atomic model does in a Parallel step.

use super::Lens;
use super::mailbox::{self, HasQueues, MailboxOf};
use super::outputs::first_output;
use crate::engine::composed::Slot;
use crate::engine::composed::leaf::{LeafRuntime, transition};
use crate::engine::protocol::{Cx, Mode, Place};
use crate::kernel::model::transition::{Faulted, Leaf, LeafTimes, TransitionKind};
use crate::kernel::model::{Atomic, Direction, Moment, Shared, StreamSource};

/// If the model is imminent: routes its outputs and, unless it may have mail by the end of the step,
/// makes its internal transition.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn fire<A: Atomic, L: Lens<Target = A>, W: Mode>(
    root: &mut L::Root,
    lens: L,
    cx: &mut Cx<'_, W>,
    receives_later: bool,
    mut out: impl FnMut(&mut L::Root, &mut Cx<'_, W>, A::Output),
) {
    let slot: Slot<'_, A, L::Place> = lens.slot(root);
    if slot.times.next != cx.parallel.mark {
        return;
    }
    cx.parallel.fired = true;
    let (mut output, mut has_more, place) = (None, false, slot.place);
    let result = first_output(
        slot.model,
        (&mut output, &mut has_more),
        cx.shared,
        holding::<A>(&mut slot.runtime.mailbox),
    );
    cx.check(result, place);
    while let Some(message) = output {
        cx.probe.message(place, Direction::Output, &message);
        out(root, cx, message);
        if !has_more {
            break;
        }
        output = mailbox::next_output::<A>(&mut lens.slot(root).runtime.mailbox);
    }
    if receives_later || cx.parallel.deferred {
        cx.parallel.unsettled = true;
    } else {
        let slot: Slot<'_, A, L::Place> = lens.slot(root);
        transition!(slot: L::Place, cx: W, TransitionKind::Internal, internal());
    }
}

/// Made here, the closure has one type for each model, and so the output function is compiled once.
#[inline(always)]
fn holding<A: Atomic>(
    mailbox: &mut MailboxOf<A>,
) -> impl FnMut(A::Output, &mut Shared) -> Result<(), Faulted> {
    |output, shared| mailbox::hold::<A>(mailbox, output, shared)
}

/// Makes the external transition for `input`, or keeps it for the end of the step.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn receive<A: Atomic, P: Place, W: Mode>(
    slot: Slot<'_, A, P>,
    cx: &mut Cx<'_, W>,
    input: A::Input,
) {
    if slot.times.next == cx.parallel.mark || slot.runtime.mailbox.may_define.bag {
        let result = mailbox::post::<A>(&mut slot.runtime.mailbox, input, cx.shared);
        cx.check(result, slot.place);
        (cx.parallel.deferred, cx.parallel.unsettled) = (true, true);
    } else {
        transition!(slot: P, cx: W, TransitionKind::External(1), single(input));
    }
}

/// Makes the transitions of a model that is still imminent or has mail.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn settle<A: Atomic, P: Place, W: Mode>(
    slot: Slot<'_, A, P>,
    cx: &mut Cx<'_, W>,
) {
    let (imminent, mailbox) = (slot.times.next == cx.parallel.mark, &slot.runtime.mailbox);
    if !(imminent || mailbox.may_define.bag && mailbox::has_inputs::<A>(mailbox)) {
        return;
    }
    let (probe, place) = (cx.probe, slot.place);
    let mut tell = |kind, model: &A| probe.transition(place, kind, model);
    let listener = if const { W::WATCHES } {
        Some(&mut tell as _)
    } else {
        None
    };
    // The schedule goes by value, so that the run loop's own can stay in registers.
    let (mut times, step) = (*slot.times, (cx.now, &mut *cx.shared));
    let result = slot
        .model
        .settle_alone(&mut times, slot.runtime, step, imminent, listener);
    if times.next == cx.now && result.is_ok() {
        (times.next, cx.again) = (cx.parallel.following(), true);
    }
    *slot.times = times;
    cx.check(result, place);
}

/// Hears of each transition of one model.
type Listener<'a, A> = Option<&'a mut dyn FnMut(TransitionKind, &A)>;

/// As a method of the model, this is compiled once for each type, in the unit that has the model's
/// own functions to inline.
trait SettleAlone: Atomic {
    fn settle_alone(
        &mut self,
        times: &mut LeafTimes,
        runtime: &mut LeafRuntime<<Self as HasQueues>::Queues>,
        step: (Moment, &mut Shared),
        imminent: bool,
        listener: Listener<'_, Self>,
    ) -> Result<(), Faulted>;
}

impl<A: Atomic> SettleAlone for A {
    #[inline(never)]
    fn settle_alone(
        &mut self,
        times: &mut LeafTimes,
        runtime: &mut LeafRuntime<<A as HasQueues>::Queues>,
        (now, shared): (Moment, &mut Shared),
        imminent: bool,
        mut listener: Listener<'_, A>,
    ) -> Result<(), Faulted> {
        let (stream, mut may_define) = (
            StreamSource::Own(&mut runtime.stream),
            runtime.mailbox.may_define,
        );
        let result = Leaf::new(self, times, stream, shared, now).settle(
            imminent,
            mailbox::inputs::<A>(&mut runtime.mailbox),
            &mut may_define,
            |kind, model| {
                if let Some(listener) = &mut listener {
                    listener(kind, model);
                }
            },
        );
        runtime.mailbox.may_define = may_define;
        result
    }
}
