//! Spreads a study over MPI ranks.
//!
//! Rank 0 runs the study as it would alone, and gives a task to whichever thread of whichever rank
//! is free. Only the thread that joined the cluster calls MPI. It polls, since a blocking receive
//! would spin on a core that a replication could use.

use super::workers::{Finished, Task, Threads, Workers};
use super::{Error, Outcome, Replication, Results, Study, dispatch, launch};
use crate::kernel::model::PathHash;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Source};
use mpi::{Rank, Threading};
use rand::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::marker::PhantomData;
use std::prelude::rust_2024::*;
use std::time::Duration;
use std::{env, fmt, format, fs, iter, vec};

const NAP: Duration = Duration::from_micros(500);

/// The processes that `mpirun` or `srun` started. Dropping it ends this process's part in MPI.
pub struct Cluster {
    universe: Universe,
    stays_on_its_thread: PhantomData<*const ()>,
}

impl Cluster {
    /// Starts MPI, which a process can do once.
    ///
    /// It is an error if a launcher has started several processes, and MPI has not joined them.
    pub fn join() -> Result<Self, Error> {
        match mpi::initialize_with_threading(Threading::Funneled) {
            Some((_, Threading::Single)) => Err(Error::Workers(
                "this MPI library does not allow threads".into(),
            )),
            Some((universe, _)) => {
                launch::check(universe.world().size() as usize).map_err(Error::Workers)?;
                Ok(Self {
                    universe,
                    stays_on_its_thread: PhantomData,
                })
            }
            None => Err(Error::Workers(
                "MPI has already been started in this process".into(),
            )),
        }
    }

    /// Sentences on why this rank will use fewer cores or machines than was probably meant.
    #[must_use]
    pub fn advice(&self, study: &Study) -> Vec<String> {
        launch::advice(self.universe.world().size() as usize, study.threads).collect()
    }

    /// As [`Study::run`], with the same results, on the threads of all ranks.
    ///
    /// Every rank must make this call, with the same study, and from the same program unless the
    /// study has a [`revision`](Study::revision). Rank 0 keeps the journal and gets the results; the
    /// others get `None`.
    pub fn run(
        &self,
        study: &Study,
        replicate: impl Fn(&Replication<'_>) -> Outcome + Sync,
    ) -> Result<Option<Results>, Error> {
        self.run_with_setup(study, "", replicate)
    }

    /// The same, where the ranks must also agree on `setup`.
    pub(crate) fn run_with_setup(
        &self,
        study: &Study,
        setup: &str,
        replicate: impl Fn(&Replication<'_>) -> Outcome + Sync,
    ) -> Result<Option<Results>, Error> {
        let world = self.universe.world();
        let pool = Threads::pool(study.threads);
        let threads = pool
            .as_ref()
            .map_or(0, rayon::ThreadPool::current_num_threads);
        let ready = study.points().and_then(|points| Ok((points, pool?)));
        // A rank that cannot start must still say so, or the others would wait for ever.
        let free = roll_call(
            &world,
            marks(study, setup),
            if ready.is_ok() { threads } else { 0 },
        );
        let ((points, pool), free) = (ready?, free?);
        pool.in_place_scope_fifo(|scope| {
            let threads = Threads::new(scope, threads, study, &points, &replicate);
            if world.rank() == 0 {
                dispatch::run(
                    study,
                    &points,
                    &mut Ranks {
                        world: &world,
                        threads,
                        free,
                    },
                )
                .map(Some)
            } else {
                serve(&world, threads).map(|()| None)
            }
        })
    }
}

impl fmt::Debug for Cluster {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cluster").finish_non_exhaustive()
    }
}

/// How ranks can differ, in the order of their [`marks`].
const DIFFERENCES: [&str; 3] = [
    "were given different models, inputs, formalisms or limits",
    "were given different studies",
    "are different programs; if these are builds of one model, give all the same revision",
];

/// Hashes of all that decides the results. Unlike `DefaultHasher`, they are alike in all builds.
fn marks(study: &Study, setup: &str) -> [u64; 3] {
    let plan = Study {
        threads: 0,
        journal: None,
        progress: false,
        ..study.clone()
    };
    let program = match study.revision.as_str() {
        "" => env::current_exe().and_then(fs::read).unwrap_or_default(),
        _ => Vec::new(),
    };
    let mark = |bytes: &[u8]| {
        PathHash::default()
            .then_bytes(bytes)
            .stream(0, 0)
            .next_u64()
    };
    [setup.as_bytes(), format!("{plan:?}").as_bytes(), &program].map(mark)
}

/// Checks that all ranks have the same marks, and lists each other rank once for each thread.
fn roll_call(
    world: &SimpleCommunicator,
    [setup, plan, program]: [u64; 3],
    threads: usize,
) -> Result<Vec<Rank>, Error> {
    let mut all = vec![0_u64; 4 * world.size() as usize];
    world.all_gather_into(&[setup, plan, program, threads as u64][..], &mut all[..]);
    let mut free = Vec::new();
    for (rank, &[ref marks @ .., threads]) in (0..).zip(all.as_chunks::<4>().0) {
        if threads == 0 {
            return Err(Error::Workers(format!(
                "MPI rank {rank} could not start the study"
            )));
        }
        if let Some(place) = (0..marks.len()).find(|&place| marks[place] != all[place]) {
            return Err(Error::Workers(format!(
                "MPI ranks 0 and {rank} {}",
                DIFFERENCES[place]
            )));
        }
        if rank > 0 {
            free.extend(iter::repeat_n(rank, threads as usize));
        }
    }
    Ok(free)
}

/// Rank 0's view: its own threads, and the other ranks' free ones.
struct Ranks<'a, 'scope> {
    world: &'a SimpleCommunicator,
    threads: Threads<'a, 'scope>,
    free: Vec<Rank>,
}

impl Workers for Ranks<'_, '_> {
    fn has_room(&self) -> bool {
        self.threads.has_room() || !self.free.is_empty()
    }

