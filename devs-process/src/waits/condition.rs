//! Waits whose expression is evaluated again and again.
//!
//! A closure cannot be saved, so none is kept. The macro wraps such a wait in [`checked`], and
//! repeats its expression where the process stands. To check it, the host resumes the process, which
//! evaluates that copy and stops again.

use super::protocol::{Begin, End, Plain, Sealed, single};
use crate::scheduler::{Kind, Ticket};
use crate::{Process, Program};

/// A wait that is checked.
pub trait Check<M: Program> {
    /// What reads its result.
    type End: End<M>;

    /// Adds its branch to the wait that is open, and says whether that goes on.
    fn add_branch<const ALONE: bool>(self, cx: &mut Process<'_, M>) -> Option<BranchTicket>;

    /// Ends the branch if it can, and says whether it did.
    fn check(self, cx: &mut Process<'_, M>, ticket: BranchTicket) -> bool;
}

/// A ticket, as [`Check`] passes it.
#[derive(Clone, Copy, Debug)]
pub struct BranchTicket(pub(crate) Ticket);

/// What [`checked`] gives.
#[derive(Debug)]
pub struct Checked<C>(u32, C);

/// Makes `wait` one that can be awaited, as condition `number` of its `.await`.
#[inline]
pub fn checked<C>(number: u32, wait: C) -> Checked<C> {
    Checked(number, wait)
}

single! { [C] Checked<C>; }

impl<M: Program, C: Check<M>> Begin<M> for Checked<C> {
    type End = C::End;

    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        if let Some(BranchTicket(ticket)) = self.1.add_branch::<ALONE>(cx) {
            cx.scheduler().conditions.push_back((ticket, self.0));
        }
    }
}

/// What [`until`] gives.
#[derive(Clone, Copy, Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct Until(bool);

/// Waits until `condition` is true, as in `until(self.stock > 0).await`. Write it where it is awaited.
///
/// The expression is evaluated again whenever all ready processes of the model have run, so it must
/// change nothing. It is still true when the process resumes. Time passing is no reason to look at
/// it: use [`hold_until`](super::hold_until) for that. Each transition costs a check of every
/// condition, so for thousands of waiting processes prefer a [`Signal`](crate::Signal).
#[inline]
pub fn until(condition: bool) -> Until {
    Until(condition)
}

impl Sealed for Until {}

impl<M: Program> Check<M> for Until {
    type End = Plain;

    fn add_branch<const ALONE: bool>(self, cx: &mut Process<'_, M>) -> Option<BranchTicket> {
        let now: M::Time = cx.now();
        cx.scheduler()
            .add_branch::<ALONE>(Kind::Condition, 0, now)
            .map(BranchTicket)
    }

    fn check(self, cx: &mut Process<'_, M>, ticket: BranchTicket) -> bool {
        if self.0 {
            cx.scheduler().complete(ticket.0);
        }
        self.0
    }
}
