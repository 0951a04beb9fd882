//! Random streams.

use crate::support::*;
use devs_core::prelude::*;
use devs_core::rand_distr::Exp;
use devs_core::{FaultKind, Stream};

/// Draws in `init`, and then in each unit of time.
#[atomic(ports = ScriptPorts)]
#[derive(Clone, Default)]
struct Drawer {
    draws: Vec<u64>,
}

impl Atomic for Drawer {
    fn init(&mut self, cx: &mut Context) {
        self.delta_int(cx);
    }

    fn ta(&self) -> f64 {
        1.0
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.draws.push(cx.rng().random());
    }
}

coupled! {
    #[derive(Clone)]
    struct Sources {
        components { extra: Option<Drawer>, a: Drawer, row: [Boxed<Drawer>; 2] }
    }
}

fn sources(extra: bool) -> Sources {
    Sources {
        extra: extra.then(Drawer::default),
        a: Drawer::default(),
        row: [(); 2].map(|()| Boxed {
            inner: Drawer::default(),
        }),
    }
}

// From a separate implementation of FNV-1a, the key's mixing and Xoshiro256++, in Python.
const A_SEED_0: [u64; 2] = [0x26f93c5105047066, 0xd40bb4bd2cccdf7a];
const A_SEED_7: [u64; 2] = [0xcd2d90bfe507141b, 0xe8495711756270e2];
const A_SEED_7_REPLICATION_3: [u64; 2] = [0xdb46c90f86906539, 0x7dc4da94b1f43c3b];
const ROW_1_INNER_SEED_7: [u64; 2] = [0x3de283718e23ae58, 0xb689e737758bad33];

#[test]
fn draws_are_pinned_to_the_seed_the_replication_and_the_path() {
    everywhere(
        || sources(false),
        |sim| {
            let run = |mut sim: Simulation<Sources>| {
                sim.run_until(1.0).unwrap();
                sim.into_model()
            };
            assert_eq!(run(sim.clone()).a.draws, A_SEED_0);
            let seeded = run(sim.clone().seed(7));
            assert_eq!(seeded.a.draws, A_SEED_7);
            assert_eq!(seeded.row[1].inner.draws, ROW_1_INNER_SEED_7);
            assert_eq!(
                run(sim.seed(7).replication(3)).a.draws,
                A_SEED_7_REPLICATION_3
            );
        },
    );
    assert_eq!(Stream::new(7, 0, "a").random::<u64>(), A_SEED_7[0]);
}

#[test]
fn adding_a_source_changes_nobody_elses_draws() {
    everywhere(
        || sources(true),
        |sim| {
            let mut sim = sim.seed(7);
            sim.run_until(1.0).unwrap();
            assert_eq!(sim.model().a.draws, A_SEED_7);
            assert_eq!(sim.model().row[1].inner.draws, ROW_1_INNER_SEED_7);
        },
    );
}

#[test]
fn a_clone_draws_on_alike_until_it_gets_another_seed() {
    everywhere(
        || sources(false),
        |mut sim| {
            sim.start().unwrap();
            let (mut same, mut branch) = (sim.clone(), sim.clone().seed(7));
            for sim in [&mut sim, &mut same, &mut branch] {
                sim.run_until(1.0).unwrap();
            }
            assert_eq!(sim.model().a.draws, A_SEED_0);
            assert_eq!(same.model().a.draws, A_SEED_0);
            let first = |key| Stream::new(7, 0, key).random::<u64>();
            assert_eq!(branch.model().a.draws, [A_SEED_0[0], first("a@0")]);
            assert_eq!(
                branch.model().row[1].inner.draws[1],
                first("row[1].inner@0")
            );
        },
    );
}

#[atomic]
#[derive(Default)]
struct Splitter {
    stream: Stream,
}

impl Atomic for Splitter {
    fn init(&mut self, cx: &mut Context) {
        self.stream = cx.substream("a");
    }

    fn ta(&self) -> f64 {
        1.0
    }

    fn delta_int(&mut self, cx: &mut Context) {
        cx.substream("late");
    }
}

