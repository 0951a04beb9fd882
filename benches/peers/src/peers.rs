//! Our engines beside other Rust simulators, in one run:
//! `cargo bench --manifest-path benches/peers/Cargo.toml`.
//!
//! All run the same models with the same values in their messages, are built with Cargo's default
//! profile, and are timed from a model that is already built, except in the rows "with building".
//! `--no-default-features` leaves out the large composed DEVStones, which take minutes to compile.

mod customers;
mod nexosim_queue;
mod xdevs_no_std;
mod xdevs_std;

use std::hint::black_box;
use std::process::ExitCode;

use devs_bench::by_hand::{self, queue::Totals, ring::Tally};
use devs_bench::turns::{repeated, whole};
use devs_bench::{Bench, Timer, turns};
use devs_core::Engine;
use devs_models::devstone::Counts;
use devs_models::ring::Uniform;

fn main() -> ExitCode {
    devs_bench::main(&[queue, customers, ring, devstone, small_devstone])
}

fn queue(bench: &mut Bench) {
    let jobs = black_box(1_000_000);
    let on = |engine| move |timer: &mut Timer| turns::queue::<f64>(timer, engine, jobs);
    bench
        .compare("queue", jobs, "job")
        .contender("hand-written", |timer| {
            timer.time(|| by_hand::queue::run(jobs))
        })
        .contender("composed", on(Engine::Composed))
        .contender("flat", on(Engine::Flat))
        .contender("hierarchical", on(Engine::Hierarchical))
        .contender("xdevs-no-std", |timer| {
            xdevs_no_std::queue::run(timer, jobs)
        })
        .contender("xdevs", |timer| xdevs_std::queue::run(timer, jobs))
        .contender("NeXosim", |timer| nexosim_queue::run(timer, jobs))
        .check(Totals::are_right)
        .at_most("composed", 1.05, "hand-written")
        .as_fast("composed", 4.5, "xdevs-no-std")
        .at_most("hierarchical", 1.0, "xdevs")
        .run();
}

fn customers(bench: &mut Bench) {
    use customers::{Totals, odem, processes};
    let jobs: u64 = black_box(1_000_000);
    let expected: Totals = Totals::expected(jobs);
    bench
        .compare("M/M/1, a process a customer", jobs, "job")
        .contender("processes", |timer| processes::run(timer, jobs))
        .contender("odem-rs", |timer| odem::spawned(timer, jobs))
        .contender("odem-rs, pooled", |timer| odem::pooled(timer, jobs))
        .check(|&totals| totals == expected)
        .at_most("processes", 1.0, "odem-rs")
        .at_most("processes", 1.0, "odem-rs, pooled")
        .run();
}

/// A step of xdevs visits every cell, which rules out the larger rings. Each turn has a new ring.
fn ring(bench: &mut Bench) {
    for (size, end) in black_box([(16, 30_000.0), (1024, 20.0)]) {
        let counted = |timer: &mut Timer, tally: Tally| {
            timer.did(tally.messages);
            tally
        };
        let on = |engine| {
            move |timer: &mut Timer| turns::ring::<Uniform, false>(engine, size, end)(timer)
        };
        let mut comparison = bench
            .compare(format!("ring of {size}"), 0, "event")
            .contender("hand-written", |timer| {
                turns::ring_by_hand::<Uniform, false>(size, end)(timer)
            })
            .contender("composed", on(Engine::Composed))
            .contender("hierarchical", on(Engine::Hierarchical))
            .contender("xdevs", |timer| {
                let tally = xdevs_std::ring::run(timer, size, end);
                counted(timer, tally)
            })
            .at_most("hierarchical", 1.0, "xdevs");
        if size == xdevs_no_std::ring::SIZE {
            comparison = comparison.contender("xdevs-no-std", |timer| {
                let tally = xdevs_no_std::ring::run(timer, end);
                counted(timer, tally)
            });
        }
        comparison.run();
    }
}

/// Ours does at its start what xdevs does while it is built, so the run is timed on its own, from a
/// started model on both sides, and then again with all that comes before and after it.
fn devstone(bench: &mut Bench) {
    let large = devs_bench_devstone::large();
    for shape in turns::devstone_shapes() {
        let expected = turns::devstone_counts(shape, 1);
        let on = |engine| move |timer: &mut Timer| turns::devstone(timer, engine, shape, 1);
        let xdevs = move |timer: &mut Timer| xdevs_std::devstone::run(timer, shape);
        let composed = large.iter().find(|composed| composed.shape == shape);
        let composed = composed.map(|&composed| move |timer: &mut Timer| composed.turn(timer));

        let mut alone = bench.compare(format!("DEVStone {shape}"), 1, "run");
        if let Some(composed) = composed {
            alone = alone
                .contender("composed", composed)
                .as_fast("composed", 10.0, "xdevs");
        }
        alone
            .contender("flat", on(Engine::Flat))
            .contender("hierarchical", on(Engine::Hierarchical))
            .contender("xdevs", xdevs)
            .check(|&counts| counts == expected)
            .at_most("hierarchical", 1.0, "xdevs")
            .run();

        let mut built = bench.compare(format!("with building: {shape}"), 1, "run");
        if let Some(composed) = composed {
            built = built.contender("composed", whole(composed));
        }
        built
            .contender("hierarchical", whole(on(Engine::Hierarchical)))
            .contender("xdevs", whole(xdevs))
            .check(|&counts| counts == expected)
            .run();
    }
}

/// xdevs-no-std starts and stops its model inside the call that runs it, so those are on its clock
/// in both rows.
fn small_devstone(bench: &mut Bench) {
    use xdevs_no_std::devstone::{hi, ho, li};
    const RUNS: u64 = 200;
    let peers = [li::run as fn(&mut Timer) -> Counts, hi::run, ho::run];
    for (composed, no_std) in devs_bench_devstone::small().into_iter().zip(peers) {
        let shape = composed.shape;
        let expected = (0..RUNS).map(|_| turns::devstone_counts(shape, 1)).sum();
        let composed = move |timer: &mut Timer| composed.turn(timer);
        let xdevs = move |timer: &mut Timer| xdevs_std::devstone::run(timer, shape);
        bench
            .compare(format!("DEVStone {shape}"), RUNS, "run")
            .contender("composed", repeated(RUNS, composed))
            .contender("xdevs-no-std", repeated(RUNS, no_std))
            .contender("xdevs", repeated(RUNS, xdevs))
            .check(|&counts| counts == expected)
            .at_most("composed", 1.0, "xdevs-no-std")
            .run();
        bench
            .compare(format!("with building: {shape}"), RUNS, "run")
            .contender("composed", repeated(RUNS, whole(composed)))
            .contender("xdevs-no-std", repeated(RUNS, whole(no_std)))
            .contender("xdevs", repeated(RUNS, whole(xdevs)))
            .check(|&counts| counts == expected)
            .run();
    }
}
