use super::any_timing::AnyTiming;
use super::line::{Discipline, Line, Ranked, Waiting};
use super::timing::after;
use super::{Fixed, Job, Ticket, Timing};
use devs_core::prelude::*;
use devs_core::stats::{Level, Proportion, Quantiles, Tally};
use std::collections::VecDeque;
use std::hint::cold_path;

/// Keeps jobs until they are asked for. `P` is the type of their patience, if they renege.
///
/// At one instant it first hands out jobs, then lets the impatient go, and last rejects those
/// that still find no room.
#[atomic(
    inputs(
        /// A job joins.
        job: J,
        /// Asks for so many more jobs, now or when they come.
        ready: usize
    ),
    outputs(
        /// A job that was asked for.
        out: J,
        /// A job that found the queue full.
        rejected: J,
        /// A job whose patience ran out.
        reneged: J
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Queue<J: Job = Ticket, P: Timing<J> = Fixed, T: Time = f64> {
    /// The wait of each job that was handed out, waits of zero included.
    pub wait: Tally,
    /// The percentiles of those waits, after [`with_quantiles`](Self::with_quantiles).
    pub wait_quantiles: Option<Quantiles>,
    /// The number of jobs that wait.
    pub length: Level,
    /// The share of arrivals that found no room, if there is a [`capacity`](Self::capacity).
    pub rejected: Option<Proportion>,
    /// The share of waits that ended in reneging, if jobs have [`patience`](Self::patience).
    pub reneged: Option<Proportion>,
    #[devs(skip)]
    patience: Option<P>,
    #[devs(skip)]
    capacity: usize,
    /// The jobs that were asked for and are yet to come.
    wanted: usize,
    /// How many of the first jobs have been asked for, and leave at this instant.
    #[devs(skip)]
    leaving: usize,
    /// How many jobs are behind those.
    #[devs(skip)]
    waiting: usize,
    jobs: Line<J, T>,
    /// Arrivals that found no room. They get in if some is made before the queue's next step.
    overflow: VecDeque<J>,
    #[devs(skip)]
    now: T,
    /// False in a `Station`, whose servers are sure to ask. A saved run holds it only if it is true.
    #[devs(skip)]
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "std::ops::Not::not")
    )]
    pub(super) may_stall: bool,
}

impl<J: Job, P: Timing<J>, T: Time> Queue<J, P, T> {
    /// First in, first out.
    #[must_use]
    pub fn fifo() -> Self {
        Self {
            wait: Tally::default(),
            wait_quantiles: None,
            length: Level::default(),
            rejected: None,
            reneged: None,
            patience: None,
            capacity: usize::MAX,
            wanted: 0,
            leaving: 0,
            waiting: 0,
            jobs: Line::Plain(VecDeque::new()),
            overflow: VecDeque::new(),
            now: T::ZERO,
            may_stall: true,
        }
    }

    /// Last in, first out.
    #[must_use]
    pub fn lifo() -> Self {
        Self::fifo().ranked(Discipline::Lifo)
    }

    /// The lowest [`Job::priority`] first, and among equals the first in.
    #[must_use]
    pub fn priority() -> Self {
        Self::fifo().ranked(Discipline::Priority)
    }

    /// Lets at most so many jobs wait. Those in service do not count, so 0 gives a loss system.
    #[must_use]
    pub fn capacity(self, capacity: usize) -> Self {
        let rejected = Some(Proportion::default());
        Self {
            capacity,
            rejected,
            ..self
        }
    }

    /// Has each job leave unserved once it has waited for a time drawn from `patience`.
    #[must_use]
    pub fn patience(self, patience: P) -> Self {
        let (patience, reneged) = (Some(patience), Some(Proportion::default()));
        Self {
            patience,
            reneged,
            ..self
        }
        .ranked(Discipline::Fifo)
    }

    /// As [`patience`](Self::patience), but leaves `P` alone, so that the queue's type need not name
    /// the distribution. It draws the same times.
    #[must_use]
    pub fn random_patience(self, patience: impl Timing<J> + Sync) -> Self {
        let mut queue: Self = self.ranked(Discipline::Fifo);
        (queue.patience, queue.reneged) = (None, Some(Proportion::default()));
        if let Line::Ranked(ranked) = &mut queue.jobs {
            ranked.patience = Some(AnyTiming::new(patience));
        }
        queue
    }

    /// Starts as if so many jobs had been asked for on `ready`. Before a block that does not ask,
    /// give it the number of jobs that may be under way, and send it 1 for each that is done.
    #[must_use]
    pub fn credit(self, jobs: usize) -> Self {
        Self {
            wanted: jobs,
            ..self
        }
    }

    /// Also keeps the percentiles of the wait.
    #[must_use]
    pub fn with_quantiles(self) -> Self {
        let wait_quantiles = Some(Quantiles::default());
        Self {
            wait_quantiles,
            ..self
        }
    }

    /// Leaves a line that is already ranked as it is.
    fn ranked(mut self, discipline: Discipline) -> Self {
        if let Line::Plain(jobs) = &mut self.jobs {
            let mut ranked = Box::new(Ranked::new(discipline));
            jobs.drain(..)
                .for_each(|waiting| ranked.add(waiting, T::NEVER));
            self.jobs = Line::Ranked(ranked);
        }
        self
    }

