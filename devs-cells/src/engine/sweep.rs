//! Applies the rules to the cells that have woken. It changes only their own states, and leaves the
//! schedule for later, so the cells can be taken in any order and on any thread.

use super::bits::{Bits, Flags, WORD, Word};
use super::schedule::Schedule;
use crate::random::Generator;
use crate::structure::{Link, Topology};
use crate::totals::Sum;
use crate::view::{Neighbours, View};
use crate::{Delay, Neighbour, Rule};
use devs_core::Time;
use std::cell::OnceCell;

/// What all cells of a step read.
pub(super) struct Shared<'a, R: Rule> {
    pub(super) topology: &'a Topology<R::Vicinity>,
    pub(super) rules: &'a [R],
    pub(super) published: &'a [R::State],
    /// The cells that have published in this step.
    pub(super) publishers: &'a Flags,
    pub(super) schedule: &'a Schedule,
    pub(super) now: R::Time,
    /// The space's random key.
    pub(super) key: u64,
    pub(super) has_queues: bool,
}

impl<R: Rule> Clone for Shared<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: Rule> Copy for Shared<'_, R> {}

/// What a sweep leaves to be done.
#[derive(Clone)]
pub(super) struct Changes<R: Rule> {
    /// Cells whose new state replaces all that they have pending, with its delay.
    pub(super) replacing: Vec<(Word, R::Time)>,
    /// Cells whose new state joins a queue, each with its former state.
    pub(super) queueing: Vec<(usize, R::State)>,
    /// The lowest cell that has failed, and why.
    pub(super) failure: Option<(usize, String)>,
    pub(super) has_drawn: bool,
}

impl<R: Rule> Changes<R> {
    pub(super) fn new() -> Self {
        Self {
            replacing: Vec::new(),
            queueing: Vec::new(),
            failure: None,
            has_drawn: false,
        }
    }

    #[cold]
    pub(super) fn fail(&mut self, cell: usize, reason: String) {
        if self
            .failure
            .as_ref()
            .is_none_or(|&(lowest, _)| cell < lowest)
        {
            self.failure = Some((cell, reason));
        }
    }
}

/// A stretch of the space with the cells in it that may have woken.
pub struct Sweep<'a, R: Rule> {
    pub(super) shared: Shared<'a, R>,
    /// The regular cells among these have woken. The others have if a neighbour has published.
    pub(super) words: &'a [Word],
    /// What has come for them from outside. With any, they have all woken.
    pub(super) inputs: &'a [R::Input],
    /// The number of the stretch's first cell, which begins a word.
    pub(super) first: usize,
    pub(super) states: &'a mut [R::State],
    /// How many computations of each cell have drawn a random number.
    pub(super) draws: &'a mut [u16],
    pub(super) sums: &'a mut [Sum],
    pub(super) changes: &'a mut Changes<R>,
}

#[inline(always)]
pub(crate) fn run<R: Rule>(mut sweep: Sweep<'_, R>) {
    // The von Neumann and Moore neighbourhoods of a plane, without and with the cell itself, get
    // loops of a known length, which the compiler unrolls.
    match sweep.shared.topology.main_links().len() {
        _ if !sweep.inputs.is_empty() => {}
        4 => return sweep.unrolled::<4>(),
        5 => return sweep.unrolled::<5>(),
        8 => return sweep.unrolled::<8>(),
        9 => return sweep.unrolled::<9>(),
        _ => {}
    }
    sweep.words.iter().for_each(|&word| sweep.by_links(word));
}

