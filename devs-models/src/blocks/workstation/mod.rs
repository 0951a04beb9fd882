//! The workstation's ports, statistics and settings. Its rules are in `transitions`.

mod balking;
mod breakdowns;
mod lines;
mod offer;
mod pool;
mod roster;
mod transitions;

pub use breakdowns::Breakdowns;
pub use offer::{Offer, Receipt};
pub use roster::Roster;

use super::any_timing::AnyTiming;
use super::opaque::Opaque;
use super::{Job, Ticket, Timing};
use balking::Balking;
use breakdowns::Machines;
use devs_core::Stream;
use devs_core::prelude::*;
use devs_core::stats::{Counter, Level, Proportion, Quantiles, Tally};
use lines::Lines;
use pool::{Interruption, Pool};
use std::sync::Arc;

/// A queue and its servers, with what a [`Station`](super::Station) lacks: pre-emption, shifts,
/// breakdowns, blocking after service, balking, pushing out, and jobs that take
/// [several servers](Job::servers).
///
/// Jobs start in the queue's order, and one that does not fit holds up those behind it. A job that
/// loses its servers returns to its place in that order. It does not count against the
/// [`capacity`](Self::capacity), renege, or get pushed out.
///
/// At one instant, services end first. Then servers fail and return, shifts change, jobs start, the
/// impatient go, and last the arrivals come in.
#[atomic(
    inputs(
        /// A job arrives.
        job: J,
        /// A [blocking](Workstation::blocking) workstation has a job for this one, which takes it
        /// as soon as there is room.
        offer: Offer<J>,
        /// A job that this workstation offered has been taken.
        taken: Receipt
    ),
    outputs(
        /// A job that has been served leaves. If it was offered, it is at the next workstation by now.
        out: J,
        /// A job that found the queue full, or was pushed out of it.
        rejected: J,
        /// A job whose patience ran out.
        reneged: J,
        /// A job that chose not to wait.
        balked: J,
        /// A job that has been served, and [blocks](Workstation::blocking) its servers.
        offer: Offer<J>,
        /// An offered job has come in.
        taken: Receipt
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Workstation<S: Timing<J>, J: Job = Ticket, T: Time = f64> {
    /// Each job's wait until it first starts, waits of zero included.
    pub wait: Tally,
    /// The percentiles of those waits, after [`with_quantiles`](Self::with_quantiles).
    pub wait_quantiles: Option<Quantiles>,
    /// The number of jobs that wait for their first start.
    pub length: Level,
    /// The share of all servers that work, on duty or not. A blocked server does not work.
    pub utilisation: Level,
    /// The jobs that have left on `out`.
    pub served: Counter,
    /// The jobs that found no room or were pushed out, as a share of the arrivals, if there is a
    /// [`capacity`](Self::capacity).
    pub rejected: Option<Proportion>,
    /// The share of waits that ended in reneging, if jobs have [`patience`](Self::patience).
    pub reneged: Option<Proportion>,
    /// The share of arrivals that balked, with [`balking`](Self::balking).
    pub balked: Option<Proportion>,
    /// How often a job has lost its servers, if any can.
    pub interruptions: Option<Counter>,
    /// The number of jobs that wait to go on after that.
    pub suspended: Option<Level>,
    /// The number of servers on duty, with [`shifts`](Self::shifts).
    pub on_duty: Option<Level>,
    /// How often a server has failed, with [`breakdowns`](Self::breakdowns).
    pub failures: Option<Counter>,
    /// The number of servers under repair, with [`breakdowns`](Self::breakdowns).
    pub down: Option<Level>,
    /// The number of servers that hold a finished job, with [`blocking`](Self::blocking).
    pub blocked: Option<Level>,
    #[devs(skip)]
    service: S,
    #[devs(skip)]
    capacity: usize,
    #[devs(skip)]
    patience: Option<AnyTiming<J>>,
    #[devs(skip)]
    balking: Option<Balking<J>>,
    #[devs(skip)]
    pushes_out: bool,
    #[devs(skip)]
    preemption: Option<Interruption>,
    #[devs(skip)]
    roster: Option<Roster>,
    /// The most servers that a job can ever get.
    #[devs(skip)]
    most: usize,
    /// Tells its receipts from those of other workstations, if it blocks.
    #[devs(skip)]
    sender: Option<u64>,
    jobs: Lines<J, T>,
    servers: Pool<J, T>,
    leaving: Vec<Message<J>>,
}

/// An output that waits for the next step.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Message<J> {
    Out(J),
    Rejected(J),
    Reneged(J),
    Balked(J),
    Offer(Offer<J>),
    Taken(Receipt),
}

