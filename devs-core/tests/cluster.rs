//! Studies under `mpirun`, with two ranks on this machine alone.
//!
//! Started by `cargo test`, this program starts copies of itself, which are the study.

use devs_core::prelude::*;
use devs_core::stats::Tally;
use devs_core::study::Study;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};
use std::{env, fs};

const IS_STUDY: &str = "DEVS_CLUSTER_TEST_STUDY";
const NOBODY: u32 = 65534;
/// Shared memory for messages and the loopback interface for starting, with a limit on a hang.
const MPIRUN: &str = "mpirun --timeout 60 --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader \
                      --mca oob_tcp_if_include lo";
/// The same for a process that starts MPI by itself.
const ALONE: &str = "OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self";

#[atomic]
struct Dice {
    period: f64,
    throws: Tally,
}

impl Atomic for Dice {
    fn ta(&self) -> f64 {
        self.period
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.throws.record(cx.rng().random());
    }
}

fn study() -> ExitCode {
    let study = Study::new("dice")
        .until(500.0)
        .parameter("period", 1.0)
        .parameter("reveal", false);
    devs_core::cli::study(study, |run| {
        let (period, throws) = (run.float("period")?, Tally::default());
        let sample = run.simulate(&mut Simulation::new(Dice { period, throws }))?;
        if run.bool("reveal")? {
            return Ok(sample.with("rank", env::var("OMPI_COMM_WORLD_RANK")?.parse::<f64>()?));
        }
        Ok(sample)
    })
}

/// A folder that holds a copy of this program. Open MPI is not to be run as root, so root hands
/// the folder and the work to `nobody`.
struct Bench {
    folder: tempfile::TempDir,
    is_root: bool,
}

impl Bench {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::copy(env::current_exe().unwrap(), folder.path().join("study")).unwrap();
        let is_root = folder.path().metadata().unwrap().uid() == 0;
        if is_root {
            chown(folder.path(), Some(NOBODY), Some(NOBODY)).unwrap();
        }
        Self { folder, is_root }
    }

    /// The exit status, standard output and standard error.
    fn run(&self, line: &str) -> (Option<i32>, String, String) {
        println!("$ {line}");
        let mut command = Command::new("env");
        command
            .args(line.split_whitespace())
            .current_dir(&self.folder)
            .env(IS_STUDY, "");
        command
            .env("HOME", self.folder.path())
            .env("TMPDIR", self.folder.path());
        if self.is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        print!("{err}");
        (output.status.code(), out, err)
    }

    fn on_two_ranks(&self, flags: &str) -> (Option<i32>, String, String) {
        self.run(&format!("{MPIRUN} -np 2 ./study --mpi --threads 1 {flags}"))
    }
}

fn two_ranks_give_the_results_of_one_process(bench: &Bench) {
    for (flags, status) in [
        (
            "--json --seed 7 --sweep period=1,2 --precision throws.mean=1%",
            0,
        ),
        ("--json --sweep period=1,-1", 1),
    ] {
        let (alone, spread) = (
            bench.run(&format!("./study {flags}")),
            bench.on_two_ranks(flags),
        );
        assert!(alone.1.contains("throws.mean"));
        assert_eq!((alone.0, spread.0), (Some(status), Some(status)));
        assert_eq!(alone.1, spread.1);
    }
}

fn both_ranks_work_and_a_journal_keeps_it(bench: &Bench) {
    let flags = "--set reveal=true --measure rank --raw-csv - --resume dice.journal";
    let (_, spread, _) = bench.on_two_ranks(flags);
    assert!(
        spread.contains(",rank,0.0,") && spread.contains(",rank,1.0,"),
        "{spread}"
    );
    // Alone it has no rank, so every value must come from the journal.
    assert_eq!(bench.run(&format!("./study {flags}")).1, spread);
}

fn a_mistake_ends_all_ranks(bench: &Bench) {
    let differing = bench.run(&format!(
        "{MPIRUN} -np 1 ./study --mpi --seed 1 : -np 1 ./study --mpi --seed 2"
    ));
    let misspelt = bench.on_two_ranks("--measure throw");
    for ((status, _, err), expected) in [
        (differing, "different studies"),
        (misspelt, "no measure `throw`"),
    ] {
        assert!(status == Some(1) && err.contains(expected));
    }
}

fn ranks_with_other_programs_or_formalisms_are_refused(bench: &Bench) {
    let mut other = fs::read(bench.folder.path().join("study")).unwrap();
    other.push(0);
    fs::copy(
        bench.folder.path().join("study"),
        bench.folder.path().join("other"),
    )
    .unwrap();
    fs::write(bench.folder.path().join("other"), other).unwrap();
    let pair = |start: &str, first: &str, second: &str| {
        bench.run(&format!(
            "{start} {MPIRUN} -np 1 {first} --mpi : -np 1 {second} --mpi"
        ))
    };
    let (status, out, err) = pair("", "./study", "./other");
    assert!(status == Some(1) && out.is_empty() && err.contains("different programs"));
    assert_eq!(
        pair("", "./study --revision 2", "./other --revision 2").0,
        Some(0)
    );
    let (run, start) = (
        "./study --until 9 --revision 2",
        format!("{IS_STUDY}=model"),
    );
    assert_eq!(pair(&start, run, run).0, Some(0));
    let (status, out, err) = pair(&start, run, &format!("{run} --formalism parallel"));
    assert!(status == Some(1) && out.is_empty() && err.contains("formalisms"));
}

fn a_launch_that_wastes_the_machines_is_named(bench: &Bench) {
    let (status, out, err) = bench.run(&format!("{ALONE} SLURM_STEP_NUM_TASKS=4 ./study --mpi"));
    assert!(status == Some(1) && out.is_empty() && err.contains("--mpi=pmix"));
    let (status, _, err) = bench.run(&format!("{MPIRUN} -np 1 ./study --mpi --threads 999"));
    assert!(status == Some(0) && err.contains("--bind-to none"));
    assert_eq!(
        bench.on_two_ranks("").2.matches("warning: an MPI").count(),
        0
    );
}

fn main() -> ExitCode {
    match env::var(IS_STUDY).as_deref() {
        Ok("model") => {
            let (period, throws) = (1.0, Tally::default);
            return devs_core::cli::main(&[], |_| {
                Ok(Dice {
                    period,
                    throws: throws(),
                })
            });
        }
        Ok(_) => return study(),
        Err(_) => {}
    }
    let bench = Bench::new();
    two_ranks_give_the_results_of_one_process(&bench);
    both_ranks_work_and_a_journal_keeps_it(&bench);
    a_mistake_ends_all_ranks(&bench);
    ranks_with_other_programs_or_formalisms_are_refused(&bench);
    a_launch_that_wastes_the_machines_is_named(&bench);
    ExitCode::SUCCESS
}
