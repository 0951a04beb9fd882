//! Life on a torus under Parallel DEVS, against an event-driven loop over the cells that change.

use std::hint::black_box;

use devs_bench::by_hand::Lcg;
use devs_bench::{Bench, Timer};
use devs_core::{neighbours::Grid, prelude::*};

use crate::formalisms::{Totals, counted, turn};
use parts::Cell;

mod parts {
    use devs_core::prelude::*;

    #[atomic(inputs(change: bool), outputs(change: bool))]
    pub(crate) struct Cell {
        pub(crate) alive: bool,
        pub(crate) around: u8,
        pub(crate) flips: u32,
    }

    impl Atomic for Cell {
        fn ta(&self) -> f64 {
            if (self.around == 3 || self.alive && self.around == 2) != self.alive {
                1.0
            } else {
                NEVER
            }
        }

        fn output(&self, out: &mut impl Emit<CellOut>) {
            out.emit(CellOut::Change(!self.alive))
        }

        fn delta_int(&mut self, _: &mut Context) {
            self.alive ^= true;
            self.flips += 1
        }

        fn delta_ext(&mut self, CellIn::Change(born): CellIn, _: &mut Context) {
            if born {
                self.around += 1
            } else {
                self.around -= 1
            }
        }
    }
}

coupled! {
    struct Life {
        params { grid: Grid }
        components { cells: Vec<Cell> }
        couplings { cells[i].change -> cells[in self.grid.moore(i)].change; }
    }
}

pub(crate) fn run(bench: &mut Bench) {
    compare::<false>(bench, "Life, 300 x 300, dense", 300, 40, |_, _| true);
    let patches = |x: usize, y: usize| x % 250 < 16 && y % 250 < 16;
    compare::<true>(bench, "Life, 1000 x 1000, sparse", 1000, 500, patches);
}

/// At the start, about a third of the cells are alive where `seeded` holds.
fn compare<const SPARSE: bool>(
    bench: &mut Bench,
    name: &str,
    side: usize,
    generations: u32,
    seeded: fn(usize, usize) -> bool,
) {
    let (side, generations) = black_box((side, generations));
    let grid = Grid::new(side, side).wrapping();
    let soup = || -> Vec<Cell> {
        let mut lcg = Lcg(9);
        let alive: Vec<bool> = (0..grid.cells())
            .map(|i| seeded(i % side, i / side) && lcg.draw() < 0.35)
            .collect();
        let mut cells: Vec<Cell> = alive
            .iter()
            .map(|&alive| Cell {
                alive,
                around: 0,
                flips: 0,
            })
            .collect();
        for j in (0..grid.cells())
            .filter(|&i| alive[i])
            .flat_map(|i| grid.moore(i))
        {
            cells[j].around += 1;
        }
        cells
    };
    bench
        .compare(name, 0, "flip")
        .contender("hand-written", |timer| {
            by_hand::<SPARSE>(timer, soup(), side, generations)
        })
        .tracked()
        .contender("composed", |timer| {
            let life = Life {
                grid,
                cells: soup(),
            };
            turn(
                timer,
                life,
                Formalism::Parallel,
                generations.into(),
                |life| totals(&life.cells),
            )
        })
        .tracked()
        .at_most("composed", 1.7, "hand-written")
        .run();
}

fn totals(cells: &[Cell]) -> Totals<usize> {
    (
        cells.iter().filter(|c| c.alive).count(),
        cells.iter().map(|c| u64::from(c.flips)).sum(),
    )
}

/// Calls `visit` with the position of each bit that is set, and clears it.
#[inline(always)]
fn drain(bits: &mut u64, mut visit: impl FnMut(usize)) {
    while *bits != 0 {
        visit(bits.trailing_zeros() as usize);
        *bits &= *bits - 1;
    }
}

/// With `SPARSE`, a second bit set tells which words of the first to look at.
fn by_hand<const SPARSE: bool>(
    timer: &mut Timer,
    mut cells: Vec<Cell>,
    side: usize,
    generations: u32,
) -> Totals<usize> {
    let flips = |c: &Cell| (c.around == 3 || c.alive && c.around == 2) != c.alive;
    let mut due: Vec<usize> = (0..cells.len()).filter(|&i| flips(&cells[i])).collect();
    let mut touched = vec![0u64; cells.len().div_ceil(64)];
    let mut touched_words = vec![0u64; touched.len().div_ceil(64)];
    timer.time(|| {
        let (cells, touched, touched_words) =
            (&mut cells[..], &mut touched[..], &mut touched_words[..]);
        for _ in 0..generations {
            for &i in &due {
                let (x, y) = (i % side, i / side);
                let beside = |at: usize| {
                    [
                        if at == 0 { side - 1 } else { at - 1 },
                        at,
                        if at + 1 == side { 0 } else { at + 1 },
                    ]
                };
                cells[i].alive ^= true;
                cells[i].flips += 1;
                let change = if cells[i].alive { 1 } else { u8::MAX };
                for row in beside(y) {
                    for column in beside(x) {
                        let j = row * side + column;
                        cells[j].around = cells[j].around.wrapping_add(change);
                        touched[j / 64] |= 1 << (j % 64);
                        if SPARSE {
                            touched_words[j / 4096] |= 1 << (j / 64 % 64);
                        }
                    }
                }
                cells[i].around = cells[i].around.wrapping_sub(change);
            }
            due.clear();

            let mut collect = |word: usize, bits: &mut u64| {
                drain(bits, |bit| {
                    if flips(&cells[word * 64 + bit]) {
                        due.push(word * 64 + bit);
                    }
                })
            };
            if SPARSE {
                for (group, words) in touched_words.iter_mut().enumerate() {
                    drain(words, |bit| {
                        collect(group * 64 + bit, &mut touched[group * 64 + bit])
                    });
                }
            } else {
                for (word, bits) in touched.iter_mut().enumerate() {
                    collect(word, bits);
                }
            }
        }
    });
    counted(timer, totals(&cells))
}
