//! All cells of a space as one atomic model, which sends no messages among them.
//!
//! A step of the space is a step of Parallel DEVS for its cells:
//!
//! 1. The cells that are due leave the [`Schedule`], and *publish*: their states are copied to the
//!    one array that all neighbours read.
//! 2. The cells that have one of them as a neighbour *wake*. They are found for 64 publishers at a
//!    time, by [`shifts`].
//! 3. A [`sweep`] asks the rule of each cell that has woken or has an input, exactly once.
//! 4. The cells whose states have changed enter the schedule.
//!
//! Between steps, a cell that is pending and has no [queue](queues) is to publish its present state,
//! no cell is marked as a publisher or as woken, and `sums` are those of the present states. Nothing
//! in a step looks at a cell that neither publishes nor lies within reach of one that does.

pub(crate) mod bits;
mod heap;
mod queues;
mod schedule;
pub(crate) mod shifts;
pub(crate) mod sweep;
#[cfg(feature = "threads")]
mod threads;

use crate::Rule;
use crate::random::Key;
use crate::rule::due_key;
use crate::structure::Topology;
use crate::totals::Sum;
use bits::{Bits, CellSet, Filler, Flags, WORD, Word};
use devs_core::{Context, Time};
use queues::Queues;
use schedule::Schedule;
use std::sync::Arc;
use sweep::{Changes, Shared, Sweep};

/// The words of a sweep, after which its changes are scheduled. It bounds their memory.
const BATCH: usize = 32;

#[derive(Clone)]
pub(crate) struct Engine<R: Rule> {
    pub(crate) topology: Arc<Topology<R::Vicinity>>,
    /// One for each kind of cell.
    pub(crate) rules: Vec<R>,
    pub(crate) states: Vec<R::State>,
    pub(crate) published: Vec<R::State>,
    pub(crate) schedule: Schedule,
    pub(crate) queues: Queues<R::State>,
    pub(crate) key: Key,
    pub(crate) draws: Vec<u16>,
    pub(crate) sums: Vec<Sum>,
    publishers: Flags,
    woken: CellSet,
    /// The publishers of the last step, and the cells that may have woken in it without an input.
    due: Vec<Word>,
    active: Vec<Word>,
    changes: Changes<R>,
    #[cfg(feature = "threads")]
    threads: threads::Threads,
}

/// The inputs of a step: each cell that has any with its own, in the order of the cells.
pub(crate) type Inputs<R> = [(usize, Vec<<R as Rule>::Input>)];

impl<R: Rule> Engine<R> {
    /// Cells that have published their `states`, and have nothing pending.
    pub(crate) fn new(
        topology: Arc<Topology<R::Vicinity>>,
        rules: Vec<R>,
        states: Vec<R::State>,
    ) -> Self {
        let cells: usize = states.len();
        let sum = |&(_, measure): &(&str, fn(&R::State) -> f64)| {
            let mut sum = Sum::default();
            states
                .iter()
                .for_each(|state| sum.replace(0.0, measure(state)));
            sum
        };
        Self {
            topology,
            rules,
            sums: R::MEASURES.iter().map(sum).collect(),
            published: states.clone(),
            states,
            schedule: Schedule::new(cells),
            queues: Queues::new(cells),
            key: Key::default(),
            draws: vec![0; cells],
            publishers: Flags::new(cells),
            woken: CellSet::new(cells),
            due: Vec::new(),
            active: Vec::new(),
            changes: Changes::new(),
            #[cfg(feature = "threads")]
            threads: threads::Threads::default(),
        }
    }

    /// Forgets any earlier run, and has every cell publish its state at time 0.
    pub(crate) fn start(&mut self, cx: &mut Context<'_, R::Time>) {
        let cells: usize = self.states.len();
        self.published.clone_from(&self.states);
        self.draws.fill(0);
        (self.schedule, self.queues, self.key) =
            (Schedule::new(cells), Queues::new(cells), Key::of(cx.rng()));
        Word::covering(0..cells).for_each(|word| self.schedule.set(word, Some(cx.now().to_key())));
        cx.schedule_at(cx.now());
    }

