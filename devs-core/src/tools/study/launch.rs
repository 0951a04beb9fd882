//! Finds out from the environment whether MPI's processes were started as was meant.

use std::prelude::rust_2024::*;
use std::{env, format, fs, thread};

const REMEDY: &str = "start it with `srun --mpi=pmix` (`srun --mpi=list` shows the choices), or \
                      with the `mpirun` of the library that it was built with";

fn number(name: &str) -> Option<usize> {
    env::var(name).ok()?.parse().ok()
}

/// What a launcher says of the number of processes. `mpirun` may run inside a step of Slurm's.
fn launched() -> Option<(&'static str, usize)> {
    let is_task = number("SLURM_PROCID").is_some_and(|task| task > 0);
    let names = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"];
    // A job's own script has the job's number of tasks too, and is always task 0.
    let mut names = names.into_iter().chain(is_task.then_some("SLURM_NTASKS"));
    names.find_map(|name| Some((name, number(name)?)))
}

/// Refuses to be one of several processes that each take themselves for the only rank. They would
/// all run the whole study, and write the same files.
pub(super) fn check(ranks: usize) -> Result<(), String> {
    match launched() {
        Some((name, processes @ 2..)) if ranks == 1 => Err(format!(
            "{processes} processes were started ({name}), but MPI sees this one as rank 0 of 1; {REMEDY}"
        )),
        _ => Ok(()),
    }
}

/// Why this rank will use less of the machines than was meant. With `threads` 0 it takes its cores.
pub(super) fn advice(ranks: usize, threads: usize) -> impl Iterator<Item = String> {
    let is_alone = |&tasks: &usize| tasks > 1 && ranks == 1;
    let alone = number("SLURM_NTASKS").filter(is_alone).map(|tasks| {
        format!("Slurm gave the job {tasks} tasks, but MPI sees this one as rank 0 of 1; {REMEDY}")
    });
    let cores = thread::available_parallelism().map_or(usize::MAX, usize::from);
    let wanted = if threads == 0 { share() } else { Some(threads) };
    let bound = wanted.filter(|&wanted| wanted > cores).map(|wanted| {
        format!(
            "an MPI rank could use {wanted} cores, but has only {cores}; give `mpirun` \
             the flag `--bind-to none`, or `srun` `--cpus-per-task`"
        )
    });
    alone.into_iter().chain(bound)
}

/// This rank's share of the machine's cores, if Open MPI has bound it to some of them.
fn share() -> Option<usize> {
    let marks = [
        "OMPI_MCA_orte_bound_at_launch",
        "PRTE_MCA_prte_bound_at_launch",
    ];
    marks.into_iter().find_map(env::var_os)?;
    let listing = fs::read_to_string("/proc/cpuinfo").ok()?;
    let cores = listing.lines().filter(|it| it.starts_with("processor"));
    (cores.count()).checked_div(number("OMPI_COMM_WORLD_LOCAL_SIZE")?)
}