    #[inline(always)]
    fn can_hand_out(&self) -> bool {
        self.leaving > 0
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.wanted > 0 || self.waiting < self.capacity
    }

    /// The job whose patience has run out. The step that reaches its deadline does nothing, so
    /// that under Parallel DEVS a server that is freed at that instant still takes it.
    fn impatient(&self) -> Option<&J> {
        match &self.jobs {
            Line::Ranked(ranked) if ranked.deadline() <= self.now => ranked.impatient(),
            _ => None,
        }
    }

    #[inline(always)]
    fn admit(&mut self, job: J, cx: &mut Context<'_, T>) {
        let since = cx.now().as_f64();
        match &mut self.jobs {
            Line::Plain(jobs) => jobs.push_back(Waiting { job, since }),
            Line::Ranked(ranked) => {
                cold_path();
                let deadline: T = match (&self.patience, &ranked.patience) {
                    (Some(it), _) => after(it.draw(&job, cx.rng()), "the patience", cx),
                    (None, Some(it)) => after(it.draw(&job, cx.rng()), "the patience", cx),
                    (None, None) => T::NEVER,
                };
                ranked.add(Waiting { job, since }, deadline);
            }
        }
        if self.wanted > 0 {
            self.wanted -= 1;
            self.leaving += 1;
        } else {
            self.waiting += 1;
            self.length.add(since, 1.0);
        }
        record(&mut self.rejected, false);
    }

    #[inline(always)]
    fn admit_overflow(&mut self, cx: &mut Context<'_, T>) {
        while !self.overflow.is_empty() && self.has_room() {
            cold_path();
            if let Some(job) = self.overflow.pop_front() {
                self.admit(job, cx);
            }
        }
    }

    #[inline(always)]
    fn ask(&mut self, more: usize, now: f64) {
        let found = more.min(self.waiting);
        if found > 0 {
            self.waiting -= found;
            self.leaving += found;
            self.length.set(now, self.waiting.cast_signed() as f64);
        }
        if found < more {
            self.wanted = self.wanted.saturating_add(more - found);
        }
    }

    #[inline(always)]
    fn hand_out(&mut self, now: f64) {
        let wait: f64 = self.jobs.remove_first(now);
        self.leaving -= 1;
        self.wait.record(wait);
        if let Some(quantiles) = &mut self.wait_quantiles {
            cold_path();
            quantiles.record(wait);
        }
        record(&mut self.reneged, false);
    }
}

#[inline(always)]
pub(super) fn record(share: &mut Option<Proportion>, hit: bool) {
    if let Some(share) = share {
        share.record(hit);
    }
}

impl<J: Job, P: Timing<J>, T: Time> Atomic for Queue<J, P, T> {
    #[inline(always)]
    fn ta(&self) -> T {
        if self.can_hand_out() || !self.overflow.is_empty() {
            return T::ZERO;
        }
        match &self.jobs {
            Line::Plain(_) => T::NEVER,
            Line::Ranked(ranked) => {
                cold_path();
                ranked.time_left(self.now)
            }
        }
    }

    #[inline(always)]
    fn output(&self, out: &mut impl Emit<QueueOut<J>>) {
        if self.can_hand_out() {
            if let Some(first) = self.jobs.first() {
                out.emit(QueueOut::Out(first.job.clone()));
            }
        } else if let Some(job) = self.impatient() {
            out.emit(QueueOut::Reneged(job.clone()));
        } else if let Some(job) = self.overflow.front() {
            out.emit(QueueOut::Rejected(job.clone()));
        }
    }

    #[inline(always)]
    fn delta_int(&mut self, cx: &mut Context<'_, T>) {
        if self.can_hand_out() {
            self.hand_out(cx.now().as_f64());
        } else if let Line::Ranked(ranked) = &mut self.jobs
            && ranked.deadline() <= self.now
        {
            ranked.remove_impatient();
            self.waiting -= 1;
            self.length.add(cx.now().as_f64(), -1.0);
            record(&mut self.reneged, true);
            self.admit_overflow(cx);
        } else if self.overflow.pop_front().is_some() {
            record(&mut self.rejected, true);
        }
        self.now = cx.now();
    }

    #[inline(always)]
    fn delta_ext(&mut self, input: QueueIn<J>, cx: &mut Context<'_, T>) {
        match input {
            QueueIn::Job(job) if self.has_room() => self.admit(job, cx),
            QueueIn::Job(job) => {
                cold_path();
                self.overflow.push_back(job);
            }
            QueueIn::Ready(more) => {
                self.ask(more, cx.now().as_f64());
                self.admit_overflow(cx);
            }
        }
        self.now = cx.now();
    }

    fn why_stalled(&self) -> Option<&'static str> {
        (self.may_stall && self.waiting > 0 && self.leaving == 0 && self.wait.count() == 0)
            .then_some(
                "it holds jobs, but has handed none out; couple a block's requests to its \
             `ready`, or start it with `credit`",
            )
    }
}