    /// The state that a pending cell publishes next.
    pub(crate) fn upcoming(&self, cell: usize) -> &R::State {
        self.queues
            .get(cell)
            .map_or(&self.states[cell], |queue| &queue[0].1)
    }

    /// Makes a step, in which those that are due publish if the space `is_imminent`. `watch` sees
    /// the result. It gives the number of publications.
    #[inline]
    pub(crate) fn step(
        &mut self,
        is_imminent: bool,
        inputs: &Inputs<R>,
        cx: &mut Context<'_, R::Time>,
        watch: impl FnOnce(&Self),
    ) -> u64 {
        self.key.follow(cx.rng());
        self.due.clear();
        self.active.clear();
        let publications: u64 = if is_imminent { self.publish(cx) } else { 0 };
        self.wake();
        for (cell, _) in inputs {
            self.woken.remove(Word::of(*cell));
        }
        let mut active: Vec<Word> = std::mem::take(&mut self.active);
        self.woken.drain(&mut active);
        self.compute(&mut active, cx);
        self.active = active;
        for (cell, inputs) in inputs {
            self.sweep(&[Word::of(*cell)], inputs, cx, R::__sweep);
        }
        watch(self);
        for word in &self.due {
            self.publishers.words[word.index] = 0;
        }
        if self.changes.has_drawn {
            self.changes.has_drawn = false;
            self.key.spend(cx.rng());
        }
        match self.changes.failure.take() {
            Some((cell, reason)) => cx.fail(format_args!(
                "the cell {}: {reason}",
                self.topology.layout.geometry.name(cell)
            )),
            None => cx.schedule_at(
                self.schedule
                    .next()
                    .map_or(R::Time::NEVER, R::Time::from_key),
            ),
        }
        publications
    }

    #[inline]
    fn publish(&mut self, cx: &Context<'_, R::Time>) -> u64 {
        self.schedule
            .take(cx.now().to_key(), &mut self.woken, &mut self.due);
        let count: u64 = match () {
            #[cfg(feature = "threads")]
            () if let Some(pool) = self.threads.pool(cx.threads(), &mut self.due) => {
                threads::publish(&pool, &self.due, &self.states, &mut self.published)
            }
            () => copy(&self.due, 0, &self.states, &mut self.published),
        };
        for word in self.due.iter().filter(|_| self.topology.has_queues) {
            for cell in word.only(self.queues.in_use.words[word.index]).cells() {
                let next: Option<u64>;
                (self.published[cell], next) = self.queues.pop(cell);
                self.schedule.set(Word::of(cell), next);
            }
        }
        count
    }

    /// Marks the publishers, and those that may hear them.
    #[inline]
    fn wake(&mut self) {
        let (topology, publishers) = (&*self.topology, &mut self.publishers.words[..]);
        self.woken.extend(|woken| {
            for &word in &self.due {
                publishers[word.index] = word.mask;
                topology.main_shifts.apply(
                    word,
                    #[inline(always)]
                    |heard| woken.insert(heard),
                );
            }
        });
        if topology.has_others() {
            self.woken
                .extend(|woken| wake_others(topology, &self.due, woken));
        }
    }

    #[inline]
    fn compute(&mut self, active: &mut [Word], cx: &mut Context<'_, R::Time>) {
        #[cfg(feature = "threads")]
        if let Some(pool) = self.threads.pool(cx.threads(), active) {
            return self.sweep(active, &[], cx, |sweep| threads::sweep(&pool, sweep));
        }
        for words in active.chunks(BATCH) {
            self.sweep(words, &[], cx, R::__sweep);
        }
    }

