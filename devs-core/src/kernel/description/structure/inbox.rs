use super::Message;
use alloc::vec::Vec;

/// The messages that reach a model in a Parallel step. Most get one, which needs no allocation.
#[derive(Default)]
pub struct Inbox {
    first: Option<Message>,
    rest: Vec<Message>,
}

impl Inbox {
    #[inline(always)]
    pub(crate) fn push(&mut self, message: Message) {
        match &mut self.first {
            Some(_) => self.rest.push(message),
            empty => *empty = Some(message),
        }
    }

    /// Lends `take` the messages in the order of their arrival, and drops those that it leaves.
    #[inline(always)]
    pub(crate) fn empty<R>(&mut self, take: impl FnOnce(Messages<'_>) -> R) -> R {
        let several = !self.rest.is_empty();
        if several {
            self.rest.reverse();
        }
        let result = take(Messages(self));
        self.first = None;
        if several {
            self.rest.clear();
        }
        result
    }
}

/// An inbox whose `rest` is reversed.
pub(crate) struct Messages<'a>(&'a mut Inbox);

impl Iterator for Messages<'_> {
    type Item = Message;

    #[inline(always)]
    fn next(&mut self) -> Option<Message> {
        self.0.first.take().or_else(|| self.0.rest.pop())
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = usize::from(self.0.first.is_some()) + self.0.rest.len();
        (len, Some(len))
    }
}

impl ExactSizeIterator for Messages<'_> {}
