//! Processes and resources. Expected logs are worked out on paper, and figures come from formulas.

/// A model with these fields and processes, a `log` that `say` writes to, and `Model::new()`.
macro_rules! model {
    ($name:ident { $($field:ident: $type:ty = $value:expr),* $(,)? } $($items:tt)*) => {
        #[atomic]
        #[derive(Clone, serde::Serialize, serde::Deserialize)]
        struct $name {
            $($field: $type,)*
            log: Vec<String>,
            processes: Processes<Self>,
        }

        #[allow(dead_code)]
        impl $name {
            fn new() -> Self {
                Self { $($field: $value,)* log: Vec::new(), processes: Processes::new() }
            }

            fn say(&mut self, cx: &Process<Self>, what: impl std::fmt::Display) {
                self.log.push(format!("{}: {what}", cx.now()));
            }
        }

        #[processes(cause = u32)]
        impl $name { $($items)* }
    };
}

mod faults;
mod hosting;
mod language;
mod queueing;
mod resources;
mod scripts;
mod stored;
mod waits;

use devs_core::Model;
use devs_process::prelude::*;
use serde::{Serialize, de::DeserializeOwned};

/// Runs a model until it is idle, and gives the run. It must be the same on every engine, and when
/// it is saved and restored after every step.
fn run<M>(model: M) -> Simulation<M>
where
    M: Model<Time = f64, Input = devs_core::NoPort>
        + Component
        + Clone
        + Serialize
        + DeserializeOwned,
{
    assert_equivalent(|| model.clone(), NEVER);
    let (mut whole, mut broken) = (Simulation::new(model.clone()), Simulation::new(model));
    whole.run_until(NEVER).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.save");
    while broken.next_time().unwrap() != NEVER {
        broken.step().unwrap();
        broken.save(&path).unwrap();
        broken = Simulation::restore(&path).unwrap();
    }
    assert_eq!(broken.states(), whole.states());
    whole
}
