//! Lee and Kim's Table 3: messages and time as more of the queue is composed.

#[expect(dead_code, reason = "the example's `main` is not called")]
#[path = "../../examples/partial_composition.rs"]
mod example;

use std::cell::Cell;
use std::hint::black_box;

use devs_bench::{Bench, by_hand};
use devs_models::queue::Ssq;
use example::ROWS;

const JOBS: u64 = 400_000;
const PUBLISHED_SECONDS: [f64; 5] = [28.3, 20.7, 15.9, 4.0, 1.5];

pub fn run(bench: &mut Bench) {
    let expected = by_hand::queue::run(JOBS).turnaround;
    let counted = ROWS.map(|_| Cell::new([0; 4]));
    let mut comparison = bench.compare("table3", JOBS, "job");
    for (row, counted) in ROWS.iter().zip(&counted) {
        comparison = comparison
            .contender(row.composed, move |timer| {
                let queue = Ssq::with_jobs(black_box(JOBS));
                let outcome = timer.time(|| (row.run)(queue)).expect("the queue runs");
                counted.set(outcome.counts());
                outcome.turnaround
            })
            .tracked();
    }
    let costs = comparison
        .check(|&sum| sum == expected)
        .as_fast("all four", 5.0, "nothing")
        .run();
    let listed = |counts: [f64; 4]| counts.map(|count| count.to_string()).join(", ");
    let rows = costs.iter().enumerate().map(|(row, (name, cost))| {
        [
            name.clone(),
            listed(counted[row].get().map(|count| count as f64 / JOBS as f64)),
            listed(ROWS[row].published.map(|count| count as f64)),
            format!("{cost:.1}"),
            format!("{:.1}", costs[0].1 / cost),
            format!("{:.1}", PUBLISHED_SECONDS[0] / PUBLISHED_SECONDS[row]),
        ]
    });
    bench.table(
        "Lee and Kim, Table 3: messages for each job",
        [
            "Composed",
            "x, y, star, done",
            "Published",
            ">ns a job",
            ">Speedup",
            ">Published",
        ],
        &rows.collect::<Vec<_>>(),
    );
}
