//! Our engines beside other Rust simulators, in one run:
//! `cargo bench --manifest-path benches/peers/Cargo.toml`.
//!
//! All run the same models with the same values in their messages, are built with Cargo's default
//! profile, and are timed from a model that is already built.

mod nexosim_queue;
mod xdevs_no_std;
mod xdevs_std;

use std::hint::black_box;
use std::process::ExitCode;

use devs_bench::by_hand::{self, queue::Totals, ring::Tally};
use devs_bench::{Bench, Timer, turns};
use devs_core::Engine;
use devs_models::devstone::{Counts, Kind, Shape};
use devs_models::ring::Uniform;

fn main() -> ExitCode {
    devs_bench::main(&[queue, ring, devstone, small_devstone])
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
    for shape in turns::devstone_shapes() {
        let expected = turns::devstone_counts(shape, 1);
        let on = |engine| move |timer: &mut Timer| turns::devstone(timer, engine, shape, 1);
        let xdevs = move |timer: &mut Timer| xdevs_std::devstone::run(timer, shape);
        bench
            .compare(format!("DEVStone {shape}"), 1, "run")
            .contender("composed", on(Engine::Composed))
            .contender("flat", on(Engine::Flat))
            .contender("hierarchical", on(Engine::Hierarchical))
            .contender("xdevs", xdevs)
            .check(|&counts| counts == expected)
            .as_fast("composed", 8.0, "xdevs")
            .at_most("hierarchical", 1.0, "xdevs")
            .run();
        bench
            .compare(format!("with building: {shape}"), 1, "run")
            .contender("composed", whole(on(Engine::Composed)))
            .contender("hierarchical", whole(on(Engine::Hierarchical)))
            .contender("xdevs", whole(xdevs))
            .check(|&counts| counts == expected)
            .run();
    }
}

/// The turn with all of it on the clock.
fn whole(turn: impl Fn(&mut Timer) -> Counts) -> impl FnMut(&mut Timer) -> Counts {
    move |timer| timer.time(|| turn(&mut Timer::default()))
}

fn small_devstone(bench: &mut Bench) {
    use xdevs_no_std::devstone::{SIZE, hi, ho, li};
    const RUNS: u64 = 200;
    fn repeated(run: impl Fn(&mut Timer) -> Counts) -> impl FnMut(&mut Timer) -> Counts {
        move |timer| (0..RUNS).map(|_| run(timer)).sum()
    }
    for (kind, no_std) in [
        (Kind::Li, li::run as fn(&mut Timer) -> Counts),
        (Kind::Hi, hi::run),
        (Kind::Ho, ho::run),
    ] {
        let shape = Shape::new(kind, SIZE, SIZE).expect("the size is within the limits");
        bench
            .compare(format!("DEVStone {shape}"), RUNS, "run")
            .contender(
                "composed",
                repeated(|timer| turns::devstone(timer, Engine::Composed, shape, 1)),
            )
            .contender("xdevs-no-std", repeated(no_std))
            .contender(
                "xdevs",
                repeated(|timer| xdevs_std::devstone::run(timer, shape)),
            )
            .check(|&counts| counts == (0..RUNS).map(|_| turns::devstone_counts(shape, 1)).sum())
            .run();
    }
}
