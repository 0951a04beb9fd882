use super::{Job, Ticket};
use devs_core::prelude::*;
use devs_core::stats::Counter;
use std::collections::VecDeque;
use std::marker::PhantomData;

/// Emits recorded jobs as they are, each at the time when it was [born](Job::born).
#[atomic(
    inputs(
        /// Emits no more jobs.
        stop
    ),
    outputs(
        /// The next job.
        out: J
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Replay<J: Job = Ticket, T: Time = f64> {
    /// The jobs emitted.
    pub created: Counter,
    #[devs(skip)]
    jobs: VecDeque<J>,
    #[devs(skip)]
    time: PhantomData<T>,
}

impl<J: Job, T: Time> Replay<J, T> {
    /// Replays `jobs`, which must be in the order of their times.
    pub fn new(jobs: impl IntoIterator<Item = J>) -> Self {
        Self {
            created: Counter::default(),
            jobs: jobs.into_iter().collect(),
            time: PhantomData,
        }
    }

    fn schedule(&self, cx: &mut Context<'_, T>) {
        if let Some(job) = self.jobs.front() {
            cx.schedule_at(T::from_f64(job.born()));
        }
    }
}

impl<J: Job, T: Time> Atomic for Replay<J, T> {
    fn init(&mut self, cx: &mut Context<'_, T>) {
        let mut least: f64 = cx.now().as_f64();
        for (index, born) in self.jobs.iter().map(J::born).enumerate() {
            if born.is_nan() || born < least {
                return cx.fail(format_args!(
                    "the job at index {index} is born at {born}, but must be born at {least} or later"
                ));
            }
            least = born;
        }
        self.schedule(cx);
    }

    fn output(&self, out: &mut impl Emit<ReplayOut<J>>) {
        if let Some(job) = self.jobs.front() {
            out.emit(ReplayOut::Out(job.clone()));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<'_, T>) {
        self.created.increment();
        self.jobs.pop_front();
        self.schedule(cx);
    }

    fn delta_ext(&mut self, ReplayIn::Stop: ReplayIn, _: &mut Context<'_, T>) {
        self.jobs.clear();
    }
}
