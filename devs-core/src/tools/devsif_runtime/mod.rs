//! DEVSIF's operations, for the Rust that `devs generate` and `include_devsif!` write.
//!
//! Whatever is a fault in DEVSIF returns its reason as an error here, and [`transition`] and
//! [`output`] turn that into a [`Fault`](crate::Fault) with the model's path and the time.

mod arithmetic;
mod draws;
mod enumeration;
mod exact;
mod loops;
mod memory;
mod populations;
mod queues;
mod rare;
mod record;
mod structure;

#[doc(inline)]
pub use crate::__enumeration as enumeration;
#[doc(inline)]
pub use crate::__record as record;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use crate::kernel::model::RuntimeTicks;
pub use arithmetic::*;
pub use draws::*;
pub use exact::{exact_transition, on_tick, ticks, units};
pub use loops::{LoopLimits, range};
#[doc(hidden)]
pub use memory::MemoryLimit;
pub use memory::{reserve, within_memory};
pub use populations::{Lease, member, number, population};
pub use queues::*;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use record::json;
pub use structure::{array, index};

use crate::{Context, Emit};
use std::string::ToString;

/// A value, or the reason for a fault.
pub type Checked<T> = Result<T, &'static str>;

#[inline(always)]
fn or_fault<T>(value: Option<T>, reason: &'static str) -> Checked<T> {
    if value.is_none() {
        core::hint::cold_path();
        // Without a block of its own here, the reason is loaded into registers before each check.
        core::hint::black_box(());
    }
    value.ok_or(reason)
}

/// The reason for a fault, kept for good. A run has at most one fault, and a reason that borrows
/// nothing keeps every result small.
#[cold]
#[inline(never)]
fn lasting(reason: core::fmt::Arguments<'_>) -> &'static str {
    reason.to_string().leak()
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

/// A time advance of zero.
///
/// The run loop branches on whether a model is due at once. Given a plain `0.0`, the compiler first
/// works out the model's next time without a branch, which is then work for nothing.
#[inline(always)]
#[must_use]
pub fn at_once() -> f64 {
    core::hint::black_box(());
    0.0
}

/// The `fail` statement.
#[inline(always)]
pub fn fail(reason: &'static str) -> Checked<()> {
    or_fault(None, reason)
}
