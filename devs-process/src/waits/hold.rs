//! Waiting for a time.

use super::protocol::{Begin, Plain, single};
use crate::scheduler::Kind;
use crate::{Process, Program};
use devs_core::Time;

/// What [`hold`] and [`hold_until`] give.
#[derive(Clone, Copy, Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct Hold<T> {
    time: T,
    is_absolute: bool,
}

/// Waits for `delay`. A negative or NaN delay is a fault, and one of `NEVER` never ends.
#[inline]
pub fn hold<T: Time>(delay: T) -> Hold<T> {
    Hold {
        time: delay,
        is_absolute: false,
    }
}

/// Waits until exactly `time`. One that is past, or NaN, is a fault.
#[inline]
pub fn hold_until<T: Time>(time: T) -> Hold<T> {
    Hold {
        time,
        is_absolute: true,
    }
}

single! { [T] Hold<T>; }

impl<M: Program<Time = T>, T: Time> Begin<M> for Hold<T> {
    type End = Plain;

    #[inline(always)]
    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        let scheduler = cx.scheduler();
        let end: T = if self.is_absolute {
            scheduler.checked_time(self.time)
        } else {
            scheduler.end_of(self.time, "holds for")
        };
        if let Some(ticket) = scheduler.add_branch::<ALONE>(Kind::Hold, 0, end) {
            scheduler.set_hold(ticket, end);
        }
    }
}
