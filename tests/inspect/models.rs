//! Small models whose traces can be worked out on paper.

use devs_core::inspect::Inspect;
use devs_core::network::Network;
use devs_core::observe::{Filter, Record};
use devs_core::prelude::*;
use devs_core::report::{Report, Reporter};
use devs_core::trace::{Format, Trace};
use devs_core::{Model, port_type};

/// Text that would be syntax in each of the formats.
pub const AWKWARD: &str = "=1+1 </script><b id=\"x\">&amp; `a` *b* \\N $end\n;'é";
/// The same without what a name in a network may not hold.
pub const AWKWARD_NAME: &str = "=</script><b id=\"x\">&lt;|`a` \\N $end";

/// Sends 0, 1, 2 and so on, at 1.5, 3, 4.5 and so on.
#[atomic(outputs(out: i32))]
#[derive(Default)]
pub struct Source {
    pub sent: i32,
}

impl Atomic for Source {
    fn ta(&self) -> f64 {
        1.5
    }

    fn output(&self, out: &mut impl Emit<SourceOut>) {
        out.emit(SourceOut::Out(self.sent));
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.sent += 1;
    }
}

#[derive(Default, Inspect)]
pub enum Phase {
    #[default]
    Idle,
    Busy {
        job: i32,
    },
}

/// Sends each job's number less one after 0.25. It fails on the job `refuses`.
#[atomic(inputs(job: i32), outputs(done: i32))]
#[derive(Default)]
pub struct Worker {
    pub phase: Phase,
    #[devs(skip)]
    pub refuses: Option<i32>,
}

impl Atomic for Worker {
    fn ta(&self) -> f64 {
        if matches!(self.phase, Phase::Idle) {
            NEVER
        } else {
            0.25
        }
    }

    fn output(&self, out: &mut impl Emit<WorkerOut>) {
        if let Phase::Busy { job } = self.phase {
            out.emit(WorkerOut::Done(job - 1));
        }
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.phase = Phase::Idle;
    }

    fn delta_ext(&mut self, WorkerIn::Job(job): WorkerIn, cx: &mut Context) {
        if self.refuses == Some(job) {
            cx.fail(format_args!("job {job} is refused"));
        }
        self.phase = Phase::Busy { job };
    }
}

coupled! {
    /// Its workers take the jobs in turn.
    pub struct Shop {
        inputs { job: i32 }
        outputs { done: i32 }
        components { workers: Vec<Worker> }
        couplings {
            self.job -> workers[|job| *job as usize % 2].job;
            workers[i].done -> self.done;
        }
    }

    pub struct Plant {
        components { source: Source, shop: Shop }
        couplings { source.out -> shop.job; }
    }
}

pub fn plant() -> Simulation<Plant> {
    refusing(None)
}

pub fn refusing(refuses: Option<i32>) -> Simulation<Plant> {
    let worker = |_| Worker {
        refuses,
        ..Worker::default()
    };
    let shop = Shop {
        workers: (0..2).map(worker).collect(),
    };
    Simulation::new(Plant {
        source: Source::default(),
        shop,
    })
}

/// Says [`AWKWARD`] at 1, 2, 3 and so on.
#[atomic(outputs(say: &'static str))]
#[derive(Default)]
pub struct Talker {
    said: &'static str,
}

impl Atomic for Talker {
    fn ta(&self) -> f64 {
        1.0
    }

    fn output(&self, out: &mut impl Emit<TalkerOut>) {
        out.emit(TalkerOut::Say(AWKWARD));
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.said = AWKWARD;
    }
}

/// Its type, its component and its port all have [`AWKWARD_NAME`].
pub fn awkward() -> Simulation<Network> {
    let mut builder = Network::builder(AWKWARD_NAME);
    builder.output(AWKWARD_NAME, port_type!(&'static str));
    builder.component(AWKWARD_NAME, Talker::default());
    builder.couple(
        &format!("{AWKWARD_NAME}.say"),
        &format!("self.{AWKWARD_NAME}"),
    );
    Simulation::new(builder.build().unwrap())
}

pub fn records<M: Model>(mut sim: Simulation<M>, until: M::Time, filter: &Filter) -> Vec<Record> {
    let mut records = Vec::new();
    sim.run()
        .until(until)
        .observe(filter, &mut records)
        .execute()
        .unwrap();
    records
}

pub fn traced<M: Model>(mut sim: Simulation<M>, until: M::Time, format: Format) -> String {
    let mut bytes = Vec::new();
    let mut trace = Trace::new(&mut bytes, format, &mut sim).unwrap();
    sim.run()
        .until(until)
        .observe(&Filter::all(), &mut trace)
        .execute()
        .unwrap();
    trace.finish().unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The report of a run, which may end in a fault.
pub fn reported<M: Model>(mut sim: Simulation<M>, until: M::Time, filter: &Filter) -> Report {
    let mut reporter = Reporter::new(&mut sim, filter);
    let _ = sim
        .run()
        .until(until)
        .observe(filter, &mut reporter)
        .execute();
    Report::of_run(&reporter, &sim)
}
