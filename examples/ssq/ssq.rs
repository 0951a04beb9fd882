//! The single-server queue: its results, a step-by-step comparison of the composed and the
//! hierarchical run, and how much faster the composed one is.
//!
//! `cargo run --release --example ssq`

use std::error::Error;
use std::time::Instant;

use devs_core::equivalence::compare;
use devs_core::prelude::*;
use queue::{Ssq, Transducer};

// The model is `devs_models::queue`, taken as source so that the rest of that crate need not be built.
#[allow(dead_code, unreachable_pub)]
#[path = "../../devs-models/src/queue.rs"]
mod queue;

#[allow(dead_code, unreachable_pub)]
#[path = "../../devs-models/src/lcg.rs"]
mod lcg;

/// Fewer in a build that is not optimised, which would take a minute.
const JOBS: u64 = if cfg!(debug_assertions) {
    20_000
} else {
    1_000_000
};
/// Recording every step is slow, so the close comparison takes fewer jobs.
const COMPARED_JOBS: u64 = 10_000;
const ROUNDS: usize = 5;

fn simulation(engine: Engine, jobs: u64) -> Simulation<Ssq<f64>> {
    Simulation::new(Ssq::with_jobs(jobs)).engine(engine)
}

/// The results of one run, and its nanoseconds a job.
fn timed(engine: Engine) -> Result<(Transducer<f64>, f64), Fault> {
    let (mut sim, began) = (simulation(engine, JOBS), Instant::now());
    sim.run_until(NEVER)?;
    let cost = began.elapsed().as_secs_f64() * 1e9 / JOBS as f64;
    Ok((sim.into_model().frame.transducer, cost))
}

fn main() -> Result<(), Box<dyn Error>> {
    if cfg!(debug_assertions) {
        eprintln!(
            "This build is not optimised, so it is slow and its times mean little: add --release."
        );
    }
    let (results, _) = timed(Engine::Composed)?;
    println!("Single-server queue");
    println!("  jobs arrived        {}", results.arrived);
    println!("  jobs served         {}", results.departed);
    println!("  total turnaround    {:.6}", results.turnaround);
    println!(
        "  mean turnaround     {:.6}",
        results.turnaround / results.departed as f64
    );

    let mut composed = simulation(Engine::Composed, COMPARED_JOBS);
    let agreement = compare(
        &mut composed,
        &mut simulation(Engine::Hierarchical, COMPARED_JOBS),
        NEVER,
    )?;
    if let Some(fault) = agreement.fault {
        return Err(fault.into());
    }

    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        let ((_, fast), (other, slow)) = (timed(Engine::Composed)?, timed(Engine::Hierarchical)?);
        if (other.departed, other.turnaround) != (results.departed, results.turnaround) {
            return Err(format!("the hierarchical run gave {other:?}").into());
        }
        rounds.push([slow / fast, fast, slow]);
    }
    println!("\nThe composed and the hierarchical run agree");
    println!(
        "  bit for bit in every time, message and state of the first {} steps,",
        agreement.steps
    );
    println!("  and in the totals of all {JOBS} jobs.");

    rounds.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let [speedup, fast, slow] = rounds[ROUNDS / 2];
    let (least, most) = (rounds[0][0], rounds[ROUNDS - 1][0]);
    println!("\nSpeed, in the median of {ROUNDS} rounds");
    println!("  composed            {fast:.1} ns a job");
    println!("  hierarchical        {slow:.1} ns a job");
    println!("  speedup             {speedup:.1}x ({least:.1} to {most:.1})");
    Ok(())
}
