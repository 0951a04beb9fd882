//! Shares a large step among threads, each with its own stretch of the space.

use super::bits::{WORD, Word};
use super::sweep::{Changes, Sweep};
use crate::Rule;
use crate::totals::Sum;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::Arc;

/// A step with fewer words of cells does not pay for waking the threads.
const FEWEST_WORDS: usize = 512;
/// More stretches than threads even out their work.
const STRETCHES_EACH: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Threads(Option<Arc<ThreadPool>>);

impl Threads {
    /// The pool, if the run may use several threads and `words` are worth it. Then it sorts them.
    #[inline(always)]
    pub(super) fn pool(&mut self, count: usize, words: &mut [Word]) -> Option<Arc<ThreadPool>> {
        (count > 1 && words.len() >= FEWEST_WORDS).then(|| self.start(count, words))?
    }

    fn start(&mut self, count: usize, words: &mut [Word]) -> Option<Arc<ThreadPool>> {
        if self
            .0
            .as_ref()
            .is_none_or(|pool| pool.current_num_threads() != count)
        {
            // One thread gives the same result, should the system refuse more.
            self.0 = ThreadPoolBuilder::new()
                .num_threads(count)
                .build()
                .ok()
                .map(Arc::new);
        }
        words.sort_by_key(|word| word.index);
        self.0.clone()
    }
}

/// Divides `words` into stretches, each with the number of its first cell and its share of `cells`.
fn stretches<'a, T>(
    pool: &ThreadPool,
    words: &'a [Word],
    mut cells: &'a mut [T],
) -> impl Iterator<Item = (&'a [Word], usize, &'a mut [T])> + use<'a, T> {
    let size: usize = words
        .len()
        .div_ceil(pool.current_num_threads() * STRETCHES_EACH);
    let mut end: usize = 0;
    words.chunks(size).map(move |words| {
        let first: usize = end;
        end = (first + cells.len()).min((words[words.len() - 1].index + 1) * WORD);
        let own: &mut [T];
        (own, cells) = std::mem::take(&mut cells).split_at_mut(end - first);
        (words, first, own)
    })
}

pub(super) fn publish<S: Clone + Send + Sync>(
    pool: &ThreadPool,
    due: &[Word],
    states: &[S],
    published: &mut [S],
) -> u64 {
    let stretches: Vec<_> = stretches(pool, due, published).collect();
    let copy = |(due, first, published)| super::copy(due, first, states, published);
    pool.install(|| stretches.into_par_iter().map(copy).sum())
}

/// Makes the sweep of a whole space.
pub(super) fn sweep<R: Rule>(pool: &ThreadPool, whole: Sweep<'_, R>) {
    let (shared, inputs) = (whole.shared, whole.inputs);
    let stretches: Vec<_> = (stretches(pool, whole.words, whole.states))
        .zip(stretches(pool, whole.words, whole.draws))
        .collect();
    let results: Vec<(Vec<Sum>, Changes<R>)> = pool.install(|| {
        let results = stretches
            .into_par_iter()
            .map(|((words, first, states), (.., draws))| {
                let (mut sums, mut changes) =
                    (vec![Sum::default(); R::MEASURES.len()], Changes::new());
                R::__sweep(Sweep {
                    shared,
                    words,
                    inputs,
                    first,
                    states,
                    draws,
                    sums: &mut sums,
                    changes: &mut changes,
                });
                (sums, changes)
            });
        results.collect()
    });
    for (sums, changes) in results {
        whole
            .sums
            .iter_mut()
            .zip(sums)
            .for_each(|(total, sum)| total.add(sum));
        whole.changes.replacing.extend(changes.replacing);
        whole.changes.queueing.extend(changes.queueing);
        whole.changes.has_drawn |= changes.has_drawn;
        if let Some((cell, reason)) = changes.failure {
            whole.changes.fail(cell, reason);
        }
    }
}
