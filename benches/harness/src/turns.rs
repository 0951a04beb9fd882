//! The library's turns at the three workloads, which several benchmark programs share.
//!
//! A model is built and its engine started off the clock.

use std::hint::black_box;

use devs_core::prelude::*;
use devs_models::devstone::{Counts, Devstone, Kind, Setup, Shape};
use devs_models::queue::{Frame, QueueTime, Ssq};
use devs_models::ring::{Delay, Ring};

use crate::Timer;
use crate::by_hand::{self, queue::Totals, ring::Tally};

const NO_FAULT: &str = "the workloads have no faults";

/// Runs `simulation` on the clock.
pub fn run_until<M: Component>(timer: &mut Timer, simulation: &mut Simulation<M>, end: M::Time) {
    simulation.start().expect(NO_FAULT);
    timer
        .time(|| black_box(simulation).run_until(black_box(end)))
        .expect(NO_FAULT);
}

/// The queue in the time type `T`.
pub fn queue<T: QueueTime>(timer: &mut Timer, engine: Engine, jobs: u64) -> Totals {
    let mut simulation = Simulation::new(Ssq::<T>::with_jobs(jobs)).engine(engine);
    run_until(timer, &mut simulation, T::NEVER);
    totals(&simulation.model().frame)
}

/// What the transducer of a queue holds.
pub fn totals<T: QueueTime>(Frame { transducer, .. }: &Frame<T>) -> Totals {
    Totals {
        arrived: transducer.arrived,
        departed: transducer.departed,
        turnaround: transducer.turnaround.as_f64(),
    }
}

/// A ring that goes on for `span` units of time in each turn.
pub fn ring<D: Delay, const REDRAW: bool>(
    engine: Engine,
    size: usize,
    span: f64,
) -> impl FnMut(&mut Timer) -> Tally {
    configured_ring::<D, REDRAW>(size, span, move |simulation| simulation.engine(engine))
}

/// The same, composed and under Parallel DEVS.
pub fn parallel_ring<D: Delay, const REDRAW: bool>(
    size: usize,
    span: f64,
) -> impl FnMut(&mut Timer) -> Tally {
    configured_ring::<D, REDRAW>(size, span, |simulation| {
        simulation.formalism(Formalism::Parallel)
    })
}

fn configured_ring<D: Delay, const REDRAW: bool>(
    size: usize,
    span: f64,
    configure: impl Fn(Simulation<Ring<D, REDRAW>>) -> Simulation<Ring<D, REDRAW>>,
) -> impl FnMut(&mut Timer) -> Tally {
    let build = move || configure(Simulation::new(Ring::with_cells(size)));
    carried_over(span, build, |timer, simulation, end| {
        run_until(timer, simulation, end);
        Tally::of(simulation.model().cells.iter().map(|cell| cell.received))
    })
}

/// The same turns by the hand-written loop.
pub fn ring_by_hand<D: Delay, const REDRAW: bool>(
    size: usize,
    span: f64,
) -> impl FnMut(&mut Timer) -> Tally {
    let build = move || by_hand::ring::Ring::<_, REDRAW>::new(black_box(size), D::of);
    carried_over(span, build, |timer, ring, end| {
        timer.time(|| ring.run_until(black_box(end)));
        ring.tally()
    })
}

/// Builds a ring at its first turn and keeps it, since a large one takes long to reach a steady state.
pub fn carried_over<R>(
    span: f64,
    build: impl Fn() -> R,
    run_until: impl Fn(&mut Timer, &mut R, f64) -> Tally,
) -> impl FnMut(&mut Timer) -> Tally {
    let (mut ring, mut end, mut events) = (None, 0.0, 0);
    move |timer| {
        end += span;
        let tally = run_until(timer, ring.get_or_insert_with(&build), end);
        timer.did(tally.messages - events);
        events = tally.messages;
        tally
    }
}

/// The sizes at which DEVStone has targets.
pub fn devstone_shapes() -> impl Iterator<Item = Shape> {
    Kind::ALL.iter().map(|&kind| {
        let size = if kind == Kind::HoMod { 20 } else { 100 };
        Shape::new(kind, size, size).expect("the size is within the limits")
    })
}

/// So many input events to a new DEVStone, under Parallel DEVS and with empty transitions.
pub fn devstone(timer: &mut Timer, engine: Engine, shape: Shape, events: u64) -> Counts {
    let setup = Setup::new(black_box(shape), engine, Formalism::Parallel);
    let mut devstone = Devstone::start(setup).expect(NO_FAULT);
    timer.time(|| devstone.feed(events)).expect(NO_FAULT);
    devstone.counts()
}

/// What [`devstone`] must count.
pub fn devstone_counts(shape: Shape, events: u64) -> Counts {
    let transitions = shape.transitions() * events;
    Counts {
        atomics: shape.atomics(),
        internal: transitions,
        external: transitions,
    }
}

/// A DEVStone turn with all of it on the clock: building, starting, running, counting and dropping.
pub fn whole(turn: impl Fn(&mut Timer) -> Counts) -> impl Fn(&mut Timer) -> Counts {
    move |timer| timer.time(|| turn(&mut Timer::default()))
}

/// So many DEVStone turns as one, for a model that is too small to time once.
pub fn repeated(runs: u64, turn: impl Fn(&mut Timer) -> Counts) -> impl Fn(&mut Timer) -> Counts {
    move |timer| (0..runs).map(|_| turn(timer)).sum()
}
