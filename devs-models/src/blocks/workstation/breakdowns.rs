//! Servers that break down, each on its own.

use super::Interruption;
use crate::blocks::Timing;
use crate::blocks::any_timing::AnyTiming;
use crate::blocks::timetable::Due;
use crate::blocks::timing::{after, checked, remaining};
use devs_core::{Context, Time};
use std::collections::BTreeSet;

/// How each server of a [`Workstation`](super::Workstation) fails and is repaired.
///
/// The job in hand resumes where it stopped, on the first servers that are free for it.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Breakdowns {
    life: AnyTiming<()>,
    repair: AnyTiming<()>,
    wears_when_idle: bool,
    interruption: Interruption,
}

impl Breakdowns {
    /// A server fails once it has worked for a time drawn from `life`, and is then down for one
    /// drawn from `repair`.
    pub fn new(life: impl Timing<()> + Sync, repair: impl Timing<()> + Sync) -> Self {
        Self {
            life: AnyTiming::new(life),
            repair: AnyTiming::new(repair),
            wears_when_idle: false,
            interruption: Interruption::Resume,
        }
    }

    /// Counts a life by the clock, so that a server also fails while it is idle, blocked or off
    /// duty. The run is then never idle.
    #[must_use]
    pub fn also_when_idle(mut self) -> Self {
        self.wears_when_idle = true;
        self
    }

    /// Has the job in hand start its service over.
    #[must_use]
    pub fn restarting(mut self) -> Self {
        self.interruption = Interruption::Restart;
        self
    }
}

/// Identifies a job in service: its end, and how many jobs were started before it.
pub(super) type ServiceKey<T> = Due<(), T>;

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Activity<T> {
    Idle,
    Working(ServiceKey<T>),
    Blocked,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Machine<T> {
    activity: Activity<T>,
    is_down: bool,
    /// What was left of its life when it last stopped wearing.
    life: T,
    /// The time of its last timer: for its failure or, if it is down, for the end of its repair.
    due: T,
}

/// What a machine's timer has brought.
pub(super) enum Event<T> {
    Repaired,
    /// It has failed, in this service if it was working.
    Failed(Option<ServiceKey<T>>),
}

/// The state of each server. Servers that cannot fail are only counted.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Machines<T: Time> {
    breakdowns: Breakdowns,
    all: Vec<Machine<T>>,
    /// Exactly those that are idle and not down.
    available: BTreeSet<usize>,
    /// At most one for each machine, whose index is the `turn`.
    timers: BTreeSet<Due<(), T>>,
    down: usize,
}

impl<T: Time> Machines<T> {
    /// Each takes memory, whether it is used or not.
    pub(super) const MOST: usize = 1_000_000;

    pub(super) fn new(breakdowns: Breakdowns) -> Self {
        Self {
            breakdowns,
            all: Vec::new(),
            available: BTreeSet::new(),
            timers: BTreeSet::new(),
            down: 0,
        }
    }

    pub(super) fn install(&mut self, count: usize, cx: &mut Context<'_, T>) {
        let machine: Machine<T> = Machine {
            activity: Activity::Idle,
            is_down: false,
            life: T::NEVER,
            due: T::NEVER,
        };
        self.all = vec![machine; count];
        (0..count).for_each(|index| self.renew(index, cx));
    }

    pub(super) fn interruption(&self) -> Interruption {
        self.breakdowns.interruption
    }

    pub(super) fn available(&self) -> usize {
        self.available.len()
    }

    pub(super) fn down(&self) -> usize {
        self.down
    }

    pub(super) fn next_event(&self) -> Option<T> {
        self.timers.first().map(|timer| timer.time)
    }

    /// Puts so many available machines to work, the lowest numbers first, and gives their numbers.
    pub(super) fn take(&mut self, count: usize, service: ServiceKey<T>, now: T) -> Vec<usize> {
        let taken: Vec<usize> = (0..count)
            .filter_map(|_| self.available.pop_first())
            .collect();
        for &index in &taken {
            self.all[index].activity = Activity::Working(service);
            if !self.breakdowns.wears_when_idle {
                self.set_timer(index, now + self.all[index].life);
            }
        }
        taken
    }

    /// Ends their work. They stay taken until they are released.
    pub(super) fn stop(&mut self, taken: &[usize], now: T) {
        for &index in taken {
            let machine: &mut Machine<T> = &mut self.all[index];
            machine.activity = Activity::Blocked;
            if !self.breakdowns.wears_when_idle && !machine.is_down {
                machine.life = remaining(now, machine.due);
                // One whose life ends with its job fails now, and not on starting the next.
                if machine.life > T::ZERO {
                    self.timers.remove(&timer(index, machine.due));
                }
            }
        }
    }

    pub(super) fn release(&mut self, taken: &[usize]) {
        for &index in taken {
            self.all[index].activity = Activity::Idle;
            if !self.all[index].is_down {
                self.available.insert(index);
            }
        }
    }

    /// Makes one failure or repair that is due.
    pub(super) fn advance(&mut self, cx: &mut Context<'_, T>) -> Option<Event<T>> {
        self.next_event().filter(|&time| time <= cx.now())?;
        let index: usize = self.timers.pop_first()?.turn as usize;
        self.all[index].is_down ^= true;
        if !self.all[index].is_down {
            self.down -= 1;
            self.renew(index, cx);
            return Some(Event::Repaired);
        }
        self.down += 1;
        self.available.remove(&index);
        let repair: f64 = self.breakdowns.repair.draw(&(), cx.rng());
        self.set_timer(index, after(repair, "the repair time", cx));
        Some(Event::Failed(match self.all[index].activity {
            Activity::Working(service) => Some(service),
            Activity::Idle | Activity::Blocked => None,
        }))
    }

    fn renew(&mut self, index: usize, cx: &mut Context<'_, T>) {
        let life: f64 = self.breakdowns.life.draw(&(), cx.rng());
        let life: T = checked(life, "a server's life", cx);
        self.all[index].life = life;
        if self.breakdowns.wears_when_idle {
            self.set_timer(index, cx.now() + life);
        }
        if let Activity::Idle = self.all[index].activity {
            self.available.insert(index);
        }
    }

    fn set_timer(&mut self, index: usize, time: T) {
        self.all[index].due = time;
        self.timers.insert(timer(index, time));
    }
}

fn timer<T>(index: usize, time: T) -> Due<(), T> {
    Due {
        time,
        turn: index as u64,
        item: (),
    }
}
