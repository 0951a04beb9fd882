//! The three ways of holding a state. The checker keeps each operation to the places that have it,
//! so the defaults here, which do nothing, are never reached.

use super::{Host, Queue, State};
use crate::model::{Law, Method, Word};
use std::borrow::Cow;

pub(super) trait Access {
    fn words(&self) -> &[Word];
    fn words_mut(&mut self) -> &mut [Word];
    fn queue(&self, slot: usize) -> &Queue;

    #[inline(always)]
    fn word(&self, slot: usize) -> Word {
        self.words()[slot]
    }

    fn emit(&mut self, _port: usize, _value: &[Word]) {}
    fn keep_schedule(&mut self) {}
    fn schedule_at(&mut self, _time: f64) {}
    fn measure(&mut self, _slot: usize, _method: Method, _value: f64) {}

    fn queue_mut(&mut self, _slot: usize) -> Option<&mut Queue> {
        None
    }

    fn sender(&self) -> Word {
        0
    }

    fn now(&self) -> Result<f64, &'static str> {
        Ok(0.0)
    }

    fn elapsed(&self) -> Result<f64, &'static str> {
        Ok(0.0)
    }

    fn draw(
        &mut self,
        _law: Law,
        _stream: Option<u32>,
        _arguments: [Word; 3],
    ) -> Result<Word, &'static str> {
        Ok(0)
    }
}

/// For the output function, the time advance and the structure.
pub(super) struct Reading<'a, E> {
    /// An output function with variables of its own works on a copy.
    pub(super) words: Cow<'a, [Word]>,
    pub(super) queues: &'a [Queue],
    pub(super) emit: E,
}

impl<E: FnMut(usize, &[Word])> Access for Reading<'_, E> {
    fn words(&self) -> &[Word] {
        &self.words
    }

    fn words_mut(&mut self) -> &mut [Word] {
        self.words.to_mut()
    }

    fn queue(&self, slot: usize) -> &Queue {
        &self.queues[self.words[slot] as usize]
    }

    fn emit(&mut self, port: usize, value: &[Word]) {
        (self.emit)(port, value);
    }
}

/// For a coupling from or to a population.
pub(super) struct Routing<'a> {
    pub(super) parameters: &'a [Word],
    pub(super) sender: Word,
}

impl Access for Routing<'_> {
    fn words(&self) -> &[Word] {
        self.parameters
    }

    fn words_mut(&mut self) -> &mut [Word] {
        &mut []
    }

    fn queue(&self, _: usize) -> &Queue {
        unreachable!("a coupled model has no queues")
    }

    fn sender(&self) -> Word {
        self.sender
    }
}

/// For the initial condition and the transitions.
pub(super) struct Writing<'a, H> {
    pub(super) state: &'a mut State,
    pub(super) host: &'a mut H,
}

impl<H: Host> Access for Writing<'_, H> {
    fn words(&self) -> &[Word] {
        &self.state.words
    }

    fn queue(&self, slot: usize) -> &Queue {
        &self.state.queues[self.word(slot) as usize]
    }

    fn words_mut(&mut self) -> &mut [Word] {
        &mut self.state.words
    }

    fn keep_schedule(&mut self) {
        self.host.keep_schedule();
    }

    fn schedule_at(&mut self, time: f64) {
        self.host.schedule_at(time);
    }

    fn measure(&mut self, slot: usize, method: Method, value: f64) {
        self.host.measure(self.word(slot) as usize, method, value);
    }

    fn queue_mut(&mut self, slot: usize) -> Option<&mut Queue> {
        self.state.queues.get_mut(self.word(slot) as usize)
    }

    fn now(&self) -> Result<f64, &'static str> {
        self.host.now()
    }

    fn elapsed(&self) -> Result<f64, &'static str> {
        self.host.elapsed()
    }

    fn draw(
        &mut self,
        law: Law,
        stream: Option<u32>,
        arguments: [Word; 3],
    ) -> Result<Word, &'static str> {
        let stream = stream.map(|slot| self.word(slot as usize) as usize);
        self.host.draw(law, stream, arguments)
    }
}
