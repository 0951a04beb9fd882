//! Waiting for a time.

use super::protocol::{Begin, Plain, single};
use crate::scheduler::{Kind, UNKNOWN};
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

    #[inline]
    fn begin(self, cx: &mut Process<'_, '_, M>) {
        let now: T = cx.now();
        let end: T = if !self.is_absolute {
            cx.end_of(self.time, "holds for")
        } else if self.time >= now && !self.time.as_f64().is_nan() {
            self.time
        } else {
            let time: f64 = self.time.as_f64();
            cx.scheduler().refuse(
                UNKNOWN,
                format_args!("holds until {time}, which is not now or later"),
            );
            now
        };
        match cx.scheduler().add_branch(Kind::Hold, 0, end) {
            Some(ticket) if end == now => cx.scheduler().complete(ticket),
            Some(ticket) if end != T::NEVER => cx.scheduler().set_hold(ticket, end),
            _ => {}
        }
    }
}

impl<M: Program> Process<'_, '_, M> {
    /// The time after `delay`. An invalid one is a fault, which begins with `verb`.
    #[inline]
    pub(crate) fn end_of(&mut self, delay: M::Time, verb: &str) -> M::Time {
        let end: M::Time = self.context.time_after(delay);
        // Ticks that are invalid or have overflowed show as NaN.
        if delay >= M::Time::ZERO && !end.as_f64().is_nan() {
            return end;
        }
        let reason = format_args!(
            "{verb} {}, which is negative, NaN or past the end of time",
            delay.as_f64()
        );
        self.scheduler().refuse(UNKNOWN, reason);
        self.now()
    }
}
