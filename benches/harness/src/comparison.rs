//! Contenders that do the same work, timed in turns.

use std::fmt::Debug;

use crate::options::Mode;
use crate::report::{Goal, Spread};
use crate::{Bench, Timer, instructions};

type Turn<'a, R> = Box<dyn FnMut(&mut Timer) -> R + 'a>;
type Check<'a, R> = Box<dyn Fn(&R) -> bool + 'a>;

/// Each contender's median nanoseconds for a unit of work; empty if nothing was timed.
pub type Costs = Vec<(String, f64)>;

struct Contender<'a, R> {
    name: String,
    turn: Turn<'a, R>,
    /// The units of work in one turn.
    count: u64,
    tracked: bool,
    /// Nanoseconds for a unit of work, in each round.
    costs: Vec<f64>,
}

/// Contenders whose turns each give a result of type `R`. The table shows each against the first.
#[must_use = "a comparison does nothing until `run`"]
pub struct Comparison<'a, R> {
    bench: &'a mut Bench,
    name: String,
    count: u64,
    unit: &'static str,
    contenders: Vec<Contender<'a, R>>,
    check: Option<Check<'a, R>>,
    goals: Vec<(String, Goal, String)>,
}

impl<'a, R> Comparison<'a, R> {
    pub(crate) fn new(bench: &'a mut Bench, name: String, count: u64, unit: &'static str) -> Self {
        Self {
            bench,
            name,
            count,
            unit,
            contenders: Vec::new(),
            check: None,
            goals: Vec::new(),
        }
    }

    /// Adds a contender. Only what it does inside [`Timer::time`] counts.
    pub fn contender(
        mut self,
        name: impl Into<String>,
        turn: impl FnMut(&mut Timer) -> R + 'a,
    ) -> Self {
        self.contenders.push(Contender {
            name: name.into(),
            turn: Box::new(turn),
            count: self.count,
            tracked: false,
            costs: Vec::new(),
        });
        self
    }

    /// Says that the last contender, being far slower or faster, does `count` units in a turn.
    pub fn doing(mut self, count: u64) -> Self {
        self.contenders
            .last_mut()
            .expect("`doing` follows a contender")
            .count = count;
        self
    }

    /// Has `--instructions` count the last contender against the stored baseline.
    pub fn tracked(self) -> Self {
        self.tracked_if(true)
    }

    /// The same where `tracked` holds, for a family of comparisons that are too many to count.
    pub fn tracked_if(mut self, tracked: bool) -> Self {
        self.contenders
            .last_mut()
            .expect("`tracked` follows a contender")
            .tracked = tracked;
        self
    }

    /// Takes all contenders so far out of `--instructions` where they are `too_slow` to count.
    pub fn untracked_if(mut self, too_slow: bool) -> Self {
        for contender in &mut self.contenders {
            contender.tracked &= !too_slow;
        }
        self
    }

    /// Says which results are right. Without it, those of one round must be equal.
    pub fn check(mut self, is_right: impl Fn(&R) -> bool + 'a) -> Self {
        self.check = Some(Box::new(is_right));
        self
    }

    /// The target that `contender` takes at most `factor` times as long as `baseline`.
    pub fn at_most(mut self, contender: &str, factor: f64, baseline: &str) -> Self {
        self.goals
            .push((contender.into(), Goal::AtMost(factor), baseline.into()));
        self
    }

    /// The target that `contender` is at least `factor` times as fast as `baseline`.
    pub fn as_fast(mut self, contender: &str, factor: f64, baseline: &str) -> Self {
        self.goals
            .push((contender.into(), Goal::AsFast(factor), baseline.into()));
        self
    }
}

