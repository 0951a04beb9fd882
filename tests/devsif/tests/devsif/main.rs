//! DEVSIF models at work: interpreted, composed, generated and included.

mod composition;
mod conformance;
mod exact;
mod generated;
mod included;
#[cfg(target_os = "linux")]
mod memory;
mod populations;
mod ports;
mod queues;
mod theory;

use devs_core::network::Network;
use devs_tool::Interpreter;
use devsif::Program;
use serde_json::Value as Json;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What a program printed, and whether it succeeded.
#[derive(Debug, PartialEq)]
struct Printed {
    success: bool,
    out: String,
    err: String,
}

impl Printed {
    fn of(command: &mut Command, flags: &str) -> Self {
        let output = command.args(flags.split_whitespace()).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self {
            success: output.status.success(),
            out,
            err,
        }
    }

    #[track_caller]
    fn lines(&self) -> Vec<Json> {
        assert!(self.success, "{}", self.err);
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

const PROGRAMS: &str = env!("CARGO_BIN_EXE_devsif-tests");

fn interpreted(file: impl AsRef<Path>, flags: &str) -> Printed {
    Printed::of(
        Command::new(PROGRAMS)
            .env_remove("PROGRAM")
            .arg(file.as_ref()),
        flags,
    )
}

fn generated(file: impl AsRef<Path>, flags: &str) -> Printed {
    let name = file.as_ref().file_stem().unwrap();
    Printed::of(Command::new(PROGRAMS).env("PROGRAM", name), flags)
}

/// What both the interpreter and the generated program print.
#[track_caller]
fn alike(file: impl AsRef<Path>, flags: &str) -> Printed {
    let (file, expected) = (file.as_ref(), interpreted(&file, flags));
    assert_eq!(generated(file, flags), expected, "{file:?} {flags}");
    expected
}

fn network(program: Program) -> Network {
    Interpreter::new(program, None)
        .unwrap()
        .network(&[])
        .unwrap()
}

fn conformance_cases() -> Vec<PathBuf> {
    let files = std::fs::read_dir("conformance")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let cases: Vec<_> = files
        .filter(|file| file.extension().unwrap() == "devsif")
        .collect();
    assert_eq!(cases.len(), 30);
    cases
}

fn random_programs() -> impl Iterator<Item = PathBuf> {
    env!("RANDOM_FILES").split('|').map(PathBuf::from)
}
