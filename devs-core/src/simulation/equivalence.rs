//! Checks that two ways of running a model give the same trace.

use crate::engine::composed::Component;
use crate::engine::observe::{Filter, Record};
use crate::kernel::description::inspect::Value;
use crate::kernel::model::Time;
use crate::kernel::model::{Fault, FaultKind};
use crate::simulation::{Engine, Formalism, Model, Simulation, Stop};
use alloc::{format, string::String, string::ToString, vec::Vec};
use core::fmt;

/// Two runs that agreed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Agreement {
    /// The steps compared.
    pub steps: u64,
    /// The fault that ended both, if one did.
    pub fault: Option<Fault>,
    /// The fields that could not be compared, because their types implement neither
    /// [`Inspect`](crate::inspect::Inspect) nor `Debug`, each as `path.field`.
    pub opaque: Vec<String>,
}

/// The first place where two runs differ.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The step, counted from 1. The initial states are step 0.
    pub step: u64,
    /// The path of the model that differs.
    pub path: String,
    /// What the first run had there.
    pub left: String,
    /// What the second run had there.
    pub right: String,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            step,
            path,
            left,
            right,
        } = self;
        write!(f, "the runs first differ in step {step}")?;
        if !path.is_empty() {
            write!(f, ", at `{path}`")?;
        }
        write!(f, "\n   left: {left}\n  right: {right}")
    }
}

impl fmt::Debug for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Mismatch {}

/// Asserts that a model behaves alike on every engine, under both formalisms, up to `until`.
///
/// It compares times, messages and states step by step, bit for bit, and then the end of an
/// unobserved composed run. A model that couples a component to itself is checked under Parallel
/// DEVS alone. Use [`compare`] for other seeds, inputs, one formalism or partial composition.
///
/// # Panics
/// At the first step that differs, showing the path and both values; and if the model faults.
#[track_caller]
pub fn assert_equivalent<M: Component>(build: impl Fn() -> M, until: M::Time) {
    let mut opaque = Vec::new();
    for &formalism in Formalism::ALL {
        let on = |engine| Simulation::new(build()).formalism(formalism).engine(engine);
        for engine in [Engine::Hierarchical, Engine::Flat] {
            let context = format!(
                "{} DEVS, composed against {}",
                formalism.name(),
                engine.name()
            );
            let (mut composed, mut interpreted) = (on(Engine::Composed), on(engine));
            let agreement = match compare(&mut composed, &mut interpreted, until) {
                Ok(agreement) => agreement,
                Err(mismatch) => panic!("{context}: {mismatch}"),
            };
            match agreement.fault {
                Some(fault) if matches!(fault.kind(), FaultKind::SelfCoupling { .. }) => continue,
                Some(fault) => panic!("{context}: both runs end in a fault: {fault}"),
                None => opaque = agreement.opaque,
            }
            let mut unobserved = on(Engine::Composed);
            let ends = [unobserved.run_until(until), interpreted.run_until(until)];
            let compared = compare_ends(&unobserved, &interpreted, &ends);
            if let Err(mismatch) = compared.and_then(|()| compare_states(&unobserved, &interpreted))
            {
                panic!("{context}, unobserved: {mismatch}");
            }
        }
    }
    #[cfg(feature = "std")]
    if let [first, others @ ..] = &opaque[..] {
        let more = match others.len() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        std::eprintln!("not compared, for want of `Debug`: `{first}`{more}");
    }
    #[cfg(not(feature = "std"))]
    drop(opaque);
}

/// Runs two simulations side by side up to `until`, and compares every step bit for bit.
///
/// The models may be of different types, as long as their paths, ports and fields are the same.
///
/// # Errors
/// The first difference.
pub fn compare<L: Model, R: Model<Time = L::Time>>(
    left: &mut Simulation<L>,
    right: &mut Simulation<R>,
    until: L::Time,
) -> Result<Agreement, Mismatch> {
    let (filter, first_step) = (Filter::all(), left.steps());
    let mut ends = [left.start(), right.start()].map(|started| started.map(|()| Stop::Steps));
    compare_ends(left, right, &ends)?;
    if ends[0].is_ok() {
        compare_states(left, right)?;
    }
    let (mut ours, mut theirs) = (Vec::<Record>::new(), Vec::<Record>::new());
    while ends[0] == Ok(Stop::Steps) {
        ends = [
            left.run()
                .until(until)
                .steps(1)
                .observe(&filter, &mut ours)
                .execute(),
            right
                .run()
                .until(until)
                .steps(1)
                .observe(&filter, &mut theirs)
                .execute(),
        ];
        if ends.iter().all(Result::is_ok) {
            compare_records(&ours, &theirs)?;
        }
        compare_ends(left, right, &ends)?;
        ours.clear();
        theirs.clear();
    }
    let [end, _] = ends;
    Ok(Agreement {
        steps: left.steps() - first_step,
        fault: end.err(),
        opaque: opaque_fields(left),
    })
}

fn compare_records(left: &[Record], right: &[Record]) -> Result<(), Mismatch> {
    let same = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let (left, right) = (left.get(same), right.get(same));
    let Some(first) = left.or(right) else {
        return Ok(());
    };
    let show = |record: Option<&Record>| record.map_or("nothing more".into(), Record::to_string);
    Err(Mismatch {
        step: first.step,
        path: first.model.to_string(),
        left: show(left),
        right: show(right),
    })
}

fn compare_ends<L: Model, R: Model<Time = L::Time>>(
    left: &Simulation<L>,
    right: &Simulation<R>,
    ends: &[Result<Stop, Fault>; 2],
) -> Result<(), Mismatch> {
    if ends[0] == ends[1] && (left.now(), left.steps()) == (right.now(), right.steps()) {
        return Ok(());
    }
    let show = |end: &Result<Stop, Fault>, now: L::Time, steps: u64| match end {
        Ok(_) => format!("time {:?} after {steps} steps", now.as_f64()),
        Err(fault) => fault.to_string(),
    };
    let fault = ends.iter().find_map(|end| end.as_ref().err());
    Err(Mismatch {
        step: left.steps().max(right.steps()),
        path: fault.map_or("", Fault::path).into(),
        left: show(&ends[0], left.now(), left.steps()),
        right: show(&ends[1], right.now(), right.steps()),
    })
}

fn compare_states<L: Model, R: Model>(
    left: &Simulation<L>,
    right: &Simulation<R>,
) -> Result<(), Mismatch> {
    let (ours, theirs) = (left.states(), right.states());
    let same = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
    let (ours, theirs) = (ours.get(same), theirs.get(same));
    let Some((path, _)) = ours.or(theirs) else {
        return Ok(());
    };
    let show = |state: Option<&(String, Value)>| {
        state.map_or("no such model".into(), |(path, state)| {
            format!("`{path}` is {state}")
        })
    };
    Err(Mismatch {
        step: left.steps(),
        path: path.clone(),
        left: show(ours),
        right: show(theirs),
    })
}

fn opaque_fields<M: Model>(simulation: &Simulation<M>) -> Vec<String> {
    let mut opaque = Vec::new();
    for (path, state) in simulation.states() {
        let Value::Record(fields) = state else {
            continue;
        };
        let separator = if path.is_empty() { "" } else { "." };
        let hidden = fields
            .iter()
            .filter(|(_, value)| matches!(value, Value::Opaque(_)));
        opaque.extend(hidden.map(|(name, _)| format!("{path}{separator}{name}")));
    }
    opaque
}
