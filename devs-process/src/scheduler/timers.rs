//! The ends of holds, of patience and of shifts.
//!
//! Of one instant's timers, holds come first, in the order set. The others are late: they wait until
//! no process is ready, so that work which ends with its shift is finished, and a grant wins over
//! the end of its patience.

use super::heap::{Heap, Timer};
use super::slot::counts;
use super::{Place, Scheduler, Slot, Ticket, UNKNOWN};
use devs_core::Time;

/// The keys of valid times are below this.
const END_OF_TIME: u64 = f64::INFINITY.to_bits();

/// The top bits of a timer's order.
const SHIFT: u64 = 1 << 62;
const PATIENCE: u64 = 1 << 63;

impl Timer {
    #[inline(always)]
    fn ticket(&self) -> Ticket {
        Ticket {
            process: self.owner,
            order: self.order & !PATIENCE,
        }
    }

    /// Whether anything still waits for it.
    #[inline(always)]
    fn counts<T>(&self, slots: &[Slot<T>], places: &[Place]) -> bool {
        if self.order & SHIFT == 0 {
            return counts(slots, self.ticket());
        }
        (places.get(self.owner as usize)).is_some_and(|place| place.shift_timer == self.order)
    }
}

#[derive(Clone, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Timers {
    heap: Heap,
    /// False only if every wait so far has had one branch, and none was or can be cut short.
    pub(super) may_be_dead: bool,
    /// The length at which timers that no longer count are dropped.
    limit: usize,
}

/// A timer that has waited until no process was ready.
pub(crate) enum Late {
    /// The number of the resource.
    Shift(u32),
    /// The slot of the process.
    Patience(u32),
}

impl<T: Time, C> Scheduler<T, C> {
    /// The time after `delay`. An invalid one is a fault, which begins with `verb`.
    #[inline(always)]
    pub(crate) fn end_of(&mut self, delay: T, verb: &str) -> T {
        // Rounding can spoil only a delay of a few steps of an `f64` clock.
        let least: u64 = if T::from_key(1).as_f64() < f64::MIN_POSITIVE {
            6
        } else {
            1
        };
        let end: T = self.now + delay;
        if (self.now.to_key() + least..END_OF_TIME).contains(&end.to_key()) {
            end
        } else {
            self.unusual_end(delay, verb)
        }
    }

    #[inline(never)]
    fn unusual_end(&mut self, delay: T, verb: &str) -> T {
        let end: T = self.now + delay;
        if !(delay >= T::ZERO && (end.to_key() < END_OF_TIME || end == T::NEVER)) {
            let reason = format_args!(
                "{verb} {}, which is negative, NaN or past the end of time",
                delay.as_f64()
            );
            self.refuse(UNKNOWN, reason);
            return self.now;
        }
        if delay > T::ZERO && end != T::NEVER {
            self.attention.is_needed = true;
            self.attention.rounded.push(delay.to_key());
        }
        end
    }

    /// `time`, if a hold can end then. If not, that is a fault.
    pub(crate) fn checked_time(&mut self, time: T) -> T {
        if time > self.now && (time.to_key() < END_OF_TIME || time == T::NEVER) {
            return time;
        }
        if time != self.now {
            self.refuse(
                UNKNOWN,
                format_args!("holds until {}, which is not now or later", time.as_f64()),
            );
        }
        self.now
    }

    #[inline(always)]
    fn set_timer(&mut self, time: T, order: u64, owner: u32) {
        if self.timers.may_be_dead && self.timers.heap.len() >= self.timers.limit {
            self.drop_dead_timers();
        }
        self.timers.heap.push(Timer {
            time: time.to_key(),
            order,
            owner,
        });
    }

    #[cold]
    fn drop_dead_timers(&mut self) {
        let Timers { heap, limit, .. } = &mut self.timers;
        heap.retain(|timer| timer.counts(&self.slots, &self.places));
        *limit = 2 * heap.len() + 16;
    }

    /// Ends the branch of `ticket` at `time`, which is not before now.
    #[inline(always)]
    pub(crate) fn set_hold(&mut self, ticket: Ticket, time: T) {
        if time.to_key() == self.now.to_key() {
            std::hint::cold_path();
            self.complete(ticket);
        } else if time.to_key() < END_OF_TIME {
            self.set_timer(time, ticket.order, ticket.process);
        }
    }

    /// Ends the wait that is being begun at `time`. All its branches must have been added.
    #[inline]
    pub(crate) fn set_patience(&mut self, time: T) {
        if self.slot(self.running).stage.waits() {
            (self.order, self.timers.may_be_dead) = (self.order + 1, true);
            self.set_timer(time, (self.order - 1) | PATIENCE, self.running);
        }
    }

    /// Ends the holds of this instant until one of them ends a wait, and gives that process.
    #[inline(always)]
    pub(crate) fn next_hold(&mut self) -> Option<u32> {
        loop {
            let timer: &Timer = self.timers.heap.first()?;
            let ticket = Ticket {
                process: timer.owner,
                order: timer.order,
            };
            if timer.time != self.now.to_key() || timer.order >= SHIFT {
                return None;
            }
            self.timers.heap.pop();
            if (!self.timers.may_be_dead || self.counts(ticket)) && self.mark_done(ticket) {
                return Some(ticket.process);
            }
        }
    }

    /// True only if no wait so far has been cut short.
    #[inline(always)]
    pub(crate) fn all_waits_succeed(&self) -> bool {
        !self.timers.may_be_dead
    }

    /// Whether the first timer is one of this instant.
    #[inline(always)]
    pub(crate) fn has_timer_now(&self) -> bool {
        (self.timers.heap.first()).is_some_and(|timer| timer.time == self.now.to_key())
    }

    /// Replaces the timer for the end of a resource's shift.
    pub(crate) fn set_shift_timer(&mut self, resource: u32, time: Option<T>) {
        let order: u64 = self.next_stamp() | SHIFT;
        self.timers.may_be_dead = true;
        if let Some(place) = self.places.get_mut(resource as usize) {
            place.shift_timer = order;
        }
        if let Some(time) = time {
            self.set_timer(time, order, resource);
        }
    }

    /// Takes out the first late timer of this instant, or else gives the time of the next timer.
    /// No hold may be due.
    #[inline(always)]
    pub(crate) fn next_late(&mut self) -> Result<Late, T> {
        while let Some(timer) = self.timers.heap.first() {
            let counts: bool = !self.timers.may_be_dead || timer.counts(&self.slots, &self.places);
            if counts && timer.time > self.now.to_key() {
                return Err(T::from_key(timer.time));
            }
            std::hint::cold_path();
            let (order, owner): (u64, u32) = (timer.order, timer.owner);
            self.timers.heap.pop();
            match (counts, order & SHIFT != 0) {
                (false, _) => {}
                (true, true) => return Ok(Late::Shift(owner)),
                (true, false) => return Ok(Late::Patience(owner)),
            }
        }
        Err(T::NEVER)
    }
}
