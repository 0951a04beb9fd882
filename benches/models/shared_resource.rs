//! Four named workers that take turns at one tool, which an arbiter grants in the order of their requests.

use std::collections::VecDeque;

use devs_bench::Bench;
use devs_bench::by_hand::{Lcg, earlier};
use devs_core::prelude::*;

use crate::formalisms::{self, Totals};
use parts::{Arbiter, Worker};

fn preparation(lcg: &mut Lcg) -> f64 {
    0.5 + 3.0 * lcg.draw()
}

fn usage(lcg: &mut Lcg) -> f64 {
    0.1 + lcg.draw()
}

mod parts {
    use std::collections::VecDeque;

    use devs_bench::by_hand::Lcg;
    use devs_core::prelude::*;

    use super::{preparation, usage};

    /// Prepares, asks for the tool, waits, uses it, and gives it back.
    #[atomic(inputs(grant), outputs(request: u8, release))]
    pub(crate) struct Worker {
        id: u8,
        lcg: Lcg,
        has_tool: bool,
        delay: f64,
    }

    impl Worker {
        pub(crate) fn new(id: u8) -> Self {
            let mut lcg = Lcg(u64::from(id) + 1);
            Self {
                id,
                has_tool: false,
                delay: preparation(&mut lcg),
                lcg,
            }
        }
    }

    impl Atomic for Worker {
        fn ta(&self) -> f64 {
            self.delay
        }
        fn output(&self, out: &mut impl Emit<WorkerOut>) {
            if self.has_tool {
                out.emit(WorkerOut::Release);
            } else {
                out.emit(WorkerOut::Request(self.id));
            }
        }

        fn delta_int(&mut self, _: &mut Context) {
            self.delay = if self.has_tool {
                preparation(&mut self.lcg)
            } else {
                NEVER
            };
            self.has_tool = false;
        }

        fn delta_ext(&mut self, _: WorkerIn, _: &mut Context) {
            self.has_tool = true;
            self.delay = usage(&mut self.lcg);
        }
    }

    #[atomic(inputs(request: u8, release), outputs(a, b, c, d))]
    #[derive(Default)]
    pub(crate) struct Arbiter {
        requests: VecDeque<(u8, f64)>,
        lent: bool,
        pub(crate) waited: f64,
        pub(crate) grants: u64,
    }

    impl Atomic for Arbiter {
        fn ta(&self) -> f64 {
            if self.lent || self.requests.is_empty() {
                NEVER
            } else {
                0.0
            }
        }
        fn output(&self, out: &mut impl Emit<ArbiterOut>) {
            match self.requests[0].0 {
                0 => out.emit(ArbiterOut::A),
                1 => out.emit(ArbiterOut::B),
                2 => out.emit(ArbiterOut::C),
                _ => out.emit(ArbiterOut::D),
            }
        }

        fn delta_int(&mut self, cx: &mut Context) {
            if let Some((_, asked)) = self.requests.pop_front() {
                self.waited += cx.now() - asked;
            }
            self.lent = true;
            self.grants += 1;
        }

        fn delta_ext(&mut self, input: ArbiterIn, cx: &mut Context) {
            match input {
                ArbiterIn::Request(worker) => self.requests.push_back((worker, cx.now())),
                ArbiterIn::Release => self.lent = false,
            }
        }
    }
}

coupled! {
    struct Workshop {
        components { a: Worker, b: Worker, c: Worker, d: Worker, arbiter: Arbiter }
        couplings {
            a.request -> arbiter.request;
            a.release -> arbiter.release;
            arbiter.a -> a.grant;
            b.request -> arbiter.request;
            b.release -> arbiter.release;
            arbiter.b -> b.grant;
            c.request -> arbiter.request;
            c.release -> arbiter.release;
            arbiter.c -> c.grant;
            d.request -> arbiter.request;
            d.release -> arbiter.release;
            arbiter.d -> d.grant;
        }
    }
}

pub(crate) fn run(bench: &mut Bench) {
    let workshop = || {
        let [a, b, c, d] = [0, 1, 2, 3].map(Worker::new);
        Workshop {
            a,
            b,
            c,
            d,
            arbiter: Arbiter::default(),
        }
    };
    let totals = |Workshop { arbiter, .. }: &Workshop| (arbiter.waited, arbiter.grants);
    formalisms::compare(
        bench,
        ("shared resource", "grant"),
        5e5,
        by_hand,
        workshop,
        totals,
    )
    .at_most("Classic", 1.2, "hand-written")
    .at_most("Parallel", 1.25, "Classic")
    .run();
}

fn by_hand(until: f64) -> Totals<f64> {
    const NOBODY: usize = 4;
    let mut lcgs = [1, 2, 3, 4].map(Lcg);
    let mut times = lcgs.each_mut().map(preparation);
    let mut requests: VecDeque<(usize, f64)> = VecDeque::new();
    let (mut holder, mut waited, mut grants) = (NOBODY, 0.0, 0);
    loop {
        let (left, right) = (earlier(times[0], times[1]), earlier(times[2], times[3]));
        let now = earlier(left, right);
        if now > until {
            return (waited, grants);
        }
        let worker = std::hint::select_unpredictable(
            right < left,
            2 + usize::from(times[3] < times[2]),
            usize::from(times[1] < times[0]),
        );
        if holder == NOBODY {
            holder = worker;
        } else if holder == worker {
            times[worker] = now + preparation(&mut lcgs[worker]);
            let Some((next, asked)) = requests.pop_front() else {
                holder = NOBODY;
                continue;
            };
            waited += now - asked;
            holder = next;
        } else {
            times[worker] = NEVER;
            requests.push_back((worker, now));
            continue;
        }
        times[holder] = now + usage(&mut lcgs[holder]);
        grants += 1;
    }
}
