//! How a wait begins, and how its process learns the result.
//!
//! The macro cannot name a wait's type, so the wait itself is not kept. It leaves its branches with
//! the scheduler. When the process resumes, a type without a value reads them: the wait's `End`.

use crate::scheduler::{Branch, Stage, Ticket};
use crate::{Process, Program};

/// The waits of this crate.
pub trait Sealed {}

/// A wait that can be part of `first` or `all`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be one of several waits",
    label = "not a single wait",
    note = "`first` and `all` do not nest, and `within` and `interruptible` go on the whole"
)]
pub trait Single {}

/// A wait in a process of `M`.
#[diagnostic::on_unimplemented(
    message = "a process of `{M}` cannot wait for `{Self}`",
    label = "not a wait",
    note = "a process awaits `hold(…)`, a request to a resource, another wait of `devs_process::waits`, or a call `self.name(…)` of an `async fn` in the same block",
    note = "`until`, `receive_if` and `get_if` must be written where they are awaited"
)]
pub trait Begin<M: Program> {
    /// What reads its result.
    type End: End<M>;

    /// Begins it: `ALONE` as the whole wait, or else as a branch of the wait that is open.
    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>);
}

/// Reads the result of a wait.
pub trait End<M: Program> {
    /// The result.
    type Output;

    /// Whether the wait may have several branches.
    const HAS_SEVERAL: bool = false;

    /// The result of success, if that needs no look at the branches.
    #[inline(always)]
    fn on_success() -> Option<Self::Output> {
        None
    }

    /// Reads its branches, from `next` on. Those that are not done are withdrawn, and those that are
    /// done in a wait that was cut short are undone. Only success gives a result.
    fn end(model: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<Self::Output>;
}

/// What became of a branch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Succeeded,
    /// It was done, but its wait for all was cut short.
    ToUndo,
    ToWithdraw,
}

impl<M: Program> Process<'_, M> {
    /// How the wait of this process has ended.
    #[inline]
    pub(crate) fn stage(&self) -> Stage {
        self.state
            .scheduler
            .slot(self.state.scheduler.running)
            .stage
    }

    /// Reads the branch at `next` and passes it. Gives nothing for one that was never begun.
    #[inline]
    pub(crate) fn read_branch(&self, next: &mut usize) -> Option<(Fate, Ticket, Branch<M::Time>)> {
        let (scheduler, index) = (&self.state.scheduler, std::mem::replace(next, *next + 1));
        let process: u32 = scheduler.running;
        let branch: Branch<M::Time> = scheduler.branch(process, index)?;
        let fate: Fate = match (branch.is_done, self.stage()) {
            (true, Stage::Done) => Fate::Succeeded,
            (true, _) => Fate::ToUndo,
            (false, _) if branch.kind == crate::scheduler::Kind::Unused => return None,
            (false, _) => Fate::ToWithdraw,
        };
        let order: u64 = scheduler.slot(process).since + index as u64;
        Some((fate, Ticket { process, order }, branch))
    }
}

/// The end of a wait that has nothing to withdraw and gives `()`.
#[derive(Debug)]
pub struct Plain;

impl<M: Program> End<M> for Plain {
    type Output = ();

    #[inline(always)]
    fn on_success() -> Option<()> {
        Some(())
    }

    #[inline]
    fn end(_: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<()> {
        (cx.read_branch(next)?.0 == Fate::Succeeded).then_some(())
    }
}

/// Makes types waits that can be one of several.
macro_rules! single {
    ($([$($generics:tt)*] $wait:ty;)*) => {$(
        impl<$($generics)*> $crate::waits::protocol::Sealed for $wait {}
        impl<$($generics)*> $crate::waits::protocol::Single for $wait {}
    )*};
}

pub(crate) use single;
