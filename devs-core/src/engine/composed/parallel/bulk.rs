//! A Parallel step of a collection of atomic models, made for all its elements together.
//!
//! 1. When the collection is first touched, it finds its imminent elements and its [`Phase`]. If
//!    several are imminent and messages need not wait, they all emit into one outbox now. Each also
//!    makes its internal transition, if the type is known to have no confluent one.
//! 2. The outbox is routed, or else each imminent element emits in turn. A message for a waiting
//!    element, or for a type that may take bags, goes into a bag. Any other is an external
//!    transition at once (`bulk_delivery.rs`).
//! 3. The waiting elements make their transitions (`bulk_loops.rs`), and all that took part are
//!    rescheduled, once each and 64 at a time (`filing.rs`).
//!
//! The `ta` that follows a transition made in 1 or 2 is asked late: just before the element's next
//! transition, or else in 3. So it is still asked once, but where it is pure and a later message
//! replaces it, the compiler drops the call.
//!
//! That pays for many elements. Where at most one is imminent, each receiver is rescheduled at once,
//! as under Classic DEVS, and the step mostly leaves nothing for 3. Only a broadcast that would reach
//! the imminent one turns such a step into one in bulk.
//!
//! The elements' own times hold no marks.

use super::Lens;
use super::advances::Unscheduled;
use super::bags::Bags;
use super::bulk_loops::{InBulk, Work};
use super::outputs::first_output;
use crate::engine::composed::Collection;
use crate::engine::composed::collection::{CollectionSlot, Leaves, ONE_EACH};
use crate::engine::protocol::{Cx, Mode, Place, Start};
use crate::kernel::model::transition::{Faulted, MayDefine};
use crate::kernel::model::{Atomic, Direction, Moment, Shared};
use crate::kernel::scheduler::{ActiveSet, AdaptiveScheduler, EventSet, HeapWords};
use alloc::{boxed::Box, vec::Vec};

pub(super) type Set = ActiveSet<HeapWords>;

/// How a collection takes part in the step that is under way, and so what becomes of a message.
/// The phases of a step in bulk come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(in crate::engine::composed) enum Phase {
    /// Every message waits.
    Bags,
    /// No message waits, and receivers are rescheduled at the end of the step.
    Direct,
    /// The same, but the messages of imminent elements wait, for a confluent transition.
    Confluent,
    /// One element is imminent. Only that one's messages wait.
    Alone,
    /// It has no element that is yet to be fired or rescheduled.
    Idle,
}

/// In place of the sender of a step that has several, or none.
pub(super) const NOBODY: usize = usize::MAX;

/// The elements that take part in a step, and their messages. Between steps only `due` has members.
pub(in crate::engine::composed) struct BulkStep<A: Atomic> {
    pub(super) phase: Phase,
    /// The only imminent element in a step that began as [`Phase::Alone`], until it has made its transition.
    pub(super) sender: usize,
    pub(super) may_define: MayDefine,
    /// Whether every message waits: the type may take bags, or the step is to be shared among threads.
    pub(super) gathers: bool,
    #[cfg(feature = "threads")]
    pub(super) sharing: Option<Box<super::sharing::Sharing>>,
    pub(super) len: usize,
    /// Due at the present instant by a zero delay. Their keys in the scheduler mean nothing.
    pub(super) due: Set,
    /// Their transitions are all yet to be made.
    pub(super) waiting: Set,
    /// It has room only once messages no longer wait.
    pub(super) unscheduled: Unscheduled,
    /// Their times are new, and the scheduler does not have them yet.
    pub(super) moved: Set,
    pub(super) scattered: super::filing::Scattered,
    /// Each output with its sender, the first at the end.
    pub(super) outbox: Vec<(u32, A::Output)>,
    pub(super) bags: Bags<A::Input>,
}

impl<A: Atomic> BulkStep<A> {
    pub(in crate::engine::composed) fn new(len: usize, _start: &mut Start<'_>) -> Self {
        Self {
            phase: Phase::Idle,
            sender: NOBODY,
            may_define: MayDefine::BOTH,
            gathers: true,
            #[cfg(feature = "threads")]
            sharing: super::sharing::Sharing::new(len, _start),
            len,
            due: Set::new(len),
            waiting: Set::new(len),
            unscheduled: Unscheduled::default(),
            moved: Set::new(len),
            scattered: None,
            outbox: Vec::new(),
            bags: Bags::new(len),
        }
    }

