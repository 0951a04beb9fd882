//! The loops over many elements that begin and end the step in `bulk.rs`.

use super::advances::Calendar;
use super::bulk::{NOBODY, Phase, STARTED, Set, reschedule};
use super::filing::Filing;
use crate::engine::composed::collection::Leaves;
use crate::kernel::model::transition::{Leaf, LeafTimes, TransitionKind};
use crate::kernel::model::{Atomic, Emit, Moment, Shared, StreamSource};
use crate::kernel::scheduler::{EventSet, members_of, members_with_bits, word_and_bit};
use alloc::vec::Vec;

/// Hears of each transition, with the element's index.
type Listener<'a, A> = &'a dyn Fn(usize, TransitionKind, &A);

/// What a loop knows of the step. It has no place in its type, so that a loop is compiled once for
/// each type of element.
pub(super) struct Work<'a, A> {
    pub(super) now: Moment,
    pub(super) shared: &'a mut Shared,
    pub(super) listener: Option<Listener<'a, A>>,
    /// The first element that broke a rule.
    pub(super) faulted: Option<usize>,
}

#[cold]
pub(super) fn blame(faulted: &mut Option<usize>, index: usize) {
    faulted.get_or_insert(index);
}

/// As methods of the model, the loops are compiled in the unit that has the model's own functions
/// to inline. Without `WATCHES` they have no code for a listener.
pub(super) trait InBulk: Atomic {
    /// Finds the imminent elements, and gives the phase that the step is then in. Where messages do
    /// not wait, it runs their output functions, and their internal transitions if it can.
    fn begin<const WATCHES: bool>(
        models: &mut [Self],
        leaves: &mut Leaves<Self>,
        work: &mut Work<'_, Self>,
    ) -> Phase;

    /// Ends a step whose only imminent element has no mail. Gives the earliest next event.
    fn fire_alone<const WATCHES: bool>(
        models: &mut [Self],
        leaves: &mut Leaves<Self>,
        work: &mut Work<'_, Self>,
    ) -> Moment;

    /// Makes the transitions that have waited, and reschedules. Gives the earliest next event.
    fn settle_all<const WATCHES: bool>(
        models: &mut [Self],
        leaves: &mut Leaves<Self>,
        work: &mut Work<'_, Self>,
    ) -> Moment;

    /// The same. `PLAIN` says that every message has waited, on one thread, and that the scheduler is
    /// a tree. That leaves out most of what a step of a small collection would cost.
    fn settle_as<const WATCHES: bool, const PLAIN: bool>(
        models: &mut [Self],
        leaves: &mut Leaves<Self>,
        work: &mut Work<'_, Self>,
    ) -> Moment;
}

/// Makes room in a full outbox. Doubling stops at one entry for each of `elements`, which is all
/// that most models ever need.
#[cold]
fn grow<T>(outbox: &mut Vec<T>, elements: usize) {
    let len = outbox.len();
    let room = elements.checked_sub(len).filter(|&room| room > 0);
    outbox.reserve_exact(len.max(8).min(room.unwrap_or(usize::MAX)));
}

/// Where the element at `sender` emits.
struct Outbox<'a, 'w, A: Atomic> {
    messages: &'a mut Vec<(u32, A::Output)>,
    sender: usize,
    elements: usize,
    work: &'a mut Work<'w, A>,
}

impl<A: Atomic> Emit<A::Output> for Outbox<'_, '_, A> {
    #[inline(always)]
    fn emit(&mut self, message: A::Output) {
        if self.messages.len() == self.messages.capacity() {
            grow(self.messages, self.elements);
        }
        // A scheduler has fewer than 2^32 members.
        self.messages.push((self.sender as u32, message));
    }

    #[inline(always)]
    fn fail(&mut self, reason: impl core::fmt::Display) {
        self.work.shared.fail(reason);
        blame(&mut self.work.faulted, self.sender);
    }
}

impl<A: Atomic> InBulk for A {
    #[inline(never)]
    fn begin<const WATCHES: bool>(
        models: &mut [A],
        leaves: &mut Leaves<A>,
        work: &mut Work<'_, A>,
    ) -> Phase {
        let step = leaves.step.as_deref_mut().expect(STARTED);
        let (now, elements) = (work.now, models.len());
        let (mut word, mut bits) = step.due.pop_word().unwrap_or_else(|| {
            let first = leaves.events.take_imminent(&mut step.due);
            if step.due.is_empty() {
                return word_and_bit(first);
            }
            step.due.insert(first);
            step.due.pop_word().unwrap_or_default()
        });
        if bits.is_power_of_two() && step.due.is_empty() {
            let sender = word * 64 + bits.trailing_zeros() as usize;
            (step.phase, step.sender) = (Phase::Alone, sender);
            return Phase::Alone;
        }
        step.phase = step.bulk_phase(true);
        if step.phase == Phase::Bags {
            step.due.insert_word(word, bits);
            return Phase::Bags;
        }
        let (times, waits) = (&mut leaves.times[..elements], step.phase != Phase::Direct);
        let mut unscheduled = step.unscheduled.set.marker(elements);
        loop {
            if waits {
                step.waiting.insert_word(word, bits);
            }
            for sender in members_of(word, bits) {
                let (model, times) = (&mut models[sender], &mut times[sender]);
                debug_assert!(times.next == now);
                let messages = &mut step.outbox;
                model.output(&mut Outbox {
                    messages,
                    sender,
                    elements,
                    work,
                });
                if waits {
                    continue;
                }
                let stream = StreamSource::Element(&mut leaves.streams, sender);
                let request = Leaf::new(model, times, stream, work.shared, now).delta_int();
                if request.failed {
                    blame(&mut work.faulted, sender);
                }
                if let Some(next) = request.at {
                    *times = LeafTimes { next, last: now };
                    step.moved.insert(sender);
                } else {
                    unscheduled.insert(sender);
                }
                if let Some(listener) = work.listener.filter(|_| WATCHES) {
                    listener(sender, TransitionKind::Internal, model);
                }
            }
            match step.due.pop_word() {
                Some(next) => (word, bits) = next,
                None => break,
            }
        }
        step.outbox.reverse();
        step.phase
    }

