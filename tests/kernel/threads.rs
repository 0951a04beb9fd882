//! Heavy Parallel steps on several threads.

use devs_core::equivalence::compare;
use devs_core::prelude::*;
use std::collections::HashSet;
use std::thread::{self, ThreadId};
use std::time::Duration;

#[atomic(inputs(put: u64), outputs(out: u64))]
#[derive(Clone, Default)]
struct Worker {
    digest: u64,
    fails: bool,
    #[devs(skip)]
    threads: HashSet<ThreadId>,
}

impl Atomic for Worker {
    fn ta(&self) -> f64 {
        1.0
    }

    fn output(&self, out: &mut impl Emit<WorkerOut>) {
        out.emit(WorkerOut::Out(self.digest));
    }

    fn delta_int(&mut self, cx: &mut Context) {
        thread::sleep(Duration::from_micros(200));
        self.threads.insert(thread::current().id());
        self.digest ^= cx.rng().random::<u64>();
        if self.fails && cx.now() == 2.0 {
            cx.fail("worn out");
        }
    }

    fn delta_ext(&mut self, WorkerIn::Put(value): WorkerIn, _: &mut Context) {
        self.digest = self.digest.rotate_left(7) ^ value;
    }
}

coupled! {
    struct Crew {
        components { workers: Vec<Worker> }
        couplings { workers[i].out -> workers[in [(i + 1) % 8, 0]].put; }
    }
}

fn crew(failing: &[usize]) -> Simulation<Crew> {
    let worker = |index| Worker {
        fails: failing.contains(&index),
        ..Worker::default()
    };
    let workers = (0..8).map(worker).collect();
    Simulation::new(Crew { workers }).formalism(Formalism::Parallel)
}

#[test]
fn threads_share_the_work_and_give_the_identical_trace() {
    for engine in [Engine::Flat, Engine::Hierarchical] {
        let (mut alone, mut shared) = (crew(&[]), crew(&[]).engine(engine).threads(3));
        assert_eq!(compare(&mut alone, &mut shared, 4.0).unwrap().steps, 4);
        assert_eq!(alone.run_until(8.0), shared.run_until(8.0));
        assert_eq!(alone.states(), shared.states());
        let mut used = shared
            .model()
            .workers
            .iter()
            .flat_map(|worker| &worker.threads);
        assert!(used.any(|&id| id != thread::current().id()));
    }
}

#[test]
fn of_several_faults_on_threads_the_first_declared_is_reported() {
    for threads in [1, 3] {
        let fault = crew(&[6, 3]).threads(threads).run_until(9.0).unwrap_err();
        assert_eq!(fault.to_string(), "`workers[3]` at time 2: worn out");
    }
}

/// Draws from its third step on.
#[atomic(inputs(put: String), outputs(out: String))]
#[derive(Clone, Default)]
struct Light {
    digest: u64,
    fails: bool,
    #[devs(skip)]
    threads: HashSet<ThreadId>,
}

impl Atomic for Light {
    fn ta(&self) -> f64 {
        (1 + self.digest % 2) as f64
    }

    fn output(&self, out: &mut impl Emit<LightOut>) {
        out.emit(LightOut::Out(self.digest.to_string()));
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.threads.insert(thread::current().id());
        self.digest += if cx.now() > 2.0 {
            cx.rng().random::<u32>().into()
        } else {
            1
        };
        if self.fails && cx.now() >= 3.0 {
            cx.fail("worn out");
        }
    }

    fn delta_ext(&mut self, LightIn::Put(text): LightIn, cx: &mut Context) {
        self.digest = (self.digest * 31 + text.parse::<u64>().unwrap()) % 1_000_003;
        cx.keep_schedule();
    }
}

coupled! {
    struct Crowd {
        components { caller: Light, lights: Vec<Light> }
        couplings {
            caller.out -> lights[..].put;
            lights[i].out -> lights[in [(i * 7 + 1) % self.lights.len(), 5]].put;
        }
    }
}

fn crowd(failing: &[usize]) -> Simulation<Crowd> {
    let light = |index| Light {
        fails: failing.contains(&index),
        ..Light::default()
    };
    let (caller, lights) = (Light::default(), (0..2000).map(light).collect());
    Simulation::new(Crowd { caller, lights }).formalism(Formalism::Parallel)
}

#[test]
fn a_wide_collection_is_shared_without_leaving_the_composed_engine() {
    let (mut alone, mut shared) = (
        crowd(&[]).engine(Engine::Hierarchical),
        crowd(&[]).threads(3),
    );
    assert_eq!(alone.run_until(9.0), shared.run_until(9.0));
    assert_eq!(alone.states(), shared.states());
    assert_eq!(shared.message_counts().star, 0);
    let mut used = shared
        .model()
        .lights
        .iter()
        .flat_map(|light| &light.threads);
    assert!(used.any(|&id| id != thread::current().id()));
    assert_eq!(compare(&mut alone, &mut shared, 11.0).unwrap().steps, 2);
}

#[test]
fn of_several_faults_in_a_shared_collection_the_first_is_reported() {
    let failing = [1999, 700, 1200];
    let expected = crowd(&failing)
        .engine(Engine::Hierarchical)
        .run_until(9.0)
        .unwrap_err();
    assert_eq!(
        crowd(&failing).threads(3).run_until(9.0).unwrap_err(),
        expected
    );
}

#[test]
fn a_model_without_a_wide_collection_takes_its_threads_to_the_flat_engine() {
    let mut shared = crew(&[]).threads(3);
    shared.run_until(4.0).unwrap();
    assert!(shared.message_counts().star > 0);
    let mut used = shared
        .model()
        .workers
        .iter()
        .flat_map(|worker| &worker.threads);
    assert!(used.any(|&id| id != thread::current().id()));
}
