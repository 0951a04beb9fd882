//! The heap of a population, which is to follow its members and not how many it has had.

use devs_bench::Bench;
use devs_core::population::Population;
use devs_core::prelude::*;
use devs_core::rand_distr::{Exp, Exp1};
use devs_core::stats::Tally;
use devs_models::blocks::Source;

use super::peak;

#[atomic(outputs(ended))]
#[derive(Default)]
struct Call {
    stay: f64,
    length: Tally,
}

impl Atomic for Call {
    fn init(&mut self, cx: &mut Context) {
        self.stay = cx.sample(Exp1);
        self.length.record(self.stay);
    }

    fn ta(&self) -> f64 {
        self.stay
    }

    fn output(&self, out: &mut impl Emit<CallOut>) {
        out.emit(CallOut::Ended);
    }
}

coupled! {
    struct Exchange {
        components { source: Source<Exp<f64>>, calls: Population<Call> }
        couplings {
            source.out -> calls.add map |_| Call::default();
            calls[number].ended -> calls.remove map |_| number;
        }
    }
}

/// The peak of the heap over so many `calls`, of which there are `size` at a time on average.
fn bytes(size: f64, calls: u64) -> f64 {
    peak(|| {
        let source = Source::new(Exp::new(size).expect("the size is positive")).limit(calls);
        let mut simulation = Simulation::new(Exchange {
            source,
            calls: Population::new(),
        });
        assert!(simulation.run_until(NEVER).is_ok());
        assert_eq!(simulation.model().calls.created() as u64, calls);
    })
}

pub(super) fn run(bench: &mut Bench) {
    let name: &str = "memory, 100 calls at a time: growth from 100000 to 100000000 calls";
    if bench.wants(name) {
        let growth: f64 = bytes(100.0, 100_000_000) - bytes(100.0, 100_000);
        bench.figure(name, growth, "bytes", Some(512.0));
    }
    let name: &str = "memory, 100000 calls at a time, with their own state";
    if bench.wants(name) {
        bench.figure(name, bytes(1e5, 2_000_000) / 1e5, "bytes a call", None);
    }
}
