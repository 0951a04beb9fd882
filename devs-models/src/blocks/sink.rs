use super::{Job, Ticket};
use devs_core::prelude::*;
use devs_core::stats::{Counter, Level, Quantiles, Tally};
use std::marker::PhantomData;

/// Where jobs end.
#[atomic(
    inputs(
        /// A job leaves the model.
        job: J
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Sink<J: Job = Ticket, T: Time = f64> {
    /// Each job's time since it was [born](Job::born).
    pub turnaround: Tally,
    /// The percentiles of those times, after [`with_quantiles`](Self::with_quantiles).
    pub turnaround_quantiles: Option<Quantiles>,
    /// The jobs that have come. Its rate is the throughput.
    pub departures: Counter,
    #[devs(skip)]
    types: PhantomData<(J, T)>,
}

impl<J: Job, T: Time> Sink<J, T> {
    /// A sink.
    #[must_use]
    pub fn new() -> Self {
        Self {
            turnaround: Tally::default(),
            turnaround_quantiles: None,
            departures: Counter::default(),
            types: PhantomData,
        }
    }

    /// Also keeps the percentiles of the turnaround.
    #[must_use]
    pub fn with_quantiles(self) -> Self {
        let turnaround_quantiles = Some(Quantiles::default());
        Self {
            turnaround_quantiles,
            ..self
        }
    }
}

impl<J: Job, T: Time> Default for Sink<J, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<J: Job, T: Time> Atomic for Sink<J, T> {
    #[inline(always)]
    fn delta_ext(&mut self, SinkIn::Job(job): SinkIn<J>, cx: &mut Context<'_, T>) {
        let turnaround = cx.now().as_f64() - job.born();
        self.turnaround.record(turnaround);
        if let Some(quantiles) = &mut self.turnaround_quantiles {
            std::hint::cold_path();
            quantiles.record(turnaround);
        }
        self.departures.increment();
    }
}

/// The observer of an experimental frame: it sees the jobs that enter a system and those that leave.
#[atomic(
    inputs(
        /// A job enters the system.
        arrived: J,
        /// A job leaves it.
        departed: J
    ),
    outputs(
        /// The time given to [`Transducer::stop_at`] has come. Couple it to the sources' `stop`.
        stop
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Transducer<J: Job = Ticket, T: Time = f64> {
    /// Each departing job's time since it was [born](Job::born).
    pub turnaround: Tally,
    /// The number of jobs in the system.
    pub in_system: Level,
    /// The jobs that entered.
    pub arrivals: Counter,
    /// The jobs that left. Its rate is the throughput.
    pub departures: Counter,
    stop: T,
    #[devs(skip)]
    job: PhantomData<J>,
}

impl<J: Job, T: Time> Transducer<J, T> {
    /// A transducer that only watches.
    #[must_use]
    pub fn new() -> Self {
        Self {
            turnaround: Tally::default(),
            in_system: Level::default(),
            arrivals: Counter::default(),
            departures: Counter::default(),
            stop: T::NEVER,
            job: PhantomData,
        }
    }

    /// Emits `stop` at this time, and goes on watching while the system drains.
    #[must_use]
    pub fn stop_at(self, time: f64) -> Self {
        Self {
            stop: T::from_f64(time),
            ..self
        }
    }
}

impl<J: Job, T: Time> Default for Transducer<J, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<J: Job, T: Time> Atomic for Transducer<J, T> {
    #[inline]
    fn ta(&self) -> T {
        self.stop
    }

    fn output(&self, out: &mut impl Emit<TransducerOut>) {
        out.emit(TransducerOut::Stop);
    }

    fn delta_int(&mut self, _: &mut Context<'_, T>) {
        self.stop = T::NEVER;
    }

    #[inline]
    fn delta_ext(&mut self, input: TransducerIn<J>, cx: &mut Context<'_, T>) {
        let now = cx.now().as_f64();
        match input {
            TransducerIn::Arrived(_) => {
                self.arrivals.increment();
                self.in_system.add(now, 1.0);
            }
            TransducerIn::Departed(job) => {
                self.departures.increment();
                self.in_system.add(now, -1.0);
                self.turnaround.record(now - job.born());
            }
        }
        cx.keep_schedule();
    }
}
