//! The schedule of the components of a wide coupled model.
//!
//! Under Classic DEVS zero delays stay out of the tree, and a component that is still due after its
//! step makes the next one at once, unless SELECT prefers another.

use super::Part;
use super::member_queue::MemberQueue;
use crate::engine::protocol::{Cx, Mode, Start};
use crate::kernel::model::Moment;
use crate::kernel::scheduler::{ActiveSet, FixedScheduler, Scheduler};

/// Up to so many components, each has its own copy of the climb of the tree. Beyond that the copies
/// would cost too much compile time.
const MAX_UNROLLED: usize = 32;

type Members<const N: usize, const WORDS: usize> =
    MemberQueue<FixedScheduler<N>, ActiveSet<[u64; WORDS]>>;

/// The queue of a coupled model with `N` components, whose sets take `WORDS` words each. A member
/// is a component's rank in SELECT's order under Classic DEVS, and its position under Parallel DEVS.
///
/// Invariant under Classic DEVS: a member's key is its next event, unless it is in `due` or firing.
pub struct WideQueue<const N: usize, const WORDS: usize> {
    members: Members<N, WORDS>,
    /// Under Classic DEVS, members that are due at the present instant whatever their keys say.
    due: ActiveSet<[u64; WORDS]>,
}

impl<const N: usize, const WORDS: usize> WideQueue<N, WORDS> {
    /// The queue of members with these `next` events.
    pub fn new(start: &Start<'_>, next: impl Fn(usize) -> Moment) -> Self {
        Self {
            members: MemberQueue::new(N, start.parallel, next),
            due: ActiveSet::new(N),
        }
    }

    /// What stands for the earliest next event of all members.
    #[inline(always)]
    pub fn next<W: Mode>(&mut self, cx: &Cx<'_, W>) -> Moment {
        if const { W::PARALLEL } {
            self.members.next(cx)
        } else if self.due.is_empty() {
            self.members.earliest()
        } else {
            cx.now
        }
    }

    /// Notes the `times` of a component that has received, or has fired in a Parallel step.
    #[inline(always)]
    pub fn changed<C: Part, W: Mode>(
        &mut self,
        (rank, position): (usize, usize),
        times: &C::Times,
        cx: &Cx<'_, W>,
    ) {
        #[cfg(feature = "parallel")]
        if const { W::PARALLEL } {
            return self.members.took_part::<C, W, false>(position, times, cx);
        }
        self.members.note_changes::<C, W>(position, cx);
        self.refile(rank, C::next(times), cx.now);
    }

    /// Notes the `times` of a component at the end of a step.
    #[cfg(feature = "parallel")]
    #[inline(always)]
    pub fn settled<C: Part, W: Mode>(
        &mut self,
        (rank, position): (usize, usize),
        times: &C::Times,
        cx: &Cx<'_, W>,
    ) {
        if const { W::PARALLEL } {
            self.members.settled::<C, W>(position, times, cx);
        } else {
            self.refile(rank, C::next(times), cx.now);
        }
    }

    /// Under Classic DEVS, gives a member that is not firing its `next` event.
    #[inline(always)]
    fn refile(&mut self, rank: usize, next: Moment, now: Moment) {
        if next == now {
            return self.due.insert(rank);
        }
        if !self.due.is_empty() {
            // Keeps this a branch, which saves a store that the next reading would wait for.
            core::hint::black_box(());
            self.due.remove(rank);
        }
        if next.0 != self.members.events.key(rank) {
            self.put(rank, next);
        }
    }

    /// Under Classic DEVS, takes the lowest of the members that are due at `now`. There must be one.
    #[inline(always)]
    pub fn select(&mut self, now: Moment) -> usize {
        let first: (u64, usize) = self.members.events.first();
        match self.due.first() {
            Some(due) if first.0 != now.0 || due <= first.1 => {
                self.due.remove(due);
                due
            }
            _ => first.1,
        }
    }

    /// Notes the `times` of the selected member `rank` after its Classic step. Says whether the
    /// next step is its own too, and may be made at once.
    #[inline(always)]
    pub fn fired<C: Part, W: Mode>(
        &mut self,
        (rank, position): (usize, usize),
        times: &C::Times,
        cx: &Cx<'_, W>,
    ) -> bool {
        self.members.note_changes::<C, W>(position, cx);
        let next: Moment = C::next(times);
        if next != cx.now {
            self.put(rank, next);
            return false;
        }
        let goes_on: bool = cx.may_go_on() && self.due.first().is_none_or(|due| due > rank);
        if !goes_on {
            self.due.insert(rank);
        }
        goes_on
    }

    /// Whether the next Classic step is another member's, and may be made at once.
    #[inline(always)]
    pub fn goes_on<W: Mode>(&self, cx: &mut Cx<'_, W>) -> bool {
        // What the members have left due is either fired here or stored as the model's next event.
        cx.again = false;
        !self.due.is_empty() && cx.may_go_on()
    }

    /// Under Classic DEVS, takes every member's `next` event anew, after steps that passed the queue by.
    #[inline(never)]
    pub fn reset(&mut self, next: [Moment; N]) {
        self.due = ActiveSet::new(N);
        for (rank, next) in next.into_iter().enumerate() {
            if next.0 != self.members.events.key(rank) {
                self.members.events.set(rank, next.0);
            }
        }
    }

    #[inline(always)]
    fn put(&mut self, rank: usize, next: Moment) {
        if const { N <= MAX_UNROLLED } {
            self.members.events.set_likely_later(rank, next.0);
        } else {
            self.members.events.set(rank, next.0);
        }
    }
}

impl<const N: usize, const WORDS: usize> core::ops::Deref for WideQueue<N, WORDS> {
    type Target = Members<N, WORDS>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.members
    }
}

/// A Parallel step works on the members as it does on a collection's.
impl<const N: usize, const WORDS: usize> core::ops::DerefMut for WideQueue<N, WORDS> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.members
    }
}
