//! M/M/1 at load 0.9, with a process for each customer, against the same from blocks.

use std::hint::black_box;

use devs_bench::{Bench, turns};
use devs_core::rand_distr::Exp;
use devs_core::stats::Tally;
use devs_models::blocks::{Queue, Servers, Sink, Source, Station};
use devs_process::prelude::*;

const JOBS: u64 = 1_000_000;

coupled! {
    struct Blocks {
        components { source: Source<Exp<f64>>, station: Station<Exp<f64>>, sink: Sink }
        couplings { source.out -> station.job; station.out -> sink.job; }
    }
}

#[atomic]
struct Desk {
    jobs: u64,
    gap: Exp<f64>,
    service: Exp<f64>,
    server: Resource,
    stay: Tally,
    processes: Processes<Self>,
}

#[processes]
impl Desk {
    #[start]
    async fn door(&mut self, cx: &mut Process<Self>) {
        for _ in 0..self.jobs {
            hold(cx.sample(self.gap)).await;
            cx.spawn(Self::customer());
        }
    }

    async fn customer(&mut self, cx: &mut Process<Self>) {
        let came: f64 = cx.now();
        self.server.acquire().await;
        hold(cx.sample(self.service)).await;
        self.server.release(cx);
        self.stay.record(cx.now() - came);
    }
}

pub fn run(bench: &mut Bench) {
    let [gap, service] =
        black_box([0.9, 1.0]).map(|rate| Exp::new(rate).expect("the rate is positive"));
    bench
        .compare("M/M/1 with processes", JOBS, "job")
        .contender("blocks", move |timer| {
            let mut simulation = Simulation::new(Blocks {
                source: Source::new(gap).limit(black_box(JOBS)),
                station: Station::new(Queue::fifo(), Servers::new(1, service)),
                sink: Sink::new(),
            });
            turns::run_until(timer, &mut simulation, NEVER);
            simulation.into_model().sink.turnaround
        })
        .contender("processes", move |timer| {
            let mut simulation = Simulation::new(Desk {
                jobs: black_box(JOBS),
                gap,
                service,
                server: Resource::new(1),
                stay: Tally::default(),
                processes: Processes::new(),
            });
            turns::run_until(timer, &mut simulation, NEVER);
            simulation.into_model().stay
        })
        .tracked()
        // The mean stay is 1 / (1 - 0.9), and that of a million jobs has a standard error near 0.2.
        .check(|stay| {
            stay.count() == JOBS && stay.mean().is_some_and(|mean| (mean - 10.0).abs() < 1.0)
        })
        .at_most("processes", 1.15, "blocks")
        .run();
}
