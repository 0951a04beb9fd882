//! M/M/1 at load 0.9, with a process for each customer. `simpy_queue.py` is the same for SimPy.
//!
//! Every contender gets the same customers. Ours also keeps its resource's statistics.

pub mod odem;
pub mod processes;

use devs_bench::by_hand::Lcg;

const ARRIVAL_RATE: f64 = 0.9;

/// Draws each customer's gap since the one before, and its service time.
#[derive(Clone, Copy, Debug)]
struct Customers(Lcg);

impl Default for Customers {
    fn default() -> Self {
        Self(Lcg(1))
    }
}

impl Customers {
    #[inline]
    fn draw(&mut self) -> (f64, f64) {
        let mut exponential = || -(1.0 - self.0.draw()).ln();
        (exponential() / ARRIVAL_RATE, exponential())
    }
}

/// The customers that have left, and the sum of their times in the system.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    departed: u64,
    turnaround: f64,
}

impl Totals {
    #[inline]
    fn add(&mut self, turnaround: f64) {
        self.departed += 1;
        self.turnaround += turnaround;
    }

    /// The right totals, bit for bit, by Lindley's recursion.
    pub fn expected(jobs: u64) -> Self {
        let (mut customers, mut totals): (Customers, Self) = Default::default();
        let (mut arrival, mut departure): (f64, f64) = (0.0, 0.0);
        for _ in 0..jobs {
            let (gap, service): (f64, f64) = customers.draw();
            arrival += gap;
            departure = departure.max(arrival) + service;
            totals.add(departure - arrival);
        }
        totals
    }
}
