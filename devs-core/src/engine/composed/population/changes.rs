//! The changes of structure at the end of a step.
//!
//! 1. A message to a population's own port, or to a table of links, only leaves a request there. The
//!    coupling marks the step as unsettled.
//! 2. An unsettled step ends with [`Part::settle`], under Classic DEVS too. That finds the coupled
//!    models that have requests, the innermost first.
//! 3. Each of them grants those of its populations ([`restructure`]), and then those of its tables
//!    ([`relink`]), all in delivery order.
//!
//! Invariants: nothing is borrowed from a population while it changes. Between steps no request waits.

use super::{Entry, Member, MemberRuntime, NO_SLOT};
use crate::engine::composed::member_queue::MemberQueue;
use crate::engine::composed::{Part, Slot};
use crate::engine::protocol::{Cx, LeafVisitor, Membership, Mode, Place, Start};
use crate::kernel::model::transition::LeafState;
use crate::kernel::model::{FaultKind, Moment, PathHash, Shared, Time};
use crate::kernel::population::executive::{Executive, Request};
use crate::kernel::population::members::{Members, Origin, reserve};
use crate::kernel::population::{Carried, Leaver};
use crate::kernel::scheduler::EventSet;
#[cfg(feature = "alloc")]
use crate::kernel::{
    coupling::NoReceiver,
    population::links::{Side, Table},
};

/// Grants the requests that wait at the `executive` of some `members`. `forget` gets the number of
/// each that leaves.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn restructure<C: Member, const N: usize, P: Place, W: Mode>(
    (executive, place): (&mut Executive<C, N>, impl Place),
    mut members: Slot<'_, Members<C, N>, P>,
    cx: &mut Cx<'_, W>,
    mut forget: impl FnMut(usize),
) {
    // The two commonest requests are granted in the run loop, if they come first.
    if let Some(number) = executive.first_removal.take() {
        let result = members.leave((None, number), executive, (place, 0), cx, &mut forget);
        check(result, place, cx);
    } else if let Some(model) = executive.first_addition.take() {
        let result = members.join(model, None, (place, 0), cx);
        check(
            result.map(|number| executive.joined(number, None)),
            place,
            cx,
        );
    }
    if executive.has_further() {
        apart(cx, |cx| {
            members.grant_further((executive, place), cx, &mut forget)
        });
    }
    executive.asked = 0;
    if !W::PARALLEL && members.runtime.fired != NO_SLOT {
        let slot: usize = core::mem::replace(&mut members.runtime.fired, NO_SLOT);
        members.refile_fired(slot, members.runtime.next(slot, cx), cx.now);
    }
    *members.times = members.runtime.queue.next(cx);
}

