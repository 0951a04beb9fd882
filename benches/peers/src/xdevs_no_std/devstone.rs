//! DEVStone LI, HI and HO, ten wide and ten deep.

use std::cell::Cell;
use std::rc::Rc;

use devs_bench::Timer;
use devs_models::devstone::Counts;
use xdevs::{Atomic, component};

pub struct State {
    sigma: f64,
    counts: Counts,
    total: Rc<Cell<Counts>>,
}

component!(ident = Stone, input = { i<(), 2> }, output = { o<(), 1> }, state = State);

impl Atomic for Stone {
    fn stop(state: &mut State) {
        state.total.set(state.total.get() + state.counts);
    }

    fn lambda(_: &State, output: &mut Self::Output) {
        output.o.add_value(()).unwrap();
    }

    fn delta_int(state: &mut State) {
        state.counts.internal += 1;
        state.sigma = f64::INFINITY;
    }

    fn delta_ext(state: &mut State, _: f64, _: &Self::Input) {
        state.counts.external += 1;
        state.sigma = 0.0;
    }

    fn ta(state: &State) -> f64 {
        state.sigma
    }
}

fn stone(sigma: f64, total: &Rc<Cell<Counts>>) -> Stone {
    let counts = Counts {
        atomics: 1,
        ..Counts::default()
    };
    Stone::new(State {
        sigma,
        counts,
        total: Rc::clone(total),
    })
}

/// A module for one kind, from its ports, the couplings that set it apart, and the source's.
macro_rules! kind {
    ($kind:ident, $inputs:tt, $outputs:tt, $couplings:tt, $source:tt) => {
        pub mod $kind {
            use super::*;

            component!(
                ident = D1, input = $inputs, output = $outputs,
                components = { a: Stone },
                couplings = { in1 -> a.i, a.o -> out1 }
            );

            impl D1 {
                fn build(total: &Rc<Cell<Counts>>) -> Self {
                    Self::new(stone(f64::INFINITY, total))
                }
            }

            levels!($inputs, $outputs, $couplings, D1 D2 D3 D4 D5 D6 D7 D8 D9 D10);
            component!(ident = Top, components = { source: Stone, inner: D10 }, couplings = $source);

            pub fn run(timer: &mut Timer) -> Counts {
                let total = Rc::default();
                let top = Top::new(stone(0.0, &Rc::default()), D10::build(&total));
                super::super::simulate(timer, top, 1.0);
                total.get()
            }
        }
    };
}

macro_rules! levels {
    ($inputs:tt, $outputs:tt, $couplings:tt, $top:ident) => {};
    ($inputs:tt, $outputs:tt, { $($couplings:tt)* }, $inner:ident $level:ident $($above:ident)*) => {
        component!(
            ident = $level, input = $inputs, output = $outputs,
            components = {
                inner: $inner,
                a: Stone, b: Stone, c: Stone, d: Stone, e: Stone, f: Stone, g: Stone, h: Stone, i: Stone,
            },
            couplings = { in1 -> inner.in1, inner.out1 -> out1, $($couplings)* }
        );

        impl $level {
            fn build(total: &Rc<Cell<Counts>>) -> Self {
                let [a, b, c, d, e, f, g, h, i] = std::array::from_fn(|_| stone(f64::INFINITY, total));
                Self::new($inner::build(total), a, b, c, d, e, f, g, h, i)
            }
        }

        levels!($inputs, $outputs, { $($couplings)* }, $level $($above)*);
    };
}

kind!(li, { in1<(), 1> }, { out1<(), 1> }, {
    in1 -> a.i, in1 -> b.i, in1 -> c.i, in1 -> d.i, in1 -> e.i, in1 -> f.i, in1 -> g.i, in1 -> h.i, in1 -> i.i,
}, { source.o -> inner.in1 });

kind!(hi, { in1<(), 1> }, { out1<(), 1> }, {
    in1 -> a.i, in1 -> b.i, in1 -> c.i, in1 -> d.i, in1 -> e.i, in1 -> f.i, in1 -> g.i, in1 -> h.i, in1 -> i.i,
    a.o -> b.i, b.o -> c.i, c.o -> d.i, d.o -> e.i, e.o -> f.i, f.o -> g.i, g.o -> h.i, h.o -> i.i,
}, { source.o -> inner.in1 });

kind!(ho, { in1<(), 1>, in2<(), 1> }, { out1<(), 1>, out2<(), 9> }, {
    in1 -> inner.in2,
    in2 -> a.i, in2 -> b.i, in2 -> c.i, in2 -> d.i, in2 -> e.i, in2 -> f.i, in2 -> g.i, in2 -> h.i, in2 -> i.i,
    a.o -> b.i, b.o -> c.i, c.o -> d.i, d.o -> e.i, e.o -> f.i, f.o -> g.i, g.o -> h.i, h.o -> i.i,
    a.o -> out2, b.o -> out2, c.o -> out2, d.o -> out2, e.o -> out2, f.o -> out2, g.o -> out2, h.o -> out2, i.o -> out2,
}, { source.o -> inner.in1, source.o -> inner.in2 });
