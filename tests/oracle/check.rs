//! Draws cases, plays each on every engine, and reports the first difference from the naive simulator.

use crate::behaviour::{BEAT, Rhythm};
use crate::dice::{Dice, mix};
use crate::models::{Clock, Flaw, Member, Recipe};
use crate::naive::{Breach, Description, Rule, Settings, Simulator};
use crate::script::{self, Action, Expected, Limits};
use crate::subject::{Outcome, Setup, Subject, simulate};
use devs_core::regroup::Scheduling;
use devs_core::{Component, Engine, Fault, FaultKind};
use std::any::TypeId;
use std::fmt::Debug;

/// One model, for the naive simulator and in the library.
type BothModels = (Description, Box<dyn Subject>);

/// A model type with a time type.
#[derive(Clone, Copy)]
pub(crate) struct Family {
    name: &'static str,
    ticks: bool,
    changes: bool,
    composed: TypeId,
    draw: fn(&mut Recipe, Settings) -> BothModels,
}

/// The models of type `M`, in which partial composition takes the components of type `C`, or of type
/// `W`. That is `M` if the structure changes, and otherwise `C` again, which compiles nothing more.
pub(crate) fn family<T: Clock, M: Member<T>, C: Component, W: Component>(
    name: &'static str,
) -> Family {
    let draw = |recipe: &mut Recipe, settings| {
        let model = recipe.draw::<M>();
        (model.describe(), simulate::<T, M, C, W>(model, settings))
    };
    Family {
        name,
        ticks: T::TICKS,
        changes: TypeId::of::<W>() != TypeId::of::<C>(),
        composed: TypeId::of::<C>(),
        draw,
    }
}

/// How many cases of which sizes a test draws.
pub(crate) struct Batch {
    /// The cases for each family. They take the formalisms, and then the sizes, in turn.
    pub(crate) cases: u64,
    pub(crate) sizes: &'static [usize],
    /// The work of a case: so much, and so much more for each element of its main collection.
    pub(crate) work: (usize, usize),
    /// Each model is built to fault in one of these ways, if there are any.
    pub(crate) flaws: &'static [Flaw],
    /// The rhythms of models that seldom send, in place of drawn habits.
    pub(crate) quiet: Option<&'static [Rhythm]>,
}

/// How a case ended.
pub(crate) struct Ending {
    pub(crate) parallel: bool,
    pub(crate) broken: Option<Rule>,
    /// The clock, in multiples of [`BEAT`].
    pub(crate) beats: f64,
}

impl Batch {
    /// Checks every case.
    pub(crate) fn check(&self, families: &[Family]) -> Vec<Ending> {
        let scale: f64 = variable("DEVS_ORACLE_SCALE").unwrap_or(1.0);
        let seeds = match variable("DEVS_ORACLE_SEED") {
            Some(seed) => seed..seed + 1,
            None => 0..(self.cases as f64 * scale).ceil() as u64,
        };
        let cases = seeds.flat_map(|seed| families.iter().map(move |&family| (family, seed)));
        cases
            .map(|(family, seed)| self.check_case(family, seed))
            .collect()
    }

