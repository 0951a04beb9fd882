//! Waiting for the end of a process.

use super::protocol::{Begin, End, Fate, single};
use crate::scheduler::{Kind, UNKNOWN};
use crate::{Process, ProcessId, Program};

/// What [`join`] gives.
#[derive(Clone, Copy, Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct Join(ProcessId);

/// Waits until `process` has ended, which it may have already.
#[inline]
pub fn join(process: ProcessId) -> Join {
    Join(process)
}

single! { [] Join; }

impl<M: Program> Begin<M> for Join {
    type End = Self;

    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        let scheduler = cx.scheduler();
        let other: Option<u32> = scheduler.find(self.0);
        if other == Some(scheduler.running) {
            scheduler.refuse(UNKNOWN, format_args!("waits for its own end"));
        }
        match (
            scheduler.add_branch::<ALONE>(Kind::Join, other.unwrap_or(UNKNOWN), scheduler.now),
            other,
        ) {
            (Some(ticket), Some(other)) => scheduler.add_join(other, ticket),
            (Some(ticket), None) => scheduler.complete(ticket),
            (None, _) => {}
        }
    }
}

impl<M: Program> End<M> for Join {
    type Output = ();

    #[inline(always)]
    fn on_success() -> Option<()> {
        Some(())
    }

    fn end(_: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<()> {
        let (fate, ticket, branch) = cx.read_branch(next)?;
        if fate == Fate::ToWithdraw {
            cx.scheduler().remove_join(branch.target, ticket);
        }
        (fate == Fate::Succeeded).then_some(())
    }
}