    /// Has `run` make a sweep, and schedules its changes.
    #[inline(always)]
    fn sweep(
        &mut self,
        words: &[Word],
        inputs: &[R::Input],
        cx: &mut Context<'_, R::Time>,
        run: impl FnOnce(Sweep<'_, R>),
    ) {
        run(Sweep {
            shared: Shared {
                topology: &self.topology,
                rules: &self.rules,
                published: &self.published,
                publishers: &self.publishers,
                schedule: &self.schedule,
                now: cx.now(),
                key: self.key.value,
                has_queues: self.topology.has_queues,
            },
            words,
            inputs,
            first: 0,
            states: &mut self.states,
            draws: &mut self.draws,
            sums: &mut self.sums,
            changes: &mut self.changes,
        });
        let mut replacing: Vec<(Word, R::Time)> = std::mem::take(&mut self.changes.replacing);
        for run in replacing.chunk_by(|a, b| a.1.to_key() == b.1.to_key()) {
            let words = run.iter().map(|&(word, _)| word);
            let time: Option<u64> =
                self.due_after(run[0].1, words.clone().flat_map(Word::cells), cx);
            self.schedule.set_all(words, time);
        }
        replacing.clear();
        self.changes.replacing = replacing;
        while let Some((cell, former)) = self.changes.queueing.pop() {
            self.queue(cell, former, cx);
        }
    }

    /// When a `delay` of `cells` ends: never if it is infinite, or if it is none and they fail.
    #[inline]
    fn due_after(
        &mut self,
        delay: R::Time,
        cells: impl Iterator<Item = usize>,
        cx: &mut Context<'_, R::Time>,
    ) -> Option<u64> {
        let failed = |reason: String| self.changes.fail(cells.min().unwrap_or(0), reason);
        let time: Option<u64> = due_key(delay, cx.time_after(delay)).map_err(failed).ok();
        time.filter(|&time| time != R::Time::NEVER.to_key())
    }

    /// Queues the new state of a cell that is pending already.
    fn queue(&mut self, cell: usize, former: R::State, cx: &mut Context<'_, R::Time>) {
        let kind: usize = self.topology.kind(cell);
        let delay = self.topology.layout.delay(kind);
        let mut earliest: u64 = self.schedule.time(cell).expect("the cell is pending");
        if self.queues.get(cell).is_none() {
            self.queues.push(cell, delay, earliest, former);
        }
        let (state, before): (R::State, u64) = (self.states[cell].clone(), earliest);
        if let Some(time) =
            self.due_after(self.rules[kind].delay(&state), std::iter::once(cell), cx)
        {
            earliest = self.queues.push(cell, delay, time, state);
        }
        if earliest != before {
            self.schedule.set(Word::of(cell), Some(earliest));
        }
    }

    /// For the `watch` of a step: the cells that have published, and those that have heard.
    #[cfg(feature = "files")]
    pub(crate) fn involved(&self) -> (impl Iterator<Item = usize>, impl Iterator<Item = usize>) {
        let has_heard =
            |&cell: &usize| cell < self.states.len() && self.topology.hears(cell, &self.publishers);
        let active = self.active.iter().flat_map(|word| word.cells());
        (
            self.due.iter().flat_map(|word| word.cells()),
            active.filter(has_heard),
        )
    }
}

/// Adds the cells that may hear those that are `due` by other links than the main ones.
#[inline(never)]
fn wake_others<V>(topology: &Topology<V>, due: &[Word], woken: &mut Filler<'_>) {
    for word in due {
        let heard: Word = word.only(topology.heard_otherwise.words[word.index]);
        if heard.mask != 0 {
            topology.other_shifts.apply(heard, |cells| {
                let cells: Word = cells.only(
                    topology
                        .regular
                        .words
                        .get(cells.index)
                        .map_or(0, |regular| !regular),
                );
                if cells.mask != 0 {
                    woken.insert(cells);
                }
            });
            for &listener in heard.cells().flat_map(|cell| topology.listeners(cell)) {
                woken.insert(Word::of(listener as usize));
            }
        }
    }
}

/// Copies the `states` of the cells that are `due` to `published`, which begins at the cell `first`,
/// and counts them.
#[inline]
fn copy<S: Clone>(due: &[Word], first: usize, states: &[S], published: &mut [S]) -> u64 {
    let (states, mut count): (&[S], u64) = (&states[first..][..published.len()], 0);
    for word in due {
        for bit in Bits(word.mask) {
            let cell: usize = word.index * WORD - first + bit;
            published[cell].clone_from(&states[cell]);
            count += 1;
        }
    }
    count
}
