//! What a lowered function calls at its waits, and how it returns.

use crate::scheduler::{Stage, UNKNOWN};
use crate::waits::protocol::{Begin, End};
use crate::waits::{BranchTicket, Check};
use crate::{Call, Cause, Process, Program};
use devs_core::inspect::{Inspect, Value};
use std::marker::PhantomData;

/// How far a lowered function has come.
pub enum Step<F, R> {
    Waits(F),
    Returns(R),
    /// A fault has been noted.
    Fails,
}

/// Stands for a type that the macro cannot name. The compiler infers it where a wait begins or a
/// loop is entered, and so knows it where the process resumes.
pub struct Inferred<T>(pub PhantomData<fn() -> T>);

impl<T> Clone for Inferred<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Inferred<T> {}

#[inline]
pub fn call<M: Program>(frame: M::Frame) -> Call<M> {
    Call(frame)
}

#[inline(always)]
pub fn begin<M: Program, E>(cx: &mut Process<'_, M>, wait: impl Begin<M, End = E>, _: Inferred<E>) {
    wait.begin::<true>(cx);
}

/// The result of the wait that has ended. Nothing after a fault.
#[inline(always)]
pub fn end<M: Program, E: End<M>>(
    model: &mut M,
    cx: &mut Process<'_, M>,
    _: Inferred<E>,
) -> Option<E::Output> {
    match E::on_success() {
        Some(result) if cx.state.scheduler.all_waits_succeed() || cx.stage() == Stage::Done => {
            Some(result)
        }
        _ => read_branches::<M, E>(model, &mut cx.reborrow()),
    }
}

#[inline(never)]
fn read_branches<M: Program, E: End<M>>(
    model: &mut M,
    cx: &mut Process<'_, M>,
) -> Option<E::Output> {
    let result: Option<E::Output> = E::end(model, cx, &mut 0);
    if E::HAS_SEVERAL {
        cx.scheduler().clear_wait();
    }
    if result.is_none() {
        refuse_ending(cx);
    }
    result
}

#[cold]
fn refuse_ending<M: Program>(cx: &mut Process<'_, M>) {
    let (is_interrupted, scheduler) = (cx.stage() == Stage::Interrupted, cx.scheduler());
    let Some(pending) = scheduler
        .take_interrupt(scheduler.running)
        .filter(|_| is_interrupted)
    else {
        return scheduler.refuse(
            UNKNOWN,
            format_args!("was saved at a wait that its code no longer has"),
        );
    };
    let what: &str = if matches!(pending.cause, Cause::Preempted) {
        "pre-empted"
    } else {
        "interrupted"
    };
    let reason = format_args!(
        "is {what} in a wait that does not expect it. Add `.interruptible()` to that wait"
    );
    scheduler.refuse(pending.resource, reason);
}

/// The number of the condition that the process is only to check, if it is.
#[inline]
pub fn checking<M: Program>(cx: &Process<'_, M>) -> Option<u32> {
    cx.checking.map(|(_, number)| number)
}

pub fn check<M: Program>(cx: &mut Process<'_, M>, wait: impl Check<M>) {
    if let Some((ticket, _)) = cx.checking
        && wait.check(cx, BranchTicket(ticket))
    {
        cx.checking = None;
    }
}

/// A frame as a trace shows it: the wait that it is `at`, its locals, and the frame of its `callee`.
pub fn show(at: &'static str, frame: &dyn Inspect, callee: Option<Value>) -> Value {
    // A variant with fields shows as a record whose only entry has them.
    let locals: Option<Value> = match frame.inspect() {
        Value::Record(mut variant) => variant.pop().map(|(_, fields)| fields),
        _ => None,
    };
    let parts = [
        ("at", Some(Value::Text(at.into()))),
        ("locals", locals),
        ("calls", callee),
    ];
    Value::Record(
        parts
            .into_iter()
            .filter_map(|(name, value)| Some((name.into(), value?)))
            .collect(),
    )
}

/// What `?` applies to, in a function that returns `R`.
#[diagnostic::on_unimplemented(
    message = "`?` cannot be applied to `{Self}` in a function that returns `{R}`",
    label = "cannot return this",
    note = "`?` needs a function that returns a `Result` with a fitting error, or an `Option`"
)]
pub trait Try<R>: Unwraps {
    fn branch(self) -> Result<Self::Value, R>;
}

pub trait Unwraps {
    type Value;
}

impl<T> Unwraps for Option<T> {
    type Value = T;
}

impl<T, E> Unwraps for Result<T, E> {
    type Value = T;
}

impl<T, U> Try<Option<U>> for Option<T> {
    #[inline]
    fn branch(self) -> Result<T, Option<U>> {
        self.ok_or(None)
    }
}

impl<T, E, U, F: From<E>> Try<Result<U, F>> for Result<T, E> {
    #[inline]
    fn branch(self) -> Result<T, Result<U, F>> {
        self.map_err(|error| Err(error.into()))
    }
}
