//! Waiting for a message on an input port.

use super::condition::{BranchTicket, Check};
use super::protocol::{Begin, End, Sealed, single};
use crate::scheduler::Kind;
use crate::{Process, Program};
use std::marker::PhantomData;

/// What [`receive`] gives.
#[derive(Clone, Copy, Debug)]
#[must_use = "a process waits only at `.await`"]
#[non_exhaustive]
pub struct Receive;

/// Waits for the next input on any port, and gives it as the model's enum of inputs.
///
/// Each input goes to one process: the one that has waited longest. Inputs that come while none
/// waits are kept, in order.
#[inline]
pub fn receive() -> Receive {
    Receive
}

single! { [] Receive; }

impl<M: Program> Begin<M> for Receive {
    type End = Self;

    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        (cx.state.inbox).begin_get::<ALONE, _, _>(Kind::Input, 0.0, &mut cx.state.scheduler);
    }
}

impl<M: Program> End<M> for Receive {
    type Output = M::Input;

    fn end(_: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<M::Input> {
        let (fate, ticket, _) = cx.read_branch(next)?;
        Some(
            cx.state
                .inbox
                .end_get(fate, ticket, &mut cx.state.scheduler)?
                .0,
        )
    }
}

/// What [`receive_if`] gives.
#[derive(Clone, Copy, Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct ReceiveIf<I, F>(F, PhantomData<I>);

/// Waits for the oldest input that passes `test`, as in
/// `receive_if(|input| matches!(input, DeskIn::Close)).await`, and leaves the others.
///
/// It is checked as [`until`](super::until) is, so a process that waits in [`receive`] comes first.
#[inline]
pub fn receive_if<I, F: FnMut(&I) -> bool>(test: F) -> ReceiveIf<I, F> {
    ReceiveIf(test, PhantomData)
}

impl<I, F> Sealed for ReceiveIf<I, F> {}

impl<M: Program<Input = I>, I, F: FnMut(&I) -> bool> Check<M> for ReceiveIf<I, F> {
    type End = Receive;

    fn add_branch<const ALONE: bool>(self, cx: &mut Process<'_, M>) -> Option<BranchTicket> {
        (cx.state.inbox)
            .begin_get_if::<ALONE, _, _>(Kind::Input, &mut cx.state.scheduler)
            .map(BranchTicket)
    }

    fn check(mut self, cx: &mut Process<'_, M>, ticket: BranchTicket) -> bool {
        (cx.state.inbox).check_get_if(|input| self.0(&input.0), ticket.0, &mut cx.state.scheduler)
    }
}