impl<C: Member, const N: usize, P: Place> Slot<'_, Members<C, N>, P> {
    /// Grants the requests that did not come first.
    #[inline(never)]
    fn grant_further<W: Mode>(
        &mut self,
        (executive, place): (&mut Executive<C, N>, impl Place),
        cx: &mut Cx<'_, W>,
        forget: &mut impl FnMut(usize),
    ) {
        executive.each_further(|executive, turn, request| {
            let (model, tag, carried): (C, Option<usize>, Option<Carried>) = match request {
                Request::Add(model) | Request::TryAdd(Ok(model)) => (model, None, None),
                Request::AddFor((tag, model)) => (model, Some(tag), None),
                Request::Admit(leaver) => (leaver.model, None, Some(leaver.carried)),
                // The executive has made it a fault.
                Request::TryAdd(Err(_)) => return,
                Request::Remove(number) | Request::RemoveFor((_, number)) => {
                    let tag: Option<usize> = match request {
                        Request::RemoveFor((tag, _)) => Some(tag),
                        _ => None,
                    };
                    let result = self.leave((tag, number), executive, (place, turn), cx, forget);
                    return check(result, place, cx);
                }
            };
            let result = self.join(model, carried, (place, turn), cx);
            check(
                result.map(|number| executive.joined(number, tag)),
                place,
                cx,
            );
        });
    }

    /// Adds and starts a member, and returns its number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn join<W: Mode>(
        &mut self,
        model: C,
        carried: Option<Carried>,
        (executive, turn): (impl Place, usize),
        cx: &mut Cx<'_, W>,
    ) -> Result<usize, FaultKind> {
        if self.model.lacks_room()? {
            self.close_ranks(cx)?;
        }
        let origin: Origin = carried.as_ref().map_or(Origin::New, |_| Origin::Leaver);
        let (slot, size): (usize, usize) = (self.model.models.len(), self.model.len + 1);
        let (number, model): (usize, &mut C) = self.model.push(model, origin, units::<C>(cx.now));
        let place = self.place.member(self.runtime.path, number);
        let step: (Moment, &mut Shared, bool) = (cx.now, &mut *cx.shared, W::PARALLEL);
        let (times, runtime): (C::Times, C::Runtime) = match carried {
            None => model.join(step, W::PARALLEL || self.runtime.draws, place),
            Some(carried) => resume(model, carried, step, place),
        };
        if cx.shared.fault.is_some() {
            cx.budget.cut_off(cx.shared);
        }
        let (mut entry, mut next): (Entry<C>, Moment) = (Entry::new(runtime), C::next(&times));
        if W::PARALLEL && next == cx.now {
            (next, cx.again) = (cx.parallel.following(), true);
            if next != cx.now {
                entry.swapped_at = cx.now;
            }
        }
        (cx.probe).membership(executive, place, Membership::joined(turn, size), model);
        self.runtime.times.push(times);
        self.runtime.put(slot, entry, cx.shared);
        if const { W::PARALLEL } {
            self.refile(slot, (Moment::NEVER, next), cx);
        } else if next != Moment::NEVER {
            (self.runtime.queue.events).reschedule(slot, next.0, cx.now.0);
        }
        Ok(number)
    }

    /// Takes out the member with this `number`, unless it has left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leave<W: Mode>(
        &mut self,
        (tag, number): (Option<usize>, usize),
        executive: &mut Executive<C, N>,
        (asked, turn): (impl Place, usize),
        cx: &mut Cx<'_, W>,
        forget: &mut impl FnMut(usize),
    ) -> Result<(), FaultKind> {
        let slot: Option<usize> = self
            .model
            .numbers
            .slot(number)
            .map_err(|miss| miss.removal())?;
        let Some(slot) = slot.filter(|&slot| self.model.models[slot].is_some()) else {
            self.model.dropped.increment();
            return Ok(());
        };
        let Some(model) = self.model.take(slot, units::<C>(cx.now)) else {
            return Ok(());
        };
        let place = self.place.member(self.runtime.path, number);
        let change: Membership = Membership::left(turn, self.model.len);
        cx.probe.membership(asked, place, change, &model);
        executive.left(|| Leaver {
            number,
            tag,
            carried: self.runtime.carried((slot, &model), place),
            model,
        });
        let before: Moment = self.runtime.next(slot, cx);
        cx.shared.hide_draws();
        forget(number);
        self.refile(slot, (before, Moment::NEVER), cx);
        if self.model.is_sparse() {
            self.close_ranks(cx)?;
        }
        Ok(())
    }

    /// [`Members::close_ranks`], with a new queue.
    #[inline(always)]
    fn close_ranks<W: Mode>(&mut self, cx: &mut Cx<'_, W>) -> Result<(), FaultKind> {
        apart(cx, |cx| self.runtime.close_ranks(self.model, cx))
    }
}

impl<C: Member, const N: usize> MemberRuntime<C, N> {
    #[inline(never)]
    fn close_ranks<W: Mode>(
        &mut self,
        members: &mut Members<C, N>,
        cx: &Cx<'_, W>,
    ) -> Result<(), FaultKind> {
        let room: usize = members.room;
        let result: Result<(), FaultKind> = if self.entries_are_alike(cx.shared) {
            let times: &mut [C::Times] = &mut self.times;
            members.close_ranks(|to, from| times[to] = times[from])
        } else {
            self.move_entries(members, cx.shared)
        };
        let (times, entries) = (&mut self.times, &mut self.entries);
        times.truncate(members.len);
        entries.truncate(members.room);
        let is_marked = |next: Moment| W::PARALLEL && next.unmarked() == cx.now;
        let next = |slot: usize| Some(entries.get(slot)?.next(times.get(slot)?, cx));
        let key = |slot: usize| {
            next(slot)
                .filter(|&next| !is_marked(next))
                .unwrap_or(Moment::NEVER)
        };
        if members.room == room {
            self.queue.refill(room, key, cx.now);
        } else {
            self.queue = MemberQueue::new(members.room, W::PARALLEL || C::CHANGES, key);
        }
        for slot in 0..if W::PARALLEL { members.len } else { 0 } {
            if let Some(next) = next(slot).filter(|&next| is_marked(next)) {
                self.queue.settled::<Members<C, N>, W>(slot, &next, cx);
            }
        }
        self.fired = NO_SLOT;
        result?;
        reserve::<_, N>(times, members.room)?;
        reserve::<_, N>(entries, members.room)
    }

