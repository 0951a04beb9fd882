//! What can cut a wait short: the end of its patience, and an interrupt.

use super::protocol::{Begin, End, Sealed};
use crate::scheduler::{Kind, Stage};
use crate::{Interrupt, Process, Program};
use devs_core::Time;

/// What [`Wait::within`](super::Wait::within) gives.
#[derive(Clone, Copy, Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct Within<W, T> {
    pub(super) wait: W,
    pub(super) patience: T,
}

impl<W, T> Sealed for Within<W, T> {}

impl<M: Program<Time = T>, W: Begin<M>, T: Time> Begin<M> for Within<W, T> {
    type End = Within<W::End, ()>;

    #[inline]
    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        let end: T = cx.scheduler().end_of(self.patience, "has a patience of");
        self.wait.begin::<ALONE>(cx);
        if end != T::NEVER {
            cx.scheduler().set_patience(end);
        }
    }
}

impl<M: Program, E: End<M>> End<M> for Within<E, ()> {
    type Output = Option<E::Output>;
    const HAS_SEVERAL: bool = E::HAS_SEVERAL;

    #[inline(always)]
    fn on_success() -> Option<Self::Output> {
        E::on_success().map(Some)
    }

    #[inline]
    fn end(model: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<Self::Output> {
        let result: Option<E::Output> = E::end(model, cx, next);
        (result.is_some() || cx.stage() == Stage::OutOfPatience).then_some(result)
    }
}

/// What [`Wait::interruptible`](super::Wait::interruptible) gives.
#[derive(Clone, Copy, Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct Interruptible<W>(pub(super) W);

impl<W> Sealed for Interruptible<W> {}

impl<M: Program, W: Begin<M>> Begin<M> for Interruptible<W> {
    type End = Interruptible<W::End>;

    #[inline]
    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        self.0.begin::<ALONE>(cx);
    }
}

impl<M: Program, E: End<M>> End<M> for Interruptible<E> {
    type Output = Result<E::Output, Interrupt<M::Cause, M::Time>>;
    const HAS_SEVERAL: bool = E::HAS_SEVERAL;

    #[inline(always)]
    fn on_success() -> Option<Self::Output> {
        E::on_success().map(Ok)
    }

    #[inline]
    fn end(model: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<Self::Output> {
        match E::end(model, cx, next) {
            Some(result) => Some(Ok(result)),
            None if cx.stage() == Stage::Interrupted => take_interrupt(cx).map(Err),
            None => None,
        }
    }
}

fn take_interrupt<M: Program>(cx: &mut Process<'_, M>) -> Option<Interrupt<M::Cause, M::Time>> {
    let scheduler = cx.scheduler();
    let (process, now): (u32, M::Time) = (scheduler.running, scheduler.now);
    let holds = scheduler
        .branches(process)
        .filter(|branch| branch.kind == Kind::Hold);
    let end: M::Time = holds.fold(
        now,
        |end, hold| if hold.time > end { hold.time } else { end },
    );
    let pending = scheduler.take_interrupt(process)?;
    Some(Interrupt {
        cause: pending.cause,
        by: pending.by,
        remaining: if end == M::Time::NEVER {
            end
        } else {
            end - now
        },
    })
}
