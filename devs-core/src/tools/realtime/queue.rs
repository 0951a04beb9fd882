//! The bounded queue between other threads and a runner.
//!
//! Unlike a channel it can be closed and emptied in one move, so no input is ever lost in it.

use super::arrival::Arrival;
use super::outside::{Next, Source};
use super::{Error, lock};
use crate::kernel::description::structure::Message;
use std::collections::VecDeque;
use std::fmt;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::vec::Vec;

/// An input that was not accepted.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SendError<I> {
    /// The queue is full.
    Full(I),
    /// The runner is gone.
    Closed(I),
}

impl<I> SendError<I> {
    /// The input.
    pub fn into_input(self) -> I {
        let (Self::Full(input) | Self::Closed(input)) = self;
        input
    }
}

impl<I> fmt::Display for SendError<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Full(_) => "the queue of inputs is full",
            Self::Closed(_) => "the runner is gone",
        })
    }
}

impl<I> fmt::Debug for SendError<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<I> std::error::Error for SendError<I> {}

pub(super) struct Queue {
    state: Mutex<State>,
    room: Condvar,
    capacity: usize,
}

struct State {
    waiting: VecDeque<Arrival<Message>>,
    /// How many senders wait for room.
    blocked: usize,
    /// Whether the runner is gone.
    closed: bool,
    /// What the runner finds after the last input, once the senders are done.
    end: Option<Result<(), Error>>,
}

impl Queue {
    pub(super) fn new(capacity: usize) -> Self {
        let state = State {
            waiting: VecDeque::new(),
            blocked: 0,
            closed: false,
            end: None,
        };
        Self {
            state: Mutex::new(state),
            room: Condvar::new(),
            capacity: capacity.max(1),
        }
    }

    /// Adds an input, and says whether it is the only one, so that the runner may be asleep.
    pub(super) fn push(
        &self,
        arrival: Arrival<Message>,
        blocks: bool,
    ) -> Result<bool, SendError<Message>> {
        let mut state = lock(&self.state);
        while !state.closed && state.waiting.len() >= self.capacity {
            if !blocks {
                return Err(SendError::Full(arrival.input));
            }
            state.blocked += 1;
            state = self
                .room
                .wait(state)
                .unwrap_or_else(PoisonError::into_inner);
        }
        if state.closed {
            return Err(SendError::Closed(arrival.input));
        }
        state.waiting.push_back(arrival);
        Ok(state.waiting.len() == 1)
    }

    /// Says that nothing more will come. The first reason given counts.
    pub(super) fn end(&self, reason: Result<(), Error>) {
        lock(&self.state).end.get_or_insert(reason);
    }
}

/// The runner's end of a queue.
pub(super) struct Inbox(pub(super) Arc<Queue>);

impl Inbox {
    fn shut(&self) -> Vec<Arrival<Message>> {
        let mut state = lock(&self.0.state);
        state.closed = true;
        self.0.room.notify_all();
        core::mem::take(&mut state.waiting).into()
    }
}

impl Source for Inbox {
    fn next(&mut self) -> Result<Next, Error> {
        let mut state = lock(&self.0.state);
        let Some(arrival) = state.waiting.pop_front() else {
            return state
                .end
                .clone()
                .map_or(Ok(Next::Waiting), |end| end.map(|()| Next::Ended));
        };
        // Waking senders for each free place would cost a system call an input.
        if state.blocked > 0 && state.waiting.len() <= self.0.capacity / 2 {
            state.blocked = 0;
            self.0.room.notify_all();
        }
        Ok(Next::Ready(arrival))
    }

    fn close(&mut self) -> Vec<Arrival<Message>> {
        self.shut()
    }
}

impl Drop for Inbox {
    fn drop(&mut self) {
        self.shut();
    }
}
