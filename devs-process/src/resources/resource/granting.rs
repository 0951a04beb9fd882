//! Who gets a resource's units, and who loses them.

use super::Resource;
use crate::ProcessId;
use crate::resources::Facility;
use crate::scheduler::{Holding, Scheduler, Ticket, UNKNOWN};
use devs_core::Time;

/// The units that a request is for, and in the top bit whether it pre-empts.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Request(u32);

impl Request {
    pub(super) const MOST_UNITS: u32 = u32::MAX >> 1;

    #[inline]
    pub(super) fn new(units: u32, preempts: bool) -> Self {
        Self(units | u32::from(preempts) << 31)
    }

    #[inline]
    fn units(self) -> u32 {
        self.0 & Self::MOST_UNITS
    }

    #[inline]
    fn preempts(self) -> bool {
        self.0 > Self::MOST_UNITS
    }
}

impl Resource {
    /// By how many units a grant of `units` would pass the capacity.
    #[inline]
    pub(super) fn shortfall(&self, units: u32) -> u64 {
        (u64::from(self.in_use) + u64::from(units)).saturating_sub(self.capacity.into())
    }

    #[inline(always)]
    pub(super) fn grant<T: Time, C>(
        &mut self,
        ticket: Ticket,
        units: u32,
        priority: f64,
        scheduler: &mut Scheduler<T, C>,
    ) {
        scheduler.add_holding(ticket, self.number, units, priority);
        self.in_use += units;
    }

    /// Takes back `units` that a grant has held, and serves those who wait.
    #[inline(always)]
    pub(crate) fn give_back<T: Time, C>(&mut self, units: u32, scheduler: &mut Scheduler<T, C>) {
        let was_full: bool = self.in_use == self.capacity;
        // Mostly the next request takes just what was given back, and nothing else changes.
        if was_full
            && !self.is_special
            && let Some((ticket, priority)) = self
                .queue
                .serve_lone(|request| request.0 == units, scheduler)
        {
            return scheduler.add_holding(ticket, self.number, units, priority);
        }
        self.in_use = self.in_use.saturating_sub(units);
        if self.is_special || !self.queue.is_clear() {
            return self.serve(scheduler);
        }
        self.busy.set(scheduler.now, self.in_use.into());
    }

    /// Grants the requests that can be, and brings the statistics and the timer of shifts up to date.
    #[inline(never)]
    pub(super) fn serve<T: Time, C>(&mut self, scheduler: &mut Scheduler<T, C>) {
        let shift_end: Option<T> = self.shifts.is_some().then(|| self.follow_shifts(scheduler));
        while let Some(first) = self.queue.first(scheduler) {
            let (request, ticket, priority) = (first.value, first.ticket(), first.priority);
            let shortfall: u64 = self.shortfall(request.units());
            if shortfall > 0
                && !(request.preempts()
                    && self.preempt(shortfall, Some((ticket.process, priority)), scheduler))
            {
                break;
            }
            self.queue.serve_first(scheduler);
            self.grant(ticket, request.units(), priority, scheduler);
        }
        self.busy.set(scheduler.now, self.in_use.into());
        if let Some(end) = shift_end {
            self.watch_shift(end, scheduler);
        }
    }

    /// Faults, unless the units were pre-empted at this instant and the process has yet to learn of
    /// it: then it had no more need of them.
    #[cold]
    pub(super) fn refuse_release<T: Time, C>(&mut self, scheduler: &mut Scheduler<T, C>) {
        if self.number == UNKNOWN || !scheduler.forget_preemption(self.number) {
            let number: u32 = self.register(scheduler);
            scheduler.refuse(number, format_args!("gives back what it does not hold"));
        }
    }

    /// Frees at least `shortfall` units, if it can, and says whether it did. A `claimant`, which is a
    /// process with a priority, takes only from others that are strictly less important.
    #[inline(never)]
    fn preempt<T: Time, C>(
        &mut self,
        shortfall: u64,
        claimant: Option<(u32, f64)>,
        scheduler: &mut Scheduler<T, C>,
    ) -> bool {
        let may_lose = |holding: &Holding| {
            claimant.is_none_or(|(process, priority)| {
                holding.priority > priority && holding.ticket.process != process
            })
        };
        let mut victims: Vec<u32> = std::mem::take(&mut scheduler.attention.victims);
        victims.clear();
        let mut available: u64 = 0;
        for (entry, holding) in scheduler
            .holdings
            .of_resource(self.number)
            .filter(|(_, holding)| may_lose(holding))
        {
            victims.push(entry);
            available += u64::from(holding.units);
        }
        if available < shortfall {
            scheduler.attention.victims = victims;
            return false;
        }
        victims.sort_unstable_by(|&a, &b| {
            let (a, b): (&Holding, &Holding) = (&scheduler.holdings[a], &scheduler.holdings[b]);
            // Adding zero makes a negative zero positive.
            (a.priority + 0.0)
                .total_cmp(&(b.priority + 0.0))
                .then(a.stamp.cmp(&b.stamp))
        });
        let (by, mut freed): (Option<ProcessId>, u64) =
            (claimant.map(|(process, _)| scheduler.id(process)), 0);
        while freed < shortfall
            && let Some(entry) = victims.pop()
        {
            let victim: u32 = scheduler.holdings[entry].ticket.process;
            let units: u32 = scheduler.remove_holding(entry);
            (freed, self.in_use) = (freed + u64::from(units), self.in_use.saturating_sub(units));
            self.preempted += 1;
            scheduler.preempt(victim, self.number, by);
        }
        scheduler.attention.victims = victims;
        true
    }

    /// Takes the capacity of the present shift, and gives that shift's end.
    #[inline(never)]
    pub(super) fn follow_shifts<T: Time, C>(&mut self, scheduler: &mut Scheduler<T, C>) -> T {
        let number: u32 = self.register(scheduler);
        let Some((capacity, end)) = self
            .shifts
            .as_mut()
            .and_then(|shifts| shifts.advance(scheduler.now))
        else {
            scheduler.refuse(
                number,
                format_args!("finds shifts that are too short for the clock"),
            );
            return T::NEVER;
        };
        self.capacity = capacity;
        end
    }

    /// Sets a timer for the `end` of the shift only where a change of shift can matter, so that a run
    /// with nothing left to do goes idle.
    #[inline(never)]
    fn watch_shift<T: Time, C>(&mut self, end: T, scheduler: &mut Scheduler<T, C>) {
        let Some(shifts) = &self.shifts else {
            return;
        };
        let (least, most): (u32, u32) = shifts.range_to_come();
        let room: u32 = most.saturating_sub(self.in_use);
        let may_serve = |first: Request| first.preempts() || first.units() <= room;
        let time: Option<T> = if shifts.preempts && self.in_use > self.capacity {
            Some(scheduler.now)
        } else {
            let may_preempt: bool = shifts.preempts && least < self.in_use;
            let matters: bool = may_preempt
                || self
                    .queue
                    .first(scheduler)
                    .is_some_and(|first| may_serve(first.value));
            Some(end).filter(|&end| matters && end != T::NEVER)
        };
        scheduler.set_shift_timer(self.number, time);
    }

    /// Ends a shift, once all that ends at this instant has been given back.
    pub(crate) fn change_shift<T: Time, C>(&mut self, scheduler: &mut Scheduler<T, C>) {
        self.follow_shifts(scheduler);
        if self.shifts.as_ref().is_some_and(|shifts| shifts.preempts) {
            self.preempt(self.shortfall(0), None, scheduler);
        }
        self.serve(scheduler);
    }
}
