//! Each rule once for a space, and once for the hand-written loop.

use super::by_hand::Stencil;
use devs_cells::prelude::*;

/// Three neighbours, or two and the cell itself, which both versions test without a branch.
#[derive(Clone)]
pub(super) struct Life;

impl Rule for Life {
    type State = bool;
    type Vicinity = ();
    type Input = ();
    type Time = f64;

    fn next(&self, cell: &impl Cell<Self>) -> bool {
        let alive: u8 = cell.neighbours().map(|near| u8::from(*near.state)).sum();
        alive | u8::from(*cell.state()) == 3
    }

    fn delay(&self, _: &bool) -> f64 {
        1.0
    }
}

impl Stencil<8> for Life {
    type State = bool;
    const OFFSETS: [(isize, isize); 8] = [
        (-1, -1),
        (0, -1),
        (1, -1),
        (-1, 0),
        (1, 0),
        (-1, 1),
        (0, 1),
        (1, 1),
    ];
    const BLANK: bool = false;

    #[inline(always)]
    fn apply(&self, state: bool, neighbours: [&bool; 8]) -> bool {
        neighbours.iter().map(|&&near| u8::from(near)).sum::<u8>() | u8::from(state) == 3
    }
}

#[derive(Clone, Copy, PartialEq, Inspect)]
pub(super) struct People {
    pub(super) p: f64,
    pub(super) s: f64,
    pub(super) i: f64,
    pub(super) r: f64,
}

/// The epidemic of the examples, in which the recovered lose their immunity, so that it goes on.
#[derive(Clone)]
pub(super) struct Epidemic {
    pub(super) rec: f64,
    pub(super) vir: f64,
    pub(super) loss: f64,
}

impl Epidemic {
    #[inline(always)]
    fn infect(&self, People { p, s, i, r }: People, contacts: f64) -> People {
        let (ill, well): (f64, f64) = (s * (self.vir * contacts / p).min(1.0), i * self.rec);
        let (i, r): (f64, f64) = (i + ill - well, r + well - r * self.loss);
        People {
            p,
            s: 1.0 - i - r,
            i,
            r,
        }
    }
}

impl Rule for Epidemic {
    type State = People;
    type Vicinity = f64;
    type Input = ();
    type Time = f64;
    const MEASURES: Measures<Self> = &[("infected", |people| people.i)];

    fn next(&self, cell: &impl Cell<Self>) -> People {
        let contacts = cell
            .neighbours()
            .map(|near| near.state.i * near.state.p * near.vicinity);
        self.infect(*cell.state(), contacts.sum())
    }

    fn delay(&self, _: &People) -> f64 {
        1.0
    }
}

impl Stencil<5> for Epidemic {
    type State = People;
    const OFFSETS: [(isize, isize); 5] = [(0, -1), (-1, 0), (0, 0), (1, 0), (0, 1)];
    const BLANK: People = People {
        p: 0.0,
        s: 0.0,
        i: 0.0,
        r: 0.0,
    };

    #[inline(always)]
    fn apply(&self, state: People, neighbours: [&People; 5]) -> People {
        let contacts = neighbours.iter().zip([0.25, 0.25, 1.0, 0.25, 0.25]);
        self.infect(
            state,
            contacts
                .map(|(near, vicinity)| near.i * near.p * vicinity)
                .sum(),
        )
    }

    #[inline(always)]
    fn measure(people: &People) -> f64 {
        people.i
    }
}

/// Excited cells are 1, and recover through 2 to 0. From one spark it makes a thin front.
#[derive(Clone)]
pub(super) struct Wave;

impl Wave {
    #[inline(always)]
    fn after(state: u8, is_sparked: bool) -> u8 {
        if state == 0 {
            is_sparked.into()
        } else {
            (state + 1) % 3
        }
    }
}

impl Rule for Wave {
    type State = u8;
    type Vicinity = ();
    type Input = ();
    type Time = f64;

    fn next(&self, cell: &impl Cell<Self>) -> u8 {
        Self::after(
            *cell.state(),
            cell.neighbours().any(|near| *near.state == 1),
        )
    }

    fn delay(&self, _: &u8) -> f64 {
        1.0
    }
}

impl Stencil<5> for Wave {
    type State = u8;
    const OFFSETS: [(isize, isize); 5] = <Epidemic as Stencil<5>>::OFFSETS;
    const BLANK: u8 = 0;

    #[inline(always)]
    fn apply(&self, state: u8, neighbours: [&u8; 5]) -> u8 {
        Self::after(state, neighbours.contains(&&1))
    }
}
