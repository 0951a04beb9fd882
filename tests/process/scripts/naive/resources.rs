//! Who gets the units of a resource, and who loses them.

use super::{Entry, Grant, Interrupt, Queue, World};
use crate::scripts::script::{Branch, RESOURCES};
use std::cmp::Reverse;

impl World {
    /// The beginning, the end and the capacity of the shift at `time`.
    pub(super) fn shift_at(&self, time: u64) -> Option<(u64, u64, u32)> {
        let mut end = 0;
        self.script
            .shifts
            .iter()
            .cycle()
            .find_map(|&(length, capacity)| {
                let beginning = end;
                end += u64::from(length);
                (time < end).then_some((beginning, end, capacity))
            })
    }

    pub(super) fn capacity(&self, resource: usize) -> u32 {
        let shift = self
            .shift_at(self.now)
            .filter(|_| resource == RESOURCES - 1);
        shift.map_or(self.capacities[resource], |shift| shift.2)
    }

    /// The grants of `resource`: the least important first, and of equals the latest.
    pub(super) fn holders(&self, resource: usize) -> Vec<Grant> {
        let mut grants: Vec<Grant> = self.grants.iter().rev().copied().collect();
        grants.retain(|grant| grant.request.resource == resource);
        grants.sort_by_key(|grant| Reverse(grant.request.priority));
        grants
    }

    pub(super) fn in_use(&self, resource: usize) -> u32 {
        units(&self.holders(resource))
    }

    pub(super) fn serve_resource(&mut self, resource: usize) {
        while let Some(Entry {
            order,
            process,
            branch: Branch::Acquire(request),
            ..
        }) = self.head(Queue::Resource(resource))
        {
            let mut victims = self.holders(resource);
            victims.retain(|grant| {
                request.preempts
                    && grant.process != process
                    && grant.request.priority > request.priority
            });
            if self.in_use(resource) - units(&victims) + request.units > self.capacity(resource) {
                return;
            }
            while self.in_use(resource) + request.units > self.capacity(resource) {
                self.preempt(victims.remove(0), Some(process));
            }
            self.grants.push(Grant {
                order,
                process,
                request,
            });
            self.complete(order);
        }
    }

    pub(super) fn preempt(&mut self, victim: Grant, by: Option<usize>) {
        let resource = victim.request.resource;
        self.grants.retain(|grant| grant.order != victim.order);
        self.statistics.preempted[resource] += 1;
        if self.news(victim.process, resource).is_none() {
            self.interrupt(victim.process, Interrupt::Preempted { by, resource });
        }
    }

    /// The place among the interrupts of `process` of the one that says that it has lost `lost`.
    pub(super) fn news(&self, process: usize, lost: usize) -> Option<usize> {
        let mut interrupts = self.processes[process].interrupts.iter();
        interrupts.position(|interrupt| matches!(*interrupt, Interrupt::Preempted { resource, .. } if resource == lost))
    }

    pub(super) fn change_shift(&mut self) {
        let resource = RESOURCES - 1;
        self.shift_is_due = false;
        while self.script.shifts_preempt && self.in_use(resource) > self.capacity(resource) {
            self.preempt(self.holders(resource)[0], None);
        }
        self.serve_resource(resource);
    }

    /// Says whether `process` may release so much. It may release what it has lost without knowing,
    /// and then never learns of the loss.
    pub(super) fn release(&mut self, process: usize, resource: usize, count: Option<u32>) -> bool {
        let is_own = |grant: &Grant| grant.process == process && grant.request.resource == resource;
        let own: Vec<Grant> = self.grants.iter().copied().filter(is_own).collect();
        let mut left = count.unwrap_or(own.last().map_or(1, |latest| latest.request.units));
        if left > units(&own) {
            let Some(news) = self.news(process, resource) else {
                return false;
            };
            self.processes[process].interrupts.remove(news);
        }
        for grant in self.grants.iter_mut().rev().filter(|grant| is_own(grant)) {
            let given = left.min(grant.request.units);
            grant.request.units -= given;
            left -= given;
        }
        self.grants.retain(|grant| grant.request.units > 0);
        self.serve_resource(resource);
        true
    }
}

fn units(grants: &[Grant]) -> u32 {
    grants.iter().map(|grant| grant.request.units).sum()
}
