//! The library's side of a case: a simulation behind a trait that hides its model's type.

use crate::behaviour::Message;
use crate::models::atomics::{CommonIn, CommonOut};
use crate::models::{Clock, Member};
use crate::naive::{Entry, Settings, pair};
use crate::script::Limits;
use devs_core::inspect::Value;
use devs_core::observe::{Filter, Record};
use devs_core::prelude::*;
use devs_core::regroup::Scheduling;

/// A way to run a model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Setup {
    Engine(Engine),
    /// This engine, with the components of one type composed.
    PartlyComposed(Engine),
    /// This engine, with the whole model composed inside it.
    WhollyComposed(Engine),
    Regrouped(u32, Scheduling),
    TwoThreads,
}

/// What a run gave.
pub(crate) struct Outcome {
    pub(crate) end: Result<Stop, Fault>,
    pub(crate) now: f64,
    pub(crate) steps: u64,
    pub(crate) outputs: Vec<(f64, Message)>,
    pub(crate) trace: Vec<Entry>,
    pub(crate) digests: Vec<u64>,
}

pub(crate) trait Subject {
    fn set_up(self: Box<Self>, setup: Setup) -> Box<dyn Subject>;
    fn duplicate(&self) -> Box<dyn Subject>;
    fn input(&mut self, time: f64, message: Message) -> Result<(), Fault>;
    fn next_time(&mut self) -> Result<f64, Fault>;
    fn run(&mut self, limits: Limits) -> Outcome;
}

struct Simulated<M: Component> {
    sim: Simulation<M>,
    /// Composes the parts, and the whole.
    compose: [fn(Simulation<M>) -> Simulation<M>; 2],
}

/// A simulation of `model`, in which partial composition takes the components of type `C`, or `W` for
/// the whole.
pub(crate) fn simulate<T: Clock, M: Member<T>, C: Component, W: Component>(
    model: M,
    settings: Settings,
) -> Box<dyn Subject> {
    let formalism = if settings.parallel {
        Formalism::Parallel
    } else {
        Formalism::Classic
    };
    let mut sim = Simulation::new(model)
        .formalism(formalism)
        .seed(settings.seed)
        .replication(settings.replication);
    if let Some(limit) = settings.zero_delay_limit {
        sim = sim.zero_delay_limit(limit);
    }
    Box::new(Simulated {
        sim,
        compose: [Simulation::compose::<C>, Simulation::compose::<W>],
    })
}

impl<T: Clock, M: Member<T> + Component<Time = T>> Subject for Simulated<M> {
    fn set_up(self: Box<Self>, setup: Setup) -> Box<dyn Subject> {
        let Self { sim, compose } = *self;
        let sim = match setup {
            Setup::Engine(engine) => sim.threads(1).engine(engine),
            Setup::PartlyComposed(engine) => compose[0](sim.engine(engine)),
            Setup::WhollyComposed(engine) => compose[1](sim.engine(engine)),
            Setup::Regrouped(height, scheduling) => sim.regroup(height, scheduling),
            Setup::TwoThreads => sim.threads(2),
        };
        Box::new(Self { sim, compose })
    }

    fn duplicate(&self) -> Box<dyn Subject> {
        Box::new(Self {
            sim: self.sim.clone(),
            compose: self.compose,
        })
    }

    fn input(&mut self, time: f64, (port, value): Message) -> Result<(), Fault> {
        let input = if port == "put" {
            CommonIn::Put(value)
        } else {
            CommonIn::Ping
        };
        self.sim.input(T::from_units(time), input)
    }

    fn next_time(&mut self) -> Result<f64, Fault> {
        self.sim.next_time().map(T::units)
    }

    fn run(&mut self, limits: Limits) -> Outcome {
        let (mut outputs, mut trace, mut digests) = (Vec::new(), Vec::new(), Vec::new());
        let (filter, mut observer) = (Filter::all(), |record: &Record| trace.push(entry(record)));
        let mut run = self.sim.run();
        if let Some(time) = limits.until {
            run = run.until(T::from_units(time));
        }
        if let Some(steps) = limits.steps
            && !limits.by_condition
        {
            run = run.steps(steps);
        }
        if limits.observed {
            run = run.observe(&filter, &mut observer);
        }
        let hear = |time: T, output| outputs.push((time.units(), message(output)));
        let end = if limits.by_condition {
            let mut asked = 0..;
            run.on_output(hear)
                .stop_when(|_| asked.next() == limits.steps)
                .execute()
        } else if limits.hears_outputs {
            run.on_output(hear).execute()
        } else {
            run.execute()
        };
        self.sim.model().digests(&mut digests);
        Outcome {
            end,
            now: self.sim.now().units(),
            steps: self.sim.steps(),
            outputs,
            trace,
            digests,
        }
    }
}

fn message(output: CommonOut) -> Message {
    match output {
        CommonOut::Out(value) => ("out", value),
        CommonOut::Pong => ("pong", 0),
    }
}

fn number(value: Option<&Value>) -> u64 {
    match value {
        Some(Value::Int(number)) => *number as u64,
        Some(Value::Text(text)) => text.parse().unwrap(),
        Some(Value::List(two)) => pair(number(two.first()) as usize, number(two.get(1)) as usize),
        None | Some(Value::Null) => 0,
        Some(other) => panic!("no model has the value {other}"),
    }
}

fn entry(record: &Record) -> Entry {
    let value = |port: &str| match port {
        "add" | "add_for" | "admit" | "left" => 0,
        _ => number(record.value.as_ref()),
    };
    // An executive shows the number of members, and a table that of its links.
    let state = |state: &Value| {
        let fields = ["state", "size", "links"];
        number(fields.iter().find_map(|field| state.field(field)))
    };
    Entry {
        step: record.step,
        time: record.time,
        model: record.model.to_string(),
        kind: record.kind.name(),
        message: (record.port.as_ref()).map(|port| (port.to_string(), value(port))),
        state: record.state.as_ref().map(state),
        size: record.size(),
    }
}
