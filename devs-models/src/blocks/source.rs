use super::{Arrivals, NewJob, Ticket};
use devs_core::prelude::*;
use devs_core::rand::distr::Distribution;
use devs_core::stats::Counter;

/// Makes jobs.
#[atomic(
    inputs(
        /// Makes no more jobs.
        stop
    ),
    outputs(
        /// A new job.
        out: J
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Source<A: Arrivals, J: NewJob = Ticket, T: Time = f64> {
    /// The jobs made.
    pub created: Counter,
    #[devs(skip)]
    arrivals: A,
    #[devs(skip)]
    limit: u64,
    #[devs(skip)]
    first: Option<f64>,
    number: u64,
    gap: T,
    next: Option<J>,
}

impl<A: Arrivals, J: NewJob, T: Time> Source<A, J, T> {
    /// A source whose first job comes one gap after time 0, or after it joins a population.
    pub fn new(arrivals: A) -> Self {
        Self {
            created: Counter::default(),
            arrivals,
            limit: u64::MAX,
            first: None,
            number: 0,
            gap: T::NEVER,
            next: None,
        }
    }

    /// Stops after so many jobs.
    #[must_use]
    pub fn limit(self, limit: u64) -> Self {
        Self { limit, ..self }
    }

    /// Makes the first job at this time, and draws the gaps from then on.
    #[must_use]
    pub fn first_at(self, time: f64) -> Self
    where
        A: Distribution<f64>,
    {
        Self {
            first: Some(time),
            ..self
        }
    }

    /// An output function cannot draw, so each job is made one transition ahead. `end` is the
    /// absolute end of the gap, where that is known.
    #[inline(always)]
    fn prepare(&mut self, gap: T, end: Option<f64>, cx: &mut Context<'_, T>) {
        if self.number >= self.limit {
            return self.stop();
        }
        let mut due: T = cx.now() + gap;
        if let Some(end) = end.map(T::from_f64)
            && (T::ZERO < gap && gap < T::NEVER && end != due)
        {
            cx.schedule_at(end);
            due = end;
        }
        self.gap = gap;
        if due.as_f64() < NEVER {
            self.next = Some(J::new(self.number, due.as_f64(), cx.rng()));
        } else {
            std::hint::cold_path();
            self.next = None;
        }
    }

    #[inline(always)]
    fn prepare_next(&mut self, cx: &mut Context<'_, T>) {
        let gap: T = self.arrivals.gap(cx.now(), cx.rng());
        self.prepare(gap, self.arrivals.gap_end(), cx);
    }

    #[inline]
    fn stop(&mut self) {
        (self.gap, self.next) = (T::NEVER, None);
    }
}

impl<A: Arrivals, J: NewJob, T: Time> Atomic for Source<A, J, T> {
    fn init(&mut self, cx: &mut Context<'_, T>) {
        if let Some(flaw) = self.arrivals.flaw() {
            return cx.fail(flaw);
        }
        match self.first {
            Some(time) => self.prepare(T::from_f64(time - cx.now().as_f64()), Some(time), cx),
            None => self.prepare_next(cx),
        }
    }

    #[inline(always)]
    fn ta(&self) -> T {
        self.gap
    }

    #[inline(always)]
    fn output(&self, out: &mut impl Emit<SourceOut<J>>) {
        if let Some(job) = &self.next {
            out.emit(SourceOut::Out(job.clone()));
        }
    }

    #[inline(always)]
    fn delta_int(&mut self, cx: &mut Context<'_, T>) {
        self.created.increment();
        self.number += 1;
        self.prepare_next(cx);
    }

    fn delta_ext(&mut self, SourceIn::Stop: SourceIn, _: &mut Context<'_, T>) {
        self.stop();
    }
}
