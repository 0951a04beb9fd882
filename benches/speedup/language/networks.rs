//! Three unlike networks of six components, generated, against their hand-written loops.

use std::hint::black_box;

use super::generated::{line::Line, mesh::Mesh, protocol::Protocol};
use devs_bench::{Bench, by_hand};
use devs_core::{Model, Simulation, Stream};

const UNTIL: f64 = 1_000_000.0;

fn compare<M: Model<Time = f64>>(
    bench: &mut Bench,
    name: &str,
    by_hand: fn(f64) -> Vec<f64>,
    build: fn() -> Result<M, &'static str>,
    results: fn(&M) -> Vec<f64>,
) {
    bench
        .compare(
            format!("devsif network: {name}"),
            UNTIL as u64,
            "unit of time",
        )
        .contender("hand-written", |timer| {
            timer.time(|| by_hand(black_box(UNTIL)))
        })
        .tracked()
        .contender("generated", |timer| {
            let mut simulation = Simulation::new(build().expect("the model has no arrays"));
            super::run_until(timer, &mut simulation, UNTIL);
            results(simulation.model())
        })
        .tracked()
        .at_most("generated", 1.2, "hand-written")
        .run();
}

pub fn run(bench: &mut Bench) {
    compare(bench, "mesh", by_hand::mesh::run, Mesh::build, |mesh| {
        let inner = &mesh.inner;
        let units = [
            (mesh.pulse.h, mesh.pulse.waited),
            (inner.pulse.h, inner.pulse.waited),
            (inner.mixer.h, inner.mixer.waited),
            (inner.latch.h, inner.latch.waited),
            (mesh.mixer.h, mesh.mixer.waited),
            (mesh.latch.h, mesh.latch.waited),
        ];
        units.map(|(hash, waited)| [hash as f64, waited]).concat()
    });
    let protocol = |until| {
        let paths = ["link.forth", "link.back", "link.weather"];
        by_hand::protocol::run(until, paths.map(|path| Stream::new(0, 0, path)))
    };
    compare(bench, "protocol", protocol, Protocol::build, |model| {
        let Protocol {
            sender,
            link,
            monitor,
            ..
        } = model;
        let counts = [
            sender.sent,
            sender.timeouts,
            link.forth.lost,
            link.back.lost,
            monitor.messages,
        ];
        counts
            .map(|count| count as f64)
            .into_iter()
            .chain([monitor.longest])
            .collect()
    });
    compare(bench, "line", by_hand::line::run, Line::build, |line| {
        let [first, second] =
            [&line.first.store, &line.second.store].map(|store| [store.dropped as f64, store.area]);
        [
            [line.feeder.fed as f64, line.bin.parts as f64],
            first,
            second,
        ]
        .concat()
    });
}
