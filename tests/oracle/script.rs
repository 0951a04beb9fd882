//! Draws what is done with a simulation, and has the naive simulator say what must come of it.

use crate::behaviour::{BEAT, Message, NEVER, Rhythm};
use crate::models::Recipe;
use crate::naive::{Breach, Entry, Simulator};
use devs_core::Stop;

/// The limits of one run, and who attends it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) until: Option<f64>,
    pub(crate) steps: Option<u64>,
    pub(crate) hears_outputs: bool,
    pub(crate) observed: bool,
    /// Whether the limit on steps is given as a condition that is asked after each step.
    pub(crate) by_condition: bool,
}

/// What a run must give.
pub(crate) struct Expected {
    /// Why it stops, or the faults of which it must name one.
    pub(crate) end: Result<Stop, Vec<Breach>>,
    pub(crate) now: f64,
    pub(crate) steps: u64,
    pub(crate) outputs: Vec<(f64, Message)>,
    pub(crate) trace: Vec<Entry>,
    /// The naive simulator's nodes, and the digest of each.
    pub(crate) digests: (Vec<usize>, Vec<u64>),
}

pub(crate) enum Action {
    Input {
        time: f64,
        message: Message,
        accepted: bool,
    },
    Run(Limits, Expected),
    /// Asks for the time of the next step.
    NextTime(f64),
    /// Goes on with a clone.
    Clone,
    /// Goes on with another engine, in the one contender that changes engines.
    Switch(usize),
}

/// A script of about `work` transitions and hops in one of these numbers of `runs`, which
/// ends early at a fault.
pub(crate) fn draw(
    sim: &mut Simulator,
    recipe: &mut Recipe,
    work: usize,
    runs: &[usize],
    observed: bool,
) -> Vec<Action> {
    let runs = recipe.dice.pick(runs);
    let mut script = Vec::new();
    for _ in 0..runs {
        if sim.breaches.is_empty() {
            draw_inputs(sim, recipe, &mut script);
        }
        let share = if runs > 2 && recipe.dice.one_in(3) {
            recipe.dice.below(8)
        } else {
            work / runs
        };
        let observed = observed && !recipe.dice.one_in(4);
        script.push(draw_run(sim, recipe, share, observed));
        if !sim.breaches.is_empty() {
            return script;
        }
        if recipe.flag() {
            script.push(Action::NextTime(sim.next_time()));
        }
        if recipe.dice.one_in(4) {
            script.push(Action::Clone);
        }
        script.push(Action::Switch(recipe.dice.word() as usize));
    }
    script.push(Action::NextTime(sim.next_time()));
    script
}

fn draw_inputs(sim: &mut Simulator, recipe: &mut Recipe, script: &mut Vec<Action>) {
    let (dice, grain, next) = (&mut recipe.dice, recipe.grain, sim.next_time());
    let fewest = if recipe.rhythms == [Rhythm::Reactive] {
        3
    } else {
        0
    };
    for _ in 0..fewest + dice.pick(&[0, 0, 1, 3, 10]) {
        let time = match dice.below(8) {
            0 => sim.now,
            1 | 2 if next != NEVER => next,
            3 if sim.now >= grain => sim.now - grain,
            4 => sim.now + (dice.below(4) as u64 * BEAT) as f64 * grain,
            _ => sim.now + dice.below(12) as f64 * grain,
        };
        // A ping is often broadcast, which would use up the work of a large model.
        let ping = dice.one_in(4 + recipe.size / 256);
        let message = if ping {
            ("ping", 0)
        } else {
            ("put", dice.word() >> 40)
        };
        script.push(Action::Input {
            time,
            message,
            accepted: sim.input(time, message),
        });
    }
}

/// Steps until `work` is done, and then finds limits that stop an engine at the same place.
fn draw_run(sim: &mut Simulator, recipe: &mut Recipe, work: usize, observed: bool) -> Action {
    let (dice, first_step) = (&mut recipe.dice, sim.steps);
    sim.trace = observed.then(Vec::new);
    // Each step scans all models, which is most of the work of the largest ones.
    let scan = if recipe.size > 10_000 {
        recipe.size / 256
    } else {
        1
    };
    let advance = |sim: &mut Simulator, until: f64| {
        let (first_work, first_step) = (sim.work, sim.steps);
        while sim.work - first_work + (sim.steps - first_step) as usize * scan < work
            && sim.step(until)
        {}
    };
    advance(sim, NEVER);
    let mut time = None;
    if !dice.one_in(3) {
        let until = sim.now + dice.pick(&[0.0, 0.0, 1.0]) * recipe.grain;
        advance(sim, until);
        time = Some(until).filter(|&until| sim.next_time() > until || !sim.breaches.is_empty());
    }
    let made = sim.steps - first_step;
    let spare_steps = dice.one_in(4).then_some(made + 1 + dice.below(3) as u64);
    let mut by_condition = false;
    let (until, steps, end) = if !sim.breaches.is_empty() {
        (time, spare_steps, Err(sim.breaches.clone()))
    } else if let Some(time) = time {
        sim.now = time;
        (Some(time), spare_steps, Ok(Stop::Time))
    } else if sim.next_time() == NEVER {
        (dice.one_in(2).then_some(NEVER), spare_steps, Ok(Stop::Idle))
    } else {
        by_condition = dice.one_in(5);
        (
            dice.one_in(4).then(|| sim.next_time()),
            Some(made),
            Ok(if by_condition {
                Stop::Condition
            } else {
                Stop::Steps
            }),
        )
    };
    let expected = Expected {
        end,
        now: sim.now,
        steps: sim.steps,
        outputs: std::mem::take(&mut sim.outputs),
        trace: sim.trace.take().unwrap_or_default(),
        digests: sim.digests(),
    };
    Action::Run(
        Limits {
            until,
            steps,
            hears_outputs: !dice.one_in(3),
            observed,
            by_condition,
        },
        expected,
    )
}
