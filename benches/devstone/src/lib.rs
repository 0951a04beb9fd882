//! DEVStone composed with its true nesting, which is the structure that the interpreted engines and
//! the other simulators run.
//!
//! The width is chosen at run time. The depth is part of the type, so only the depths of the
//! benchmarks are compiled.
// The compiler goes a few queries deep for each level, so depth 100 passes the default of 128.
#![recursion_limit = "512"]

pub mod levels;
mod stone;

use std::hint::black_box;

use devs_bench::Timer;
use devs_core::prelude::*;
use devs_models::devstone::{Counts, Kind, Shape};
use levels::{Hi, Ho, HoBase, Li, LiBase, Nesting};

/// The type of so many levels around `$inner`.
#[rustfmt::skip]
macro_rules! around {
    (3 $level:ident, $inner:ty) => { $level<$level<$level<$inner>>> };
    (9 $level:ident, $inner:ty) => { around!(3 $level, around!(3 $level, around!(3 $level, $inner))) };
    (18 $level:ident, $inner:ty) => { around!(9 $level, around!(9 $level, $inner)) };
    (45 $level:ident, $inner:ty) => { around!(9 $level, around!(18 $level, around!(18 $level, $inner))) };
    (99 $level:ident, $inner:ty) => { around!(9 $level, around!(45 $level, around!(45 $level, $inner))) };
}

/// A DEVStone that is as wide as it is deep, compiled for that depth.
#[derive(Clone, Copy)]
pub struct Composed {
    /// Its kind and size.
    pub shape: Shape,
    turn: fn(&mut Timer, usize) -> Counts,
}

impl Composed {
    fn of<M: Nesting>(kind: Kind) -> Self {
        Self {
            shape: Shape::new(kind, M::DEPTH, M::DEPTH).expect("the size is within the limits"),
            turn: turn::<M>,
        }
    }

    /// Builds and starts it off the clock, then times one input event under Parallel DEVS.
    pub fn turn(self, timer: &mut Timer) -> Counts {
        (self.turn)(timer, black_box(self.shape.width))
    }
}

/// LI, HI and HO at 10 x 10.
pub fn small() -> Vec<Composed> {
    vec![
        Composed::of::<around!(9 Li, LiBase)>(Kind::Li),
        Composed::of::<around!(9 Hi, LiBase)>(Kind::Hi),
        Composed::of::<around!(9 Ho, HoBase)>(Kind::Ho),
    ]
}

/// LI, HI and HO at 100 x 100 and HOmod at 20 x 20, or nothing without the feature `deep`.
pub fn large() -> Vec<Composed> {
    #[cfg(feature = "deep")]
    {
        use levels::{HoMod, HoModBase};
        vec![
            Composed::of::<around!(99 Li, LiBase)>(Kind::Li),
            Composed::of::<around!(99 Hi, LiBase)>(Kind::Hi),
            Composed::of::<around!(99 Ho, HoBase)>(Kind::Ho),
            Composed::of::<HoMod<around!(18 HoMod, HoModBase)>>(Kind::HoMod),
        ]
    }
    #[cfg(not(feature = "deep"))]
    Vec::new()
}

fn turn<M: Nesting>(timer: &mut Timer, width: usize) -> Counts {
    let mut simulation = Simulation::new(M::with_width(width)).formalism(Formalism::Parallel);
    simulation.start().expect("the model starts");
    let run = || {
        M::event().try_for_each(|input| simulation.input(1.0, input))?;
        simulation.run_until(1.0)
    };
    timer.time(run).expect("the model runs");
    simulation.model().counts()
}