    /// The phase of a step in bulk.
    #[inline(always)]
    pub(super) fn bulk_phase(&self, has_imminent: bool) -> Phase {
        if self.gathers {
            Phase::Bags
        } else if self.may_define.confluent && has_imminent {
            Phase::Confluent
        } else {
            Phase::Direct
        }
    }

    /// Whether the collection may use several threads.
    #[inline(always)]
    pub(in crate::engine::composed) fn has_threads(&self) -> bool {
        #[cfg(feature = "threads")]
        return self.sharing.is_some();
        #[cfg(not(feature = "threads"))]
        false
    }

    /// Puts `input` into the bag of the only imminent element.
    #[inline(never)]
    pub(super) fn post_to_sender(&mut self, input: A::Input) {
        self.bags.singles().push(self.sender, input);
        self.waiting.insert(self.sender);
    }

    /// Puts `input` into the bag of every element.
    #[inline(always)]
    pub(in crate::engine::composed) fn broadcast(
        &mut self,
        input: A::Input,
        copy: fn(&A::Input) -> A::Input,
    ) {
        if self.bags.broadcast(input, copy) {
            self.waiting.insert_below(self.len);
        }
    }
}

pub(super) const STARTED: &str = "a Parallel run gives each collection a step";

/// Prepares the collection for messages, and gives its phase.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn join_step<A: Atomic, P: Place, W: Mode>(
    slot: &mut CollectionSlot<'_, A, Leaves<A>, P>,
    cx: &mut Cx<'_, W>,
) -> Phase {
    let phase = slot.runtime.step.as_mut().expect(STARTED).phase;
    if phase == Phase::Bags {
        return Phase::Bags;
    }
    if phase < Phase::Alone {
        return phase;
    }
    if phase == Phase::Idle && *slot.next == cx.parallel.mark {
        begin(slot, cx);
    }
    let step = slot.runtime.step.as_mut().expect(STARTED);
    // Where the step has to be settled anyway, it is likely to have many messages.
    if step.gathers || (step.phase == Phase::Idle && cx.parallel.unsettled) {
        (step.phase, cx.parallel.unsettled) = (step.bulk_phase(false), true);
    }
    step.phase
}

/// Begins the step of a collection that is due.
#[cfg_attr(not(debug_assertions), inline(always))]
fn begin<A: Atomic, P: Place, W: Mode>(
    slot: &mut CollectionSlot<'_, A, Leaves<A>, P>,
    cx: &mut Cx<'_, W>,
) {
    let step = slot.runtime.step.as_mut().expect(STARTED);
    if step.gathers && !step.due.is_empty() {
        (step.phase, cx.parallel.unsettled) = (Phase::Bags, true);
        return;
    }
    let begin = if const { W::WATCHES } {
        A::begin::<true>
    } else {
        A::begin::<false>
    };
    cx.parallel.unsettled |= in_bulk(slot, cx, begin) != Phase::Alone;
}

/// Hands each output of a collection that is due to `out`, with its sender's index.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn route_outputs<A: Atomic, L, W: Mode>(
    root: &mut L::Root,
    lens: L,
    cx: &mut Cx<'_, W>,
    receives_later: bool,
    mut out: impl FnMut(usize, &mut L::Root, &mut Cx<'_, W>, A::Output),
) where
    L: Lens<Target: Collection<Element = A, Runtime = Leaves<A>>>,
{
    cx.parallel.fired = true;
    let mut slot = lens.slot(root).open();
    if slot.runtime.step.as_mut().expect(STARTED).phase == Phase::Idle {
        begin(&mut slot, cx);
    }
    let (place, alone) = (
        slot.place,
        slot.runtime.step.as_mut().expect(STARTED).sender,
    );
    // The imminent elements of one word that are yet to emit.
    let (mut word, mut bits) = (alone / 64, u64::from(alone != NOBODY) << (alone % 64));
    // The same, while the further outputs of the one before them are routed.
    let mut postponed: u64 = 0;
    loop {
        let slot = lens.slot(root).open();
        let (sender, output) = if bits == 0 {
            let step = slot.runtime.step.as_mut().expect(STARTED);
            let Some((sender, output)) = step.outbox.pop() else {
                bits = core::mem::take(&mut postponed);
                if bits != 0 {
                    continue;
                }
                let Some(imminent) = (step.phase == Phase::Bags)
                    .then(|| step.due.pop_word())
                    .flatten()
                else {
                    break;
                };
                (word, bits) = imminent;
                step.waiting.insert_word(word, bits);
                continue;
            };
            (sender as usize, output)
        } else {
            let sender = word * 64 + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            let (mut first, mut has_more, hold) =
                (None, false, holding(&mut slot.runtime.step, sender));
            let result = first_output(
                slot.models.get(sender).expect(ONE_EACH),
                (&mut first, &mut has_more),
                cx.shared,
                hold,
            );
            cx.check(result, place.element(sender));
            if has_more {
                (slot.runtime.step.as_mut().expect(STARTED).outbox).reverse();
                postponed = core::mem::take(&mut bits);
            }
            let Some(output) = first else {
                continue;
            };
            (sender, output)
        };
        (cx.probe).message(place.element(sender), Direction::Output, &output);
        out(sender, root, cx, output);
    }
    let mut slot = lens.slot(root).open();
    let step = slot.runtime.step.as_mut().expect(STARTED);
    if step.phase == Phase::Alone && !receives_later && step.waiting.is_empty() {
        let fire_alone = if const { W::WATCHES } {
            A::fire_alone::<true>
        } else {
            A::fire_alone::<false>
        };
        let next = in_bulk(&mut slot, cx, fire_alone);
        store_next(slot.next, next, cx);
    } else {
        cx.parallel.unsettled = true;
    }
}

