//! What watching the queue costs, and that not watching it costs nothing.

use std::cell::LazyCell;
use std::hint::black_box;
use std::io::{self, BufWriter, Write};

use devs_bench::by_hand::queue::{self, Totals};
use devs_bench::{Bench, Timer, turns};
use devs_core::inspect::Value;
use devs_core::observe::{Filter, Observer, Record};
use devs_core::prelude::*;
use devs_core::report::{Report, Reporter};
use devs_core::trace::{Format, Trace};
use devs_models::queue::Ssq;
use devs_models::ring::{Ring, Uniform};
use serde::Serialize;

const TRACED_JOBS: u64 = 10_000;
const JOBS: u64 = 1_000_000;

/// Stands for the file, so that the disk plays no part.
#[derive(Default)]
struct ByteCount(usize);

impl Write for ByteCount {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += black_box(bytes).len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Serialize)]
struct Line<'a> {
    step: u64,
    time: f64,
    model: &'a str,
    kind: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    port: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<&'a Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    format: Option<u32>,
}

fn simulation(jobs: u64) -> Simulation<Ssq<f64>> {
    Simulation::new(Ssq::with_jobs(jobs))
}

fn observe(simulation: &mut Simulation<Ssq<f64>>, steps: u64, observer: &mut dyn Observer) {
    let filter = Filter::all();
    let run = simulation.run().steps(steps).observe(&filter, observer);
    run.execute().expect("the queue has no faults");
}

/// Writes records that are already in memory.
fn serde_alone(records: &[Record]) -> io::Result<usize> {
    let mut out = BufWriter::with_capacity(64 * 1024, ByteCount::default());
    for (place, record) in records.iter().enumerate() {
        let line = Line {
            step: record.step,
            time: record.time,
            model: &record.model,
            kind: record.kind.name(),
            port: record.port.as_deref(),
            value: record.value.as_ref(),
            state: record.state.as_ref(),
            format: (place == 0).then_some(1),
        };
        serde_json::to_writer(&mut out, &line)?;
        out.write_all(b"\n")?;
    }
    out.flush()?;
    Ok(out.get_ref().0)
}

/// Runs the model, makes the records and writes them.
fn traced(mut simulation: Simulation<Ssq<f64>>) -> io::Result<usize> {
    let mut count = ByteCount::default();
    let mut trace = Trace::new(&mut count, Format::JsonLines, &mut simulation)?;
    observe(&mut simulation, u64::MAX, &mut trace);
    trace.finish()?;
    Ok(count.0)
}

fn no_longer_observed(timer: &mut Timer) -> Totals {
    let mut simulation = simulation(JOBS);
    observe(&mut simulation, 10, &mut Vec::new());
    turns::run_until(timer, &mut simulation, NEVER);
    turns::totals(&simulation.model().frame)
}

/// Ten million steps, each of several records. It is slow, so it waits for `--all`.
fn page_size(bench: &mut Bench, name: &str, model: impl Component) {
    if bench.all() && bench.wants(name) {
        let (mut simulation, filter) = (Simulation::new(model), Filter::all());
        let mut reporter = Reporter::new(&mut simulation, &filter);
        let run = simulation
            .run()
            .steps(10_000_000)
            .observe(&filter, &mut reporter);
        assert_eq!(run.execute(), Ok(Stop::Steps));
        let bytes = Report::of_run(&reporter, &simulation).to_html().len();
        bench.figure(name, bytes as f64 / 1e6, "MB", Some(5.0));
    }
}

pub fn run(bench: &mut Bench) {
    page_size(
        bench,
        "report of ten million events, queue",
        Ssq::<f64>::with_jobs(u64::MAX),
    );
    page_size(
        bench,
        "report of ten million events, ring",
        Ring::<Uniform, false>::with_cells(1000),
    );
    const WRITTEN: &str = "counting bytes cannot fail";
    let records = LazyCell::new(|| {
        let mut records = Vec::new();
        observe(&mut simulation(TRACED_JOBS), u64::MAX, &mut records);
        records
    });
    bench
        .compare("JSON Lines trace", TRACED_JOBS, "job")
        .contender("serde_json alone", |timer| {
            let records = &*records;
            timer.time(|| serde_alone(records)).expect(WRITTEN)
        })
        .tracked()
        .contender("traced run", |timer| {
            let simulation = simulation(TRACED_JOBS);
            timer.time(|| traced(simulation)).expect(WRITTEN)
        })
        .tracked()
        .at_most("traced run", 2.0, "serde_json alone")
        .run();
    bench
        .compare("no trace", JOBS, "job")
        .contender("hand-written", |timer| {
            timer.time(|| queue::run(black_box(JOBS)))
        })
        .contender("never observed", |timer| {
            turns::queue::<f64>(timer, Engine::Composed, JOBS)
        })
        .tracked()
        .contender("no longer observed", no_longer_observed)
        .tracked()
        .check(Totals::are_right)
        .at_most("never observed", 1.2, "hand-written")
        .at_most("no longer observed", 1.05, "never observed")
        .run();
}