impl<R: Debug + PartialEq> Comparison<'_, R> {
    /// Runs the rounds and adds them to the table, unless a filter leaves this comparison out.
    pub fn run(mut self) -> Costs {
        if !self.bench.selects(&self.name) {
            return Costs::new();
        }
        let mode = self.bench.options.mode;
        if mode == Mode::Counted {
            self.contenders.retain(|contender| contender.tracked);
        }
        if self.contenders.is_empty() {
            return Costs::new();
        }
        eprintln!("running {}", self.name);
        let rounds = if mode == Mode::Time {
            self.bench.options.rounds
        } else {
            1
        };
        match self.play(rounds).and_then(|()| {
            if mode == Mode::Time {
                self.report()
            } else {
                Ok(Costs::new())
            }
        }) {
            Ok(costs) => costs,
            Err(reason) => {
                self.bench.fail(format!("{}: {reason}", self.name));
                Costs::new()
            }
        }
    }

    fn play(&mut self, rounds: usize) -> Result<(), String> {
        let players = self.contenders.len();
        for round in 0..rounds {
            let mut expected: Option<R> = None;
            // Each round starts one further on, so that nobody always inherits the same caches.
            for place in 0..players {
                let contender = &mut self.contenders[(round + place) % players];
                let mut timer = Timer::default();
                let result = (contender.turn)(&mut timer);
                let (name, count) = (&contender.name, timer.count.unwrap_or(contender.count));
                if timer.regions == 0 {
                    return Err(format!("{name} never called `Timer::time`"));
                }
                match (&self.check, &expected) {
                    (Some(is_right), _) if !is_right(&result) => {
                        return Err(format!("{name} gave the wrong result {result:?}"));
                    }
                    (None, Some(expected)) if result != *expected => {
                        return Err(format!(
                            "{name} gave {result:?}, but an earlier contender gave {expected:?}"
                        ));
                    }
                    _ => expected.get_or_insert(result),
                };
                contender
                    .costs
                    .push(timer.elapsed.as_secs_f64() * 1e9 / count as f64);
                if self.bench.options.mode == Mode::Counted {
                    instructions::announce(
                        &format!("{}: {name}", self.name),
                        self.unit,
                        count,
                        timer.regions,
                    );
                }
            }
        }
        Ok(())
    }

    fn report(&mut self) -> Result<Costs, String> {
        let report = &mut self.bench.report;
        let mut costs = Costs::new();
        for (place, contender) in self.contenders.iter().enumerate() {
            let cost = Spread::of(contender.costs.clone()).median;
            let ratio =
                (place > 0).then(|| Spread::of_ratios(&contender.costs, &self.contenders[0].costs));
            report.cost(&self.name, &contender.name, cost, self.unit, ratio);
            costs.push((contender.name.clone(), cost));
        }
        let costs_of = |name: &str| {
            let found = self
                .contenders
                .iter()
                .find(|contender| contender.name == name);
            found
                .map(|contender| &contender.costs)
                .ok_or_else(|| format!("a target names {name}, which is no contender"))
        };
        for (contender, goal, baseline) in &self.goals {
            let (ours, theirs) = (costs_of(contender)?, costs_of(baseline)?);
            let ratio = match goal {
                Goal::AtMost(_) => Spread::of_ratios(ours, theirs),
                Goal::AsFast(_) => Spread::of_ratios(theirs, ours),
            };
            report.goal(&self.name, contender, *goal, baseline, ratio);
        }
        Ok(costs)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::options::Options;

    fn bench(filters: &[&str]) -> Bench {
        let filters = filters.iter().map(ToString::to_string).collect();
        let options = Options {
            mode: Mode::Time,
            filters,
            rounds: 3,
            all: false,
            chart: None,
        };
        Bench {
            options,
            report: Default::default(),
            failures: Vec::new(),
        }
    }

    #[test]
    fn contenders_take_turns_and_filters_leave_comparisons_out() {
        let (mut bench, order) = (bench(&["kept"]), RefCell::new(String::new()));
        for name in ["kept", "dropped"] {
            bench
                .compare(name, 1, "job")
                .contender("a", |timer| timer.time(|| order.borrow_mut().push('a')))
                .contender("b", |timer| timer.time(|| order.borrow_mut().push('b')))
                .run();
        }
        assert_eq!(*order.borrow(), "abbaab");
    }

    #[test]
    fn a_wrong_result_fails_the_run_and_gets_no_time() {
        let mut bench = bench(&[]);
        let differing = bench
            .compare("x", 1, "job")
            .contender("a", |timer| timer.time(|| 1))
            .contender("b", |timer| timer.time(|| 2))
            .run();
        let refused = bench
            .compare("y", 1, "job")
            .contender("a", |timer| timer.time(|| 1))
            .check(|&result| result == 2)
            .run();
        assert!(differing.is_empty() && refused.is_empty());
        assert_eq!(
            bench.failures,
            [
                "x: b gave 2, but an earlier contender gave 1",
                "y: a gave the wrong result 1"
            ]
        );
    }
}
