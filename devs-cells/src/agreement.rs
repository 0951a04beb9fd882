//! The proof that a space behaves as its cells would with an atomic model each.

use crate::error::refuse;
use crate::random::Key;
use crate::{Address, Atomics, Error, Publication, Rule, Space, SpaceIn, SpaceOut};
use devs_core::inspect::Inspect;
use devs_core::prelude::*;
use devs_core::{Model, Stream};

/// Runs `space` beside its [`Atomics`] up to a time, and panics at the first step in which they
/// differ. That also catches a rule that depends on anything but its cell, such as a global.
///
/// # Panics
/// With the error of [`compare`].
#[track_caller]
pub fn assert_agrees<R: Rule>(space: &Space<R>, until: R::Time) {
    if let Err(error) = compare(space, 0, &[], until) {
        panic!("{error}");
    }
}

/// As [`assert_agrees`], with a seed and with inputs at their times. It gives the number of steps.
///
/// Both runs start at time 0 from the present states. After each step it compares the times, what
/// the outlets have emitted, and every cell's present and published state.
///
/// # Errors
/// The first difference, or the fault of a run.
pub fn compare<R: Rule>(
    space: &Space<R>,
    seed: u64,
    inputs: &[(R::Time, Address, R::Input)],
    until: R::Time,
) -> Result<u64, Error> {
    let (mut atomics, key) = (Atomics::of(space), Key::of(&Stream::new(seed, 0, "")));
    atomics
        .cells
        .iter_mut()
        .for_each(|cell| cell.space_key = Some(key.clone()));
    let (mut fast, mut plain) = (
        begin(space.clone(), seed, inputs)?,
        begin(atomics, seed, inputs)?,
    );
    loop {
        let steps: u64 = fast.steps();
        let outputs = [step(&mut fast, until)?, step(&mut plain, until)?];
        let place = format_args!(
            "the space and its atomic cells differ in step {}",
            steps + 1
        );
        let (now, space) = (fast.now(), fast.model());
        if (now, fast.steps()) != (plain.now(), plain.steps()) {
            refuse!(
                "{place}: the space has come to time {now}, and the cells to time {}",
                plain.now()
            );
        }
        for (index, cell) in plain.model().cells.iter().enumerate() {
            let pairs = [
                ("state", &space.states()[index], &cell.state),
                (
                    "published state",
                    &space.published()[index],
                    &cell.published,
                ),
            ];
            for (what, ours, theirs) in pairs {
                // A state with a NaN is not equal to itself.
                if ours != theirs && ours.inspect() != theirs.inspect() {
                    let (name, ours, theirs) = (
                        space.geometry().name(index),
                        ours.inspect(),
                        theirs.inspect(),
                    );
                    refuse!(
                        "{place}, at time {now}: the {what} of {name} is {ours} in the space, and {theirs} in the atomic cell"
                    );
                }
            }
        }
        let [ours, theirs] = outputs.map(|outputs| outputs.inspect());
        if ours != theirs {
            refuse!("{place}, at time {now}: the space emits {ours}, and the cells {theirs}");
        }
        if fast.steps() == steps {
            return Ok(steps);
        }
    }
}

fn begin<R: Rule, M: Model<Input = SpaceIn<R>, Time = R::Time>>(
    model: M,
    seed: u64,
    inputs: &[(R::Time, Address, R::Input)],
) -> Result<Simulation<M>, Error> {
    let mut simulation = Simulation::new(model)
        .formalism(Formalism::Parallel)
        .seed(seed);
    for (time, address, input) in inputs.iter().cloned() {
        simulation
            .input(time, SpaceIn::Put((address, input)))
            .map_err(Error::new)?;
    }
    Ok(simulation)
}

/// Makes the next step, unless it comes after `until`, and gives its outputs.
fn step<R: Rule, M: Model<Output = SpaceOut<R>, Time = R::Time>>(
    simulation: &mut Simulation<M>,
    until: R::Time,
) -> Result<Vec<Publication<R::State>>, Error> {
    let mut outputs: Vec<Publication<R::State>> = Vec::new();
    let run = simulation.run().until(until).steps(1);
    run.on_output(|_, SpaceOut::Published(output)| outputs.push(output))
        .execute()
        .map_err(Error::new)?;
    Ok(outputs)
}
