use super::{Message, Payload, append};
use crate::kernel::model::PortSet;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The messages that reach a model in a Parallel step. Most get one, which needs no allocation.
pub struct Inbox {
    first: Message,
    /// How often `first` has come before anything else. Only a message without a value can repeat.
    /// While this is zero, the inbox is empty and `first` has no value.
    repeats: usize,
    rest: Vec<Message>,
}

impl Default for Inbox {
    fn default() -> Self {
        Self {
            first: Message::new(0, ()),
            repeats: 0,
            rest: Vec::new(),
        }
    }
}

impl Inbox {
    /// Adds a message with what `value` held.
    #[inline(always)]
    pub(crate) fn push(&mut self, port: usize, value: &mut Payload) {
        if self.repeats == 0 {
            (self.first.port, self.repeats) = (port, 1);
            if !value.is_unit() {
                self.first.value = value.take();
            }
        } else if value.is_unit() && port == self.first.port && self.rest.is_empty() {
            self.repeats += 1;
        } else {
            append(&mut self.rest, || Message::taken(port, value));
        }
    }

    /// Lends `take` the messages in the order of their arrival, and drops those that it leaves.
    #[inline(always)]
    pub(crate) fn empty<S, R>(&mut self, take: impl FnOnce(Messages<'_, S>) -> R) -> R {
        let result: R = take(Messages {
            first: &mut self.first,
            repeats: core::mem::take(&mut self.repeats),
            rest: self.rest.iter_mut(),
            typed: PhantomData,
        });
        self.first.value = Payload::unit();
        self.rest.clear();
        result
    }
}

/// Takes the messages out of an inbox, as the enum `S` of their ports.
pub(crate) struct Messages<'a, S> {
    first: &'a mut Message,
    repeats: usize,
    rest: core::slice::IterMut<'a, Message>,
    typed: PhantomData<S>,
}

impl<S: PortSet> Iterator for Messages<'_, S> {
    type Item = S;

    #[inline(always)]
    fn next(&mut self) -> Option<S> {
        let next: &mut Message = if self.repeats > 0 {
            self.repeats -= 1;
            self.first
        } else {
            self.rest.next()?
        };
        Some(next.value.typed(next.port))
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len: usize = self.repeats + self.rest.len();
        (len, Some(len))
    }
}

impl<S: PortSet> ExactSizeIterator for Messages<'_, S> {}
