//! A Parallel step of many light transitions, on one thread and on two.

use std::hint::black_box;

use devs_bench::by_hand::Lcg;
use devs_bench::{Bench, Timer, turns};
use devs_core::prelude::*;

use parts::Walker;

mod parts {
    use devs_bench::by_hand::Lcg;
    use devs_core::prelude::*;

    /// Takes a random step in each unit of time, and moves towards the walker before it.
    #[atomic(inputs(position: f64), outputs(position: f64))]
    pub(crate) struct Walker {
        pub(crate) lcg: Lcg,
        pub(crate) position: f64,
        /// How many parts a step has.
        pub(crate) parts: u32,
    }

    impl Atomic for Walker {
        fn ta(&self) -> f64 {
            1.0
        }
        fn output(&self, out: &mut impl Emit<WalkerOut>) {
            out.emit(WalkerOut::Position(self.position));
        }
        fn delta_int(&mut self, _: &mut Context) {
            for _ in 0..self.parts {
                self.position += self.lcg.draw() - 0.5;
            }
        }
        fn delta_ext(&mut self, WalkerIn::Position(other): WalkerIn, _: &mut Context) {
            self.position += 0.1 * (other - self.position);
        }
    }
}

coupled! {
    struct Chain {
        components { walkers: Vec<Walker> }
        couplings {
            walkers[i].position -> walkers[if i + 1 == self.walkers.len() { 0 } else { i + 1 }].position;
        }
    }
}

const WALKERS: u64 = 100_000;
const STEPS: u64 = 20;

pub(crate) fn run(bench: &mut Bench) {
    for parts in [1, 30, 100] {
        let name: String = format!("threads, 100,000 transitions of {parts} draws in a step");
        bench
            .compare(name, WALKERS * STEPS, "transition")
            .contender("one thread", |timer| turn(timer, 1, parts))
            .tracked()
            .contender("two threads", |timer| turn(timer, 2, parts))
            .run();
    }
}

/// Gives the sum of the walkers' positions.
fn turn(timer: &mut Timer, threads: usize, parts: u32) -> f64 {
    let walkers = (0..black_box(WALKERS))
        .map(|seed| Walker {
            lcg: Lcg(seed),
            position: 0.0,
            parts: black_box(parts),
        })
        .collect();
    let mut simulation = Simulation::new(Chain { walkers })
        .formalism(Formalism::Parallel)
        .threads(threads);
    turns::run_until(timer, &mut simulation, STEPS as f64);
    simulation
        .model()
        .walkers
        .iter()
        .map(|walker| walker.position)
        .sum()
}