impl<R: Rule> Sweep<'_, R> {
    #[inline(always)]
    fn unrolled<const N: usize>(&mut self) {
        // The compiler knows that no store to a cell changes a copy.
        let shared: &Shared<'_, R> = &{ self.shared };
        let topology: &Topology<R::Vicinity> = shared.topology;
        let links: &[Link<R::Vicinity>; N] =
            topology.main_links().try_into().expect("N is their number");
        let (low, high): (i32, i32) = topology.main_reach;
        let width: usize = (high - low) as u32 as usize + 1;
        let starts: [usize; N] = std::array::from_fn(|place| (links[place].delta - low) as usize);
        let regular: &[u64] = &topology.regular.words;
        let plain = |word: Word| word.only(regular[word.index] & !shared.queueing(word));
        let all_states: &mut [[R::State; WORD]] = self.states.as_chunks_mut().0;
        let all_draws: &mut [[u16; WORD]] = &mut self.draws.as_chunks_mut().0[..all_states.len()];
        let (published, first, mut others): (&[R::State], usize, u64) =
            (shared.published, self.first / WORD, 0);
        for &whole in self.words {
            let word: Word = plain(whole);
            others |= whole.mask ^ word.mask;
            if word.mask == 0 {
                continue;
            }
            let (states, draws) = (
                &mut all_states[word.index - first],
                &mut all_draws[word.index - first],
            );
            let (base, mut changed): (usize, u64) = (word.index * WORD, 0);
            let spans: &[R::State] =
                &published[base.wrapping_add_signed(low as isize)..][..width + WORD - 1];
            for bit in Bits(word.mask) {
                let neighbours = Span {
                    shared,
                    links,
                    starts,
                    span: &spans[bit % WORD..][..width],
                    cell: base + bit,
                };
                let cell = (base + bit, &mut states[bit], &mut draws[bit]);
                let old: Option<R::State> =
                    shared.compute(cell, neighbours, &[], self.sums, self.changes);
                changed |= u64::from(old.is_some()) << bit;
            }
            shared.note_delays(word.only(changed), states, self.changes);
        }
        for &word in self.words.iter().take_while(|_| others != 0) {
            let rest: Word = word.only(!plain(word).mask);
            if rest.mask != 0 {
                self.by_links(rest);
            }
        }
    }

    /// For cells of any class.
    #[inline(never)]
    fn by_links(&mut self, word: Word) {
        let shared: &Shared<'_, R> = &{ self.shared };
        let topology: &Topology<R::Vicinity> = shared.topology;
        let has_woken = |cell: usize| {
            !self.inputs.is_empty()
                || topology.regular.get(cell)
                || (cell < shared.published.len() && topology.hears(cell, shared.publishers))
        };
        let mut changed: u64 = 0;
        for cell in word.cells() {
            if !has_woken(cell) {
                continue;
            }
            let neighbours = Linked {
                shared,
                links: topology.links(cell),
                cell,
            };
            let own = (
                cell,
                &mut self.states[cell - self.first],
                &mut self.draws[cell - self.first],
            );
            let Some(old) = shared.compute(own, neighbours, self.inputs, self.sums, self.changes)
            else {
                continue;
            };
            let may_queue: bool = shared.queueing(Word::of(cell)) != 0;
            if may_queue && topology.layout.delay(topology.kind(cell)) != Delay::Inertial {
                self.changes.queueing.push((cell, old));
            } else {
                changed |= Word::of(cell).mask;
            }
        }
        let states: &[R::State] = &self.states[word.index * WORD - self.first..];
        shared.note_delays(word.only(changed), states, self.changes);
    }
}

