//! Turns of the composed engine, and the comparison of one model under both formalisms.

use std::fmt::Debug;
use std::hint::black_box;

use devs_bench::{Bench, Comparison, Timer, turns};
use devs_core::prelude::*;

/// What a run leaves behind: a value that depends on all of it, and the units of work done.
pub(crate) type Totals<R> = (R, u64);

/// Tells the timer how much work a turn did.
pub(crate) fn counted<R>(timer: &mut Timer, totals: Totals<R>) -> Totals<R> {
    timer.did(totals.1);
    totals
}

/// Runs `model` on the clock and reads its totals off the clock.
pub(crate) fn turn<M: Component, R>(
    timer: &mut Timer,
    model: M,
    formalism: Formalism,
    until: M::Time,
    totals: impl Fn(&M) -> Totals<R>,
) -> Totals<R> {
    let mut simulation = Simulation::new(black_box(model)).formalism(formalism);
    turns::run_until(timer, &mut simulation, until);
    counted(timer, totals(simulation.model()))
}

/// Starts a comparison of `by_hand`, "Classic" and "Parallel", which must all give the same totals.
pub(crate) fn compare<'a, M: Component<Time = f64>, R: Debug + PartialEq>(
    bench: &'a mut Bench,
    (name, unit): (&str, &'static str),
    until: f64,
    by_hand: impl Fn(f64) -> Totals<R> + 'a,
    model: impl Fn() -> M + Copy + 'a,
    totals: impl Fn(&M) -> Totals<R> + Copy + 'a,
) -> Comparison<'a, Totals<R>> {
    let under = |formalism: Formalism| {
        move |timer: &mut Timer| turn(timer, model(), formalism, until, totals)
    };
    bench
        .compare(name, 0, unit)
        .contender("hand-written", move |timer| {
            let totals = timer.time(|| by_hand(black_box(until)));
            counted(timer, totals)
        })
        .tracked()
        .contender("Classic", under(Formalism::Classic))
        .tracked()
        .contender("Parallel", under(Formalism::Parallel))
        .tracked()
}
