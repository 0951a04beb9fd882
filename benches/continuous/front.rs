//! A reaction front that is carried along a row of cells: u' = upstream - u + 4 u (1 - u) (u - 0.3).
//!
//! Only the cells near the front take steps, so a step's cost should grow no faster than the depth of
//! the scheduler. The front makes the same way in each turn: many times through a short row, or once
//! through the longest.

use devs_bench::{Bench, Timer};
use devs_continuous::prelude::*;

const LONGEST: usize = 20_000;

struct Reaction;

impl Formula<2> for Reaction {
    fn value(&self, [upstream, u]: [f64; 2]) -> f64 {
        upstream - u + 4.0 * u * (1.0 - u) * (u - 0.3)
    }
}

coupled! {
    struct Row {
        components { inlet: Step<2>, cells: Vec<Liqss2>, rates: Vec<Function<2, 2, Reaction>> }
        couplings {
            inlet.out -> rates[0].input map |u| (0, u);
            cells[i].out -> rates[i + 1].input if i + 1 < self.cells.len() map |u| (0, u);
            cells[i].out -> rates[i].input map |u| (1, u);
            rates[i].out -> cells[i].derivative;
        }
    }
}

/// Whether the front has passed through all `cells` in each run.
fn sweep(timer: &mut Timer, cells: usize) -> bool {
    let quantum: Quantum = Quantum::absolute(1e-2);
    let (until, mut steps, mut has_passed): (f64, u64, bool) = (cells as f64 + 20.0, 0, true);
    for _ in 0..LONGEST / cells {
        let mut sim: Simulation<Row> = Simulation::new(Row {
            inlet: Step::constant(1.0),
            cells: vec![Liqss2::new(0.0, quantum); cells],
            rates: (0..cells)
                .map(|_| Function::new(Reaction, quantum))
                .collect(),
        });
        sim.run_until(0.0).expect("the start has no fault");
        let at_start: u64 = sim.steps();
        timer
            .time(|| sim.run_until(until))
            .expect("the run has no fault");
        steps += sim.steps() - at_start;
        has_passed &= sim
            .model()
            .cells
            .iter()
            .all(|cell| (cell.value_at(until) - 1.0).abs() < 0.05);
    }
    timer.did(steps);
    has_passed
}

pub(crate) fn run(bench: &mut Bench) {
    bench
        .compare("a front through cells", 1, "step")
        .contender("200 cells", |timer| sweep(timer, 200))
        .contender("2,000 cells", |timer| sweep(timer, 2_000))
        .contender("20,000 cells", |timer| sweep(timer, LONGEST))
        .check(|&has_passed| has_passed)
        // The ratio of their logarithms.
        .at_most("20,000 cells", 1.87, "200 cells")
        .run();
}
