//! The heap for each of a million inertial cells, beyond its two states.

use devs_bench::Bench;
use devs_cells::prelude::*;

use crate::peak;

const SIDE: usize = 1000;

/// Every cell is always pending, with one of so many delays.
#[derive(Clone)]
struct Restless(u64);

impl Rule for Restless {
    type State = u64;
    type Vicinity = ();
    type Input = ();
    type Time = f64;

    fn next(&self, cell: &impl Cell<Self>) -> u64 {
        cell.rng().random()
    }

    fn delay(&self, state: &u64) -> f64 {
        1.0 + (state % self.0) as f64 / self.0 as f64
    }
}

pub fn run(bench: &mut Bench) {
    for (delays, count) in [
        ("one delay", 1),
        ("six delays", 6),
        ("scattered delays", u64::MAX),
    ] {
        let name: String = format!("memory, a cell beyond its two states, {delays}");
        if bench.wants(&name) {
            let bytes: f64 = peak(|| {
                let space = Space::grid([SIDE; 2], Neighbourhood::moore(1, ()), Restless(count), 0);
                let mut simulation = Simulation::new(space.wrapped().build().expect("it is sound"));
                simulation.run_until(1.2).expect("the rule cannot fail");
            });
            let each: f64 = bytes / (SIDE * SIDE) as f64 - 2.0 * size_of::<u64>() as f64;
            bench.figure(&name, each, "bytes", Some(24.0));
        }
    }
}
