//! Sets the interpreter up for a script, and gathers the outcome of its run.

use super::{Clock, Interpreter};
use crate::scripts::generate::MOST_UNITS;
use crate::scripts::script::{Line, Outcome, Script};
use devs_core::stats::Statistic;
use devs_process::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

coupled! {
    #[derive(Clone, Serialize, Deserialize)]
    pub(crate) struct Rig {
        time { Clock }
        components { interpreter: Interpreter, recorder: Recorder }
        couplings { interpreter.line -> recorder.line; }
    }
}

#[atomic(time = Clock, inputs(line: Line))]
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Recorder {
    log: Vec<Line>,
    processes: Processes<Self>,
}

#[processes]
impl Recorder {
    #[start]
    async fn record(&mut self) {
        loop {
            let RecorderIn::Line(line) = receive().await;
            self.log.push(line);
        }
    }
}

impl Rig {
    pub(in crate::scripts) fn new(script: &Script) -> Self {
        let resource = |capacity| Resource::new(capacity).up_to(MOST_UNITS);
        let mut resources = Vec::from(script.capacities.map(resource));
        if !script.shifts.is_empty() {
            let shifts = script
                .shifts
                .iter()
                .map(|&(length, units)| (length.into(), units));
            let shifts = Shifts::new(shifts).repeating();
            let shifts = if script.shifts_preempt {
                shifts.preempting()
            } else {
                shifts
            };
            *resources.last_mut().unwrap() = Resource::with_shifts(shifts);
        }
        let interpreter = Interpreter {
            script: script.clone(),
            ids: vec![None; script.programs.len()],
            resources,
            container: Container::new(
                script.container_capacity.into(),
                script.container_level.into(),
            ),
            store: Store::new(script.store_capacity),
            signal: Signal::new(),
            number: 0,
            log: Vec::new(),
            processes: Processes::new(),
        };
        Self {
            interpreter,
            recorder: Recorder::default(),
        }
    }

    /// Runs `simulation` to the end of its script.
    pub(in crate::scripts) fn finish(simulation: &mut Simulation<Self>) -> Result<Outcome, Fault> {
        let end = simulation.model().interpreter.script.end;
        simulation.run_until(Clock::from_f64(end))?;
        let Self {
            interpreter,
            recorder,
        } = simulation.model();
        let mut measures = BTreeMap::new();
        let mut measure = |field: &str, statistic: &dyn Statistic| {
            statistic.measures(end, &mut |name, value| {
                measures.insert(format!("{field}.{name}"), value);
            });
        };
        for (number, resource) in interpreter.resources.iter().enumerate() {
            measure(&format!("resources[{number}]"), resource);
        }
        measure("container", &interpreter.container);
        measure("store", &interpreter.store);
        measure("signal", &interpreter.signal);
        Ok(Outcome {
            log: [&interpreter.log[..], &recorder.log].concat(),
            measures,
            alive: interpreter.processes.len(),
        })
    }
}