impl<R: Rule> Shared<'_, R> {
    #[inline(always)]
    fn rule(&self, cell: usize) -> &R {
        match self.rules {
            [only] => only,
            rules => &rules[self.topology.kind(cell)],
        }
    }

    /// Those of the cells of `word` whose next state may have to join a queue.
    #[inline(always)]
    fn queueing(&self, word: Word) -> u64 {
        if self.has_queues {
            self.schedule.pending(word).mask
        } else {
            0
        }
    }

    /// Gives a cell its next state, and returns the former one if that differs.
    #[inline(always)]
    fn compute(
        &self,
        (index, state, draws): (usize, &mut R::State, &mut u16),
        neighbours: impl Neighbours<R>,
        inputs: &[R::Input],
        sums: &mut [Sum],
        changes: &mut Changes<R>,
    ) -> Option<R::State> {
        let view = View {
            state,
            neighbours,
            inputs,
            index,
            geometry: &self.topology.layout.geometry,
            now: self.now,
            generator: Generator::new(self.key, self.now.to_key(), index, *draws),
            failure: OnceCell::new(),
        };
        let new: R::State = self.rule(index).next(&view);
        if view.generator.has_drawn() {
            (*draws, changes.has_drawn) = (draws.wrapping_add(1), true);
        }
        if let Some(reason) = view.failure.into_inner() {
            changes.fail(index, reason);
        }
        let differs: bool = new != *state;
        if differs {
            for ((_, measure), sum) in R::MEASURES.iter().zip(&mut sums[..R::MEASURES.len()]) {
                sum.replace(measure(state), measure(&new));
            }
        }
        Some(std::mem::replace(state, new)).filter(|_| differs)
    }

    /// Lists the cells of `changed` by delay. `states` begins with their word.
    #[inline(always)]
    fn note_delays(&self, changed: Word, states: &[R::State], changes: &mut Changes<R>) {
        let delay_of = |bit: usize| self.rule(changed.index * WORD + bit).delay(&states[bit]);
        let mut rest: Word = changed;
        // Two rounds take the two delays that most rules have. Further ones would take quadratic time.
        for _ in 0..2 {
            let Some(first) = Bits(rest.mask).next() else {
                return;
            };
            let (delay, mut others): (R::Time, u64) = (delay_of(first), 0);
            // With a bound, the compiler may drop the loop where all delays are the same.
            for bit in Bits(rest.mask & (rest.mask - 1)).take(WORD) {
                others |= u64::from(delay_of(bit).to_key() != delay.to_key()) << bit;
            }
            changes.replacing.push((rest.only(!others), delay));
            rest.mask = others;
        }
        for bit in Bits(rest.mask) {
            changes.replacing.push((rest.only(1 << bit), delay_of(bit)));
        }
    }

    #[inline(always)]
    fn neighbour<'a>(
        &'a self,
        cell: usize,
        link: &'a Link<R::Vicinity>,
        state: &'a R::State,
    ) -> Neighbour<'a, R::State, R::Vicinity> {
        Neighbour {
            state,
            vicinity: &link.vicinity,
            is_new: self.publishers.get(link.from(cell)),
            index: link.from(cell),
            offset: self.topology.stencils.offset(link),
        }
    }
}

/// The neighbours of a regular cell: the published states from its first to its last, and each
/// link's place among them.
struct Span<'a, R: Rule, const N: usize> {
    shared: &'a Shared<'a, R>,
    links: &'a [Link<R::Vicinity>; N],
    starts: [usize; N],
    span: &'a [R::State],
    cell: usize,
}

impl<R: Rule, const N: usize> Neighbours<R> for Span<'_, R, N> {
    #[inline(always)]
    fn count(&self) -> usize {
        N
    }

    #[inline(always)]
    fn get(&self, place: usize) -> Neighbour<'_, R::State, R::Vicinity> {
        // The `min` changes nothing, but takes the check of the index out of the loop.
        let state: &R::State = &self.span[self.starts[place].min(self.span.len() - 1)];
        self.shared.neighbour(self.cell, &self.links[place], state)
    }
}

struct Linked<'a, R: Rule> {
    shared: &'a Shared<'a, R>,
    links: &'a [Link<R::Vicinity>],
    cell: usize,
}

impl<R: Rule> Neighbours<R> for Linked<'_, R> {
    #[inline(always)]
    fn count(&self) -> usize {
        self.links.len()
    }

    #[inline(always)]
    fn get(&self, place: usize) -> Neighbour<'_, R::State, R::Vicinity> {
        let link: &Link<R::Vicinity> = &self.links[place];
        self.shared.neighbour(
            self.cell,
            link,
            &self.shared.published[link.from(self.cell)],
        )
    }
}
