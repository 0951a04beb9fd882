//! A job forks to three stations, joins again, and is inspected; a tenth go round once more.

use devs_bench::Bench;
use devs_bench::by_hand::{Lcg, earlier};
use devs_core::prelude::*;

use crate::formalisms::{self, Totals};
use crate::line_parts::{Desk, Sink, Source, Station, source, station, waited};

use parts::{Inspector, Join};

const REWORK: f64 = 0.1;

mod parts {
    use devs_bench::by_hand::Lcg;
    use devs_core::prelude::*;

    /// Sends a whole as soon as it has a piece from each branch.
    #[atomic(inputs(a, b, c), outputs(whole))]
    pub(crate) struct Join {
        pub(crate) pieces: [u32; 3],
    }

    impl Atomic for Join {
        fn ta(&self) -> f64 {
            if self.pieces.iter().all(|&count| count > 0) {
                0.0
            } else {
                NEVER
            }
        }

        fn output(&self, out: &mut impl Emit<JoinOut>) {
            out.emit(JoinOut::Whole);
        }
        fn delta_int(&mut self, _: &mut Context) {
            self.pieces = self.pieces.map(|count| count - 1);
        }
        fn delta_ext(&mut self, input: JoinIn, _: &mut Context) {
            match input {
                JoinIn::A => self.pieces[0] += 1,
                JoinIn::B => self.pieces[1] += 1,
                JoinIn::C => self.pieces[2] += 1,
            }
        }
    }

    #[atomic(inputs(whole), outputs(passed, failed))]
    pub(crate) struct Inspector {
        pub(crate) lcg: Lcg,
        pub(crate) passes: Option<bool>,
    }

    impl Atomic for Inspector {
        fn ta(&self) -> f64 {
            if self.passes.is_some() { 0.0 } else { NEVER }
        }
        fn output(&self, out: &mut impl Emit<InspectorOut>) {
            if self.passes == Some(true) {
                out.emit(InspectorOut::Passed);
            } else {
                out.emit(InspectorOut::Failed);
            }
        }

        fn delta_int(&mut self, _: &mut Context) {
            self.passes = None;
        }
        fn delta_ext(&mut self, _: InspectorIn, _: &mut Context) {
            self.passes = Some(self.lcg.draw() >= super::REWORK);
        }
    }
}

coupled! {
    struct Branches {
        inputs { job }
        outputs { whole }
        components { a: Station, b: Station, c: Station, join: Join }
        couplings {
            self.job -> a.job;
            self.job -> b.job;
            self.job -> c.job;
            a.done -> join.a;
            b.done -> join.b;
            c.done -> join.c;
            join.whole -> self.whole;
        }
    }
    struct Shop {
        components { source: Source, branches: Branches, inspector: Inspector, sink: Sink }
        couplings {
            source.job -> branches.job;
            branches.whole -> inspector.whole;
            inspector.failed -> branches.job;
            inspector.passed -> sink.job;
        }
    }
}

pub(crate) fn run(bench: &mut Bench) {
    let shop = || Shop {
        source: source(),
        branches: Branches {
            a: station(2),
            b: station(3),
            c: station(4),
            join: Join { pieces: [0; 3] },
        },
        inspector: Inspector {
            lcg: Lcg(5),
            passes: None,
        },
        sink: Sink { jobs: 0 },
    };
    let totals = |Shop { branches, sink, .. }: &Shop| {
        (waited(&[&branches.a, &branches.b, &branches.c]), sink.jobs)
    };
    formalisms::compare(
        bench,
        ("fork and join with feedback", "job"),
        3e5,
        by_hand,
        shop,
        totals,
    )
    .at_most("Classic", 1.2, "hand-written")
    .at_most("Parallel", 1.25, "Classic")
    .run();
}

fn by_hand(until: f64) -> Totals<f64> {
    let [mut a, mut b, mut c] = [2, 3, 4].map(Desk::new);
    let (mut arrival, mut ta, mut tb, mut tc) = (1.0, NEVER, NEVER, NEVER);
    let (mut gaps, mut verdicts) = (Lcg(1), Lcg(5));
    let (mut done, mut joined, mut jobs) = ([0u64; 3], 0, 0);
    loop {
        let now = earlier(earlier(arrival, ta), earlier(tb, tc));
        if now > until {
            return (a.waited + b.waited + c.waited, jobs);
        }
        if arrival == now {
            arrival += 0.5 + gaps.draw();
        } else {
            if ta == now {
                ta = a.leave(now);
                done[0] += 1;
            } else if tb == now {
                tb = b.leave(now);
                done[1] += 1;
            } else {
                tc = c.leave(now);
                done[2] += 1;
            }
            if done[0].min(done[1]).min(done[2]) == joined {
                continue;
            }
            joined += 1;
            if verdicts.draw() >= REWORK {
                jobs += 1;
                continue;
            }
        }
        a.arrive(&mut ta, now);
        b.arrive(&mut tb, now);
        c.arrive(&mut tc, now);
    }
}
