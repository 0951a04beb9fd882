//! The heap that a run needs. This is a program of its own, because counting slows the allocator.

mod populations;
mod processes;
mod spaces;

use devs_bench::blocks::{Mmc, plan};
use devs_bench::{Bench, Timer, turns};
use devs_core::prelude::*;
use devs_core::study::{Sample, Study};
use devs_models::ring::{Cell, Equal, Ring, Uniform};

/// The most bytes that `work` had on the heap at once.
fn peak(work: impl FnOnce()) -> f64 {
    allocation_counter::measure(work).bytes_max as f64
}

fn long_runs(bench: &mut Bench) {
    for &engine in Engine::ALL {
        let many = if engine == Engine::Composed {
            100_000_000
        } else {
            2_000_000
        };
        let name = format!(
            "memory, {} queue: growth from 100000 to {many} jobs",
            engine.name()
        );
        if !bench.wants(&name) {
            continue;
        }
        let [short, long] = [100_000, many].map(|jobs| {
            peak(|| {
                assert_eq!(
                    turns::queue::<f64>(&mut Timer::default(), engine, jobs).departed,
                    jobs
                )
            })
        });
        // A longer run meets a longer waiting line, whose buffer may double once or twice.
        bench.figure(&name, long - short, "bytes", Some(512.0));
    }
}

fn long_studies(bench: &mut Bench) {
    let name = "memory, M/M/c study: growth from 100000 to 20000000 jobs a replication";
    if !bench.wants(name) {
        return;
    }
    let [short, long] = [100_000, 20_000_000].map(|jobs| {
        let plan = plan(jobs);
        let study = Study::new("M/M/c")
            .replications(1)
            .progress(false)
            .until(plan.until);
        // The allocator counts for each thread, so the replication measures itself.
        let results = study.run(|run| {
            let bytes =
                peak(|| assert!(run.simulate(&mut Simulation::new(Mmc::new(plan))).is_ok()));
            Ok(Sample::default().with("bytes", bytes))
        });
        let point = results.expect("the plan is sound").points.remove(0);
        let bytes = point
            .estimate("bytes")
            .ok()
            .and_then(|bytes| bytes.tally.mean());
        bytes.expect("the replication succeeds")
    });
    // The longest waiting line grows with the logarithm of the length of the run.
    bench.figure(name, long - short, "bytes", Some(4096.0));
}

/// The bytes a cell, at the peak of building a ring and running it until most cells have fired.
fn bytes_a_cell(engine: Engine, formalism: Formalism, size: usize) -> f64 {
    let bytes = peak(|| {
        let ring = Ring::<Uniform, false>::with_cells(size);
        let mut simulation = Simulation::new(ring).engine(engine).formalism(formalism);
        turns::run_until(&mut Timer::default(), &mut simulation, 1.5);
    });
    bytes / size as f64
}

fn cells(bench: &mut Bench) {
    let name = "memory, ring of 1048576 with its cells' own state";
    if bench.wants(name) {
        let bytes = bytes_a_cell(Engine::Composed, Formalism::Classic, 1 << 20);
        bench.figure(name, bytes, "bytes a cell", Some(128.0));
    }
    for &engine in Engine::ALL {
        for &formalism in Formalism::ALL {
            let name = format!(
                "memory beyond a component's state, {}, {}",
                engine.name(),
                formalism.name()
            );
            if bench.wants(&name) {
                let own = size_of::<Cell<Uniform, false>>() as f64;
                bench.figure(
                    &name,
                    bytes_a_cell(engine, formalism, 1 << 16) - own,
                    "bytes",
                    None,
                );
            }
        }
    }
}

/// Every cell fires and receives in each step, so every buffer for messages is at its largest.
fn busy_cells(bench: &mut Bench) {
    const SIZE: usize = 1 << 16;
    const STEPS: u64 = 10;
    let name =
        "memory beyond an element's state, composed, Parallel steps in which all fire and receive";
    if !bench.wants(name) {
        return;
    }
    let bytes = peak(|| {
        let ring = Ring::<Equal, false>::with_cells(SIZE);
        let mut simulation = Simulation::new(ring).formalism(Formalism::Parallel);
        turns::run_until(&mut Timer::default(), &mut simulation, STEPS as f64);
        assert!(
            simulation
                .model()
                .cells
                .iter()
                .all(|cell| cell.received == STEPS)
        );
    });
    let own = size_of::<Cell<Equal, false>>() as f64;
    bench.figure(name, bytes / SIZE as f64 - own, "bytes", Some(60.0));
}

fn main() -> std::process::ExitCode {
    devs_bench::main(&[
        long_runs,
        long_studies,
        cells,
        busy_cells,
        processes::run,
        populations::run,
        spaces::run,
    ])
}
