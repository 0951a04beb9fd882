//! Something that processes wait to hear.

use super::queue::Queue;
use super::{Facility, Waiting};
use crate::scheduler::{Kind, UNKNOWN};
use crate::waits::protocol::{Begin, End, Fate, single};
use crate::{Process, Program};
use devs_core::inspect::{Inspect, Value};
use devs_core::stats::Statistic;
use std::any::Any;

/// Wakes the processes that wait for it when it is raised. It has no memory: a process that comes
/// later waits for the next time.
///
/// Its measures are `wait.mean`, `wait.max`, `length.mean`, `length.max`, `served` and `reneged`.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Signal {
    number: u32,
    queue: Queue<()>,
}

impl Default for Signal {
    fn default() -> Self {
        Self::new()
    }
}

impl Signal {
    /// A signal that nobody waits for.
    #[must_use]
    pub fn new() -> Self {
        Self {
            number: UNKNOWN,
            queue: Queue::new(),
        }
    }

    /// The wait until it is raised.
    pub fn wait(&mut self) -> Raised<'_> {
        Raised(self)
    }

    /// Wakes all that wait, in the order in which they began to.
    pub fn raise<M: Program>(&mut self, cx: &mut Process<'_, M>) {
        while self.raise_one(cx) {}
    }

    /// Wakes the process that has waited longest, and says whether there was one.
    pub fn raise_one<M: Program>(&mut self, cx: &mut Process<'_, M>) -> bool {
        self.queue.first(cx.scheduler()).is_some()
            && self.queue.serve_first(cx.scheduler()).is_some()
    }

    /// The number of processes that wait.
    #[must_use]
    pub fn queue_len(&self) -> usize {
        self.queue.len()
    }

    /// The statistics of its waits.
    #[must_use]
    pub fn waiting(&self) -> &Waiting {
        &self.queue.waiting
    }
}

/// What [`Signal::wait`] gives.
#[derive(Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct Raised<'a>(&'a mut Signal);

single! { ['a] Raised<'a>; }

impl<M: Program> Begin<M> for Raised<'_> {
    type End = Raised<'static>;

    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        let scheduler = cx.scheduler();
        let number: u32 = self.0.register(scheduler);
        if let Some(ticket) = scheduler.add_branch::<ALONE>(Kind::Signal, number, scheduler.now) {
            self.0.queue.push(ticket, 0.0, (), scheduler.now);
        }
    }
}

impl<M: Program> End<M> for Raised<'static> {
    type Output = ();

    #[inline(always)]
    fn on_success() -> Option<()> {
        Some(())
    }

    fn end(model: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<()> {
        let (fate, _, branch) = cx.read_branch(next)?;
        if fate == Fate::ToWithdraw {
            Signal::with(model, branch.target, cx.scheduler(), |signal, scheduler| {
                signal.queue.withdraw(scheduler)
            });
        }
        (fate == Fate::Succeeded).then_some(())
    }
}

impl Facility for Signal {
    fn number_mut(&mut self) -> &mut u32 {
        &mut self.number
    }
}

impl Statistic for Signal {
    fn reset(&mut self, now: f64) {
        self.queue.waiting.reset(now);
    }

    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        self.queue.waiting.measures("", now, report);
    }

    fn as_any_mut(&mut self) -> Option<&mut dyn Any> {
        Some(self)
    }
}

impl Inspect for Signal {
    fn inspect(&self) -> Value {
        self.queue.waiting.inspect()
    }
}
