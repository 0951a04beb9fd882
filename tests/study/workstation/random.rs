//! Random mixes of all the features. Every time is a whole number, so ties abound.

use super::*;
use crate::assert_near;
use devs_core::rand_distr::{Exp1, Gamma, LogNormal, Pareto, Pert, Triangular, Uniform, Weibull};
use devs_core::stats::Level;

const JOBS: usize = 40;
/// Long after the last job has left.
const END: f64 = 3000.0;

struct Case<T: Time> {
    tasks: Vec<Task>,
    model: Works<T>,
    /// The servers and the places of each first workstation, and then of the last.
    sizes: Vec<(usize, usize)>,
    restarts: bool,
}

fn whole(rng: &mut Stream, range: std::ops::Range<u32>) -> f64 {
    f64::from(rng.random_range(range))
}

fn vary<T: Time>(mut desk: Desk<T>, servers: usize, restarts: bool, rng: &mut Stream) -> Desk<T> {
    let [
        lifo,
        preempts,
        pushes,
        reneges,
        balks,
        has_shifts,
        suspends,
        fails,
        by_clock,
    ] = std::array::from_fn(|_| rng.random_bool(0.5));
    let mut apply = |wanted: bool, change: &mut dyn FnMut(Desk<T>) -> Desk<T>| {
        if wanted {
            desk = change(desk.clone());
        }
    };
    apply(lifo, &mut Desk::lifo);
    apply(
        preempts,
        &mut if restarts {
            Desk::restarting
        } else {
            Desk::preempting
        },
    );
    apply(pushes, &mut Desk::pushing_out);
    apply(reneges, &mut |it| it.patience(Fixed(whole(rng, 0..12))));
    apply(balks, &mut |it| it.balking([0.1, 0.4]));
    apply(has_shifts, &mut |it| {
        let fewer = (whole(rng, 1..9), rng.random_range(0..servers));
        let roster = Roster::new([(whole(rng, 5..20), servers), fewer]).repeating();
        it.shifts(match (suspends, restarts) {
            (false, _) => roster,
            (true, false) => roster.preempting(),
            (true, true) => roster.restarting(),
        })
    });
    apply(fails, &mut |it| {
        let breakdowns = Breakdowns::new(Fixed(whole(rng, 15..30)), Fixed(whole(rng, 0..5)));
        it.breakdowns(match (by_clock, restarts) {
            (true, _) => breakdowns.also_when_idle(),
            (false, false) => breakdowns,
            (false, true) => breakdowns.restarting(),
        })
    });
    desk
}

fn case<T: Time>(seed: u64) -> Case<T> {
    let (rng, mut now) = (&mut Stream::new(seed, 0, "case"), 0.0);
    let mut next = |_| {
        now += whole(rng, 0..3);
        let task = task(now, whole(rng, 0..5)).then(whole(rng, 0..4));
        task.priority(whole(rng, 0..3))
            .taking(rng.random_range(1..=2))
    };
    let tasks: Vec<Task> = (0..JOBS).map(&mut next).collect();
    let restarts = rng.random_bool(0.3);
    let sizes: Vec<_> = (0..3)
        .map(|_| (rng.random_range(2..5), rng.random_range(0..4)))
        .collect();
    let mut make = |new: fn(usize) -> Desk<T>, (servers, places)| {
        vary(new(servers).capacity(places), servers, restarts, rng)
    };
    let first = vec![
        make(desk, sizes[0]).blocking(),
        make(desk, sizes[1]).blocking(),
    ];
    let model = works(&tasks, first, make(last, sizes[2]));
    Case {
        tasks,
        model,
        sizes,
        restarts,
    }
}

