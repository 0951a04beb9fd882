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

    #[inline]
    pub(super) fn grant<T: Time, C>(
        &mut self,
        ticket: Ticket,
        units: u32,
        priority: f64,
        scheduler: &mut Scheduler<T, C>,
    ) {
        let position: u32 = self.holdings.len() as u32;
        (self.holdings).push(scheduler.add_holding(ticket, self.number, units, priority, position));
        self.in_use += units;
    }

    /// Grants the requests that can be, and brings the statistics and the timer of shifts up to date.
    #[inline]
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

    /// The latest grant that the running process holds.
    #[inline]
    pub(super) fn latest_holding<T: Time, C>(&self, scheduler: &Scheduler<T, C>) -> Option<u32> {
        let mut held = scheduler.holdings_of(scheduler.running);
        Some(held.find(|(_, holding)| holding.resource == self.number)?.0)
    }

    /// Takes up to `units` of a grant from its holder, and says how many.
    #[inline]
    pub(super) fn take_back<T: Time, C>(
        &mut self,
        entry: u32,
        units: u32,
        scheduler: &mut Scheduler<T, C>,
    ) -> u32 {
        let holding: &mut Holding = &mut scheduler.holdings[entry];
        let (units, position): (u32, usize) = (units.min(holding.units), holding.position as usize);
        if self.holdings.get(position) != Some(&entry) {
            scheduler.refuse(
                self.number,
                format_args!("uses a copy of a resource that was already in use"),
            );
            return units;
        }
        (holding.units, self.in_use) = (holding.units - units, self.in_use - units);
        if holding.units == 0 {
            self.holdings.swap_remove(position);
            if let Some(&moved) = self.holdings.get(position) {
                scheduler.holdings[moved].position = position as u32;
            }
            scheduler.remove_holding(entry);
        }
        units
    }

    /// Takes a whole grant from its holder, and serves those who wait.
    #[inline]
    pub(crate) fn give_back<T: Time, C>(&mut self, entry: u32, scheduler: &mut Scheduler<T, C>) {
        self.take_back(entry, u32::MAX, scheduler);
        self.serve(scheduler);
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
        let all = self
            .holdings
            .iter()
            .map(|&entry| &scheduler.holdings[entry]);
        if all
            .filter(|holding| may_lose(holding))
            .map(|holding| u64::from(holding.units))
            .sum::<u64>()
            < shortfall
        {
            return false;
        }
        let mut victims: Vec<u32> = std::mem::take(&mut scheduler.attention.victims);
        victims.extend(
            self.holdings
                .iter()
                .filter(|&&entry| may_lose(&scheduler.holdings[entry])),
        );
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
            freed += u64::from(self.take_back(entry, u32::MAX, scheduler));
            self.preempted += 1;
            scheduler.preempt(victim, self.number, by);
        }
        victims.clear();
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
        let room: u32 = shifts.most_to_come().saturating_sub(self.in_use);
        let may_serve = |first: Request| first.preempts() || first.units() <= room;
        let time: Option<T> = if shifts.preempts && self.in_use > self.capacity {
            Some(scheduler.now)
        } else {
            let may_preempt: bool =
                shifts.preempts && shifts.capacities().any(|capacity| capacity < self.in_use);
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
