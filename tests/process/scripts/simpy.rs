//! The scripts against SimPy, which `run_on_simpy.py` drives. `.ci/simpy` installs it and runs this.
//!
//! The two agree on:
//!
//! - holds, spawns, joins, signals (an `Event`), and interrupts with their causes;
//! - requests for one unit: by priority and then in the order made, with a patience, and pre-empting
//!   the least important holder, of equals the latest, and never an equal (`PreemptiveResource`);
//! - containers, where a request that does not fit holds up those behind it;
//! - bounded stores with ranks (`PriorityStore`);
//! - the first or all of holds, of joins, and of a request and a hold.
//!
//! The scripts keep clear of these differences:
//!
//! - Within an instant, SimPy runs new and interrupted processes first, and serves a queue only in
//!   an event after the release. So times are drawn from a billion values, a process pauses before
//!   each step, and each process's log is compared on its own.
//! - SimPy does not serve those behind a request that is cancelled. So the requests at one resource
//!   all pre-empt or none does, and amounts that can be withdrawn are all the same.
//! - A SimPy process cannot interrupt itself, and would try to if it asked for more of a resource
//!   that it holds.
//! - SimPy has no requests for several units, no change of capacity, no priorities at containers
//!   and stores, and no conditions. Its `any_of` can grant several requests.

use super::generate::Rules;
use super::script::Line;
use super::{Rig, assert_agrees, assert_same_log, case, seeds};
use devs_core::Simulation;
use std::process::{Command, Stdio};

#[test]
#[ignore = "needs SimPy: run .ci/simpy"]
fn each_process_sees_what_it_sees_in_simpy() {
    let (scripts, naive): (Vec<_>, Vec<_>) =
        seeds(1).map(|seed| case(seed, Rules::OfSimPy)).unzip();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scripts.json");
    std::fs::write(&path, serde_json::to_vec(&scripts).unwrap()).unwrap();
    let output = Command::new(std::env::var_os("SIMPY_PYTHON").unwrap_or("python3".into()))
        .arg(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/scripts/run_on_simpy.py"
        ))
        .arg(&path)
        .stderr(Stdio::inherit())
        .output()
        .expect("Python starts");
    assert!(output.status.success(), "run_on_simpy.py has failed");
    let logs: Vec<Vec<Line>> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(logs.len(), scripts.len());
    for (number, (seed, mut expected)) in seeds(1).zip(logs).enumerate() {
        let script = &scripts[number];
        let ours = Rig::finish(&mut Simulation::new(Rig::new(script)));
        let mut log = ours
            .as_ref()
            .unwrap_or_else(|fault| panic!("seed {seed}: {fault}"))
            .log
            .clone();
        for log in [&mut log, &mut expected] {
            log.sort_by_key(|line| (line.time as u64, line.process));
        }
        assert_same_log(seed, script, &log, &expected);
        assert_agrees(seed, script, ours, &naive[number]);
    }
}
