//! The M/M/c queue from the blocks: against its loop, and as a study on one thread and on two.

use std::cell::LazyCell;
use std::hint::black_box;

use devs_bench::blocks::{Mmc, plan};
use devs_bench::by_hand::mmc;
use devs_bench::{Bench, Timer, turns};
use devs_core::prelude::*;
use devs_core::study::Study;

const JOBS: u64 = 1_000_000;

pub fn run(bench: &mut Bench) {
    against_the_loop(bench);
    threads(bench);
}

fn against_the_loop(bench: &mut Bench) {
    let plan = plan(JOBS);
    let expected = LazyCell::new(|| mmc::run(plan).figures(plan.until));
    let near = |(a, b): (&Option<f64>, &Option<f64>)| {
        a.zip(*b).is_some_and(|(a, b)| (a / b - 1.0).abs() < 1e-9)
    };
    // Erlang's C formula gives a mean wait of 4/9.
    let plausible = |wait: Option<f64>| wait.is_some_and(|wait| (wait - 4.0 / 9.0).abs() < 0.02);
    bench
        .compare("M/M/c from blocks", JOBS, "job")
        .contender("hand-written", |timer| {
            timer.time(|| mmc::run(black_box(plan)))
        })
        .tracked()
        .contender("composed", |timer| {
            let mut simulation = Simulation::new(Mmc::new(black_box(plan)));
            turns::run_until(timer, &mut simulation, plan.until);
            simulation.into_model().statistics()
        })
        .tracked()
        .check(|found| {
            plausible(found.wait.mean())
                && found.figures(plan.until).iter().zip(&*expected).all(near)
        })
        .at_most("composed", 1.2, "hand-written")
        .run();
}

/// Without a check, the harness asks for equal results from both.
fn threads(bench: &mut Bench) {
    const REPLICATIONS: u64 = 40;
    let plan = plan(JOBS / 5);
    let turn = |timer: &mut Timer, threads| {
        let study = Study::new("M/M/c")
            .replications(REPLICATIONS)
            .until(plan.until)
            .threads(threads)
            .progress(false);
        let results =
            timer.time(|| study.run(|run| run.simulate(&mut Simulation::new(Mmc::new(plan)))));
        let results = results.expect("the plan is sound");
        assert_eq!(results.failures().count(), 0);
        results
    };
    bench
        .compare("M/M/c study", REPLICATIONS * JOBS / 5, "job")
        .contender("one thread", |timer| turn(timer, 1))
        .contender("two threads", |timer| turn(timer, 2))
        .as_fast("two threads", 1.8, "one thread")
        .run();
}
