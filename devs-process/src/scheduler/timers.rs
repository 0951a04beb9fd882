//! The ends of holds, of patience and of shifts, in a binary heap.
//!
//! Of one instant's timers, holds come first, in the order set. The others are late: they wait until
//! no process is ready, so that work which ends with its shift is finished, and a grant wins over
//! the end of its patience.

use super::slot::counts;
use super::{Place, Scheduler, Slot, Ticket};
use devs_core::Time;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// The top bits of a timer's order.
const SHIFT: u64 = 1 << 62;
const PATIENCE: u64 = 1 << 63;

#[derive(Clone, Copy)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
struct Timer<T> {
    time: T,
    order: u64,
    /// The slot of a process, or the number of a resource whose shift ends.
    owner: u32,
}

impl<T> Timer<T> {
    #[inline]
    fn ticket(&self) -> Ticket {
        Ticket {
            process: self.owner,
            order: self.order & !PATIENCE,
        }
    }

    /// Whether anything still waits for it.
    #[inline]
    fn counts(&self, slots: &[Slot<T>], places: &[Place]) -> bool {
        if self.order & SHIFT == 0 {
            return counts(slots, self.ticket());
        }
        (places.get(self.owner as usize)).is_some_and(|place| place.shift_timer == self.order)
    }
}

/// The earlier timer is the greater. No time is NaN.
impl<T: PartialOrd> Ord for Timer<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.time == other.time {
            other.order.cmp(&self.order)
        } else if self.time < other.time {
            Ordering::Greater
        } else {
            Ordering::Less
        }
    }
}

impl<T: PartialOrd> PartialOrd for Timer<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Timer<T> {
    fn eq(&self, other: &Self) -> bool {
        self.order == other.order
    }
}

impl<T> Eq for Timer<T> {}

#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "save",
    serde(bound(deserialize = "T: serde::Deserialize<'de> + PartialOrd"))
)]
pub(super) struct Timers<T> {
    heap: BinaryHeap<Timer<T>>,
    /// The length at which timers that no longer count are dropped.
    limit: usize,
}

impl<T: Time> Timers<T> {
    pub(super) fn new() -> Self {
        Self {
            heap: BinaryHeap::new(),
            limit: 0,
        }
    }

    /// Takes out the first timer if it is a hold that ends `now`.
    #[inline]
    pub(super) fn pop_hold(&mut self, now: T) -> Option<Ticket> {
        self.heap
            .peek()
            .filter(|timer| timer.time == now && timer.order < SHIFT)?;
        Some(self.heap.pop()?.ticket())
    }
}

/// A timer that has waited until no process was ready.
pub(crate) enum Late {
    /// The number of the resource.
    Shift(u32),
    /// The slot of the process.
    Patience(u32),
}

impl<T: Time, C> Scheduler<T, C> {
    #[inline]
    fn set_timer(&mut self, time: T, order: u64, owner: u32) {
        if self.timers.heap.len() >= self.timers.limit {
            self.drop_dead_timers();
        }
        self.timers.heap.push(Timer { time, order, owner });
    }

    #[cold]
    fn drop_dead_timers(&mut self) {
        let Timers { heap, limit } = &mut self.timers;
        heap.retain(|timer| timer.counts(&self.slots, &self.places));
        *limit = 2 * heap.len() + 16;
    }

    /// Ends the branch of `ticket` at `time`, which is after now.
    #[inline]
    pub(crate) fn set_hold(&mut self, ticket: Ticket, time: T) {
        self.set_timer(time, ticket.order, ticket.process);
    }

    /// Ends the wait that is being begun at `time`. All its branches must have been added.
    #[inline]
    pub(crate) fn set_patience(&mut self, time: T) {
        if self.slot(self.running).stage.waits() {
            self.order += 1;
            self.set_timer(time, (self.order - 1) | PATIENCE, self.running);
        }
    }

    /// Replaces the timer for the end of a resource's shift.
    pub(crate) fn set_shift_timer(&mut self, resource: u32, time: Option<T>) {
        let order: u64 = self.next_stamp() | SHIFT;
        if let Some(place) = self.places.get_mut(resource as usize) {
            place.shift_timer = order;
        }
        if let Some(time) = time {
            self.set_timer(time, order, resource);
        }
    }

    /// Takes out the first late timer of this instant, or else gives the time of the next timer.
    /// No hold may be due.
    #[inline]
    pub(crate) fn next_late(&mut self) -> Result<Late, T> {
        while let Some(&timer) = self.timers.heap.peek() {
            let counts: bool = timer.counts(&self.slots, &self.places);
            if counts && timer.time > self.now {
                return Err(timer.time);
            }
            self.timers.heap.pop();
            match (counts, timer.order & SHIFT != 0) {
                (false, _) => {}
                (true, true) => return Ok(Late::Shift(timer.owner)),
                (true, false) => return Ok(Late::Patience(timer.owner)),
            }
        }
        Err(T::NEVER)
    }
}
