//! A closed network of single-server stations, each a buffer and a server, with random routing.

use std::hint::black_box;

use devs_bench::Bench;
use devs_bench::by_hand::Lcg;
use devs_core::prelude::*;

use crate::formalisms::{self, Totals};
use parts::{Buffer, Server};

mod parts {
    use devs_bench::by_hand::Lcg;
    use devs_core::prelude::*;

    #[atomic(inputs(job, ready), outputs(start))]
    pub(crate) struct Buffer {
        pub(crate) waiting: u32,
        pub(crate) busy: bool,
    }

    impl Atomic for Buffer {
        fn ta(&self) -> f64 {
            if self.busy || self.waiting == 0 {
                NEVER
            } else {
                0.0
            }
        }

        fn output(&self, out: &mut impl Emit<BufferOut>) {
            out.emit(BufferOut::Start)
        }

        fn delta_int(&mut self, _: &mut Context) {
            self.waiting -= 1;
            self.busy = true
        }

        fn delta_ext(&mut self, input: BufferIn, _: &mut Context) {
            match input {
                BufferIn::Job => self.waiting += 1,
                BufferIn::Ready => self.busy = false,
            }
        }
    }

    #[atomic(inputs(start), outputs(done: usize))]
    pub(crate) struct Server {
        pub(crate) lcg: Lcg,
        pub(crate) others: usize,
        pub(crate) hop: usize,
        pub(crate) service: f64,
        pub(crate) served: u64,
    }

    impl Atomic for Server {
        fn ta(&self) -> f64 {
            self.service
        }

        fn output(&self, out: &mut impl Emit<ServerOut>) {
            out.emit(ServerOut::Done(self.hop))
        }

        fn delta_int(&mut self, _: &mut Context) {
            self.service = NEVER;
            self.served += 1
        }

        fn delta_ext(&mut self, _: ServerIn, _: &mut Context) {
            self.service = 0.1 + self.lcg.draw();
            self.hop = 1 + self.lcg.below(self.others);
        }
    }
}

coupled! {
    struct Station {
        inputs { job }
        outputs { done: usize }
        components { server: Server, buffer: Buffer }
        couplings {
            self.job -> buffer.job;
            buffer.start -> server.start;
            server.done -> buffer.ready map |_| ();
            server.done -> self.done;
        }
    }
    struct Net {
        components { stations: Vec<Station> }
        couplings { stations[i].done -> stations[|&hop| wrap(i + hop, self.stations.len())].job map |_| (); }
    }
}

pub(crate) fn run(bench: &mut Bench) {
    let size = black_box(512);
    let totals = |Net { stations }: &Net| {
        (
            stations[3].server.served,
            stations.iter().map(|s| s.server.served).sum(),
        )
    };
    formalisms::compare(
        bench,
        ("512 stations in a Vec", "service"),
        1200.0,
        |until| by_hand(size, until),
        || net(size),
        totals,
    )
    .at_most("Classic", 1.4, "hand-written")
    .at_most("Parallel", 1.25, "Classic")
    .run();
}

fn wrap(index: usize, len: usize) -> usize {
    if index >= len { index - len } else { index }
}

fn net(size: usize) -> Net {
    let server = |i| Server {
        lcg: Lcg(i as u64 * 7919 + 1),
        others: size - 1,
        hop: 0,
        service: NEVER,
        served: 0,
    };
    Net {
        stations: (0..size)
            .map(|i| Station {
                buffer: Buffer {
                    waiting: 2,
                    busy: false,
                },
                server: server(i),
            })
            .collect(),
    }
}

/// A tournament tree over a power of two of stations.
fn by_hand(size: usize, until: f64) -> Totals<u64> {
    let mut tree = vec![(NEVER.to_bits(), 0u32); 2 * size];
    let set = |tree: &mut [(u64, u32)], i: usize, time: f64| {
        let (mut node, mut best) = (size + i, (time.to_bits(), i as u32));
        while node > 1 {
            tree[node] = best;
            let other = tree[node ^ 1];
            best = std::hint::select_unpredictable(other.0 < best.0, other, best);
            node /= 2;
        }
        tree[1] = best;
    };
    let mut stations: Vec<_> = (0..size)
        .map(|i| (Lcg(i as u64 * 7919 + 1), 2u32, 0usize, 0u64))
        .collect();
    let start = |s: &mut (Lcg, u32, usize, u64), now: f64| {
        let end = now + (0.1 + s.0.draw());
        s.2 = 1 + s.0.below(size - 1);
        end
    };
    for (i, station) in stations.iter_mut().enumerate() {
        set(&mut tree, i, start(station, 0.0))
    }
    while tree[1].0 <= until.to_bits() {
        let (now, i) = (f64::from_bits(tree[1].0), tree[1].1 as usize);
        let station = &mut stations[i];
        let j = wrap(i + station.2, size);
        station.1 -= 1;
        station.3 += 1;
        set(
            &mut tree,
            i,
            if station.1 > 0 {
                start(station, now)
            } else {
                NEVER
            },
        );
        stations[j].1 += 1;
        if stations[j].1 == 1 {
            set(&mut tree, j, start(&mut stations[j], now))
        }
    }
    (stations[3].3, stations.iter().map(|s| s.3).sum())
}
