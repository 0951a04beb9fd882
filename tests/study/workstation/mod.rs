//! The workstation and the blocks that feed it, all in one model so that they compile once.

mod cases;
mod faults;
mod formulas;
mod random;

use crate::everywhere;
use devs_core::Stream;
use devs_core::prelude::*;
use devs_models::blocks::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Task {
    number: usize,
    born: f64,
    /// Its service at the first and at the last workstation.
    work: [f64; 2],
    priority: f64,
    servers: usize,
}

impl Job for Task {
    fn born(&self) -> f64 {
        self.born
    }

    fn priority(&self) -> f64 {
        self.priority
    }

    fn servers(&self) -> usize {
        self.servers
    }
}

fn task(born: f64, work: f64) -> Task {
    Task {
        number: 0,
        born,
        work: [work, 0.0],
        priority: 2.0,
        servers: 1,
    }
}

impl Task {
    fn priority(self, priority: f64) -> Self {
        Self { priority, ..self }
    }

    fn urgent(self) -> Self {
        self.priority(1.0)
    }

    fn taking(self, servers: usize) -> Self {
        Self { servers, ..self }
    }

    fn then(self, last: f64) -> Self {
        let work = [self.work[0], last];
        Self { work, ..self }
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Stage(usize);

impl Timing<Task> for Stage {
    fn draw(&self, task: &Task, _: &mut Stream) -> f64 {
        task.work[self.0]
    }
}

type Desk<T = f64> = Workstation<Stage, Task, T>;

fn desk<T: Time>(servers: usize) -> Desk<T> {
    Workstation::new(servers, Stage(0))
}

fn last<T: Time>(servers: usize) -> Desk<T> {
    Workstation::new(servers, Stage(1))
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fate {
    /// It has left a first workstation, for the last one if that first one blocks.
    Out,
    Through,
    Rejected,
    Reneged,
    Balked,
}

coupled! {
    /// Workstations side by side. Those that block all feed the last.
    #[derive(Clone, Serialize, Deserialize)]
    struct Works<T: Time = f64> {
        time { T }
        outputs { gone: (usize, Fate) }
        components {
            source: Replay<Task, T>,
            router: Router<Task, T>,
            first: Vec<Desk<T>>,
            last: Desk<T>,
        }
        couplings {
            source.out -> router.job;
            router.out -> first[|m| m.to].job map |m| m.job;
            first[i].out -> router.left map |_| i;
            first[i].rejected -> router.left map |_| i;
            first[i].reneged -> router.left map |_| i;
            first[i].balked -> router.left map |_| i;
            first[_i].offer -> last.offer;
            last.taken -> first[..].taken;
            first[_i].out -> self.gone map |task| (task.number, Fate::Out);
            first[_i].rejected -> self.gone map |task| (task.number, Fate::Rejected);
            first[_i].reneged -> self.gone map |task| (task.number, Fate::Reneged);
            first[_i].balked -> self.gone map |task| (task.number, Fate::Balked);
            last.out -> self.gone map |task| (task.number, Fate::Through);
            last.reneged -> self.gone map |task| (task.number, Fate::Reneged);
        }
    }
}

fn works<T: Time>(tasks: &[Task], first: Vec<Desk<T>>, last: Desk<T>) -> Works<T> {
    let numbered = |(number, &task)| Task { number, ..task };
    Works {
        source: Replay::new(tasks.iter().enumerate().map(numbered)),
        router: Router::round_robin(first.len()),
        first,
        last,
    }
}

fn single(tasks: &[Task], first: Desk) -> Works {
    works(tasks, vec![first], last(1))
}

/// A job's number, what became of it, and when.
type Log = Vec<(usize, Fate, f64)>;

/// Runs on until `until`. The log is in the order of the jobs' numbers, and then of time.
fn log<T: Time>(sim: &mut Simulation<Works<T>>, until: f64) -> Log {
    let mut log = Log::new();
    let note = |time: T, WorksOut::Gone((number, fate))| log.push((number, fate, time.as_f64()));
    let run = sim.run().until(T::from_f64(until)).on_output(note);
    run.execute().unwrap();
    log.sort_by_key(|&(number, fate, _)| (number, fate != Fate::Out));
    log
}

/// Checks each job's last fate on every engine and formalism, and then the state at time 100.
#[track_caller]
fn check(model: Works, expected: &[(Fate, f64)], state: impl Fn(&Works)) {
    everywhere(
        || model.clone(),
        |mut sim| {
            let log = log(&mut sim, 100.0);
            let of_jobs = log.chunk_by(|one, other| one.0 == other.0);
            let fates: Vec<_> = of_jobs
                .map(|all| all.last().map(|it| (it.1, it.2)).unwrap())
                .collect();
            assert_eq!(fates, expected);
            state(sim.model());
        },
    );
}

/// The same for one workstation that serves all its jobs.
#[track_caller]
fn leave_at(tasks: &[Task], first: Desk, times: &[f64]) {
    let expected: Vec<_> = times.iter().map(|&time| (Fate::Out, time)).collect();
    check(single(tasks, first), &expected, |_| {});
}
