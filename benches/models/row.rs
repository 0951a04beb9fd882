//! Fourteen named stations in a row, against a loop with a branch-free minimum. Like the library, it
//! finds the runner-up before an event's new times are known, so that the two overlap.

use std::hint::{black_box, select_unpredictable};

use devs_bench::Bench;
use devs_bench::by_hand::Lcg;
use devs_core::prelude::*;

use crate::formalisms::{self, Totals};
use crate::line_parts::{Desk, Sink, Source, Station, source, station, waited};

coupled! {
    struct Row {
        components {
            source: Source,
            a: Station, b: Station, c: Station, d: Station, e: Station, f: Station, g: Station,
            h: Station, i: Station, j: Station, k: Station, l: Station, m: Station, n: Station,
            sink: Sink,
        }
        couplings {
            source.job -> a.job;
            a.done -> b.job;
            b.done -> c.job;
            c.done -> d.job;
            d.done -> e.job;
            e.done -> f.job;
            f.done -> g.job;
            g.done -> h.job;
            h.done -> i.job;
            i.done -> j.job;
            j.done -> k.job;
            k.done -> l.job;
            l.done -> m.job;
            m.done -> n.job;
            n.done -> sink.job;
        }
    }
}

const STATIONS: usize = 14;

pub(crate) fn run(bench: &mut Bench) {
    let row = || Row {
        source: source(),
        a: station(2),
        b: station(3),
        c: station(4),
        d: station(5),
        e: station(6),
        f: station(7),
        g: station(8),
        h: station(9),
        i: station(10),
        j: station(11),
        k: station(12),
        l: station(13),
        m: station(14),
        n: station(15),
        sink: Sink { jobs: 0 },
    };
    let totals = |row: &Row| {
        let stations = [
            &row.a, &row.b, &row.c, &row.d, &row.e, &row.f, &row.g, &row.h, &row.i, &row.j, &row.k,
            &row.l, &row.m, &row.n,
        ];
        (waited(&stations), row.sink.jobs)
    };
    formalisms::compare(
        bench,
        ("14 named stations in a row", "job"),
        6e4,
        by_hand,
        row,
        totals,
    )
    .at_most("Classic", 1.25, "hand-written")
    .at_most("Parallel", 1.25, "Classic")
    .run();
}

/// The earliest time and its slot. Times that are not negative are ordered as their bits are.
#[inline(always)]
fn first(times: &[f64; STATIONS + 1]) -> (f64, usize) {
    let slot = |slot: usize| (times[slot].to_bits(), slot);
    let min = |a: (u64, usize), b: (u64, usize)| {
        (
            select_unpredictable(b.0 < a.0, b.0, a.0),
            select_unpredictable(b.0 < a.0, b.1, a.1),
        )
    };
    let two = |from: usize| min(slot(from), slot(from + 1));
    let four = |from: usize| min(two(from), two(from + 2));
    let (time, slot) = min(min(four(0), four(4)), min(four(8), min(two(12), slot(14))));
    (f64::from_bits(time), slot)
}

fn by_hand(until: f64) -> Totals<f64> {
    let mut desks: [Desk; STATIONS] = std::array::from_fn(|desk| Desk::new(desk as u64 + 2));
    // The source's next job, then the end of each desk's service.
    let mut times = [NEVER; STATIONS + 1];
    times[0] = 1.0;
    let (mut gaps, mut jobs) = (Lcg(1), 0);
    let mut next: (f64, usize) = first(&times);
    loop {
        let (now, slot) = next;
        if now > until {
            return (desks.iter().map(|desk| desk.waited).sum(), jobs);
        }
        times[slot] = NEVER;
        next = first(&times);
        let mut contend = |time: f64, slot: usize| {
            if time < next.0 {
                // Keeps this a branch, so that the next event need not wait for the comparison.
                black_box(());
                next = (time, slot);
            }
        };
        times[slot] = match slot {
            0 => now + (0.5 + gaps.draw()),
            _ => desks[slot - 1].leave(now),
        };
        contend(times[slot], slot);
        match desks.get_mut(slot) {
            Some(following) => {
                following.arrive(&mut times[slot + 1], now);
                contend(times[slot + 1], slot + 1);
            }
            None => jobs += 1,
        }
    }
}
