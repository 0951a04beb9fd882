//! Finds who may hear many cells at once, by shifting their bits.

use super::bits::{Bits, WORD, Word};
use std::collections::BTreeSet;

/// The most bits that publishers and a pattern each span, so that their spread fits in a word.
const HALF: usize = WORD / 2;

/// Distances between cells' numbers, gathered into short runs. On a grid a run is a row of the
/// neighbourhood.
#[derive(Default)]
pub(crate) struct Shifts(Vec<Run>);

struct Run {
    least: isize,
    /// A bit for each further distance, counted from the least.
    pattern: u64,
}

impl Shifts {
    /// The way back along links with these deltas.
    pub(crate) fn reversing(deltas: &BTreeSet<i32>) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for shift in deltas.iter().rev().map(|&delta| -delta as isize) {
            match runs.last_mut() {
                Some(run) if shift - run.least < HALF as isize => {
                    run.pattern |= 1 << (shift - run.least)
                }
                _ => runs.push(Run {
                    least: shift,
                    pattern: 0,
                }),
            }
        }
        // Rows of one pattern share the work of spreading it.
        runs.sort_by_key(|run| run.pattern);
        Self(runs)
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Visits the cells at each distance from those of `word`. They may lie beyond the space.
    #[inline(always)]
    pub(crate) fn apply(&self, Word { index, mut mask }: Word, mut visit: impl FnMut(Word)) {
        while let Some(lowest) = Bits(mask).next() {
            let (first, cells): (usize, u64) =
                (index * WORD + lowest, mask >> lowest & u64::MAX >> HALF);
            let (mut pattern, mut spread): (u64, u64) = (0, cells);
            mask ^= cells << lowest;
            for run in &self.0 {
                if run.pattern != pattern {
                    pattern = run.pattern;
                    spread = Bits(pattern).fold(cells, |spread, bit| spread | cells << bit);
                }
                let start: isize = first as isize + run.least;
                let (index, bit): (usize, usize) =
                    ((start >> WORD.ilog2()) as usize, start as usize % WORD);
                visit(Word {
                    index,
                    mask: spread << bit,
                });
                let rest: u64 = spread.rotate_left(bit as u32) ^ spread << bit;
                if rest != 0 {
                    visit(Word {
                        index: index.wrapping_add(1),
                        mask: rest,
                    });
                }
            }
        }
    }
}
