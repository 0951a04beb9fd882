//! What the simulators reported in a stretch of a run, to be played to coordinators alone.

use super::coordinators::{Coordinators, MessageCounts};
use super::engine::{Interpreter, Plan};
use super::ranking::Ranking;
use super::regrouped::{group_of, max_height};
use crate::kernel::description::structure::Structure;
use crate::kernel::model::Moment;
use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};
use core::ops::Range;

pub(crate) struct Tape {
    structure: Arc<Structure>,
    parallel: bool,
    /// Each simulator's next event before the first step.
    start: Vec<Option<Moment>>,
    /// Each step's time and its part of `reports`.
    steps: Vec<(Moment, Range<usize>)>,
    reports: Vec<(usize, Moment)>,
}

/// Sums over the steps of a tape.
#[derive(Clone, Debug, Default)]
pub(crate) struct TapeTotals {
    pub(crate) simulators: usize,
    /// The simulators that were not passive.
    pub(crate) active: u64,
    /// The (*) messages to simulators.
    pub(crate) fired: u64,
    /// The (done) messages from simulators.
    pub(crate) reported: u64,
    /// By level of a regrouped tree, from the top: the coordinators that got (*).
    pub(crate) starred: Vec<u64>,
    /// Likewise those that got (done).
    pub(crate) touched: Vec<u64>,
}

impl Tape {
    pub(crate) fn new(
        interpreter: &Interpreter,
        structure: Arc<Structure>,
        parallel: bool,
    ) -> Self {
        let processors = &interpreter.processors;
        let next = |node: usize| match processors.subtrees.get(node) {
            Some(Some(subtree)) => subtree.next(),
            _ => processors.simulators.all[node].state.times.next,
        };
        Self {
            start: structure
                .nodes()
                .map(|node| interpreter.simulated[node].then(|| next(node)))
                .collect(),
            structure,
            parallel,
            steps: Vec::new(),
            reports: Vec::new(),
        }
    }

    /// Adds the step that `interpreter` has just made.
    pub(crate) fn push(&mut self, interpreter: &Interpreter, now: Moment) {
        let before = self.reports.len();
        self.reports
            .extend_from_slice(&interpreter.processors.reports);
        self.steps.push((now, before..self.reports.len()));
    }

    pub(crate) fn steps(&self) -> usize {
        self.steps.len()
    }

    /// New coordinators of `plan`, at the start of the tape.
    pub(crate) fn rewind(&self, plan: &Plan) -> Player<'_> {
        Player {
            tape: self,
            coordinators: plan.coordinators(&self.structure, &self.start, self.parallel),
            played: 0,
            imminent: Vec::new(),
            counts: MessageCounts::default(),
        }
    }

    pub(crate) fn traffic(&self) -> TapeTotals {
        let (ranking, mut keys) = Ranking::new(&self.structure, &self.start, self.parallel);
        let height = max_height(keys.len());
        let levels = vec![0; height as usize + 1];
        let mut traffic = TapeTotals {
            simulators: keys.len(),
            starred: levels.clone(),
            touched: levels,
            ..TapeTotals::default()
        };
        let is_active = |key: u64| u64::from(key < Moment::NEVER.0);
        let mut active: u64 = keys.iter().copied().map(is_active).sum();
        for (now, reports) in &self.steps {
            let (mut starred, mut touched) = (Vec::new(), Vec::new());
            for &(simulator, next) in &self.reports[reports.clone()] {
                let slot = ranking.slot(simulator);
                let group = group_of(slot, keys.len(), height);
                if keys[slot] == now.0 && (self.parallel || touched.is_empty()) {
                    starred.push(group);
                }
                touched.push(group);
                active = active + is_active(next.0) - is_active(keys[slot]);
                keys[slot] = next.0;
            }
            traffic.active += active;
            traffic.fired += starred.len() as u64;
            traffic.reported += touched.len() as u64;
            count_ancestors(starred, &mut traffic.starred);
            count_ancestors(touched, &mut traffic.touched);
        }
        traffic
    }
}

/// Adds to each level the number of its coordinators above the lowest level's `groups`.
fn count_ancestors(mut groups: Vec<usize>, levels: &mut [u64]) {
    groups.sort_unstable();
    for level in levels.iter_mut().rev() {
        groups.dedup();
        *level += groups.len() as u64;
        groups.iter_mut().for_each(|group| *group /= 2);
    }
}

pub(crate) struct Player<'a> {
    tape: &'a Tape,
    coordinators: Box<dyn Coordinators>,
    played: usize,
    imminent: Vec<usize>,
    pub(crate) counts: MessageCounts,
}

impl Player<'_> {
    /// Passes the (*) and (done) messages of at most so many more steps, and says of how many.
    pub(crate) fn play(&mut self, steps: usize) -> usize {
        let (tape, counts) = (self.tape, &mut self.counts);
        let (structure, left) = (&*tape.structure, &tape.steps[self.played..]);
        let steps = &left[..steps.min(left.len())];
        for (now, reports) in steps {
            let due = self.coordinators.next() == *now;
            if due && tape.parallel {
                self.imminent.clear();
                (self.coordinators).imminent(structure, &mut self.imminent, counts);
            } else if due {
                // The tape knows who was chosen.
                let _ = self.coordinators.select(structure, counts);
            }
            (self.coordinators).done(structure, *now, &tape.reports[reports.clone()], counts);
        }
        self.played += steps.len();
        steps.len()
    }
}