#[test]
fn a_substream_is_that_of_a_component_below_and_comes_from_init_alone() {
    everywhere(Splitter::default, |mut sim| {
        sim.start().unwrap();
        assert_eq!(sim.model().stream.clone().random::<u64>(), A_SEED_0[0]);
        assert!(matches!(
            sim.step().unwrap_err().kind(),
            FaultKind::Failed { .. }
        ));
    });
}

/// Emits at the events of a Poisson process.
#[atomic(outputs(job))]
struct Poisson {
    gaps: Exp<f64>,
    gap: f64,
}

impl Atomic for Poisson {
    fn init(&mut self, cx: &mut Context) {
        self.delta_int(cx);
    }

    fn ta(&self) -> f64 {
        self.gap
    }

    fn output(&self, out: &mut impl Emit<PoissonOut>) {
        out.emit(PoissonOut::Job);
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.gap = cx.sample(self.gaps);
    }
}

#[atomic(inputs(job))]
struct Server {
    services: Exp<f64>,
    service: f64,
    jobs: u32,
    /// The integral of `jobs` over time.
    area: f64,
    idle: f64,
}

impl Server {
    fn account(&mut self, elapsed: f64) {
        self.area += f64::from(self.jobs) * elapsed;
        self.idle += f64::from(self.jobs == 0) * elapsed;
    }
}

impl Atomic for Server {
    fn ta(&self) -> f64 {
        if self.jobs == 0 { NEVER } else { self.service }
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.account(cx.elapsed());
        self.jobs -= 1;
        self.service = cx.sample(self.services);
    }

    fn delta_ext(&mut self, _: ServerIn, cx: &mut Context) {
        self.account(cx.elapsed());
        self.jobs += 1;
        if self.jobs > 1 {
            cx.keep_schedule();
        }
    }
}

coupled! {
    struct Queue {
        components { arrivals: Poisson, server: Server }
        couplings { arrivals.job -> server.job; }
    }
}

#[test]
fn an_m_m_1_queue_meets_its_formulas() {
    const END: f64 = 20_000.0;
    let rate = |rate| Exp::new(rate).unwrap();
    let build = || Queue {
        arrivals: Poisson {
            gaps: rate(1.0),
            gap: 0.0,
        },
        server: Server {
            services: rate(2.0),
            service: 0.5,
            jobs: 0,
            area: 0.0,
            idle: 0.0,
        },
    };
    everywhere(build, |mut sim| {
        sim.run_until(END).unwrap();
        let Server { area, idle, .. } = sim.model().server;
        // With a load of 1/2 the mean length is 1 and the idle share 1/2. The asymptotic variances
        // are 12 and 1/2, so the standard errors are 0.024 and 0.005.
        assert!((area / END - 1.0).abs() < 0.075, "{}", area / END);
        assert!((idle / END - 0.5).abs() < 0.015, "{}", idle / END);
    });
}

#[test]
fn narrow_draws_and_bytes_are_cut_from_the_pinned_words() {
    let stream = || Stream::new(7, 0, "a");
    assert_eq!(u64::from(stream().random::<u32>()), A_SEED_7[0] >> 32);
    assert_eq!(Stream::from_bytes(stream().to_bytes()), stream());
    let mut bytes = [0_u8; 16];
    stream().fill(&mut bytes);
    assert_eq!(bytes, A_SEED_7.map(u64::to_le_bytes).as_flattened());
}

#[test]
fn a_branch_with_the_seed_of_its_past_draws_new_numbers() {
    everywhere(Drawer::default, |mut sim| {
        sim = sim.seed(7);
        sim.run_until(2.0).unwrap();
        let mut branch = sim.clone().seed(7);
        branch.run_until(4.0).unwrap();
        let (past, future) = branch.model().draws.split_at(3);
        let mut expected = Stream::new(7, 0, "@2");
        assert_eq!(future, [expected.random::<u64>(), expected.random()]);
        assert!(future.iter().all(|draw| !past.contains(draw)));
    });
}
