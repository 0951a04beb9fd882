//! A workstation's servers, and the jobs that hold them.

use super::breakdowns::{Machines, ServiceKey};
use super::lines::Place;
use crate::blocks::Job;
use crate::blocks::timetable::Due;
use crate::blocks::timing::remaining;
use devs_core::Time;
use devs_core::inspect::{Inspect, Value};
use std::collections::{BTreeMap, BTreeSet};

/// What becomes of the work done on a job that loses its servers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Interruption {
    Resume,
    Restart,
}

/// A job whose service time has been drawn.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Work<J, T> {
    pub(super) job: J,
    /// Where it stood in the queue, and will again if it is interrupted.
    pub(super) place: Place,
    pub(super) servers: usize,
    pub(super) whole: T,
    pub(super) left: T,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Holder<J, T> {
    work: Work<J, T>,
    /// The job's priority, where NaN counts as the least important.
    priority: f64,
    /// Its servers' numbers, if servers can fail.
    machines: Vec<usize>,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Pool<J, T: Time> {
    pub(super) count: usize,
    pub(super) on_duty: usize,
    /// The servers that the jobs `in_service` hold.
    working: usize,
    /// The servers that the `finished` jobs hold.
    blocked: usize,
    started: u64,
    in_service: BTreeMap<ServiceKey<T>, Holder<J, T>>,
    /// The same jobs if any can be pre-empted, with the next victim last.
    pub(super) victims: Option<BTreeSet<Due<T, f64>>>,
    /// Jobs that wait to be taken, by the `turn` of their service.
    finished: BTreeMap<u64, Holder<J, T>>,
    pub(super) machines: Option<Machines<T>>,
}

impl<J: Job, T: Time> Pool<J, T> {
    pub(super) fn new(count: usize) -> Self {
        Self {
            count,
            on_duty: count,
            working: 0,
            blocked: 0,
            started: 0,
            in_service: BTreeMap::new(),
            victims: None,
            finished: BTreeMap::new(),
            machines: None,
        }
    }

    pub(super) fn working(&self) -> usize {
        self.working
    }

    pub(super) fn blocked(&self) -> usize {
        self.blocked
    }

    /// How many servers a new job could get, if jobs in service gave up so many.
    fn free_after(&self, given_up: usize) -> usize {
        let held: usize = self.working - given_up + self.blocked;
        let allowed: usize = self.on_duty.saturating_sub(held);
        match &self.machines {
            Some(machines) => allowed.min(machines.available() + given_up),
            None => allowed,
        }
    }

    /// How many jobs must be pre-empted to free so many `servers`, of those whose priority is a
    /// higher number than `above`. There is no answer if all of them would not do.
    pub(super) fn victims_for(&self, servers: usize, above: f64) -> Option<usize> {
        let mut candidates = self.victims.iter().flat_map(|all| all.iter().rev());
        let (mut victims, mut given_up): (usize, usize) = (0, 0);
        while self.free_after(given_up) < servers {
            let victim = candidates.next().filter(|victim| victim.time > above)?;
            given_up += self.in_service.get(&victim.key())?.work.servers;
            victims += 1;
        }
        Some(victims)
    }

    /// The least important job in service, and of equals the one that started last.
    pub(super) fn next_victim(&self) -> Option<ServiceKey<T>> {
        self.victims.as_ref()?.last().map(|victim| victim.key())
    }

    pub(super) fn start(&mut self, work: Work<J, T>, now: T) {
        let key: ServiceKey<T> = Due {
            time: now + work.left,
            turn: self.started,
            item: (),
        };
        self.started += 1;
        self.working += work.servers;
        let holder: Holder<J, T> = Holder {
            priority: work.job.priority().min(f64::INFINITY),
            machines: (self.machines.as_mut())
                .map_or_else(Vec::new, |machines| machines.take(work.servers, key, now)),
            work,
        };
        if let Some(victims) = &mut self.victims {
            victims.insert(key.filed_under(holder.priority));
        }
        self.in_service.insert(key, holder);
    }

    /// The service that ends first.
    pub(super) fn first(&self) -> Option<ServiceKey<T>> {
        self.in_service.first_key_value().map(|(key, _)| *key)
    }

    /// Ends a service, finished or not, and frees its servers.
    pub(super) fn remove(&mut self, key: ServiceKey<T>, now: T) -> Option<Work<J, T>> {
        let holder: Holder<J, T> = self.stop(key, now)?;
        Some(Work {
            left: remaining(now, key.time),
            ..self.release(holder)
        })
    }

    /// Ends a service, and leaves the job on its servers until `unblock` is given `key.turn`.
    pub(super) fn block(&mut self, key: ServiceKey<T>, now: T) -> Option<&J> {
        let holder: Holder<J, T> = self.stop(key, now)?;
        self.blocked += holder.work.servers;
        Some(&self.finished.entry(key.turn).or_insert(holder).work.job)
    }

    pub(super) fn unblock(&mut self, turn: u64) -> Option<J> {
        let holder: Holder<J, T> = self.finished.remove(&turn)?;
        self.blocked -= holder.work.servers;
        Some(self.release(holder).job)
    }

    fn stop(&mut self, key: ServiceKey<T>, now: T) -> Option<Holder<J, T>> {
        let holder: Holder<J, T> = self.in_service.remove(&key)?;
        self.working -= holder.work.servers;
        if let Some(victims) = &mut self.victims {
            victims.remove(&key.filed_under(holder.priority));
        }
        if let Some(machines) = &mut self.machines {
            machines.stop(&holder.machines, now);
        }
        Some(holder)
    }

    fn release(&mut self, holder: Holder<J, T>) -> Work<J, T> {
        if let Some(machines) = &mut self.machines {
            machines.release(&holder.machines);
        }
        holder.work
    }
}

impl<J: Job, T: Time> Inspect for Pool<J, T> {
    fn inspect(&self) -> Value {
        let finished = (self.finished.values()).map(|it| format!("{:?} blocked", it.work.job));
        let in_service = (self.in_service.iter())
            .map(|(key, it)| format!("{:?} until {}", it.work.job, key.time));
        let texts = finished.chain(in_service);
        Value::List(texts.map(|text| Value::Text(text.into())).collect())
    }
}
