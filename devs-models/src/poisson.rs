//! The source that the health care system, the token ring and the hypercube share.

use devs_core::prelude::*;
use devs_core::rand_distr::Exp1;
use devs_core::stats::Counter;

/// Signals arrivals as a Poisson process.
#[atomic(outputs(arrival))]
#[derive(Clone)]
pub struct Poisson {
    mean_gap: f64,
    gap: f64,
    /// The arrivals so far.
    pub made: Counter,
}

impl Poisson {
    /// On average `rate` arrivals in a unit of time.
    #[must_use]
    pub fn new(rate: f64) -> Self {
        Self {
            mean_gap: rate.recip(),
            gap: NEVER,
            made: Counter::default(),
        }
    }

    #[inline(always)]
    fn draw(&mut self, cx: &mut Context) {
        self.gap = cx.sample::<f64>(Exp1) * self.mean_gap;
    }
}

#[atomic]
impl Atomic for Poisson {
    fn init(&mut self, cx: &mut Context) {
        self.draw(cx);
    }

    fn ta(&self) -> f64 {
        self.gap
    }

    fn output(&self, out: &mut impl Emit<PoissonOut>) {
        out.emit(PoissonOut::Arrival);
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.made.increment();
        self.draw(cx);
    }
}
