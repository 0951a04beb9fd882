//! The ring against a hand-written tournament tree.

use std::hint::black_box;
use std::time::Instant;

use devs_bench::by_hand::ring::Tally;
use devs_bench::{Bench, Comparison, turns};
use devs_core::{Engine, Simulation};
use devs_models::ring::{Delay, Equal, Exponential, Ring, Skewed, Uniform};

const MILLION: usize = 1 << 20;
const SIZES: [usize; 4] = [16, 1 << 10, 1 << 16, MILLION];
/// The events in a turn, about.
const EVENTS: f64 = MILLION as f64;

pub fn run(bench: &mut Bench) {
    for size in SIZES {
        variant::<Uniform, false>(bench, "uniform, kept", size, 1.0);
    }
    for size in SIZES {
        if size == MILLION && !bench.all() {
            continue;
        }
        variant::<Uniform, true>(bench, "uniform, redrawn", size, 0.5);
        variant::<Exponential, false>(bench, "exponential, kept", size, 1.0);
        variant::<Exponential, true>(bench, "exponential, redrawn", size, 1.0);
        variant::<Skewed, false>(bench, "skewed, kept", size, 1.0);
        variant::<Skewed, true>(bench, "skewed, redrawn", size, 20.0);
        equal_delays(bench, size);
    }
    build_time(bench);
}

/// The length of a turn, if a cell makes about `rate` events in a unit of time.
fn span(size: usize, rate: f64) -> f64 {
    EVENTS / (rate * size as f64)
}

fn variant<D: Delay, const REDRAW: bool>(bench: &mut Bench, name: &str, size: usize, rate: f64) {
    compare::<D, REDRAW>(bench, name, size, rate)
        .at_most("composed", 1.2, "hand-written")
        .run();
}

/// Only the ring that keeps its schedules makes the same events under both formalisms. In the other,
/// a Classic message puts off a tied receiver, where a Parallel step fires them both.
fn equal_delays(bench: &mut Bench, size: usize) {
    compare::<Equal, false>(bench, "equal, kept", size, 1.0)
        .contender(
            "composed, Parallel",
            turns::parallel_ring::<Equal, false>(size, span(size, 1.0)),
        )
        .tracked()
        .at_most("composed", 1.0, "hand-written")
        .at_most("composed, Parallel", 1.0, "hand-written")
        .run();
    compare::<Equal, true>(bench, "equal, redrawn", size, 0.5)
        .at_most("composed", 1.0, "hand-written")
        .run();
}

fn compare<'a, D: Delay, const REDRAW: bool>(
    bench: &'a mut Bench,
    name: &str,
    size: usize,
    rate: f64,
) -> Comparison<'a, Tally> {
    let span = span(size, rate);
    let tracked = size < MILLION && (name.starts_with("uniform") || name.starts_with("equal"));
    bench
        .compare(format!("ring of {size}, {name}"), 0, "event")
        .contender("hand-written", turns::ring_by_hand::<D, REDRAW>(size, span))
        .tracked_if(tracked)
        .contender(
            "composed",
            turns::ring::<D, REDRAW>(Engine::Composed, size, span),
        )
        .tracked_if(tracked)
}

fn build_time(bench: &mut Bench) {
    let name = "building and starting the ring of 1048576, slowest of 5";
    if !bench.wants(name) {
        return;
    }
    let build = |_| {
        let began = Instant::now();
        let mut simulation =
            Simulation::new(Ring::<Uniform, false>::with_cells(black_box(MILLION)));
        black_box(&mut simulation)
            .start()
            .expect("the ring has no faults");
        1e3 * began.elapsed().as_secs_f64()
    };
    bench.figure(
        name,
        (0..5).map(build).fold(0.0, f64::max),
        "ms",
        Some(1000.0),
    );
}
