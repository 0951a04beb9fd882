//! The evaluator: the functions of an atomic model, run on a [`State`].
//!
//! The `devs` crates share this module; it is not promised to others.

mod access;
mod expressions;
mod frame;
mod limits;
mod operations;
mod queue;
mod statements;

pub(crate) use operations::on_tick;
pub use queue::Queue;

use crate::model::{Atomic, Expr, Kind, Law, Method, Model, Rule, Type, Word};
use access::{Reading, Routing, Writing};
use frame::Frame;
use std::collections::VecDeque;

/// What a transition needs from the engine that runs it.
pub trait Host {
    /// The present time, unless a float cannot hold it exactly.
    fn now(&self) -> Result<f64, &'static str>;
    /// The time since the model's last transition, likewise.
    fn elapsed(&self) -> Result<f64, &'static str>;
    /// Keeps the time of the next internal transition.
    fn keep_schedule(&mut self);
    /// Names the absolute time of the next internal transition.
    fn schedule_at(&mut self, time: f64);
    /// Draws from the model's stream, or from the given one of its streams in declaration order.
    fn draw(
        &mut self,
        law: Law,
        stream: Option<usize>,
        arguments: [Word; 3],
    ) -> Result<Word, &'static str>;
    /// Updates the given one of the model's statistics in declaration order.
    fn measure(&mut self, statistic: usize, method: Method, value: f64);
}

/// The value of a message that a model receives.
#[derive(Clone, Copy, Debug)]
pub enum Given<'a> {
    /// Any value but a record.
    Word(Word),
    /// The words of a record.
    Record(&'a [Word]),
}

/// The parameters and state of one atomic model, apart from its streams and statistics.
#[derive(Clone, Debug, PartialEq)]
pub struct State {
    /// One for each slot, and then those of the records. The slot of a record holds the position of
    /// its first word, and that of a queue, stream or statistic its position among its kind.
    pub words: Box<[Word]>,
    /// The queues, in declaration order.
    pub queues: Box<[Queue]>,
}

impl State {
    /// The state before the initial condition, with a value for each parameter.
    #[must_use]
    pub fn new(model: &Model, arguments: &[Word]) -> Self {
        let (mut queues, [mut streams, mut statistics]) = (Vec::new(), [0; 2]);
        let mut words: Box<[Word]> = vec![0; model.words()].into();
        words[..arguments.len()].copy_from_slice(arguments);
        let mut next_record = model.variables.len();
        for (slot, variable) in model.variables.iter().enumerate() {
            let (next, step) = match variable.kind {
                Kind::Scalar(ty @ Type::Record(_)) => (&mut next_record, ty.width()),
                Kind::Scalar(_) => continue,
                Kind::Queue(item) => {
                    words[slot] = queues.len() as Word;
                    queues.push(Queue {
                        words: VecDeque::new(),
                        item,
                    });
                    continue;
                }
                Kind::Stream(_) => (&mut streams, 1),
                Kind::Statistic(_) => (&mut statistics, 1),
            };
            words[slot] = *next as Word;
            *next += step;
        }
        Self {
            words,
            queues: queues.into(),
        }
    }
}

/// Each function returns the cause of a fault as its error.
impl Atomic {
    /// Runs the initial condition.
    pub fn init(&self, state: &mut State, host: &mut impl Host) -> Result<(), &str> {
        let mut frame = Frame::new(Writing { state, host }, 0);
        frame.block(&self.initial);
        frame.finish(())
    }

    /// Makes an internal transition.
    #[inline]
    pub fn delta_int(&self, state: &mut State, host: &mut impl Host) -> Result<(), &str> {
        let mut frame = Frame::new(Writing { state, host }, 0);
        frame.apply(&self.internal);
        frame.finish(())
    }

