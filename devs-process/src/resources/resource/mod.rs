//! Units that processes take and give back.

mod acquire;
mod granting;

pub use acquire::Acquire;

use super::queue::Queue;
use super::{Facility, Shifts, Waiting, record};
use crate::scheduler::UNKNOWN;
use crate::{Process, Program};
use devs_core::Time;
use devs_core::inspect::{Inspect, Value};
use devs_core::stats::{Level, Statistic};
use std::any::Any;

/// Like units that processes take and give back: servers, machines, beds. The default has one.
///
/// Requests are served by priority, the lowest number first, and then in the order made. One that
/// does not fit holds up those behind it. A process that ends gives back what it holds.
///
/// A study finds its measures by the field's name: `utilisation`, `in_use.mean`, `preempted`,
/// `wait.mean`, `wait.max`, `length.mean`, `length.max`, `served` and `reneged`.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Resource {
    number: u32,
    /// With shifts, as of the last use.
    capacity: u32,
    /// The most units that there can be.
    most: u32,
    in_use: u32,
    /// False only if it has no shifts, and has had no request that pre-empts.
    is_special: bool,
    queue: Queue<granting::Request>,
    shifts: Option<Box<Shifts>>,
    busy: Level,
    /// The capacity over time, unless there are shifts.
    offered: Level,
    /// The time of the last reset of the statistics.
    since: f64,
    preempted: u64,
}

impl Default for Resource {
    fn default() -> Self {
        Self::new(1)
    }
}

impl Resource {
    /// So many units, all free.
    #[must_use]
    pub fn new(capacity: u32) -> Self {
        Self {
            number: UNKNOWN,
            capacity,
            most: capacity,
            in_use: 0,
            is_special: false,
            queue: Queue::new(),
            shifts: None,
            busy: Level::new(0.0),
            offered: Level::new(capacity.into()),
            since: 0.0,
            preempted: 0,
        }
    }

    /// Units whose number follows `shifts`.
    #[must_use]
    pub fn with_shifts(shifts: Shifts) -> Self {
        Self {
            most: shifts.range_to_come().1,
            is_special: true,
            shifts: Some(Box::new(shifts)),
            ..Self::new(0)
        }
    }

    /// Says that [`set_capacity`](Self::set_capacity) may raise the capacity to `most`. Asking for
    /// more units than that, and than there have been, is a fault.
    #[must_use]
    pub fn up_to(self, most: u32) -> Self {
        Self {
            most: self.most.max(most),
            ..self
        }
    }

    /// A request for one unit, to be awaited.
    #[inline]
    pub fn acquire(&mut self) -> Acquire<'_> {
        Acquire::new(self)
    }

    /// Gives back the units of this process's latest grant. If it holds none, that is a fault.
    #[inline(always)]
    pub fn release<M: Program>(&mut self, cx: &mut Process<'_, M>) {
        let scheduler = cx.scheduler();
        match scheduler.remove_latest(self.number) {
            Some(units) => self.give_back(units, scheduler),
            None => self.refuse_release(scheduler),
        }
    }

    /// Gives back so many `units`, of the latest grants first. If the process holds fewer, that is
    /// a fault.
    pub fn release_units<M: Program>(&mut self, cx: &mut Process<'_, M>, mut units: u32) {
        let scheduler = cx.scheduler();
        while units > 0 {
            let Some(entry) = scheduler.latest_holding(self.number) else {
                self.refuse_release(scheduler);
                break;
            };
            let held: &mut u32 = &mut scheduler.holdings[entry].units;
            let freed: u32 = units.min(*held);
            (*held, units, self.in_use) = (
                *held - freed,
                units - freed,
                self.in_use.saturating_sub(freed),
            );
            if *held == 0 {
                scheduler.remove_holding(entry);
            }
        }
        self.serve(scheduler);
    }

    /// Changes the capacity from now on. Holders keep their units, also those beyond it.
    ///
    /// For a resource with shifts this is a fault.
    pub fn set_capacity<M: Program>(&mut self, cx: &mut Process<'_, M>, capacity: u32) {
        let scheduler = cx.scheduler();
        let number: u32 = self.register(scheduler);
        if self.shifts.is_some() {
            return scheduler.refuse(number, format_args!("sets a capacity that follows shifts"));
        }
        (self.capacity, self.most) = (capacity, self.most.max(capacity));
        self.offered.set(scheduler.now, capacity.into());
        self.serve(scheduler);
    }

    /// The number of units. Only shifts make it depend on `now`.
    #[inline]
    #[must_use]
    pub fn capacity(&self, now: impl Time) -> u32 {
        (self.shifts.as_ref()).map_or(self.capacity, |shifts| shifts.capacity(now))
    }

    /// The number of units that nobody holds.
    #[inline]
    #[must_use]
    pub fn free(&self, now: impl Time) -> u32 {
        self.capacity(now).saturating_sub(self.in_use)
    }

    /// The number of units that are held.
    #[inline]
    #[must_use]
    pub fn in_use(&self) -> u32 {
        self.in_use
    }

    /// The number of units that this process holds. After a pre-emption it tells which resource was lost.
    #[must_use]
    pub fn held<M: Program>(&self, cx: &Process<'_, M>) -> u32 {
        let scheduler = &cx.state.scheduler;
        let held = scheduler
            .holdings_of(scheduler.running)
            .map(|(_, holding)| holding);
        held.filter(|holding| holding.resource == self.number)
            .map(|holding| holding.units)
            .sum()
    }

    /// The number of requests that wait.
    #[inline]
    #[must_use]
    pub fn queue_len(&self) -> usize {
        self.queue.len()
    }

    /// The statistics of its requests.
    #[must_use]
    pub fn waiting(&self) -> &Waiting {
        &self.queue.waiting
    }

    /// How many grants were pre-empted.
    #[must_use]
    pub fn preempted(&self) -> u64 {
        self.preempted
    }

    /// The time that units were held over the time that there were units, until `now`. Holders that
    /// outlast their capacity can take it above 1.
    #[must_use]
    pub fn utilisation(&self, now: impl Time) -> Option<f64> {
        let now: f64 = now.as_f64();
        let offered: f64 = match &self.shifts {
            Some(shifts) => (shifts.offered(now) - shifts.offered(self.since)) / (now - self.since),
            None => self.offered.mean(now)?,
        };
        Some(self.busy.mean(now)? / offered).filter(|share| share.is_finite())
    }
}

impl Facility for Resource {
    #[inline]
    fn number_mut(&mut self) -> &mut u32 {
        &mut self.number
    }
}

impl Statistic for Resource {
    fn reset(&mut self, now: f64) {
        self.queue.waiting.reset(now);
        self.busy.reset(now);
        self.offered.reset(now);
        (self.since, self.preempted) = (now, 0);
    }

    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        report("utilisation", self.utilisation(now));
        report("in_use.mean", self.busy.mean(now));
        report("preempted", Some(self.preempted as f64));
        self.queue.waiting.measures("", now, report);
    }

    fn as_any_mut(&mut self) -> Option<&mut dyn Any> {
        Some(self)
    }
}

impl Inspect for Resource {
    fn inspect(&self) -> Value {
        record([
            ("in_use", self.busy.inspect()),
            ("preempted", self.preempted.inspect()),
            ("waiting", self.queue.waiting.inspect()),
        ])
    }
}
