//! How much does a buffer between two unreliable machines raise their throughput?
//!
//! The estimates are checked against the line's Markov chain.

use devs_core::{prelude::*, rand_distr::Exp, rand_distr::Exp1, study::Study};
use devs_models::blocks::{Breakdowns, Fixed, Source, Workstation};

/// Mean times, all exponential. A part takes 1, and a machine wears only while it works.
const LIFE: f64 = 20.0;
const REPAIR: f64 = 4.0;
const THROUGHPUT: &str = "second.served.rate";

coupled! {
    struct Line {
        components { pallets: Source<Fixed>, first: Workstation<Exp1>, second: Workstation<Exp1> }
        couplings {
            pallets.out -> first.job;
            first.offer -> second.offer;
            second.taken -> first.taken;
            second.out -> first.job;
        }
    }
}

/// Two machines. Parts go round on more pallets than the line holds, so the first never lacks one.
fn line(buffer: usize) -> Line {
    let with_mean = |mean: f64| Exp::new(1.0 / mean).expect("the mean is positive");
    let breakdowns = Breakdowns::new(with_mean(LIFE), with_mean(REPAIR));
    let machine = Workstation::new(1, Exp1).breakdowns(breakdowns);
    Line {
        pallets: Source::new(Fixed(0.0)).limit(buffer as u64 + 3),
        first: machine.clone().blocking(),
        second: machine.capacity(buffer),
    }
}

/// The throughput in the steady state of the Markov chain. A state is the number of parts that only
/// the first machine has finished, and a bit for each machine that is down.
fn exact_throughput(buffer: usize) -> f64 {
    const STEP: f64 = 0.25;
    let full = buffer + 2;
    let mut chances = vec![[0.0; 4]; full + 1];
    chances[0][0] = 1.0;
    for _ in 0..10_000 {
        let before = chances.clone();
        for (parts, down) in (0..=full).flat_map(|parts| (0..4).map(move |down| (parts, down))) {
            let mut flow = |to_parts: usize, to_down: usize, mean_time: f64| {
                let moved = before[parts][down] * STEP / mean_time;
                chances[parts][down] -= moved;
                chances[to_parts][to_down] += moved;
            };
            let first = (parts < full).then_some(parts + 1);
            for (bit, when_done) in [(1, first), (2, parts.checked_sub(1))] {
                if down & bit != 0 {
                    flow(parts, down ^ bit, REPAIR);
                } else if let Some(when_done) = when_done {
                    flow(when_done, down, 1.0);
                    flow(parts, down ^ bit, LIFE);
                }
            }
        }
    }
    chances[1..].iter().map(|down| down[0] + down[1]).sum()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    assert_equivalent(|| line(2), 200.0);

    let study = Study::new("Production line").warm_up(500.0).until(10_500.0);
    let study = study.sweep("buffer", [0, 2, 10]).measure(THROUGHPUT);
    let results = study
        .measure("first.blocked.mean")
        .run(|run| run.simulate(&mut Simulation::new(line(run.int("buffer")?))))?;
    println!("{results}");

    for point in &results.points {
        let buffer = point.parameters.int("buffer")?;
        let exact = exact_throughput(buffer);
        let found = point.estimate(THROUGHPUT)?.interval.ok_or("no interval")?;
        println!("buffer = {buffer}: throughput {found}, and {exact:.4} by the Markov chain");
        // One 95% interval in twenty misses, so allow twice its width.
        assert!((found.mean - exact).abs() < 2.0 * found.half_width);
    }
    Ok(())
}
