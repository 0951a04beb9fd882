//! How other threads reach a runner.

use super::arrival::Arrival;
use super::control::{Control, Shared};
use super::deadlines::{Deadline, Limit};
use super::queue::{Inbox, Queue, SendError};
use super::{Clock, Error, Runner};
use crate::kernel::description::structure::{Interface, Message};
use crate::kernel::model::{Direction, PortSet};
use crate::simulation::Model;
use std::time::Duration;
use std::{boxed::Box, fmt, sync::Arc};

/// Sends inputs of type `I` to a [`Runner`] from any thread, and pauses, resumes and stops it.
///
/// An input wakes the runner at once. It gets the model's time at which it was sent, or the first
/// time after the last step if that is later. Clones share one queue, which keeps their order.
pub struct Handle<I> {
    link: Arc<SharedState>,
    erase: fn(I) -> Message,
    restore: fn(Message) -> I,
    deadline: Option<Deadline>,
}

pub(super) struct SharedState {
    pub(super) queue: Arc<Queue>,
    clock: Box<dyn Clock + Send + Sync>,
    control: Shared,
    interface: Arc<Interface>,
}

impl SharedState {
    pub(super) fn running(&self) -> Duration {
        self.control
            .with(|control| control.running(self.clock.now()))
    }

    pub(super) fn push(
        &self,
        arrival: Arrival<Message>,
        blocks: bool,
    ) -> Result<(), SendError<Message>> {
        if self.queue.push(arrival, blocks)? {
            self.clock.wake();
        }
        Ok(())
    }

    pub(super) fn set_paused(&self, paused: bool) {
        self.tell(|control, now| control.set_paused(paused, now));
    }

    pub(super) fn stop(&self, after_script: bool) {
        self.tell(|control, now| {
            control.stop = control.stop.or(Some(control.running(now)));
            control.after_script = after_script;
        });
    }

    fn tell(&self, change: impl FnOnce(&mut Control, Duration)) {
        self.control
            .with(|control| change(control, self.clock.now()));
        self.clock.wake();
    }
}

impl Drop for SharedState {
    fn drop(&mut self) {
        self.queue.end(Ok(()));
        self.tell(|control, _| control.senders -= 1);
    }
}

impl<I> Handle<I> {
    /// Sends an input, and waits for room if the queue is full.
    ///
    /// # Errors
    /// If the runner is gone.
    pub fn send(&self, input: I) -> Result<(), SendError<I>> {
        self.push(input, true)
    }

    /// Sends an input without waiting.
    ///
    /// # Errors
    /// If the queue is full or the runner is gone.
    pub fn try_send(&self, input: I) -> Result<(), SendError<I>> {
        self.push(input, false)
    }

    /// A clone whose inputs must each be answered `within` so many units of time after they are
    /// sent, by an output on the port `answer`, or on any port for `None`.
    ///
    /// # Errors
    /// If `within` is negative or NaN, or the model has no such output.
    pub fn with_deadline(&self, within: f64, answer: Option<&str>) -> Result<Self, Error> {
        if within.is_nan() || within < 0.0 {
            return Err(Error::usage(format_args!(
                "a deadline must be zero or more, not {within}"
            )));
        }
        let find = |name| {
            let port = self.link.interface.find(Direction::Output, name);
            port.ok_or_else(|| Error::usage(format_args!("the model has no output `{name}`")))
        };
        let deadline = Deadline {
            limit: Limit::Within(within),
            answer: answer.map(find).transpose()?,
        };
        Ok(Self {
            deadline: Some(deadline),
            ..self.clone()
        })
    }

    /// Stops the model's time. Inputs wait in the queue until it is resumed.
    pub fn pause(&self) {
        self.link.set_paused(true);
    }

    /// Lets the model's time go on from where it was paused.
    pub fn resume(&self) {
        self.link.set_paused(false);
    }

    /// Ends the run with [`Stop::Requested`](crate::Stop::Requested), once it has taken the inputs
    /// sent before. A paused run ends at once. Between runs it applies to the next one.
    pub fn stop(&self) {
        self.link.stop(false);
    }

    fn push(&self, input: I, blocks: bool) -> Result<(), SendError<I>> {
        let arrival = Arrival {
            deadline: self.deadline,
            ..Arrival::live((self.erase)(input), self.link.running())
        };
        self.link
            .push(arrival, blocks)
            .map_err(|refusal| match refusal {
                SendError::Full(input) => SendError::Full((self.restore)(input)),
                SendError::Closed(input) => SendError::Closed((self.restore)(input)),
            })
    }
}

impl<I> Clone for Handle<I> {
    fn clone(&self) -> Self {
        Self {
            link: self.link.clone(),
            ..*self
        }
    }
}

impl<I> fmt::Debug for Handle<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Handle").finish_non_exhaustive()
    }
}

impl<M: Model, C: Clock + Clone + Send + Sync + 'static> Runner<M, C> {
    /// A handle to a new queue that holds `capacity` inputs, or one if that is zero.
    ///
    /// While a handle exists, a run without a stop time waits for inputs.
    pub fn handle(&mut self, capacity: usize) -> Handle<M::Input> {
        self.outside.has_handles = true;
        Handle {
            link: Arc::new(self.open_queue(capacity)),
            erase: PortSet::into_message,
            restore: Message::typed,
            deadline: None,
        }
    }

    pub(super) fn open_queue(&mut self, capacity: usize) -> SharedState {
        let queue = Arc::new(Queue::new(capacity));
        self.outside.add(Inbox(queue.clone()));
        self.control.with(|control| control.senders += 1);
        SharedState {
            queue,
            clock: Box::new(self.clock.clone()),
            control: self.control.clone(),
            interface: self.outside.interface.clone(),
        }
    }
}