    #[inline(never)]
    fn fire_alone<const WATCHES: bool>(
        models: &mut [A],
        leaves: &mut Leaves<A>,
        work: &mut Work<'_, A>,
    ) -> Moment {
        let step = leaves.step.as_deref_mut().expect(STARTED);
        let sender = core::mem::replace(&mut step.sender, NOBODY);
        step.phase = Phase::Idle;
        let (model, times) = (&mut models[sender], &mut leaves.times[sender]);
        let stream = StreamSource::Element(&mut leaves.streams, sender);
        if Leaf::new(model, times, stream, work.shared, work.now)
            .internal()
            .is_err()
        {
            blame(&mut work.faulted, sender);
        }
        if let Some(listener) = work.listener.filter(|_| WATCHES) {
            listener(sender, TransitionKind::Internal, model);
        }
        reschedule::<true>(
            sender,
            times.next,
            work.now,
            &mut leaves.events,
            &mut step.due,
        )
    }

    #[inline(never)]
    fn settle_all<const WATCHES: bool>(
        models: &mut [A],
        leaves: &mut Leaves<A>,
        work: &mut Work<'_, A>,
    ) -> Moment {
        let step = leaves.step.as_deref().expect(STARTED);
        if const { !WATCHES }
            && step.phase == Phase::Bags
            && !step.has_threads()
            && leaves.events.buckets().is_none()
        {
            A::settle_as::<false, true>(models, leaves, work)
        } else {
            A::settle_as::<WATCHES, false>(models, leaves, work)
        }
    }

    #[inline(never)]
    fn settle_as<const WATCHES: bool, const PLAIN: bool>(
        models: &mut [A],
        leaves: &mut Leaves<A>,
        work: &mut Work<'_, A>,
    ) -> Moment {
        let step = leaves.step.as_deref_mut().expect(STARTED);
        // The bound changes nothing. It lets a `ta` of zero or infinity decide how an element is filed.
        let now: Moment = work.now.earlier(Moment(Moment::NEVER.0 - 1));
        let (times, events) = (&mut leaves.times[..models.len()], &mut leaves.events);
        if step.sender != NOBODY {
            step.waiting
                .insert(core::mem::replace(&mut step.sender, NOBODY));
        }
        #[cfg(feature = "threads")]
        if const { !WATCHES && !PLAIN } && step.has_threads() {
            super::sharing::settle_waiting(models, (times, &mut leaves.streams), step, work);
        }
        let filing = &mut Filing::<PLAIN>::begin(now, events, &mut step.due, &mut step.scattered);
        if !step.waiting.is_empty() {
            let mut may_define = step.may_define;
            while let Some((word, bits)) = step.waiting.pop_word() {
                let mut changes = filing.begin_word();
                for (index, bit) in members_with_bits(word, bits) {
                    let (model, times) = (&mut models[index], &mut times[index]);
                    let (before, listener) = (times.next, work.listener.filter(|_| WATCHES));
                    let stream = StreamSource::Element(&mut leaves.streams, index);
                    let result = Leaf::new(model, times, stream, work.shared, now).settle(
                        before == now,
                        step.bags.take(index),
                        &mut may_define,
                        |kind, model| listener.iter().for_each(|tell| tell(index, kind, model)),
                    );
                    if result.is_err() {
                        blame(&mut work.faulted, index);
                    }
                    changes.note((index, bit), times.next);
                }
                let changes = changes.end();
                filing.file_word((word, bits), changes, times);
            }
            if PLAIN {
                // It matters only once messages no longer wait, and is learned again then.
                may_define.confluent = step.may_define.confluent;
            }
            if core::mem::replace(&mut step.may_define, may_define).bag && !may_define.bag {
                step.gathers = false;
                step.bags.release();
                step.unscheduled.make_room(step.len);
            }
            step.bags.end_step();
        }
        if const { !PLAIN } {
            let (events, due) = filing.parts();
            let calendar = &mut Calendar { times, events, due };
            step.unscheduled.schedule(models, calendar, work);
        }
        if const { !PLAIN } && !step.moved.is_empty() {
            file_moved(&mut step.moved, times, filing);
        }
        step.phase = Phase::Idle;
        filing.end()
    }
}

#[inline(never)]
fn file_moved<const PLAIN: bool>(
    moved: &mut Set,
    times: &[LeafTimes],
    filing: &mut Filing<'_, PLAIN>,
) {
    while let Some((word, bits)) = moved.pop_word() {
        if filing.file_alike((word, bits), times) {
            continue;
        }
        let mut changes = filing.begin_word();
        for (index, bit) in members_with_bits(word, bits) {
            changes.note((index, bit), times[index].next);
        }
        let changes = changes.end();
        filing.file_word((word, bits), changes, times);
    }
}