    fn check_case(&self, family: Family, seed: u64) -> Ending {
        let name = family.name.bytes().map(u64::from);
        let mut dice = Dice::new(name.fold(seed, mix));
        let size = self.sizes[seed as usize / 2 % self.sizes.len()];
        let flaw = (!self.flaws.is_empty()).then(|| dice.pick(self.flaws));
        let settings = Settings {
            parallel: seed % 2 == 1,
            ticks: family.ticks,
            seed: dice.word(),
            replication: dice.below(3) as u64,
            zero_delay_limit: flaw.map(|_| dice.pick(&[12, 40, 70])),
        };
        let mut recipe = Recipe::new(dice, settings.parallel, family.ticks, size, flaw);
        if let Some(rhythms) = self.quiet {
            (recipe.rhythms, recipe.outputs) = (rhythms, &[0, 0, 0, 0, 0, 0, 0, 1]);
        }
        let mut case = Case {
            drawn: format!(
                "DEVS_ORACLE_SEED={seed}: {} of size {size}, {:?}, flaw {flaw:?}, {settings:?}",
                family.name, recipe.rhythms
            ),
            played: String::new(),
        };
        let (description, fresh) = (family.draw)(&mut recipe, settings);
        let mut naive = Simulator::new(description, settings);
        let (runs, observed): (&[_], _) = if family.changes {
            (&[1, 2, 4, 9, 25], recipe.dice.one_in(3))
        } else {
            (&[1, 1, 2, 4, 9], size < 100 && recipe.dice.one_in(6))
        };
        let script = script::draw(
            &mut naive,
            &mut recipe,
            self.work.0 + self.work.1 * size,
            runs,
            observed,
        );

        let dice = &mut recipe.dice;
        let mut setups: Vec<_> = Engine::ALL
            .iter()
            .map(|&engine| Setup::Engine(engine))
            .collect();
        // Composing a type that the model does not hold, and cannot come to hold, is refused.
        if family.changes || recipe.types.contains(&family.composed) {
            setups.push(Setup::PartlyComposed(
                dice.pick(&[Engine::Flat, Engine::Hierarchical]),
            ));
        }
        // Lists are searched in linear time, which is too slow for the large models.
        let scheduling = if size < 1000 {
            dice.pick(Scheduling::ALL)
        } else {
            Scheduling::Heap
        };
        setups.push(if family.changes {
            Setup::WhollyComposed(dice.pick(&[Engine::Flat, Engine::Hierarchical]))
        } else {
            Setup::Regrouped(dice.below(5) as u32, scheduling)
        });
        setups.extend(settings.parallel.then_some(Setup::TwoThreads));
        // An interpreter is slow to start on a large model, so such a case takes only some of them.
        // So does one that changes, for which the interpreted engines share their code.
        let most = match size {
            _ if family.changes => 4,
            0..1000 => setups.len(),
            1000..10_000 => 4,
            _ => 2,
        };
        while setups.len() > most {
            setups.remove(1 + dice.below(setups.len() - 1));
        }
        let paths = naive.paths();
        let mut faults = Vec::new();
        for &setup in &setups {
            case.played = format!("{setup:?}");
            faults.extend(play(
                fresh.duplicate().set_up(setup),
                &script,
                &[],
                &paths,
                &mut case,
            ));
        }
        if script
            .iter()
            .filter(|action| matches!(action, Action::Run(..)))
            .count()
            > 1
        {
            // Half of the switches return to the composed engine.
            setups.extend(vec![Setup::Engine(Engine::Composed); setups.len() - 2]);
            case.played = "Engine(Composed), with switches".into();
            play(fresh, &script, &setups, &paths, &mut case);
        }
        let rule = naive.breaches.first().map(|breach| breach.rule);
        if rule == Some(Rule::ZeroDelayLoop) {
            assert!(
                faults.iter().all(|fault| *fault == faults[0]),
                "the engines name different loops: {faults:#?}"
            );
        }
        Ending {
            parallel: settings.parallel,
            broken: rule,
            beats: naive.now / recipe.grain / BEAT as f64,
        }
    }
}

/// Whether the test was told to run fewer cases than usual.
pub(crate) fn is_narrowed() -> bool {
    variable::<u64>("DEVS_ORACLE_SEED").is_some()
        || variable("DEVS_ORACLE_SCALE").is_some_and(|scale: f64| scale < 1.0)
}

fn variable<V: std::str::FromStr>(name: &str) -> Option<V> {
    let text = std::env::var(name).ok()?;
    Some(
        text.parse()
            .unwrap_or_else(|_| panic!("{name} must be a number, not `{text}`")),
    )
}

/// A case and what has been done with it so far. Any panic prints them, also one inside an engine.
struct Case {
    drawn: String,
    played: String,
}

impl Drop for Case {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("The case was {}\nPlayed on {}", self.drawn, self.played);
        }
    }
}

