//! DEVSIF's operations, for the Rust that `devs generate` and `include_devsif!` write.
//!
//! Whatever is a fault in DEVSIF returns its reason as an error here, and [`transition`] and
//! [`output`] turn that into a [`Fault`](crate::Fault) with the model's path and the time.

mod arithmetic;
mod draws;
mod enumeration;
mod rare;
mod structure;

#[doc(inline)]
pub use crate::__enumeration as enumeration;
pub use arithmetic::*;
pub use draws::*;
pub use structure::{array, index};

use crate::{Context, Emit};
use std::collections::VecDeque;

/// A value, or the reason for a fault.
pub type Checked<T> = Result<T, &'static str>;

#[inline(always)]
fn or_fault<T>(value: Option<T>, reason: &'static str) -> Checked<T> {
    if value.is_none() {
        core::hint::cold_path();
    }
    value.ok_or(reason)
}

/// Runs the body of a transition, and ends the run if it fails.
#[inline(always)]
pub fn transition(cx: &mut Context, body: impl FnOnce(&mut Context) -> Checked<()>) {
    if let Err(reason) = body(cx) {
        cx.fail(reason);
    }
}

/// Runs the body of an output function, and ends the run if it fails.
#[inline(always)]
pub fn output<O, E: Emit<O>>(out: &mut E, body: impl FnOnce(&mut E) -> Checked<()>) {
    if let Err(reason) = body(out) {
        out.fail(reason);
    }
}

/// The `fail` statement.
#[inline(always)]
pub fn fail(reason: &'static str) -> Checked<()> {
    or_fault(None, reason)
}

const EMPTY_QUEUE: &str = "the queue is empty";

/// The oldest item of a queue.
#[inline(always)]
pub fn front<T: Copy>(queue: &VecDeque<T>) -> Checked<T> {
    or_fault(queue.front().copied(), EMPTY_QUEUE)
}

/// Takes the oldest item off a queue.
#[inline(always)]
pub fn pop<T>(queue: &mut VecDeque<T>) -> Checked<T> {
    or_fault(queue.pop_front(), EMPTY_QUEUE)
}
