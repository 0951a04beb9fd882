//! What a running process knows and may do.

use crate::message::Message;
use crate::processes::{SchedulerOf, StateOf};
use crate::scheduler::{Pending, Ticket, UNKNOWN};
use crate::{Call, Cause, ProcessId, Program};
use devs_core::{Stream, rand::distr::Distribution};
use std::fmt::Display;

/// The running process of the model `M`: its clock, its random stream, and its way to the others.
///
/// Every `async fn` may take one as `cx: &mut Process<Self>`, and hand it to plain methods.
pub struct Process<'a, M: Program> {
    pub(crate) stream: &'a mut Stream,
    pub(crate) state: &'a mut StateOf<M>,
    /// The condition that the process is only to check, and its number within its wait.
    pub(crate) checking: Option<(Ticket, u32)>,
}

impl<M: Program> Process<'_, M> {
    #[inline]
    pub(crate) fn scheduler(&mut self) -> &mut SchedulerOf<M> {
        &mut self.state.scheduler
    }

    /// A copy to hand to a function that is not inlined, so that this one can stay in registers.
    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> Process<'_, M> {
        Process {
            stream: self.stream,
            state: self.state,
            checking: None,
        }
    }

    /// The present time.
    #[inline]
    #[must_use]
    pub fn now(&self) -> M::Time {
        self.state.scheduler.now
    }

    /// The model's random stream, which all its processes share.
    #[inline]
    pub fn rng(&mut self) -> &mut Stream {
        self.stream
    }

    /// One draw from `distribution`, on the model's stream.
    #[inline]
    pub fn sample<V>(&mut self, distribution: impl Distribution<V>) -> V {
        distribution.sample(self.stream)
    }

    /// This process.
    #[inline]
    #[must_use]
    pub fn id(&self) -> ProcessId {
        self.state.scheduler.id(self.state.scheduler.running)
    }

    /// Whether `process` has not yet ended.
    #[inline]
    #[must_use]
    pub fn is_alive(&self, process: ProcessId) -> bool {
        self.state.scheduler.find(process).is_some()
    }

    /// Starts a process. It runs at this instant, after those that are ready.
    #[inline(always)]
    pub fn spawn(&mut self, call: Call<M>) -> ProcessId {
        let state: &mut StateOf<M> = self.state;
        if state.scheduler.live() >= state.limit {
            return refuse_spawn::<M>(state);
        }
        let (slot, id): (u32, ProcessId) = state.scheduler.spawn();
        match state.frames.get_mut(slot as usize) {
            Some(frame) => *frame = Some(call.0),
            None => state.frames.push(Some(call.0)),
        }
        id
    }

    /// Ends the wait of `victim`, or its next one if it is not waiting. That wait must be
    /// [`interruptible`](crate::waits::Wait::interruptible).
    ///
    /// Says whether the victim was alive. If not, nothing happens.
    pub fn interrupt(&mut self, victim: ProcessId, cause: M::Cause) -> bool {
        let Some(victim) = self.state.scheduler.find(victim) else {
            return false;
        };
        let pending = Pending {
            cause: Cause::Sent(cause),
            by: Some(self.id()),
            resource: UNKNOWN,
        };
        self.scheduler().interrupt(victim, pending);
        true
    }

    /// Sends a message on an output port. It leaves in a further step of this instant.
    #[inline]
    pub fn send(&mut self, message: M::Output) {
        self.state.outbox.push(Message(message));
    }

    /// Ends the run, when this process next waits or ends, with a fault that names it and `reason`.
    pub fn fail(&mut self, reason: impl Display) {
        self.scheduler()
            .refuse(UNKNOWN, format_args!("fails: {reason}"));
    }
}

#[cold]
fn refuse_spawn<M: Program>(state: &mut StateOf<M>) -> ProcessId {
    let limit: usize = state.limit;
    let reason =
        format_args!("spawns more than {limit} processes at once. `Processes::limit` allows more");
    state.scheduler.refuse(UNKNOWN, reason);
    ProcessId::default()
}

impl<M: Program> std::fmt::Debug for Process<'_, M> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (f.debug_struct("Process").field("id", &self.id()))
            .field("now", &self.now())
            .finish()
    }
}
