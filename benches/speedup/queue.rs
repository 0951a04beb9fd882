//! The single-server queue.

use std::hint::black_box;

use devs_bench::by_hand::queue::{self, Totals};
use devs_bench::{Bench, Timer, turns};
use devs_core::prelude::*;
use devs_models::queue::{Exact, Frame, Ssq, Station, StationPorts};

const JOBS: u64 = 1_000_000;

coupled! {
    struct Level<M: Component<Ports = StationPorts<f64>, Time = f64>> {
        ports { StationPorts<f64> }
        components { inner: M }
        couplings {
            self.job -> inner.job;
            inner.done -> self.done;
        }
    }

    /// Every job passes through the further levels, down and up again.
    struct Deep {
        components { frame: Frame<f64>, station: FourLevels<FourLevels<Station<f64>>> }
        couplings {
            frame.job -> station.job;
            station.done -> frame.done;
        }
    }
}

type FourLevels<M> = Level<Level<Level<Level<M>>>>;

fn four_levels<M: Component<Ports = StationPorts<f64>, Time = f64>>(inner: M) -> FourLevels<M> {
    let inner = Level {
        inner: Level { inner },
    };
    Level {
        inner: Level { inner },
    }
}

fn deep(timer: &mut Timer) -> Totals {
    let Ssq { frame, station } = Ssq::with_jobs(JOBS);
    let station = four_levels(four_levels(station));
    let mut simulation = Simulation::new(Deep { frame, station });
    turns::run_until(timer, &mut simulation, NEVER);
    turns::totals(&simulation.model().frame)
}

pub fn run(bench: &mut Bench) {
    let on = |engine| move |timer: &mut Timer| turns::queue::<f64>(timer, engine, JOBS);
    bench
        .compare("queue", JOBS, "job")
        .contender("hand-written", |timer| {
            timer.time(|| queue::run(black_box(JOBS)))
        })
        .tracked()
        .contender("composed", on(Engine::Composed))
        .tracked()
        .contender("eight more levels", deep)
        .tracked()
        .contender("exact ticks", |timer| {
            turns::queue::<Exact>(timer, Engine::Composed, JOBS)
        })
        .tracked()
        .check(Totals::are_right)
        .at_most("composed", 1.05, "hand-written")
        .at_most("eight more levels", 1.05, "composed")
        .at_most("exact ticks", 1.0, "composed")
        .run();
    bench
        .compare("engines on the single server", JOBS, "job")
        .contender("composed", on(Engine::Composed))
        .contender("flat", on(Engine::Flat))
        .tracked()
        .contender("hierarchical", on(Engine::Hierarchical))
        .tracked()
        .check(Totals::are_right)
        .run();
}
