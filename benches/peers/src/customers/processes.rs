//! The queue as our processes.

use devs_bench::Timer;
use devs_process::prelude::*;

use super::{Customers, Totals};

#[atomic]
#[derive(Default)]
struct Shop {
    jobs: u64,
    customers: Customers,
    server: Resource,
    totals: Totals,
    processes: Processes<Self>,
}

#[processes]
impl Shop {
    #[start]
    async fn arrivals(&mut self, cx: &mut Process<Self>) {
        for _ in 0..self.jobs {
            let (gap, service): (f64, f64) = self.customers.draw();
            hold(gap).await;
            cx.spawn(Self::customer(service));
        }
    }

    async fn customer(&mut self, cx: &mut Process<Self>, service: f64) {
        let arrival: f64 = cx.now();
        self.server.acquire().await;
        hold(service).await;
        self.server.release(cx);
        self.totals.add(cx.now() - arrival);
    }
}

pub fn run(timer: &mut Timer, jobs: u64) -> Totals {
    let mut simulation: Simulation<Shop> = Simulation::new(Shop {
        jobs,
        ..Shop::default()
    });
    timer.time(|| simulation.run_until(NEVER)).unwrap();
    simulation.model().totals
}
