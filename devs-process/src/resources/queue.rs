//! The requests that wait at a resource, and their statistics.

use super::line::{Entry, Line};
use crate::scheduler::{Scheduler, Ticket};
use devs_core::Time;
use devs_core::inspect::Inspect;
use devs_core::stats::{Level, Statistic, Tally};

/// The statistics of the requests at one resource, since the start or the last reset.
#[derive(Clone, Debug, Default, Inspect)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Waiting {
    /// How long each request that was served had to wait, which may be zero.
    pub wait: Tally,
    /// How many requests wait.
    pub length: Level,
    /// How many were withdrawn: by the end of their patience, an interrupt, or `first`.
    pub withdrawn: u64,
}

impl Waiting {
    /// The share of the ended waits that were withdrawn.
    #[must_use]
    pub fn reneged(&self) -> Option<f64> {
        let ended: u64 = self.withdrawn + self.wait.count();
        (ended > 0).then(|| self.withdrawn as f64 / ended as f64)
    }

    pub(super) fn reset(&mut self, now: f64) {
        self.wait.reset(now);
        self.length.reset(now);
        self.withdrawn = 0;
    }

    /// Reports its measures with `prefix` before their names.
    pub(super) fn measures(
        &self,
        prefix: &str,
        now: f64,
        report: &mut dyn FnMut(&str, Option<f64>),
    ) {
        let mut report = |name: &str, value: Option<f64>| report(&format!("{prefix}{name}"), value);
        report("wait.mean", self.wait.mean());
        report("wait.max", self.wait.max());
        report("length.mean", self.length.mean(now));
        report("length.max", self.length.max());
        report("served", Some(self.wait.count() as f64));
        report("reneged", self.reneged());
    }
}

/// A request whose wait has ended stays in the line, but no longer counts. It leaves the statistics
/// when its process resumes, at the same instant.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Queue<V> {
    line: Line<V>,
    pub(super) waiting: Waiting,
}

impl<V> Queue<V> {
    pub(super) fn new() -> Self {
        Self {
            line: Line::new(),
            waiting: Waiting::default(),
        }
    }

    /// The number of requests that wait.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.waiting.length.value() as usize
    }

    /// True only if no request waits.
    #[inline]
    pub(super) fn is_clear(&self) -> bool {
        self.line.len() == 0
    }

    /// Counts a request as waiting that is not in the line.
    #[inline]
    pub(super) fn count_in(&mut self, now: impl Time) {
        self.waiting.length.add(now, 1.0);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, ticket: Ticket, priority: f64, value: V, now: impl Time) {
        self.count_in(now);
        let Ticket { process, order } = ticket;
        self.line.push(Entry {
            priority,
            order,
            process,
            value,
        });
    }

    /// The request that is to be served next.
    #[inline]
    pub(super) fn first<T: Time, C>(&mut self, scheduler: &Scheduler<T, C>) -> Option<&Entry<V>> {
        while !scheduler.counts(self.line.first()?.ticket()) {
            self.line.pop();
        }
        self.line.first()
    }

    /// Serves the request that [`Queue::first`] has just given.
    #[inline]
    pub(super) fn serve_first<T: Time, C>(
        &mut self,
        scheduler: &mut Scheduler<T, C>,
    ) -> Option<Entry<V>> {
        let entry: Entry<V> = self.line.pop()?;
        self.serve(entry.ticket(), scheduler);
        Some(entry)
    }

    /// The same in the common case: where nobody has overtaken, and the first request is the whole of
    /// its wait and passes `test`. Gives its ticket and its priority.
    #[inline(always)]
    pub(super) fn serve_lone<T: Time, C>(
        &mut self,
        test: impl FnOnce(&V) -> bool,
        scheduler: &mut Scheduler<T, C>,
    ) -> Option<(Ticket, f64)> {
        let first: &Entry<V> = self
            .line
            .first_in_turn()
            .filter(|first| test(&first.value))?;
        let (ticket, priority, now): (Ticket, f64, T) =
            (first.ticket(), first.priority, scheduler.now);
        let asked: T = scheduler.complete_lone(ticket)?;
        self.line.drop_first_in_turn();
        self.waiting.length.add(now, -1.0);
        self.waiting.wait.record((now - asked).as_f64());
        Some((ticket, priority))
    }

    /// Serves a request that is counted as waiting, and is not in the line.
    #[inline]
    pub(super) fn serve<T: Time, C>(&mut self, ticket: Ticket, scheduler: &mut Scheduler<T, C>) {
        let now: T = scheduler.now;
        let asked: T = scheduler
            .branch_of(ticket)
            .map_or(now, |branch| branch.time);
        self.waiting.length.add(now, -1.0);
        self.waiting.wait.record((now - asked).as_f64());
        scheduler.complete(ticket);
    }

    /// Counts a request as withdrawn.
    pub(super) fn withdraw<T: Time, C>(&mut self, scheduler: &Scheduler<T, C>) {
        self.waiting.length.add(scheduler.now, -1.0);
        self.waiting.withdrawn += 1;
        if self.line.len() > 2 * self.len() + 8 {
            self.line.retain(|entry| scheduler.counts(entry.ticket()));
        }
    }
}
