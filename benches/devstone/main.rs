//! The composed engine on DEVStone's true nesting, beside the layout that is flattened by hand.

use devs_bench::{Bench, Timer, turns};
use devs_bench_devstone::{large, small};
use devs_core::Engine;

/// The firings in a turn, unless a single run makes more.
const FIRINGS: u64 = 4000;

fn run(bench: &mut Bench) {
    for composed in small().into_iter().chain(large()) {
        let shape = composed.shape;
        let runs = FIRINGS.div_ceil(shape.transitions());
        let firings = runs * shape.transitions();
        let flattened = move |timer: &mut Timer| turns::devstone(timer, Engine::Composed, shape, 1);
        let nested = move |timer: &mut Timer| composed.turn(timer);
        let expected = (0..runs).map(|_| turns::devstone_counts(shape, 1)).sum();
        bench
            .compare(format!("composed {shape}"), firings, "firing")
            .contender("flattened", turns::repeated(runs, flattened))
            .contender("nested", turns::repeated(runs, nested))
            .tracked()
            .contender(
                "flattened, with building",
                turns::repeated(runs, turns::whole(flattened)),
            )
            .contender(
                "nested, with building",
                turns::repeated(runs, turns::whole(nested)),
            )
            .check(|&counts| counts == expected)
            .run();
    }
}

fn main() -> std::process::ExitCode {
    devs_bench::main(&[run])
}