    /// [`Members::close_ranks`] with the entries, from which it also learns whether members draw.
    fn move_entries(
        &mut self,
        members: &mut Members<C, N>,
        shared: &Shared,
    ) -> Result<(), FaultKind> {
        let has_streams = |entry: &Entry<C>| C::has_streams(&entry.runtime);
        // The latest third have all joined since the last time.
        let latest = self.entries[..self.times.len()]
            .iter()
            .rev()
            .take(members.room / 3);
        self.draws = self.draws || latest.step_by(16).any(has_streams);
        let (times, entries): (&mut [C::Times], &mut [Entry<C>]) =
            (&mut self.times, &mut self.entries);
        let result: Result<(), FaultKind> = members.close_ranks(|to, from| {
            times[to] = times[from];
            entries.swap(to, from);
        });
        self.entries.truncate(members.len);
        self.alike_while = (!self.entries.iter().any(has_streams)).then_some(shared.late_streams);
        result
    }

    /// The times and streams of the `member` in a slot, which leaves.
    #[inline(never)]
    fn carried(&self, member: (usize, &C), place: impl Place) -> Carried {
        let mut carried: Carried = Carried::default();
        let visitor: &mut LeafVisitor<'_> = &mut LeafVisitor {
            due: None,
            selected: false,
            visit: &mut |_, &times, stream| carried.push(times, stream),
        };
        self.visit_member(member, visitor, place);
        carried
    }
}

/// Gives `work` a copy of the step to take out of line, so that the run loop's own can stay in registers.
#[inline(always)]
fn apart<W: Mode, R>(cx: &mut Cx<'_, W>, work: impl FnOnce(&mut Cx<'_, W>) -> R) -> R {
    let mut copy: Cx<'_, W> = Cx::new(cx.now, cx.shared, cx.probe);
    (copy.parallel, copy.budget, copy.again) = (cx.parallel, cx.budget, cx.again);
    let result: R = work(&mut copy);
    (cx.budget, cx.again) = (copy.budget, copy.again);
    result
}

/// Blames the executive at `place` for a request that could not be granted.
#[inline(always)]
fn check<W: Mode>(result: Result<(), FaultKind>, place: impl Place, cx: &mut Cx<'_, W>) {
    if let Err(kind) = result {
        cx.shared.report(kind);
        cx.blame(place.path());
    }
}

#[inline(always)]
fn units<C: Member>(now: Moment) -> f64 {
    C::Time::from_finite(now).as_f64()
}

/// Has a member that is admitted go on from what it has `carried`.
#[inline(never)]
fn resume<C: Part>(
    model: &mut C,
    mut carried: Carried,
    step: (Moment, &mut Shared, bool),
    place: impl Place,
) -> (C::Times, C::Runtime) {
    let (population, number): (PathHash, usize) = place.key();
    let resume: &[LeafState] = carried.arriving_at(step.0);
    let mut start: Start<'_> = Start::within(step, population.element(number), Some(resume));
    let started: (C::Times, C::Runtime) = model.start(&mut start, place);
    start.check_admitted(&place.path());
    started
}

/// A collection or a population, as the ends of links are numbered in it.
#[cfg(feature = "alloc")]
pub trait Extent {
    /// Whether the element or member with this number is still there. The error is for one that never
    /// was.
    fn has(&self, number: usize) -> Result<bool, NoReceiver>;
}

#[cfg(feature = "alloc")]
impl Extent for usize {
    fn has(&self, index: usize) -> Result<bool, NoReceiver> {
        let len: usize = *self;
        (index < len)
            .then_some(true)
            .ok_or(NoReceiver::Range { index, len })
    }
}

#[cfg(feature = "alloc")]
impl<C, const N: usize> Extent for Members<C, N> {
    fn has(&self, number: usize) -> Result<bool, NoReceiver> {
        Ok(self.slot(number)?.is_some())
    }
}

/// Grants the requests that wait at the `table` at `place`, whose links join `sources` to `targets`.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn relink<W: Mode>(
    (table, place): (&mut Table, impl Place),
    (sources, targets): (&impl Extent, &impl Extent),
    cx: &mut Cx<'_, W>,
) {
    let is_present = |side: Side, number: usize| match side {
        Side::Source => sources.has(number),
        Side::Target => targets.has(number),
    };
    if table.has_requests()
        && let Err(kind) = table.apply(&is_present)
    {
        cx.shared.report(kind);
        cx.blame(place.path());
    }
}
