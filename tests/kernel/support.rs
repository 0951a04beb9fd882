//! Small models, and the one way that tests run a model on every engine.

use devs_core::observe::{Filter, Record};
use devs_core::prelude::*;
use devs_core::regroup::Scheduling;
use std::collections::VecDeque;

/// Runs `test` on a simulation of `build()` for each engine, for one that holds it composed, and
/// for a regrouped one.
pub fn on_every_engine<M: Component>(
    formalism: Formalism,
    build: impl Fn() -> M,
    test: impl Fn(Simulation<M>),
) {
    for &engine in Engine::ALL {
        println!("{} DEVS on the {} engine", formalism.name(), engine.name());
        test(Simulation::new(build()).formalism(formalism).engine(engine));
    }
    println!("{} DEVS, partly composed", formalism.name());
    test(Simulation::new(build()).formalism(formalism).compose::<M>());
    println!("{} DEVS, regrouped", formalism.name());
    let regrouped = Simulation::new(build()).regroup(1, Scheduling::List);
    test(regrouped.formalism(formalism));
}

/// The same under both formalisms.
pub fn everywhere<M: Component>(build: impl Fn() -> M, test: impl Fn(Simulation<M>)) {
    for &formalism in Formalism::ALL {
        on_every_engine(formalism, &build, &test);
    }
}

/// Emits each value after its delay.
#[atomic(inputs(put: i64), outputs(out: i64))]
#[derive(Clone, Default)]
pub struct Script {
    pub plan: VecDeque<(f64, i64)>,
    /// The time and value of each input. It keeps its schedule.
    pub got: Vec<(f64, i64)>,
}

pub fn script(plan: &[(f64, i64)]) -> Script {
    Script {
        plan: plan.iter().copied().collect(),
        got: Vec::new(),
    }
}

pub fn logs(count: usize) -> Vec<Script> {
    vec![Script::default(); count]
}

impl Script {
    pub fn values(&self) -> Vec<i64> {
        self.got.iter().map(|&(_, value)| value).collect()
    }
}

impl Atomic for Script {
    fn ta(&self) -> f64 {
        self.plan.front().map_or(NEVER, |&(delay, _)| delay)
    }

    fn output(&self, out: &mut impl Emit<ScriptOut>) {
        out.emit(ScriptOut::Out(self.plan[0].1));
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.plan.pop_front();
    }

    fn delta_ext(&mut self, ScriptIn::Put(value): ScriptIn, cx: &mut Context) {
        self.got.push((cx.now(), value));
        cx.keep_schedule();
    }
}

/// Passes each value on at once, plus `add`.
#[atomic(ports = ScriptPorts)]
#[derive(Clone, Default)]
pub struct Relay {
    pub add: i64,
    pub held: VecDeque<i64>,
}

pub fn relay(add: i64) -> Relay {
    Relay {
        add,
        ..Relay::default()
    }
}

impl Atomic for Relay {
    fn ta(&self) -> f64 {
        if self.held.is_empty() { NEVER } else { 0.0 }
    }

    fn output(&self, out: &mut impl Emit<ScriptOut>) {
        out.emit(ScriptOut::Out(self.held[0] + self.add));
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.held.pop_front();
    }

    fn delta_ext(&mut self, ScriptIn::Put(value): ScriptIn, _: &mut Context) {
        self.held.push_back(value);
    }
}

coupled! {
    /// One more level around any model.
    #[derive(Clone)]
    pub struct Boxed<M: Component<Ports = ScriptPorts, Time = f64>> {
        ports { ScriptPorts }
        components { inner: M }
        couplings {
            self.put -> inner.put;
            inner.out -> self.out;
        }
    }
}

/// Fires with a period, emitting the sum of its inputs, and notes each transition.
#[atomic(ports = ScriptPorts)]
#[derive(Clone, Default)]
pub struct Timer {
    pub period: f64,
    pub keeps_schedule: bool,
    pub sum: i64,
    #[devs(skip)]
    pub diary: Vec<String>,
}

pub fn timer(period: f64) -> Timer {
    Timer {
        period,
        ..Timer::default()
    }
}

impl Timer {
    pub fn note(&mut self, what: impl std::fmt::Debug, cx: &Context) {
        self.diary
            .push(format!("{what:?} at {} after {}", cx.now(), cx.elapsed()));
    }
}

impl Atomic for Timer {
    fn ta(&self) -> f64 {
        self.period
    }

    fn output(&self, out: &mut impl Emit<ScriptOut>) {
        out.emit(ScriptOut::Out(self.sum));
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.note(format_args!("fires"), cx);
    }

    fn delta_ext(&mut self, ScriptIn::Put(value): ScriptIn, cx: &mut Context) {
        self.note(value, cx);
        self.sum += value;
        if self.keeps_schedule {
            cx.keep_schedule();
        }
    }
}

/// Gives the model these values at these times.
pub fn feed<M: Component<Input = ScriptIn, Time = f64>>(
    sim: &mut Simulation<M>,
    inputs: &[(f64, i64)],
) {
    for &(time, value) in inputs {
        sim.input(time, ScriptIn::Put(value)).unwrap();
    }
}

/// Runs until `end`, and gives what the model emitted.
pub fn outputs<M: Component<Output = ScriptOut, Time = f64>>(
    sim: &mut Simulation<M>,
    end: f64,
) -> Vec<(f64, i64)> {
    let mut heard = Vec::new();
    let hear = |time, ScriptOut::Out(value)| heard.push((time, value));
    sim.run().until(end).on_output(hear).execute().unwrap();
    heard
}

/// Runs until `end`, and gives a line for each record that passes `filter`.
pub fn trace<M: Component>(sim: &mut Simulation<M>, end: M::Time, filter: &Filter) -> Vec<String> {
    let mut lines = Vec::new();
    let mut observer = |Record {
                            step,
                            model,
                            kind,
                            value,
                            ..
                        }: &Record| {
        let value = value
            .as_ref()
            .map_or(String::new(), |value| format!(" {value}"));
        lines.push(format!("{step}: {model} {}{value}", kind.name()));
    };
    sim.run()
        .until(end)
        .observe(filter, &mut observer)
        .execute()
        .unwrap();
    lines
}

coupled! {
    /// A model that feeds another.
    #[derive(Clone)]
    pub struct Chain<A, B>
    where
        A: Component<Ports = ScriptPorts, Time = f64>,
        B: Component<Ports = ScriptPorts, Time = f64>,
    {
        ports { ScriptPorts }
        components { first: A, second: B }
        couplings {
            self.put -> first.put;
            first.out -> second.put;
            second.out -> self.out;
        }
    }
}

pub fn chain<A, B>(first: A, second: B) -> Chain<A, B>
where
    A: Component<Ports = ScriptPorts, Time = f64>,
    B: Component<Ports = ScriptPorts, Time = f64>,
{
    Chain { first, second }
}
