use super::timetable::Timetable;
use super::{Job, Ticket, Timing};
use devs_core::prelude::*;
use devs_core::stats::{Counter, Level};

/// Holds each job for its own time, however many there are. Jobs may overtake each other.
#[atomic(
    inputs(
        /// A job to hold.
        job: J
    ),
    outputs(
        /// A job whose time is up.
        out: J
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Delay<D: Timing<J>, J: Job = Ticket, T: Time = f64> {
    /// The number of jobs held.
    pub length: Level,
    /// The jobs that have left.
    pub departures: Counter,
    #[devs(skip)]
    delay: D,
    jobs: Timetable<J, T>,
}

impl<D: Timing<J>, J: Job, T: Time> Delay<D, J, T> {
    /// Holds each job for a time drawn from `delay`.
    pub fn new(delay: D) -> Self {
        Self {
            length: Level::default(),
            departures: Counter::default(),
            delay,
            jobs: Timetable::new(),
        }
    }
}

impl<D: Timing<J>, J: Job, T: Time> Atomic for Delay<D, J, T> {
    #[inline]
    fn ta(&self) -> T {
        self.jobs.ta()
    }

    #[inline]
    fn output(&self, out: &mut impl Emit<DelayOut<J>>) {
        if let Some(job) = self.jobs.first() {
            out.emit(DelayOut::Out(job.clone()));
        }
    }

    #[inline]
    fn delta_int(&mut self, cx: &mut Context<'_, T>) {
        self.length.add(cx.now().as_f64(), -1.0);
        self.departures.increment();
        self.jobs.remove_first(cx);
    }

    #[inline]
    fn delta_ext(&mut self, DelayIn::Job(job): DelayIn<J>, cx: &mut Context<'_, T>) {
        let span: f64 = self.delay.draw(&job, cx.rng());
        self.length.add(cx.now().as_f64(), 1.0);
        self.jobs.add(job, span, "the delay", cx);
    }
}
