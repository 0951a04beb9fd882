//! Statistics, blocks, studies and saved runs, against formulas and cases worked on paper.

mod blocks;
mod collectors;
mod exact_times;
mod experiments;
mod formulas;
mod journal;
mod output;
mod populations;
mod queues;
mod rare_draws;
mod remainders;
mod saving;
mod simulated;
mod warnings;
mod workstation;

use devs_core::prelude::*;

/// Runs `test` on a simulation of `build()` for each engine and formalism.
fn everywhere<M: Component>(build: impl Fn() -> M, mut test: impl FnMut(Simulation<M>)) {
    for &formalism in Formalism::ALL {
        for &engine in Engine::ALL {
            println!("{formalism:?} DEVS on the {engine:?} engine");
            test(Simulation::new(build()).formalism(formalism).engine(engine));
        }
    }
}

#[track_caller]
fn assert_near(actual: Option<f64>, expected: f64, tolerance: f64) {
    let actual = actual.expect("a value");
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not within {tolerance} of {expected}"
    );
}
