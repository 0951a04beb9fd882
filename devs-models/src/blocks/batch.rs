use super::timing::{after, aim_at, remaining};
use super::{Job, Ticket};
use devs_core::prelude::*;
use devs_core::stats::Tally;
use std::marker::PhantomData;

/// Gathers jobs into batches, which are jobs themselves.
#[atomic(
    inputs(
        /// A job for the next batch.
        job: J
    ),
    outputs(
        /// A batch, in the order in which its jobs came.
        out: Vec<J>
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Batch<J: Job = Ticket, T: Time = f64> {
    /// The number of jobs in each batch.
    pub size: Tally,
    /// The time that each job waited for its batch to leave.
    pub wait: Tally,
    #[devs(skip)]
    full: usize,
    #[devs(skip)]
    timeout: f64,
    /// Each job with the time at which it came.
    jobs: Vec<(J, f64)>,
    deadline: T,
    #[devs(skip)]
    now: T,
}

impl<J: Job, T: Time> Batch<J, T> {
    /// Sends a batch whenever `size` jobs have come.
    #[must_use]
    pub fn new(size: usize) -> Self {
        Self {
            size: Tally::default(),
            wait: Tally::default(),
            full: size,
            timeout: NEVER,
            jobs: Vec::new(),
            deadline: T::NEVER,
            now: T::ZERO,
        }
    }

    /// Sends a smaller batch once its first job has waited this long.
    #[must_use]
    pub fn timeout(self, timeout: f64) -> Self {
        Self { timeout, ..self }
    }

    #[inline(always)]
    fn await_timeout(&self, cx: &mut Context<'_, T>) {
        if (1..self.full).contains(&self.jobs.len()) {
            aim_at(self.deadline, cx);
        }
    }

    /// How many jobs leave in the next step: all full batches, or else the one that timed out.
    fn leaving(&self) -> usize {
        match self.jobs.len() {
            count if count < self.full => count,
            count => count - count % self.full,
        }
    }
}

impl<J: Job, T: Time> Atomic for Batch<J, T> {
    fn init(&mut self, cx: &mut Context<'_, T>) {
        if self.full == 0 {
            cx.fail("a batch needs a size of at least one");
        }
        after(self.timeout, "the timeout", cx);
    }

    fn ta(&self) -> T {
        match self.jobs.len() {
            0 => T::NEVER,
            count if count < self.full => remaining(self.now, self.deadline),
            _ => T::ZERO,
        }
    }

    #[inline]
    fn output(&self, out: &mut impl Emit<BatchOut<J>>) {
        for batch in self.jobs[..self.leaving()].chunks(self.full) {
            out.emit(BatchOut::Out(
                batch.iter().map(|(job, _)| job.clone()).collect(),
            ));
        }
    }

    #[inline(always)]
    fn delta_int(&mut self, cx: &mut Context<'_, T>) {
        self.now = cx.now();
        let leaving = self.leaving();
        for batch in self.jobs[..leaving].chunks(self.full) {
            self.size.record(batch.len() as f64);
        }
        for (_, since) in self.jobs.drain(..leaving) {
            self.wait.record(self.now.as_f64() - since);
        }
        self.await_timeout(cx);
    }

    #[inline(always)]
    fn delta_ext(&mut self, BatchIn::Job(job): BatchIn<J>, cx: &mut Context<'_, T>) {
        self.now = cx.now();
        if self.jobs.len().is_multiple_of(self.full) {
            self.deadline = after(self.timeout, "the timeout", cx);
        }
        self.jobs.push((job, self.now.as_f64()));
        self.await_timeout(cx);
    }
}

/// Takes batches apart, and takes no time. For copies of a job, couple it with
/// `map |job| vec![job; 3]`.
#[atomic(
    inputs(
        /// A batch.
        job: Vec<J>
    ),
    outputs(
        /// Each of its jobs, in order.
        out: J
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Split<J: Job = Ticket, T: Time = f64> {
    /// The number of jobs in each batch.
    pub size: Tally,
    leaving: Vec<J>,
    #[devs(skip)]
    time: PhantomData<T>,
}

impl<J: Job, T: Time> Split<J, T> {
    /// A splitter.
    #[must_use]
    pub fn new() -> Self {
        Self {
            size: Tally::default(),
            leaving: Vec::new(),
            time: PhantomData,
        }
    }
}

impl<J: Job, T: Time> Default for Split<J, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<J: Job, T: Time> Atomic for Split<J, T> {
    fn ta(&self) -> T {
        if self.leaving.is_empty() {
            T::NEVER
        } else {
            T::ZERO
        }
    }

    fn output(&self, out: &mut impl Emit<SplitOut<J>>) {
        for job in &self.leaving {
            out.emit(SplitOut::Out(job.clone()));
        }
    }

    fn delta_int(&mut self, _: &mut Context<'_, T>) {
        self.leaving.clear();
    }

    fn delta_ext(&mut self, SplitIn::Job(batch): SplitIn<J>, _: &mut Context<'_, T>) {
        self.size.record(batch.len() as f64);
        self.leaving.extend(batch);
    }
}
