//! The queue on odem-rs, whose customers are either allocated one by one or recycled in a pool.

use std::cell::Cell;
use std::pin::pin;

use devs_bench::Timer;
use odem_rs::prelude::*;

use super::{Customers, Totals};

#[derive(Config, Default)]
#[time(f64)]
struct Shop {
    server: Facility,
    totals: Cell<Totals>,
}

struct Customer {
    service: f64,
}

impl Behavior<Shop> for Customer {
    type Output = ();

    async fn actions(&self, sim: &Sim<Shop>) {
        let (shop, arrival): (&Shop, f64) = (sim.global(), sim.now());
        let grant = shop.server.seize().await;
        sim.advance(self.service).await;
        grant.release();
        let mut totals: Totals = shop.totals.get();
        totals.add(sim.now() - arrival);
        shop.totals.set(totals);
    }
}

/// Admits the customers, and waits until the last has left: the run ends with its first process.
async fn arrivals(sim: &Sim<Shop>, jobs: u64, admit: impl Fn(Customer)) -> Totals {
    let mut customers: Customers = Customers::default();
    for _ in 0..jobs {
        let (gap, service): (f64, f64) = customers.draw();
        sim.advance(gap).await;
        admit(Customer { service });
    }
    while sim.global().totals.get().departed < jobs {
        sim.advance(1.0).await;
    }
    sim.global().totals.get()
}

pub fn spawned(timer: &mut Timer, jobs: u64) -> Totals {
    let simulator: Simulator<Shop> = Simulator::default();
    let main = async |sim: &Sim<Shop>| {
        let admit = |customer: Customer| {
            sim.spawn(customer);
        };
        arrivals(sim, jobs, admit).await
    };
    timer.time(|| simulator.run(main)).unwrap()
}

pub fn pooled(timer: &mut Timer, jobs: u64) -> Totals {
    let simulator: Simulator<Shop> = Simulator::default();
    let main = async |sim: &Sim<Shop>| {
        let pool = pin!(Pool::dynamic().with(Agent::new));
        let admit = |customer: Customer| {
            pool.activate(sim, customer);
        };
        arrivals(sim, jobs, admit).await
    };
    timer.time(|| simulator.run(main)).unwrap()
}