    /// Takes `value` on the input `port`.
    #[inline]
    pub fn delta_ext(
        &self,
        state: &mut State,
        port: usize,
        value: Given<'_>,
        host: &mut impl Host,
    ) -> Result<(), &str> {
        let mut frame = Frame::new(Writing { state, host }, 0);
        frame.receive(value);
        if !frame.apply(&self.external[port]) {
            frame.access.host.keep_schedule();
        }
        frame.finish(())
    }

    /// Calls `emit` with the port and the words of each message.
    #[inline]
    pub fn outputs(&self, state: &State, emit: impl FnMut(usize, &[Word])) -> Result<(), &str> {
        let mut frame = Frame::new(
            Reading {
                words: state.words[..].into(),
                queues: &state.queues,
                emit,
            },
            0,
        );
        frame.apply(&self.output);
        frame.finish(())
    }

    /// The time advance.
    #[inline]
    pub fn ta(&self, state: &State) -> Result<f64, &'static str> {
        // The commonest kinds need no frame, which would cost several times what they do.
        let Some(Rule { guard, then }) = self.time_advance.first() else {
            return Ok(f64::INFINITY);
        };
        match (guard, then) {
            (Expr::Constant(_, 1), Expr::Constant(_, time)) => Ok(f64::from_bits(*time)),
            (Expr::Constant(_, 1), Expr::Variable(slot)) => Ok(f64::from_bits(state.words[*slot])),
            _ => self.computed_ta(state),
        }
    }

    #[inline(never)]
    fn computed_ta(&self, state: &State) -> Result<f64, &'static str> {
        let mut frame = Frame::new(
            Reading {
                words: state.words[..].into(),
                queues: &state.queues,
                emit: |_, _: &[Word]| {},
            },
            0,
        );
        let time = match frame.first(&self.time_advance) {
            Some(time) => f64::from_bits(frame.value(time)),
            None => f64::INFINITY,
        };
        frame.finish_expression(time)
    }
}

/// A message on a coupling from or to a population.
#[derive(Clone, Copy, Debug)]
pub struct Passing<'a> {
    /// The parameters of the coupled model.
    pub parameters: &'a [Word],
    /// The sender's index or number.
    pub sender: usize,
    /// The message's value.
    pub value: Given<'a>,
}

impl<'a> Passing<'a> {
    /// The value of one of the coupling's expressions that is no record.
    pub fn word(self, expr: &Expr) -> Result<Word, &'static str> {
        let mut frame = self.frame();
        let word: Word = frame.value(expr);
        frame.finish_expression(word)
    }

    /// The words of one of any type.
    pub fn words(self, expr: &Expr, ty: Type) -> Result<Vec<Word>, &'static str> {
        let mut frame = self.frame();
        let value: Word = frame.value(expr);
        let start: usize = frame.copy(ty, value);
        let words: Vec<Word> = frame.temporary.split_off(start);
        frame.finish_expression(words)
    }

    fn frame(self) -> Frame<'a, Routing<'a>> {
        let (parameters, sender) = (self.parameters, self.sender as Word);
        let mut frame = Frame::new(Routing { parameters, sender }, 0);
        frame.receive(self.value);
        frame
    }
}

/// The value of an expression made of constants alone, unless it faults.
pub(crate) fn constant(expr: &Expr) -> Option<Word> {
    let varies = expr.any(&mut |part| {
        !matches!(
            part,
            Expr::Constant(..) | Expr::Unary(..) | Expr::Binary(..)
        )
    });
    if varies {
        None
    } else {
        structural(expr, &[], 0).ok()
    }
}

/// Evaluates a size, an argument or a part of a coupling.
pub(crate) fn structural(
    expr: &Expr,
    parameters: &[Word],
    index: usize,
) -> Result<Word, &'static str> {
    let mut frame = Frame::new(
        Reading {
            words: parameters.into(),
            queues: &[],
            emit: |_, _: &[Word]| {},
        },
        index as Word,
    );
    let value = frame.value(expr);
    frame.finish_expression(value)
}
