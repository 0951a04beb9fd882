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

use super::{Entry, Member, MemberRuntime};
use crate::engine::composed::{Part, Slot};
use crate::engine::protocol::{Cx, LeafVisitor, Membership, Mode, Place, Start};
use crate::kernel::model::transition::LeafState;
use crate::kernel::model::{FaultKind, Moment, PathHash, Shared, Time};
use crate::kernel::population::executive::{Executive, Request};
use crate::kernel::population::members::{Members, Origin, reserve};
use crate::kernel::population::{Carried, Leaver};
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
    if let Some(request) = executive.first_request() {
        members.grant((executive, place, 0), request, cx, &mut forget);
        if executive.has_further() {
            let mut turn: usize = 0;
            executive.each_further(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |executive, request| {
                    turn += 1;
                    members.grant((executive, place, turn), request, cx, &mut forget);
                },
            );
        }
    }
    let runtime: &mut MemberRuntime<C, N> = members.runtime;
    if let Some(slot) = runtime.fired.filter(|_| !W::PARALLEL)
        && let Some(entry) = &runtime.entries[slot]
    {
        runtime.refile(slot, (cx.now, entry.next(cx)), cx);
    }
    *members.times = runtime.queue.next(cx);
}

impl<C: Member, const N: usize, P: Place> Slot<'_, Members<C, N>, P> {
    /// Grants one request, the step's number `turn` for this population.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn grant<W: Mode>(
        &mut self,
        (executive, place, turn): (&mut Executive<C, N>, impl Place, usize),
        request: Request<C>,
        cx: &mut Cx<'_, W>,
        forget: &mut impl FnMut(usize),
    ) {
        let asked = (place, turn);
        let result: Result<(), FaultKind> = 'granted: {
            let (model, tag, carried): (C, Option<usize>, Option<Carried>) = match request {
                Request::Add(model) => (model, None, None),
                Request::AddFor((tag, model)) => (model, Some(tag), None),
                Request::Admit(leaver) => (leaver.model, None, Some(leaver.carried)),
                Request::Remove(number) => {
                    break 'granted self.leave(number, executive, asked, cx, forget);
                }
            };
            (self.join(model, carried, asked, cx)).map(|number| executive.joined(number, tag))
        };
        if let Err(kind) = result {
            cx.shared.report(kind);
            cx.blame(place.path());
        }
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
        let (slot, number) = self.model.push(model, origin, units::<C>(cx.now));
        let (place, size) = (self.place.element(number), self.model.len);
        let Some(model) = &mut self.model.models[slot] else {
            return Ok(number);
        };
        let (step, path) = ((cx.now, &mut *cx.shared, W::PARALLEL), self.runtime.path);
        let mut entry: Entry<C> = Entry::new(match carried {
            None => model.join(step, (path, number), place),
            Some(carried) => resume(model, carried, step, path.element(number), place),
        });
        if cx.shared.fault.is_some() {
            cx.budget.cut_off(cx.shared);
        }
        if W::PARALLEL && C::next(&entry.times) == cx.now {
            cx.again = true;
            if cx.parallel.following() != cx.now {
                entry.swapped_at = cx.now;
            }
        }
        let change: Membership = Membership::joined(turn, size);
        cx.probe.membership(executive, place, change, model);
        let next: Moment = entry.next(cx);
        self.runtime.entries.push(Some(entry));
        self.runtime.refile(slot, (Moment::NEVER, next), cx);
        Ok(number)
    }

    /// Takes out the member with this `number`, unless it has left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leave<W: Mode>(
        &mut self,
        number: usize,
        executive: &mut Executive<C, N>,
        (asked, turn): (impl Place, usize),
        cx: &mut Cx<'_, W>,
        forget: &mut impl FnMut(usize),
    ) -> Result<(), FaultKind> {
        let Some(slot) = self.model.slot(number).map_err(|miss| miss.removal())? else {
            self.model.dropped.increment();
            return Ok(());
        };
        let model: Option<C> = self.model.take(slot, units::<C>(cx.now));
        let (Some(model), Some(entry)) = (model, &self.runtime.entries[slot]) else {
            return Ok(());
        };
        let (place, before) = (self.place.element(number), entry.next(cx));
        let change: Membership = Membership::left(turn, self.model.len);
        cx.probe.membership(asked, place, change, &model);
        executive.left(|| Leaver {
            number,
            carried: carried(&model, entry, place),
            model,
        });
        self.runtime.entries[slot] = None;
        cx.shared.hide_draws();
        forget(number);
        self.runtime.refile(slot, (before, Moment::NEVER), cx);
        if self.model.is_sparse() {
            self.close_ranks(cx)?;
        }
        Ok(())
    }

    /// [`Members::close_ranks`], with a new queue.
    #[inline(always)]
    fn close_ranks<W: Mode>(&mut self, cx: &mut Cx<'_, W>) -> Result<(), FaultKind> {
        // A copy of the step goes out of line, so that the run loop's own can stay in registers.
        let mut step: Cx<'_, W> = Cx::new(cx.now, cx.shared, cx.probe);
        step.parallel = cx.parallel;
        self.runtime.close_ranks(self.model, &step)
    }
}

impl<C: Member, const N: usize> MemberRuntime<C, N> {
    #[inline(never)]
    fn close_ranks<W: Mode>(
        &mut self,
        members: &mut Members<C, N>,
        cx: &Cx<'_, W>,
    ) -> Result<(), FaultKind> {
        self.fired = None;
        self.entries.retain(|entry| entry.is_some());
        members.close_ranks()?;
        reserve::<_, N>(&mut self.entries, members.room)?;
        let is_marked = |next: Moment| W::PARALLEL && next.unmarked() == cx.now;
        let key = |entry: &Entry<C>| match entry.next(cx) {
            next if is_marked(next) => Moment::NEVER,
            next => next,
        };
        self.queue = Self::queue(&self.entries, (members.room, W::PARALLEL), key);
        if const { W::PARALLEL } {
            for (slot, entry) in self.entries.iter().flatten().enumerate() {
                if is_marked(entry.next(cx)) {
                    (self.queue).settled::<Members<C, N>, W>(slot, &entry.next(cx), cx);
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn units<C: Member>(now: Moment) -> f64 {
    C::Time::from_finite(now).as_f64()
}

/// The times and streams of a member that leaves.
#[inline(never)]
fn carried<C: Part>(model: &C, entry: &Entry<C>, place: impl Place) -> Carried {
    let mut carried: Carried = Carried::default();
    let visitor: &mut LeafVisitor<'_> = &mut LeafVisitor {
        due: None,
        selected: false,
        visit: &mut |_, &times, stream| carried.push(times, stream),
    };
    model.visit_leaves(&entry.times, &entry.runtime, visitor, place);
    carried
}

/// Has a member that is admitted go on from what it has `carried`.
#[inline(never)]
fn resume<C: Part>(
    model: &mut C,
    mut carried: Carried,
    step: (Moment, &mut Shared, bool),
    path: PathHash,
    place: impl Place,
) -> (C::Times, C::Runtime) {
    let resume: &[LeafState] = carried.arriving_at(step.0);
    let mut start: Start<'_> = Start::within(step, path, Some(resume));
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