/// Plays `script`, changing among `switches` if there are any. Returns the fault that ends it.
fn play(
    mut subject: Box<dyn Subject>,
    script: &[Action],
    switches: &[Setup],
    paths: &[String],
    case: &mut Case,
) -> Option<Fault> {
    let mut log = |line: String| case.played.extend(["\n  ", &line]);
    for action in script {
        match *action {
            Action::Input {
                time,
                message,
                accepted,
            } => {
                log(format!("input {message:?} at {time}"));
                assert_eq!(
                    subject.input(time, message).is_ok(),
                    accepted,
                    "whether the input is accepted"
                );
            }
            Action::Run(limits, ref expected) => {
                log(format!("run {limits:?}"));
                let got = subject.run(limits);
                compare(&got, expected, limits, paths);
                if let Err(fault) = got.end {
                    return Some(fault);
                }
            }
            Action::NextTime(time) => {
                log("next_time".into());
                assert_eq!(subject.next_time(), Ok(time), "the time of the next step");
            }
            Action::Clone => {
                log("clone".into());
                subject = subject.duplicate();
            }
            Action::Switch(_) if switches.is_empty() => {}
            Action::Switch(choice) => {
                let setup = switches[choice % switches.len()];
                log(format!("switch to {setup:?}"));
                subject = subject.set_up(setup);
            }
        }
    }
    None
}

fn compare(got: &Outcome, expected: &Expected, limits: Limits, paths: &[String]) {
    assert_same(&got.trace, &expected.trace, |at| format!("record {at}"));
    match (&got.end, &expected.end) {
        (Ok(stop), Ok(expected)) => assert_eq!(stop, expected, "why the run stopped"),
        // The states, and the outputs of the last step, may differ after a fault.
        (Err(fault), Err(breaches)) if breaches.iter().any(|breach| names(fault, breach)) => return,
        (Err(fault), expected) => panic!(
            "the run ended with {fault} (path `{}`), not {expected:?}",
            fault.path()
        ),
        (got, expected) => panic!("the run ended with {got:?}, not {expected:?}"),
    }
    let (nodes, digests) = &expected.digests;
    assert_same(&got.digests, digests, |at| {
        let path = nodes.get(at).map_or("one too many", |&node| &paths[node]);
        format!("the digest of `{path}`")
    });
    if limits.hears_outputs {
        assert_same(&got.outputs, &expected.outputs, |at| format!("output {at}"));
    }
    assert_eq!(got.steps, expected.steps, "the number of steps");
    assert_eq!(
        got.now.to_bits(),
        expected.now.to_bits(),
        "the clock is {}, not {}",
        got.now,
        expected.now
    );
}

fn assert_same<V: PartialEq + Debug>(got: &[V], expected: &[V], name: impl Fn(usize) -> String) {
    if let Some(at) = (0..got.len().max(expected.len())).find(|&at| got.get(at) != expected.get(at))
    {
        panic!(
            "{} is\n  {:?}, not\n  {:?}",
            name(at),
            got.get(at),
            expected.get(at)
        );
    }
}

fn names(fault: &Fault, breach: &Breach) -> bool {
    let rule = match *fault.kind() {
        FaultKind::InvalidTimeAdvance { .. } => Rule::InvalidTimeAdvance,
        FaultKind::InvalidEventTime { .. } => Rule::InvalidEventTime,
        FaultKind::TickOverflow => Rule::TickOverflow,
        FaultKind::IndexOutOfRange { index, len, .. } => Rule::IndexOutOfRange { index, len },
        FaultKind::NoSuchMember {
            number, created, ..
        } => Rule::NoSuchMember { number, created },
        FaultKind::PopulationFull { limit, .. } => Rule::PopulationFull(limit),
        FaultKind::SelfCoupling { .. } => Rule::SelfCoupling,
        FaultKind::InvalidSelect => Rule::InvalidSelect,
        FaultKind::ZeroDelayLoop { .. } => Rule::ZeroDelayLoop,
        FaultKind::Failed { .. } => Rule::Failed,
        _ => return false,
    };
    (rule, fault.path(), fault.time()) == (breach.rule, &breach.path, breach.time)
}
