//! All that a run consists of between two steps, whatever its engine.

use super::{Fallible, SaveableInputs, inputs};
use crate::engine::protocol::Clock;
use crate::kernel::description::structure::{Kind, Structure};
use crate::kernel::model::transition::{LeafState, LeafTimes};
use crate::kernel::model::{Moment, PathHash, Stream, Time};
use crate::simulation::{Formalism, Model, Simulation};
use serde::{Deserialize, Serialize};
use std::format;
use std::prelude::rust_2024::*;

/// Times are [`Moment`]s: the bits of an `f64`, or a count of ticks.
#[derive(Serialize, Deserialize)]
pub(super) struct Snapshot<M> {
    /// The length of one tick, or 0 for `f64` time.
    tick: f64,
    shape: String,
    formalism: String,
    zero_delay_limit: Option<u64>,
    seed: u64,
    replication: u64,
    now: u64,
    steps: u64,
    steps_before_now: u64,
    /// Each one's time, port and value.
    inputs: Vec<(u64, usize, String)>,
    /// Each atomic model's `last`, `next` and stream, unless the run has not begun.
    schedule: Option<Vec<(u64, u64, [u64; 4])>>,
    model: M,
}

fn tick<T: Time>() -> f64 {
    if T::EXACT {
        T::from_moment(Moment(1)).as_f64()
    } else {
        0.0
    }
}

/// A hash of the components' names, types and ports, and of the couplings' ends.
fn shape(structure: &Structure) -> String {
    let mut hash = PathHash::default();
    for node in structure.nodes() {
        let (name, interface) = (
            structure.name(node).unwrap_or(""),
            structure.interface(node),
        );
        hash = hash.then(format_args!(
            "\n{name} {} {}",
            structure.type_name(node),
            structure.subtree(node).len()
        ));
        for port in interface.inputs.iter().chain(&interface.outputs) {
            hash = hash.then(format_args!(" {}", port.name));
        }
        for end in structure
            .couplings(node)
            .iter()
            .flat_map(|coupling| [coupling.from, coupling.to])
        {
            hash = hash.then(format_args!(
                " {}.{}",
                end.component.map_or(0, |position| position + 1),
                end.port
            ));
        }
    }
    format!("{hash:x}")
}

fn pack(LeafState { times, stream }: LeafState) -> (u64, u64, [u64; 4]) {
    let bytes = stream.to_bytes();
    let words = core::array::from_fn(|word| u64::from_le_bytes(bytes.as_chunks().0[word]));
    (times.last.0, times.next.0, words)
}

fn unpack((last, next, words): (u64, u64, [u64; 4])) -> LeafState {
    let bytes = core::array::from_fn(|byte| words[byte / 8].to_le_bytes()[byte % 8]);
    LeafState {
        times: LeafTimes {
            last: Moment(last),
            next: Moment(next),
        },
        stream: Stream::from_bytes(bytes),
    }
}

impl<'a, M: Model<Input: SaveableInputs>> Snapshot<&'a M> {
    pub(super) fn of(simulation: &'a Simulation<M>) -> Fallible<Self> {
        let Simulation {
            model,
            clock,
            shared,
            ..
        } = simulation;
        if let Some(fault) = &shared.fault {
            return Err(format!("a run cannot be saved after its fault: {fault}").into());
        }
        let formalism = if simulation.is_parallel() {
            Formalism::Parallel
        } else {
            Formalism::Classic
        };
        let input = |(time, input): (Moment, _)| {
            inputs::encode(input).map(|(port, text)| (time.0, port, text))
        };
        Ok(Self {
            tick: tick::<M::Time>(),
            shape: shape(&simulation.structure()),
            formalism: formalism.name().into(),
            zero_delay_limit: simulation.guard.limit,
            seed: shared.seed,
            replication: shared.replication,
            now: clock.now.0,
            steps: clock.steps,
            steps_before_now: clock.steps_before_now,
            inputs: simulation
                .inputs
                .iter()
                .map(input)
                .collect::<Fallible<_>>()?,
            schedule: simulation
                .leaf_states()
                .map(|states| states.into_iter().map(pack).collect()),
            model,
        })
    }
}

impl<M: Model<Input: SaveableInputs>> Snapshot<M> {
    pub(super) fn resume(self) -> Fallible<Simulation<M>> {
        if self.tick != tick::<M::Time>() {
            return Err("the run was saved with another time type".into());
        }
        let formalism = Formalism::ALL
            .iter()
            .find(|formalism| formalism.name() == self.formalism);
        let formalism = *formalism.ok_or(format!(
            "this release does not know the formalism `{}`",
            self.formalism
        ))?;
        let in_order = self.is_in_order();
        let mut simulation = Simulation::new(self.model)
            .formalism(formalism)
            .seed(self.seed)
            .replication(self.replication);
        let structure = simulation.structure();
        if shape(&structure) != self.shape {
            return Err(
                "the run was saved from a model with other components, ports or couplings".into(),
            );
        }
        let structure = simulation.present_structure(Structure::with_members);
        let atomics = structure
            .nodes()
            .filter(|&node| structure.kind(node) == Kind::Atomic)
            .count();
        if !in_order
            || self
                .schedule
                .as_ref()
                .is_some_and(|schedule| schedule.len() != atomics)
        {
            return Err(
                "the file is damaged: its schedule does not fit its clock or its model".into(),
            );
        }
        simulation.clock = Clock {
            now: Moment(self.now),
            steps: self.steps,
            steps_before_now: self.steps_before_now,
        };
        simulation.guard.limit = self.zero_delay_limit;
        for (time, port, text) in self.inputs {
            simulation
                .inputs
                .push(Moment(time), inputs::decode(port, &text)?)?;
        }
        if let Some(schedule) = self.schedule {
            simulation.resume_from(schedule.into_iter().map(unpack).collect());
        }
        Ok(simulation)
    }

    fn is_in_order(&self) -> bool {
        let mut schedule = self.schedule.iter().flatten();
        Moment(self.now) < Moment::NEVER
            && self.steps_before_now <= self.steps
            && schedule.all(|&(last, next, _)| (last..=next).contains(&self.now))
            && self.inputs.iter().all(|&(time, ..)| time >= self.now)
    }
}
