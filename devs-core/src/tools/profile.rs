//! Parts of a run, made again alone so that the benchmarks can time them. Nothing here is promised.

use crate::engine::interpreted::{MessageCounts, Plan, Tape};
use crate::kernel::description::inspect::Value;
use crate::kernel::description::structure::{Transition, leaf};
use crate::kernel::model::transition::{self, LeafState};
use crate::kernel::model::{Atomic, Emit, Fault, Moment, PathHash, Shared, StreamSource, Time};
use crate::simulation::{Model, Simulation};
use core::hint::black_box;

/// What an interpreted engine's coordinators did in a stretch of a run.
pub struct Schedule(Tape, Plan);

impl Schedule {
    /// Makes at most `steps` steps.
    ///
    /// # Errors
    /// If the model breaks a rule, or the engine is the composed one.
    pub fn record<M: Model>(simulation: &mut Simulation<M>, steps: u64) -> Result<Self, Fault> {
        let (tape, plan) = simulation.record_tape(steps)?;
        Ok(Self(tape, plan))
    }

    /// Builds new coordinators, and returns a function that has them pass the same messages.
    pub fn replay(&self) -> impl FnMut() -> MessageCounts {
        let mut player = self.0.rewind(&self.1);
        move || {
            player.play(usize::MAX);
            player.counts
        }
    }
}

/// An atomic model without an engine.
pub struct Rehearsal<A> {
    model: A,
    state: LeafState,
    shared: Shared,
}

impl<A: Atomic<Input: Clone>> Rehearsal<A> {
    /// Initialises `model` as the component at `path` of a run with the default seed.
    pub fn new(mut model: A, path: &str) -> Self {
        let mut shared = Shared::new::<A::Time>();
        let path = PathHash::default().then(path);
        let mut stream = shared.stream(path);
        let (times, _) = transition::init(
            &mut model,
            path,
            StreamSource::Own(&mut stream),
            (Moment::ZERO, &mut shared),
        );
        let state = LeafState { times, stream };
        Self {
            model,
            state,
            shared,
        }
    }

    /// Makes an external transition for each event with an input, and an internal one with its
    /// output for each without. It stops at a broken rule.
    pub fn play(&mut self, events: &[(A::Time, Option<A::Input>)]) {
        for (time, input) in events {
            let Some(now) = time.after(Moment::ZERO) else {
                return;
            };
            let (state, shared) = (&mut self.state, &mut self.shared);
            let mut leaf = leaf(&mut self.model, Transition { state, shared, now });
            let result = if let Some(input) = input {
                leaf.external(input.clone())
            } else {
                leaf.model.output(&mut Nowhere);
                leaf.internal()
            };
            if result.is_err() {
                return;
            }
        }
    }

    /// The model's fields.
    pub fn state(&self) -> Value {
        self.model.state()
    }
}

struct Nowhere;

impl<O> Emit<O> for Nowhere {
    fn emit(&mut self, message: O) {
        black_box(message);
    }

    fn fail(&mut self, _: impl core::fmt::Display) {}
}
