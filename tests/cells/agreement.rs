//! The space against an atomic model for each cell, and one thread against two.

use crate::rules::*;
use devs_cells::prelude::*;
use devs_cells::{Atomics, compare};
use devs_core::Stream;

fn neighbourhood(dice: &mut Stream, shape: &[usize], may_be_hexagonal: bool) -> Neighbourhood<f64> {
    let offset =
        |dice: &mut Stream| Vec::from_iter(shape.iter().map(|_| dice.random_range(-3..=3)));
    let near = match dice.random_range(0..9) {
        0..=2 => Neighbourhood::moore(1, 0.5),
        3..=5 => Neighbourhood::von_neumann(1, 0.25),
        6 if may_be_hexagonal => Neighbourhood::hexagonal(1, 2.0),
        7 => Neighbourhood::euclidean(2.0, 1.0)
            .and(Neighbourhood::absolute([vec![0; shape.len()]], 3.0)),
        _ => Neighbourhood::relative([(); 4].map(|()| offset(dice)), 4.0),
    };
    if dice.random() {
        near.without_self()
    } else {
        near
    }
}

fn chaos(dice: &mut Stream) -> Probe {
    let delays = match dice.random_range(0..6) {
        0 => vec![1.0],
        1 => vec![1.0, 2.5, 0.5],
        2 => (4..24).map(|quarters| f64::from(quarters) / 4.0).collect(),
        3 => vec![1.0, -1.0],
        4 => vec![1.0, 2.0, 3.0, 1.0, 2.0, 3.0, NEVER, 0.0],
        _ => vec![2.0, 1.0],
    };
    Probe::Chaos {
        percent: [6, 15, 40][dice.random_range(0..3)],
        delays,
    }
}

pub fn random_space(seed: u64) -> Space<Probe> {
    let dice = &mut Stream::new(seed, 0, "");
    let delay = |dice: &mut Stream| {
        [Delay::Inertial, Delay::Transport, Delay::Hybrid][dice.random_range(0..3)]
    };
    // The first are large enough for whole words of cells away from the edges.
    let shapes: [&[usize]; 8] = [
        &[20, 14],
        &[67, 6],
        &[9, 30],
        &[200],
        &[4, 3, 5],
        &[2, 2],
        &[1, 6],
        &[],
    ];
    let shape = shapes[seed as usize % shapes.len()];
    let (cells, is_plane) = (
        if shape.is_empty() {
            70
        } else {
            shape.iter().product()
        },
        shape.len() == 2,
    );
    let mut space = match shape {
        [] => Space::graph(
            (0..cells).map(|cell| format!("c{cell}")),
            chaos(dice),
            Mark::default(),
        ),
        _ => Space::grid(
            shape,
            neighbourhood(dice, shape, is_plane),
            chaos(dice),
            Mark::default(),
        ),
    };
    let some = |dice: &mut Stream, most: usize| {
        Vec::from_iter((0..dice.random_range(0..most)).map(|_| dice.random_range(0..cells)))
    };
    if !shape.is_empty() && dice.random() {
        space = space.wrapped();
    }
    for _ in 0..dice.random_range(0..3) {
        let mut kind = Kind::new(chaos(dice)).delay(delay(dice));
        if !shape.is_empty() && dice.random() {
            kind = kind.neighbourhood(neighbourhood(dice, shape, is_plane));
        }
        space = space.kind(kind, some(dice, cells));
    }
    for cell in some(dice, if shape.is_empty() { 500 } else { 3 }) {
        space = space.link(cell, dice.random_range(0..cells), 9.0);
    }
    let space = space
        .inlet("in", some(dice, 9))
        .outlet("a", some(dice, 30))
        .outlet("b", some(dice, 30));
    space.delay(delay(dice)).build().unwrap()
}

#[test]
fn random_spaces_agree_with_their_atomic_cells() {
    let inputs = [
        (0.0, 1.into(), mark(1.0, 1.0)),
        (1.0, "in".into(), mark(2.0, 1.0)),
        (1.0, 0.into(), mark(3.0, 0.0)),
        (1.7, 3.into(), mark(4.0, 2.0)),
    ];
    let agree = |seed| {
        compare(&random_space(seed), seed, &inputs, 4.0)
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"))
    };
    let steps: u64 = (0..96).map(agree).sum();
    assert!(steps > 1500, "{steps}");
}

#[test]
fn exact_time_agrees_too() {
    assert_agrees(
        &life([20, 20], GLIDER).wrapped().build().unwrap(),
        Ticks(90),
    );
}

#[test]
fn a_rule_that_reads_a_global_is_caught() {
    let space = Space::grid(
        [2],
        Neighbourhood::moore(1, 1.0),
        Probe::Impure,
        Mark::default(),
    )
    .build()
    .unwrap();
    let error = compare(&space, 0, &[], 5.0).unwrap_err().to_string();
    assert!(error.starts_with("the space and its atomic cells differ in step 1, at time 0: the state of (0) is {value: 0.0"), "{error}");
}

#[test]
fn the_atomic_cells_run_by_themselves_and_refuse_classic_devs() {
    let cells = || Simulation::new(Atomics::of(&flood([4], 9.0).build().unwrap()));
    assert!(
        cells()
            .run_until(1.0)
            .unwrap_err()
            .to_string()
            .contains("Parallel")
    );
    let mut sim = cells().formalism(Formalism::Parallel);
    sim.run_until(1.0).unwrap();
    assert!(
        sim.model()
            .states()
            .map(|mark| mark.value)
            .eq([9.0, 8.0, 7.0, 0.0])
    );
    sim.input(2.0, SpaceIn::Put(([4].into(), Mark::default())))
        .unwrap();
    assert!(
        sim.run_until(2.0)
            .unwrap_err()
            .to_string()
            .contains("there is no cell (4)")
    );
}

#[test]
fn two_threads_give_the_result_of_one() {
    let rule = Probe::Chaos {
        percent: 50,
        delays: vec![1.0, 1.0, 2.0, -1.0],
    };
    let space = Space::grid(
        [250, 140],
        Neighbourhood::von_neumann(1, 1.0),
        rule,
        Mark::default(),
    )
    .wrapped()
    .delay(Delay::Transport)
    .build()
    .unwrap();
    let [one, two] = [1, 2].map(|threads| {
        let mut sim = Simulation::new(space.clone()).threads(threads);
        sim.run_until(1.1).unwrap();
        let space = sim.into_model();
        (
            space.states().to_vec(),
            space.published().to_vec(),
            space.total("sum"),
            space.publications(),
        )
    });
    assert!(one == two && one.3 > 43_000);
}
