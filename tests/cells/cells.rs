//! Cell-DEVS, through the public API.

mod agreement;
mod component;
#[expect(dead_code, reason = "its `main` is run by the manual's tests")]
#[path = "../../examples/epidemic.rs"]
mod epidemic;
mod maps;
mod neighbourhoods;
mod pages;
mod pictures;
mod rules;
mod scenarios;
mod semantics;
mod stored;

use devs_cells::prelude::*;
use std::path::PathBuf;

fn run<R: Rule>(space: Space<R>, until: R::Time) -> Space<R> {
    let mut sim = Simulation::new(space);
    sim.run_until(until).unwrap();
    sim.into_model()
}

fn example(name: &str) -> PathBuf {
    format!("../../examples/scenarios/{name}.json").into()
}

/// A folder for a test's files.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn with(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// `message` without the folder's path.
    fn hide(&self, message: impl ToString) -> String {
        message
            .to_string()
            .replace(&self.path("").display().to_string(), "")
    }
}