    fn start(&mut self, task: Task) {
        match self.free.pop() {
            Some(rank) => send(self.world, rank, Some(task)),
            None => self.threads.start(task),
        }
    }

    fn poll(&mut self, _patience: Duration) -> Result<Option<Finished>, Error> {
        let Some((rank, finished)) = receive(self.world)? else {
            return self.threads.poll(NAP);
        };
        self.free.push(rank);
        Ok(finished)
    }
}

/// However the study ends, the other ranks are told, and heard out so that none hangs in a send.
impl Drop for Ranks<'_, '_> {
    fn drop(&mut self) {
        for rank in 1..self.world.size() {
            send(self.world, rank, None::<Task>);
            while self.world.process_at_rank(rank).receive_vec::<u8>().0 != b"null" {}
        }
    }
}

/// Runs the tasks that rank 0 sends until it sends `None`, which is answered in kind.
fn serve(world: &SimpleCommunicator, mut threads: Threads<'_, '_>) -> Result<(), Error> {
    loop {
        match receive(world)? {
            Some((_, Some(task))) => threads.start(task),
            Some((_, None)) => break,
            None => {
                if let Some(finished) = threads.poll(NAP)? {
                    send(world, 0, Some(finished));
                }
            }
        }
    }
    send(world, 0, None::<Finished>);
    Ok(())
}

fn send(world: &SimpleCommunicator, rank: Rank, message: Option<impl Serialize>) {
    let bytes = serde_json::to_vec(&message).expect("tasks and samples hold no maps");
    world.process_at_rank(rank).send(&bytes[..]);
}

fn receive<T: DeserializeOwned>(
    world: &SimpleCommunicator,
) -> Result<Option<(Rank, Option<T>)>, Error> {
    let Some(matched) = world.any_process().immediate_matched_probe() else {
        return Ok(None);
    };
    let (bytes, status) = mpi::traits::MatchedReceiveVec::matched_receive_vec::<u8>(matched);
    let rank = status.source_rank();
    let message = serde_json::from_slice(&bytes).map_err(|error| {
        Error::Workers(format!(
            "MPI rank {rank} sent an unreadable message: {error}"
        ))
    })?;
    Ok(Some((rank, message)))
}