fn verify(case: &Case<f64>, log: &Log, end: &Works) {
    let mut work = [0.0; 2];
    let of_jobs: Vec<_> = log.chunk_by(|one, other| one.0 == other.0).collect();
    assert_eq!(of_jobs.len(), JOBS, "a job was lost");
    for (task, fates) in case.tasks.iter().zip(of_jobs) {
        let stages = match *fates {
            [(_, Fate::Rejected | Fate::Reneged | Fate::Balked, _)] => 0,
            [(_, Fate::Out, _), (_, Fate::Reneged, _)] => 1,
            [(_, Fate::Out, out), (_, Fate::Through, through)] => {
                assert!(out >= task.born + task.work[0] && through >= out + task.work[1]);
                2
            }
            _ => panic!("a job was lost or doubled: {fates:?}"),
        };
        (0..stages).for_each(|stage| work[stage] += task.work[stage] * task.servers as f64);
    }
    let mut worked = [0.0; 2];
    for (index, desk) in end.first.iter().chain([&end.last]).enumerate() {
        let (servers, places) = case.sizes[index];
        worked[index / 2] += desk.utilisation.mean(END).unwrap() * END * servers as f64;
        assert!(desk.utilisation.max() <= Some(1.0) && desk.length.max() <= Some(places as f64));
        let levels = [&desk.suspended, &desk.blocked].into_iter().flatten();
        assert!(
            levels
                .chain([&desk.length])
                .map(Level::value)
                .all(|it| it == 0.0)
        );
        assert_eq!((desk.busy(), desk.wait.count()), (0, desk.served.count()));
    }
    // Servers work for exactly what the jobs need, and longer only if work is thrown away.
    for (worked, work) in worked.into_iter().zip(work) {
        assert_near(
            Some(if case.restarts {
                worked.min(work)
            } else {
                worked
            }),
            work,
            1e-6,
        );
    }
}

#[test]
fn no_mix_of_features_loses_or_doubles_a_job_or_its_work() {
    for seed in 0..60 {
        let case = case::<f64>(seed);
        let mut logs = Vec::new();
        everywhere(
            || case.model.clone(),
            |sim| {
                let mut sim = sim.seed(seed);
                logs.push(log(&mut sim, END));
                verify(&case, logs.last().unwrap(), sim.model());
            },
        );
        for of_formalism in logs.chunks(Engine::ALL.len()) {
            assert!(
                of_formalism.iter().all(|log| *log == of_formalism[0]),
                "seed {seed}"
            );
        }
        let mut exact = Simulation::new(self::case::<Ticks<10>>(seed).model).seed(seed);
        assert_eq!(log(&mut exact, END), logs[0], "seed {seed}");
    }
}

#[test]
fn a_run_saved_at_any_step_goes_on_as_the_unbroken_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.save");
    let timings: [fn(Desk) -> Desk; 4] = [
        |it| it.patience(Gamma::new(2.0, 3.0).unwrap()),
        |it| it.patience(Pert::new(1.0, 9.0).with_mode(3.0).unwrap()),
        |it| {
            let (life, repair) = (Weibull::new(9.0, 2.0), LogNormal::new(0.0, 0.5));
            let it = it.patience(Triangular::new(1.0, 9.0, 3.0).unwrap());
            it.breakdowns(Breakdowns::new(life.unwrap(), repair.unwrap()))
        },
        |it| {
            let it = it.patience(Uniform::new(1.0, 9.0).unwrap());
            it.breakdowns(Breakdowns::new(Pareto::new(5.0, 2.0).unwrap(), Exp1))
        },
    ];
    for seed in 0..12 {
        let mut model = case::<f64>(seed).model;
        model.router = Router::least_loaded([2, 3]);
        model.last = timings[seed as usize % 4](model.last);
        let mut unbroken = Simulation::new(model).formalism(Formalism::ALL[seed as usize / 6]);
        for _ in 0..4 {
            unbroken.run().steps(23 + seed).execute().unwrap();
            unbroken.save(&path).unwrap();
            let mut restored = Simulation::<Works>::restore(&path).unwrap();
            let mut original = unbroken.clone();
            assert_eq!(log(&mut restored, 200.0), log(&mut original, 200.0));
            assert_eq!(restored.states(), original.states());
        }
    }
}
