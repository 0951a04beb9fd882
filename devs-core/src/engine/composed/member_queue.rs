//! The schedule of the members of a collection or of a wide coupled model.

use super::Part;
use crate::engine::protocol::{Cx, Mode};
use crate::kernel::model::Moment;
use crate::kernel::scheduler::{EventSet, MemberSet};

/// Knows which members are due first.
///
/// Invariant under Parallel DEVS: a member that is due at the present instant by a zero delay is in
/// the set for its mark, and its key in `events` means nothing. So zero delays cost `events` nothing.
pub struct MemberQueue<E, S> {
    pub(super) events: E,
    /// The members that each mark makes imminent, indexed by its top bit.
    #[cfg(feature = "parallel")]
    due: [Due<S>; 2],
    /// The members to visit at the end of the step. Their keys and marks wait until then.
    #[cfg(feature = "parallel")]
    unsettled: S,
    storage: core::marker::PhantomData<S>,
}

/// The members that are due in one step.
#[cfg(feature = "parallel")]
struct Due<S> {
    members: S,
    /// False only if none of them can send anything in that step.
    may_send: bool,
}

impl<E: EventSet, S: MemberSet> MemberQueue<E, S> {
    /// The queue of `len` members with these `next` events. Only a run that `settles` steps needs sets.
    pub fn new(len: usize, settles: bool, next: impl Fn(usize) -> Moment) -> Self {
        let _members = if settles { len } else { 0 };
        Self {
            events: E::of(len, |member| next(member).0),
            #[cfg(feature = "parallel")]
            due: [(); 2].map(|()| Due {
                members: S::new(_members),
                may_send: false,
            }),
            #[cfg(feature = "parallel")]
            unsettled: S::new(_members),
            storage: core::marker::PhantomData,
        }
    }

    /// [`Self::new`] for as many members as it has, between two steps.
    #[cfg(feature = "parallel")]
    pub(super) fn refill(&mut self, len: usize, next: impl Fn(usize) -> Moment, now: Moment) {
        for due in &mut self.due {
            while due.members.pop().is_some() {}
        }
        self.events.replace_all(len, |member| next(member).0, now.0);
    }

    /// The earliest next event, at the start or under Classic DEVS.
    #[inline(always)]
    pub fn earliest(&self) -> Moment {
        Moment(self.events.earliest())
    }

    /// Has the end of a Classic step visit `member`, a `C`, if a change of structure may wait in it.
    #[inline(always)]
    pub(super) fn note_changes<C: Part, W: Mode>(&mut self, _member: usize, _cx: &Cx<'_, W>) {
        #[cfg(feature = "parallel")]
        if const { C::CHANGES } && _cx.parallel.unsettled {
            self.unsettled.insert(_member);
        }
    }

    /// Brings `next`, the owner's stored next event, up to date after it has received a message.
    #[inline(always)]
    pub fn after_input<W: Mode>(&mut self, next: &mut Moment, cx: &Cx<'_, W>) {
        // An imminent owner keeps its mark until its members have fired.
        if !cx.is_imminent(*next) {
            *next = self.next(cx);
        }
    }

    /// What stands for the earliest next event of all members.
    #[inline(always)]
    pub fn next<W: Mode>(&mut self, _cx: &Cx<'_, W>) -> Moment {
        #[cfg(feature = "parallel")]
        if const { W::PARALLEL } {
            let following = _cx.parallel.following();
            if self.due(following).members.is_empty() {
                return Moment(self.events.refresh());
            }
            return following;
        }
        self.earliest()
    }
}

#[cfg(feature = "parallel")]
impl<E: EventSet, S: MemberSet> MemberQueue<E, S> {
    #[inline(always)]
    fn due(&mut self, mark: Moment) -> &mut Due<S> {
        &mut self.due[usize::from(mark != mark.unmarked())]
    }

    /// Takes the lowest imminent member. There must be one, and none may have been taken.
    #[inline(always)]
    pub fn first_imminent<W: Mode>(&mut self, cx: &Cx<'_, W>) -> usize {
        match self.next_imminent(cx) {
            Some(member) => member,
            None => {
                // Only the first step of an instant has members that come from `events`.
                debug_assert!(cx.parallel.mark == cx.now);
                self.due[0].may_send = true;
                self.events.take_imminent(&mut self.due[0].members)
            }
        }
    }

    /// Takes the lowest of the imminent members that are left.
    #[inline(always)]
    pub fn next_imminent<W: Mode>(&mut self, cx: &Cx<'_, W>) -> Option<usize> {
        let due = self.due(cx.parallel.mark);
        let member = due.members.pop();
        if member.is_none() {
            due.may_send = false;
        }
        member
    }

    /// False only if none of the imminent members that are left can send anything.
    #[inline(always)]
    pub fn has_senders<W: Mode>(&mut self, cx: &Cx<'_, W>) -> bool {
        let due = self.due(cx.parallel.mark);
        due.may_send & !due.members.is_empty()
    }

    /// Whether any member waits for the end of the step.
    #[inline(always)]
    pub(super) fn has_unsettled(&self) -> bool {
        !self.unsettled.is_empty()
    }

    /// Takes the lowest of the members that wait for the end of the step.
    #[inline(always)]
    pub fn next_unsettled(&mut self) -> Option<usize> {
        self.unsettled.pop()
    }

    /// Notes the `times` of a member that has received in a Parallel step, or has `FIRED`.
    #[inline(always)]
    pub(super) fn took_part<C: Part, W: Mode, const FIRED: bool>(
        &mut self,
        member: usize,
        times: &C::Times,
        cx: &Cx<'_, W>,
    ) {
        if cx.parallel.unsettled {
            self.unsettled.insert(member);
        } else if !C::is_due(times, cx.parallel.mark) {
            self.file::<C, W, FIRED>(member, times, cx);
        }
    }

    /// Notes the `times` of a member that has no imminent model left.
    #[inline(always)]
    pub fn settled<C: Part, W: Mode>(&mut self, member: usize, times: &C::Times, cx: &Cx<'_, W>) {
        self.file::<C, W, false>(member, times, cx);
    }

    #[inline(always)]
    fn file<C: Part, W: Mode, const FIRED: bool>(
        &mut self,
        member: usize,
        times: &C::Times,
        cx: &Cx<'_, W>,
    ) {
        let following = cx.parallel.following();
        let due = self.due(following);
        if C::is_due(times, following) {
            due.may_send |= C::may_send(times, following);
            return due.members.insert(member);
        }
        if !due.members.is_empty() {
            due.members.remove(member);
        }
        // After a fault a model may still have its mark.
        let key = C::next(times).unmarked().0;
        if FIRED {
            self.events.put_fired(member, key);
        } else {
            self.events.put(member, key);
        }
    }
}
