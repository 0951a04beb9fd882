use super::opaque::Opaque;
use super::{Job, Ticket};
use devs_core::Stream;
use devs_core::prelude::*;
use std::marker::PhantomData;
use std::sync::Arc;

type Function<J, K> = dyn Fn(J, &mut Stream) -> K + Send + Sync;

/// Turns each job `J` into a job `K` by a closure, and takes no time.
///
/// The closure may capture data and draw random numbers. Behind a [`Source`](super::Source) of
/// tickets, it makes jobs that depend on a parameter or a table. It cannot be saved.
#[atomic(
    inputs(
        /// A job to change.
        job: J
    ),
    outputs(
        /// The changed job.
        out: K
    ),
    time = T
)]
#[derive(Clone, Debug)]
pub struct Assign<J: Job = Ticket, K: Job = J, T: Time = f64> {
    #[devs(skip)]
    function: Opaque<Function<J, K>>,
    leaving: Vec<K>,
    #[devs(skip)]
    time: PhantomData<T>,
}

impl<J: Job, K: Job, T: Time> Assign<J, K, T> {
    /// Sends on what `function` makes of each job.
    pub fn new(function: impl Fn(J, &mut Stream) -> K + Send + Sync + 'static) -> Self {
        Self {
            function: Opaque(Arc::new(function)),
            leaving: Vec::new(),
            time: PhantomData,
        }
    }
}

impl<J: Job, K: Job, T: Time> Atomic for Assign<J, K, T> {
    #[inline]
    fn ta(&self) -> T {
        if self.leaving.is_empty() {
            T::NEVER
        } else {
            T::ZERO
        }
    }

    #[inline]
    fn output(&self, out: &mut impl Emit<AssignOut<K>>) {
        for job in &self.leaving {
            out.emit(AssignOut::Out(job.clone()));
        }
    }

    #[inline]
    fn delta_int(&mut self, _: &mut Context<'_, T>) {
        self.leaving.clear();
    }

    #[inline]
    fn delta_ext(&mut self, AssignIn::Job(job): AssignIn<J>, cx: &mut Context<'_, T>) {
        self.leaving.push(self.function.0(job, cx.rng()));
    }
}