impl<S: Timing<J>, J: Job, T: Time> Workstation<S, J, T> {
    /// So many `servers` behind an endless queue, first in, first out. Each job's `service` time is
    /// drawn once, when it first starts.
    pub fn new(servers: usize, service: S) -> Self {
        Self {
            wait: Tally::default(),
            wait_quantiles: None,
            length: Level::default(),
            utilisation: Level::default(),
            served: Counter::default(),
            rejected: None,
            reneged: None,
            balked: None,
            interruptions: None,
            suspended: None,
            on_duty: None,
            failures: None,
            down: None,
            blocked: None,
            service,
            capacity: usize::MAX,
            patience: None,
            balking: None,
            pushes_out: false,
            preemption: None,
            roster: None,
            most: servers,
            sender: None,
            jobs: Lines::new(),
            servers: Pool::new(servers),
            leaving: Vec::new(),
        }
    }

    /// Serves the lowest [`Job::priority`] first.
    #[must_use]
    pub fn priority(mut self) -> Self {
        self.jobs.is_by_priority = true;
        self
    }

    /// Serves the last in first; with [`priority`](Self::priority), among equals.
    #[must_use]
    pub fn lifo(mut self) -> Self {
        self.jobs.is_lifo = true;
        self
    }

    /// Lets at most so many jobs wait. Those in service do not count, so 0 gives a loss system.
    #[must_use]
    pub fn capacity(mut self, capacity: usize) -> Self {
        (self.capacity, self.rejected) = (capacity, Some(Proportion::default()));
        self
    }

    /// Serves by [`priority`](Self::priority), and lets a job that finds the queue full take the
    /// place of the last in it, if that one is less important.
    #[must_use]
    pub fn pushing_out(mut self) -> Self {
        self.pushes_out = true;
        self.priority()
    }

    /// Has each job leave unserved once it has waited for a time drawn from `patience`.
    #[must_use]
    pub fn patience(mut self, patience: impl Timing<J> + Sync) -> Self {
        self.patience = Some(AnyTiming::new(patience));
        self.reneged = Some(Proportion::default());
        self
    }

    /// Has a job that would have to wait go away with the chance at index n, where n jobs wait
    /// already. The last chance holds for all longer queues.
    #[must_use]
    pub fn balking(self, chances: impl IntoIterator<Item = f64>) -> Self {
        self.with_balking(Balking::Chances(chances.into_iter().collect()))
    }

    /// Has a job that would have to wait go away if `balks` says so, given the number that wait
    /// already. A run with such a workstation cannot be saved.
    #[must_use]
    pub fn balking_by(
        self,
        balks: impl Fn(&J, usize, &mut Stream) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.with_balking(Balking::Function(Opaque(Arc::new(balks))))
    }

    /// Serves by [`priority`](Self::priority), and lets the first in the queue take the servers of
    /// less important jobs: the least important first, and of equals the one that started last.
    /// They resume where they stopped.
    #[must_use]
    pub fn preempting(self) -> Self {
        self.with_preemption(Interruption::Resume)
    }

    /// As [`preempting`](Self::preempting), but a pre-empted job starts its service over.
    #[must_use]
    pub fn restarting(self) -> Self {
        self.with_preemption(Interruption::Restart)
    }

    /// Lets only so many servers be in use at a time as `roster` has on duty.
    #[must_use]
    pub fn shifts(mut self, roster: Roster) -> Self {
        if roster.interruption.is_some() {
            self.servers.victims.get_or_insert_default();
            self.count_interruptions();
        }
        self.most = roster.most();
        (self.roster, self.on_duty) = (Some(roster), Some(Level::default()));
        self
    }

    /// Has each server fail and be repaired.
    #[must_use]
    pub fn breakdowns(mut self, breakdowns: Breakdowns) -> Self {
        self.servers.machines = Some(Machines::new(breakdowns));
        (self.failures, self.down) = (Some(Counter::default()), Some(Level::default()));
        self.count_interruptions();
        self
    }

    /// Keeps each finished job on its servers until the next workstation has room for it.
    ///
    /// Couple the two with `this.offer -> next.offer; next.taken -> this.taken;`, and not by `out`.
    #[must_use]
    pub fn blocking(mut self) -> Self {
        (self.sender, self.blocked) = (Some(0), Some(Level::default()));
        self
    }

    /// Also keeps the percentiles of the wait.
    #[must_use]
    pub fn with_quantiles(mut self) -> Self {
        self.wait_quantiles = Some(Quantiles::default());
        self
    }

    /// The number of servers that work.
    pub fn busy(&self) -> usize {
        self.servers.working()
    }

    fn with_balking(mut self, balking: Balking<J>) -> Self {
        (self.balking, self.balked) = (Some(balking), Some(Proportion::default()));
        self
    }

    fn with_preemption(mut self, interruption: Interruption) -> Self {
        self.preemption = Some(interruption);
        self.servers.victims.get_or_insert_default();
        self.count_interruptions();
        self.priority()
    }

    fn count_interruptions(&mut self) {
        (self.interruptions, self.suspended) = (Some(Counter::default()), Some(Level::default()));
    }
}
