//! The rules that the tests share. They are few, because each is compiled with its own engine.

use devs_cells::prelude::*;
use serde::{Deserialize, Serialize};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Clone, Debug, Default, PartialEq, Inspect, Serialize, Deserialize)]
pub struct Mark {
    pub value: f64,
    #[serde(default)]
    pub delay: f64,
    #[serde(default)]
    pub seen: String,
}

pub fn mark(value: f64, delay: f64) -> Mark {
    Mark {
        value,
        delay,
        seen: String::new(),
    }
}

/// Its state holds its own delay, and an input replaces the state.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Probe {
    /// Changes only by inputs.
    Still,
    /// Lists its neighbours.
    Census,
    /// Takes the greatest of its neighbours' values, each less its vicinity.
    Flood {
        delay: f64,
    },
    /// Depends on all that a cell can see. It changes in `percent` of its computations, and draws
    /// a delay where `delays` has a negative one.
    Chaos {
        percent: u64,
        delays: Vec<f64>,
    },
    /// Draws a new value in each unit of time, if it is its own neighbour.
    Dice,
    /// Depends on the order in which cells are computed.
    Impure,
    Fail,
}

impl Rule for Probe {
    type State = Mark;
    type Vicinity = f64;
    type Input = Mark;
    type Time = f64;
    const MEASURES: Measures<Self> = &[
        ("sum", |mark| mark.value),
        ("wet", |mark| f64::from(mark.value > 0.0)),
    ];

    fn next(&self, cell: &impl Cell<Self>) -> Mark {
        static CALLS: AtomicU64 = AtomicU64::new(0);
        let old = cell.inputs().last().unwrap_or(cell.state()).clone();
        match *self {
            Self::Still => old,
            Self::Census => {
                let near = cell
                    .neighbours()
                    .map(|it| format!("{} {:?} {}", it.index, it.offset, it.vicinity));
                Mark {
                    seen: near.collect::<Vec<_>>().join("; "),
                    ..old
                }
            }
            Self::Flood { delay } => {
                let highest = cell
                    .neighbours()
                    .map(|it| it.state.value - it.vicinity)
                    .fold(old.value, f64::max);
                if highest > old.value {
                    mark(highest, delay)
                } else {
                    old
                }
            }
            Self::Chaos {
                percent,
                ref delays,
            } => {
                let mut hasher = DefaultHasher::new();
                for it in cell.neighbours() {
                    (
                        it.state.value.to_bits(),
                        it.vicinity.to_bits(),
                        it.is_new,
                        it.index,
                        it.offset,
                    )
                        .hash(&mut hasher);
                }
                (
                    old.value.to_bits(),
                    cell.inputs().len(),
                    cell.index(),
                    cell.coordinate(1),
                    cell.now().to_bits(),
                )
                    .hash(&mut hasher);
                let hash = hasher.finish();
                let delay = delays[(hash >> 20) as usize % delays.len()];
                match hash % 100 < percent {
                    true if delay < 0.0 => {
                        mark(cell.rng().random(), cell.rng().random_range(0.5..3.0))
                    }
                    true => mark((hash >> 40) as f64 / 7.0, delay),
                    false => old,
                }
            }
            Self::Dice => mark(cell.rng().random(), 1.0),
            Self::Impure => mark(CALLS.fetch_add(1, Ordering::Relaxed) as f64, 1.0),
            Self::Fail => {
                cell.fail("too hot");
                old
            }
        }
    }

    fn delay(&self, mark: &Mark) -> f64 {
        mark.delay
    }
}

/// Conway's, in exact time.
#[derive(Clone)]
pub struct Life;

impl Rule for Life {
    type State = bool;
    type Vicinity = ();
    type Input = ();
    type Time = Ticks<10>;

    fn next(&self, cell: &impl Cell<Self>) -> bool {
        let alive = cell.neighbours().filter(|it| *it.state).count();
        alive == 3 || (alive == 2 && *cell.state())
    }

    fn delay(&self, _: &bool) -> Ticks<10> {
        Ticks(1)
    }
}

/// A glider that moves right and down by one cell in four generations.
pub const GLIDER: [[i32; 2]; 5] = [[1, 0], [2, 1], [0, 2], [1, 2], [2, 2]];

pub fn life(
    shape: [usize; 2],
    alive: impl IntoIterator<Item = [i32; 2]>,
) -> devs_cells::Builder<Life> {
    let empty = Space::grid(
        shape,
        Neighbourhood::moore(1, ()).without_self(),
        Life,
        false,
    );
    alive
        .into_iter()
        .fold(empty, |space, cell| space.state(cell, true))
}

/// A grid that is flooded from its first cell, one cell in each unit of time.
pub fn flood(shape: impl Into<Vec<usize>>, height: f64) -> devs_cells::Builder<Probe> {
    Space::grid(
        shape,
        Neighbourhood::von_neumann(1, 1.0),
        Probe::Flood { delay: 1.0 },
        Mark::default(),
    )
    .state(0, mark(height, 0.0))
}

pub fn values(space: &Space<Probe>) -> Vec<f64> {
    space.states().iter().map(|mark| mark.value).collect()
}
