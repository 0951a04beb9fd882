//! The bags of all elements of a collection.
//!
//! A broadcast is stored once, and cloned as each receiver but the last takes it. So a bag is some
//! broadcasts, then the messages to its receiver alone, then the other broadcasts. Only a broadcast
//! between two single messages of a step is copied to each receiver.

use super::lists::{Lists, Taken};
use alloc::vec::Vec;

struct Broadcast<M> {
    /// Until the last receiver has taken it.
    message: Option<M>,
    copy: fn(&M) -> M,
}

impl<M> Broadcast<M> {
    #[inline(never)]
    fn share(&mut self, is_last: bool) -> Option<M> {
        if is_last {
            self.message.take()
        } else {
            self.message.as_ref().map(self.copy)
        }
    }
}

pub(super) struct Bags<M> {
    singles: Lists<M>,
    receivers: usize,
    broadcasts: Vec<Broadcast<M>>,
    /// How many broadcasts came before the step's first single message, once there has been one.
    leading: usize,
}

const NO_SINGLES: usize = usize::MAX;

impl<M> Bags<M> {
    pub(super) fn new(receivers: usize) -> Self {
        Self {
            singles: Lists::new(receivers),
            receivers,
            broadcasts: Vec::with_capacity(1),
            leading: NO_SINGLES,
        }
    }

    /// Where single messages go, until the next broadcast.
    #[inline(always)]
    pub(super) fn singles(&mut self) -> &mut Lists<M> {
        if self.leading < self.broadcasts.len() {
            self.copy_trailing();
        }
        self.leading = self.broadcasts.len();
        &mut self.singles
    }

    /// Posts a single message from a loop that mostly does something else.
    #[inline(never)]
    pub(super) fn post_seldom(&mut self, receiver: usize, message: M) {
        self.singles().push(receiver, message);
    }

    /// Turns the broadcasts that came after a single message into single messages.
    #[cold]
    #[inline(never)]
    fn copy_trailing(&mut self) {
        for mut broadcast in self.broadcasts.drain(self.leading..) {
            for receiver in 0..self.receivers {
                if let Some(message) = broadcast.share(receiver + 1 == self.receivers) {
                    self.singles.push(receiver, message);
                }
            }
        }
    }

    /// Posts `message` to every receiver. Says whether no other broadcast is stored.
    #[inline(always)]
    pub(super) fn broadcast(&mut self, message: M, copy: fn(&M) -> M) -> bool {
        let message = Some(message);
        self.broadcasts.push(Broadcast { message, copy });
        self.broadcasts.len() == 1
    }

    /// The messages of `receiver`, in delivery order. Receivers may ask once in a step, in ascending
    /// order.
    #[inline(always)]
    pub(super) fn take(&mut self, receiver: usize) -> Bag<'_, M> {
        Bag {
            singles: self.singles.take(receiver),
            leading: self.leading.min(self.broadcasts.len()),
            broadcasts: &mut self.broadcasts,
            is_last: receiver + 1 == self.receivers,
        }
    }

    /// Gives up the room that the bags have grown to. They must be empty.
    #[cold]
    pub(super) fn release(&mut self) {
        *self = Self::new(self.receivers);
    }

    /// Ends the step. Every receiver that has mail must have been asked.
    #[inline(always)]
    pub(super) fn end_step(&mut self) {
        self.singles.end_step();
        self.broadcasts.clear();
        self.leading = NO_SINGLES;
    }
}

/// The messages of one receiver.
pub(super) struct Bag<'a, M> {
    singles: Taken<'a, M>,
    broadcasts: &'a mut [Broadcast<M>],
    /// How many of the broadcasts come before the single messages.
    leading: usize,
    is_last: bool,
}

impl<M> Iterator for Bag<'_, M> {
    type Item = M;

    #[inline(always)]
    fn next(&mut self) -> Option<M> {
        if self.leading > 0 {
            self.leading -= 1;
        } else if let Some(message) = self.singles.next() {
            return Some(message);
        }
        self.broadcasts.split_off_first_mut()?.share(self.is_last)
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.singles.len() + self.broadcasts.len();
        (len, Some(len))
    }
}

impl<M> ExactSizeIterator for Bag<'_, M> {}
