//! The loops over many elements that begin and end the step in `bulk.rs`.

use super::bags::{Bags, grow};
use super::bulk::{STARTED, Set, fix};
use crate::engine::composed::collection::Leaves;
use crate::kernel::model::transition::{self, Leaf, LeafTimes, TransitionKind, barely_moves};
use crate::kernel::model::{Atomic, Emit, Moment, Shared, StreamSource, Time};
use crate::kernel::scheduler::{AdaptiveScheduler, EventSet, members_of};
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
fn blame(faulted: &mut Option<usize>, index: usize) {
    faulted.get_or_insert(index);
}

/// As methods of the model, the loops are compiled in the unit that has the model's own functions
/// to inline. Without `WATCHES` they have no code for a listener.
pub(super) trait InBulk: Atomic {
    /// Runs the output function of each imminent element, and its internal transition if that need
    /// not wait.
    fn emit_all<const WATCHES: bool>(
        models: &mut [Self],
        leaves: &mut Leaves<Self>,
        work: &mut Work<'_, Self>,
    );

    /// Makes the transitions that have waited, and reschedules. Gives the earliest next event.
    fn settle_all<const WATCHES: bool>(
        models: &mut [Self],
        leaves: &mut Leaves<Self>,
        work: &mut Work<'_, Self>,
    ) -> Moment;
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
    fn emit_all<const WATCHES: bool>(
        models: &mut [A],
        leaves: &mut Leaves<A>,
        work: &mut Work<'_, A>,
    ) {
        let step = leaves.step.as_deref_mut().expect(STARTED);
        let (now, elements, waits) = (work.now, models.len(), step.may_gather());
        let times = &mut leaves.times[..elements];
        if step.due.is_empty() {
            let first = leaves.events.take_imminent(&mut step.due);
            step.due.insert(first);
        }
        while let Some((word, bits)) = step.due.pop_word() {
            let set = if waits {
                &mut step.waiting
            } else {
                &mut step.unscheduled
            };
            set.insert_word(word, bits);
            for sender in members_of(word, bits) {
                let (model, times) = (&mut models[sender], &mut times[sender]);
                debug_assert!(times.next == now);
                model.output(&mut Outbox {
                    messages: &mut step.outbox,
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
                    let sets = (&mut step.unscheduled, &mut step.moved);
                    fix(sender, times, LeafTimes { next, last: now }, sets);
                }
                if let Some(listener) = work.listener.filter(|_| WATCHES) {
                    listener(sender, TransitionKind::Internal, model);
                }
            }
        }
    }

    #[inline(never)]
    fn settle_all<const WATCHES: bool>(
        models: &mut [A],
        leaves: &mut Leaves<A>,
        work: &mut Work<'_, A>,
    ) -> Moment {
        let step = leaves.step.as_deref_mut().expect(STARTED);
        let (now, times, events) = (
            work.now,
            &mut leaves.times[..models.len()],
            &mut leaves.events,
        );
        if !step.waiting.is_empty() {
            let mut may_define = step.may_define;
            while let Some((word, bits)) = step.waiting.pop_word() {
                let mut changes = Changes::new(word);
                for index in members_of(word, bits) {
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
                    changes.note(index, before, times.next, now);
                }
                changes.file(times, events, &mut step.due);
            }
            step.bags.clear();
            step.may_define = may_define;
            if !step.may_gather() {
                step.bags = Bags::new(step.len);
            }
        }
        while let Some((word, bits)) = step.unscheduled.pop_word() {
            let mut changes = Changes::new(word);
            for index in members_of(word, bits) {
                let (model, times) = (&models[index], &mut times[index]);
                let ta = model.ta();
                let next = transition::after(model, ta, now, work.shared).unwrap_or_else(|| {
                    blame(&mut work.faulted, index);
                    Moment::NEVER
                });
                if (ta > A::Time::ZERO) & barely_moves::<A::Time>(now, next) {
                    work.shared.note_rounding(now, ta.as_f64());
                }
                changes.note(index, times.next, next, now);
                *times = LeafTimes { next, last: now };
            }
            changes.file(times, events, &mut step.due);
        }
        if !step.moved.is_empty() {
            file_moved(&mut step.moved, times, now, events, &mut step.due);
        }
        step.has_joined = false;
        let later = Moment(events.refresh());
        if step.due.is_empty() { later } else { now }
    }
}

#[inline(never)]
fn file_moved(
    moved: &mut Set,
    times: &[LeafTimes],
    now: Moment,
    events: &mut AdaptiveScheduler,
    due: &mut Set,
) {
    while let Some((word, bits)) = moved.pop_word() {
        let mut changes = Changes::new(word);
        members_of(word, bits).for_each(|index| changes.note(index, now, times[index].next, now));
        changes.file(times, events, due);
    }
}

/// What a step has done to the times of one word of elements. Noting it takes no branch.
struct Changes {
    word: usize,
    /// The elements whose next event is another than before.
    changed: u64,
    /// Those that are due again at once.
    due: u64,
    /// Those that are not passive.
    active: u64,
}

impl Changes {
    #[inline(always)]
    fn new(word: usize) -> Self {
        Self {
            word,
            changed: 0,
            due: 0,
            active: 0,
        }
    }

    #[inline(always)]
    fn note(&mut self, index: usize, before: Moment, next: Moment, now: Moment) {
        self.changed |= u64::from(next != before) << (index % 64);
        self.due |= u64::from(next == now) << (index % 64);
        self.active |= u64::from(next != Moment::NEVER) << (index % 64);
    }

    #[inline(always)]
    fn file(self, times: &[LeafTimes], events: &mut AdaptiveScheduler, due: &mut Set) {
        if self.due != 0 {
            due.insert_word(self.word, self.due);
        }
        let later = self.changed & !self.due;
        // A scheduler that had no events when the step began need not hear who stays without one.
        let bits = if events.earliest() >= Moment::NEVER.0 {
            later & self.active
        } else {
            later
        };
        if bits != 0 {
            put_word(events, self.word, bits, times);
        }
    }
}

#[inline(never)]
fn put_word(events: &mut AdaptiveScheduler, word: usize, bits: u64, times: &[LeafTimes]) {
    events.put_word(word, bits, |index| times[index].next.0);
}
