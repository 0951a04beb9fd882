//! Where replications run.

use super::{Error, Outcome, Parameters, Replication, Sample, Study};
use rayon::{ScopeFifo, ThreadPool, ThreadPoolBuilder};
use serde::{Deserialize, Serialize};
use std::format;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::prelude::rust_2024::*;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

/// More than a main thread has, so that a model that runs alone also runs in a study.
const STACK_BYTES: usize = 32 << 20;

pub(super) type Replicate<'a> = &'a (dyn Fn(&Replication<'_>) -> Outcome + Sync);

/// A task and its sample, or the reason for its failure.
pub(super) type Finished = (Task, Result<Sample, String>);

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Task {
    pub(super) point: usize,
    pub(super) replication: u64,
}

pub(super) trait Workers {
    fn has_room(&self) -> bool;

    fn start(&mut self, task: Task);

    /// Waits a while for a task to finish.
    fn poll(&mut self, patience: Duration) -> Result<Option<Finished>, Error>;
}

/// The threads of this process.
pub(super) struct Threads<'a, 'scope> {
    scope: &'a ScopeFifo<'scope>,
    study: &'scope Study,
    points: &'scope [Parameters],
    replicate: Replicate<'scope>,
    room: usize,
    finished: (Sender<Finished>, Receiver<Finished>),
}

impl<'a, 'scope> Threads<'a, 'scope> {
    pub(super) fn pool(threads: usize) -> Result<ThreadPool, Error> {
        let builder = ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(STACK_BYTES);
        let pool = builder
            .thread_name(|index| format!("study-{index}"))
            .build();
        pool.map_err(|error| Error::Workers(format!("cannot start the study's threads: {error}")))
    }

    /// Takes `room` tasks at a time.
    pub(super) fn new(
        scope: &'a ScopeFifo<'scope>,
        room: usize,
        study: &'scope Study,
        points: &'scope [Parameters],
        replicate: Replicate<'scope>,
    ) -> Self {
        Self {
            scope,
            study,
            points,
            replicate,
            room,
            finished: channel(),
        }
    }
}

impl Workers for Threads<'_, '_> {
    fn has_room(&self) -> bool {
        self.room > 0
    }

    fn start(&mut self, task: Task) {
        self.room -= 1;
        let replication = Replication {
            study: self.study,
            parameters: &self.points[task.point],
            number: task.replication,
            is_random: false.into(),
        };
        let (replicate, finished) = (self.replicate, self.finished.0.clone());
        self.scope.spawn_fifo(move |_| {
            // Nobody listens once the study has ended with an error.
            let _ = finished.send((task, attempt(replicate, &replication)));
        });
    }

    fn poll(&mut self, patience: Duration) -> Result<Option<Finished>, Error> {
        Ok(self
            .finished
            .1
            .recv_timeout(patience)
            .ok()
            .inspect(|_| self.room += 1))
    }
}

fn attempt(replicate: Replicate<'_>, replication: &Replication<'_>) -> Result<Sample, String> {
    let run = || {
        let mut sample = replicate(replication).map_err(|error| error.to_string())?;
        sample.deterministic = !replication.is_random.load(Ordering::Relaxed);
        Ok(sample)
    };
    catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
        Err(format!("panicked: {}", text.unwrap_or("no message")))
    })
}
