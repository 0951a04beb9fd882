//! Random scripts, run by processes and by a naive simulator that shares no code with them.
//!
//! `SCRIPTS=100000 cargo test --release -p devs-process-tests scripts` tries more of them, and
//! `FIRST_SEED` others.

mod cases;
mod generate;
mod naive;
mod script;
mod simpy;

#[path = "."]
mod in_f64 {
    type Clock = f64;
    pub(super) mod interpreter;
}

#[path = "."]
mod in_ticks {
    pub(super) type Clock = devs_core::Ticks<1000>;
    #[expect(clippy::duplicate_mod)]
    pub(super) mod interpreter;
}

use devs_core::Stream;
use devs_process::prelude::*;
use generate::Rules;
use in_f64::interpreter::Rig;
use in_ticks::interpreter::Rig as ExactRig;
use script::{Line, Outcome, Script};

/// One in `share` of the seeds.
fn seeds(share: usize) -> impl Iterator<Item = u64> {
    let count =
        std::env::var("SCRIPTS").map_or(1500, |count| count.parse().expect("SCRIPTS is a number"));
    let first =
        std::env::var("FIRST_SEED").map_or(0, |seed| seed.parse().expect("FIRST_SEED is a number"));
    (first..first + count).step_by(share)
}

/// A script, and what the naive simulator makes of it.
fn case(seed: u64, rules: Rules) -> (Script, Outcome) {
    let mut script = generate::script(seed, rules);
    let expected = naive::run(&mut script);
    (script, expected)
}

/// Shows the script and the log up to the first line that differs, if one does.
#[track_caller]
fn assert_same_log(seed: u64, script: &Script, ours: &[Line], expected: &[Line]) {
    if ours == expected {
        return;
    }
    let same = ours
        .iter()
        .zip(expected)
        .take_while(|(a, b)| a == b)
        .count();
    let show = |line: &Line| {
        let step = script.programs[line.process].get(line.step);
        format!(
            "at {}, {}.{}: {:?} after {step:?}",
            line.time, line.process, line.step, line.event
        )
    };
    let before: Vec<String> = ours[..same].iter().map(show).collect();
    panic!(
        "seed {seed}: {script:?}\n{}\nours:     {}\nexpected: {}",
        before.join("\n"),
        ours.get(same).map_or("nothing".into(), show),
        expected.get(same).map_or("nothing".into(), show),
    );
}

#[track_caller]
fn assert_agrees(seed: u64, script: &Script, ours: Result<Outcome, Fault>, expected: &Outcome) {
    let ours = ours.unwrap_or_else(|fault| panic!("seed {seed}: {script:?}\n{fault}"));
    assert_same_log(seed, script, &ours.log, &expected.log);
    assert_eq!(ours.alive, expected.alive, "seed {seed}");
    assert!(
        ours.measures.keys().eq(expected.measures.keys()),
        "{:?}",
        ours.measures.keys()
    );
    for (name, &ours) in &ours.measures {
        let expected = expected.measures[name];
        let is_close = match (ours, expected) {
            (Some(ours), Some(expected)) => {
                (ours - expected).abs() <= 1e-12 * expected.abs().max(1.0)
            }
            _ => ours == expected,
        };
        assert!(
            is_close,
            "seed {seed}: {name} is {ours:?}, not {expected:?}"
        );
    }
}

#[test]
fn logs_and_statistics_are_those_of_the_naive_simulator() {
    for seed in seeds(1) {
        let (script, expected) = case(seed, Rules::All);
        let ours = Rig::finish(&mut Simulation::new(Rig::new(&script)));
        assert_agrees(seed, &script, ours, &expected);
    }
}

#[test]
fn exact_time_gives_the_same() {
    for seed in seeds(5) {
        let (script, expected) = case(seed, Rules::All);
        let ours = ExactRig::finish(&mut Simulation::new(ExactRig::new(&script)));
        assert_agrees(seed, &script, ours, &expected);
    }
}

#[test]
fn every_engine_and_formalism_gives_the_same() {
    for seed in seeds(25) {
        let (script, expected) = case(seed, Rules::All);
        for &formalism in Formalism::ALL {
            for engine in [Engine::Composed, Engine::Flat, Engine::Hierarchical] {
                let mut simulation = Simulation::new(Rig::new(&script))
                    .formalism(formalism)
                    .engine(engine);
                assert_agrees(seed, &script, Rig::finish(&mut simulation), &expected);
            }
        }
    }
}

#[test]
fn the_engines_agree_step_by_step() {
    for seed in seeds(250) {
        let (script, _) = case(seed, Rules::All);
        assert_equivalent(|| Rig::new(&script), script.end);
        assert_equivalent(
            || ExactRig::new(&script),
            in_ticks::Clock::from_f64(script.end),
        );
    }
}

#[test]
fn a_run_that_is_saved_restored_and_cloned_at_random_steps_goes_on_bit_for_bit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("script.save");
    for seed in seeds(40) {
        let (script, _) = case(seed, Rules::All);
        let mut whole = Simulation::new(Rig::new(&script));
        let expected = Rig::finish(&mut whole).unwrap();
        let mut rng = Stream::new(seed, 0, "steps");
        let mut stops = [(); 3].map(|()| rng.random_range(0..whole.steps()));
        stops.sort_unstable();
        let mut broken = Simulation::new(Rig::new(&script));
        for stop in stops {
            while broken.steps() < stop {
                broken.step().unwrap();
            }
            assert_eq!(
                Rig::finish(&mut broken.clone()).unwrap(),
                expected,
                "seed {seed}, cloned at step {stop}"
            );
            broken.save(&path).unwrap();
            let engine =
                [Engine::Composed, Engine::Flat, Engine::Hierarchical][rng.random_range(0..3)];
            broken = Simulation::restore(&path).unwrap().engine(engine);
        }
        assert_eq!(
            Rig::finish(&mut broken).unwrap(),
            expected,
            "seed {seed}, saved at steps {stops:?}"
        );
        assert_eq!(
            (broken.steps(), broken.states()),
            (whole.steps(), whole.states()),
            "seed {seed}"
        );
    }
}