/// Made here, the closure has one type for each model, and so the output function is compiled once.
#[inline(always)]
fn holding<A: Atomic>(
    step: &mut Option<Box<BulkStep<A>>>,
    sender: usize,
) -> impl FnMut(A::Output, &mut Shared) -> Result<(), Faulted> {
    /// Inlined, this would make an output function too large to move into the run loop.
    #[inline(never)]
    fn push<A: Atomic>(step: &mut Option<Box<BulkStep<A>>>, entry: (u32, A::Output)) {
        step.as_mut().expect(STARTED).outbox.push(entry);
    }
    move |output, _| {
        push(step, (sender as u32, output));
        Ok(())
    }
}

/// Stores a collection's earliest next event, when it has no imminent element left.
#[inline(always)]
pub(super) fn store_next<W: Mode>(stored: &mut Moment, next: Moment, cx: &mut Cx<'_, W>) {
    *stored = next;
    if next == cx.now {
        (*stored, cx.again) = (cx.parallel.following(), true);
    }
}

/// Files the `next` event of one element that has received or `FIRED`, and gives the earliest.
#[inline]
pub(super) fn reschedule<const FIRED: bool>(
    index: usize,
    next: Moment,
    now: Moment,
    events: &mut AdaptiveScheduler,
    due: &mut Set,
) -> Moment {
    if next == now {
        due.insert(index);
        return now;
    }
    if FIRED {
        events.put_fired(index, next.0);
    } else {
        events.put(index, next.0);
    }
    if !due.is_empty() {
        due.remove(index);
    }
    let later = Moment(events.refresh());
    if due.is_empty() { later } else { now }
}

/// Ends the step, if the collection has taken part in it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::engine::composed) fn settle<A: Atomic, P: Place, W: Mode>(
    mut slot: CollectionSlot<'_, A, Leaves<A>, P>,
    cx: &mut Cx<'_, W>,
) {
    if slot.runtime.step.as_ref().expect(STARTED).phase == Phase::Idle {
        return;
    }
    let settle_all = if const { W::WATCHES } {
        A::settle_all::<true>
    } else {
        A::settle_all::<false>
    };
    let next = in_bulk(&mut slot, cx, settle_all);
    store_next(slot.next, next, cx);
}

/// Runs one of the loops of [`InBulk`], and blames the element that it found at fault.
#[inline(always)]
fn in_bulk<A: Atomic, P: Place, W: Mode, R>(
    slot: &mut CollectionSlot<'_, A, Leaves<A>, P>,
    cx: &mut Cx<'_, W>,
    run: fn(&mut [A], &mut Leaves<A>, &mut Work<'_, A>) -> R,
) -> R {
    let (probe, place) = (cx.probe, slot.place);
    let tell = move |index, kind, model: &A| probe.transition(place.element(index), kind, model);
    let mut work = Work {
        now: cx.now,
        shared: cx.shared,
        listener: if const { W::WATCHES } {
            Some(&tell)
        } else {
            None
        },
        faulted: None,
    };
    let result = run(slot.models, slot.runtime, &mut work);
    if let Some(index) = work.faulted {
        cx.check(Err(Faulted), place.element(index));
    }
    result
}
