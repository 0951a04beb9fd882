//! DEVStone on the three engines, under Parallel DEVS and with empty transitions. The composed
//! engine runs the layout that is flattened by hand; `benches/devstone` has its true nesting.

use devs_bench::{Bench, Timer, turns};
use devs_core::Engine;

pub fn run(bench: &mut Bench) {
    for shape in turns::devstone_shapes() {
        let on = |engine| move |timer: &mut Timer| turns::devstone(timer, engine, shape, 1);
        bench
            .compare(format!("DEVStone {shape}"), shape.transitions(), "firing")
            .contender("hierarchical", on(Engine::Hierarchical))
            .tracked()
            .contender("flat", on(Engine::Flat))
            .tracked()
            .contender("composed, flattened", on(Engine::Composed))
            .tracked()
            .check(|&counts| counts == turns::devstone_counts(shape, 1))
            .at_most("flat", 1.0, "hierarchical")
            .run();
    }
}
