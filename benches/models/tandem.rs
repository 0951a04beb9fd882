//! Three stations in a row with a source and a sink, against a loop in locals.

use devs_bench::Bench;
use devs_bench::by_hand::{Lcg, earlier};
use devs_core::prelude::*;

use crate::formalisms::{self, Totals};
use crate::line_parts::{Desk, Sink, Source, Station, source, station, waited};

coupled! {
    struct Line {
        components { source: Source, a: Station, b: Station, c: Station, sink: Sink }
        couplings { source.job -> a.job; a.done -> b.job; b.done -> c.job; c.done -> sink.job; }
    }
}

pub(crate) fn run(bench: &mut Bench) {
    let line = || Line {
        source: source(),
        a: station(2),
        b: station(3),
        c: station(4),
        sink: Sink { jobs: 0 },
    };
    let totals = |line: &Line| (waited(&[&line.a, &line.b, &line.c]), line.sink.jobs);
    formalisms::compare(
        bench,
        ("tandem of 3 stations", "job"),
        5e5,
        by_hand,
        line,
        totals,
    )
    .at_most("Parallel", 1.25, "Classic")
    .run();
}

fn by_hand(until: f64) -> Totals<f64> {
    let [mut a, mut b, mut c] = [2, 3, 4].map(Desk::new);
    let (mut gaps, mut arrival, mut ta, mut tb, mut tc, mut jobs) =
        (Lcg(1), 1.0, NEVER, NEVER, NEVER, 0);
    loop {
        let now = earlier(earlier(arrival, ta), earlier(tb, tc));
        if now > until {
            return (a.waited + b.waited + c.waited, jobs);
        }
        if arrival == now {
            arrival += 0.5 + gaps.draw();
            a.arrive(&mut ta, now)
        } else if ta == now {
            ta = a.leave(now);
            b.arrive(&mut tb, now)
        } else if tb == now {
            tb = b.leave(now);
            c.arrive(&mut tc, now)
        } else {
            tc = c.leave(now);
            jobs += 1
        }
    }
}
