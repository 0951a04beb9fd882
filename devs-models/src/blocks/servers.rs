use super::timetable::Timetable;
use super::{Job, Ticket, Timing};
use devs_core::prelude::*;
use devs_core::stats::{Counter, Utilisation};

/// A pool of like servers, which asks a [`Queue`](super::Queue) for its jobs.
///
/// [`Station`](super::Station) wires the two together.
#[atomic(
    inputs(
        /// A job to start. It is a fault if no server is free.
        job: J
    ),
    outputs(
        /// A job that has been served.
        out: J,
        /// So many more servers are free: all at time 0, and one after each job.
        ready: usize
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Servers<S: Timing<J>, J: Job = Ticket, T: Time = f64> {
    /// The busy share of the pool.
    pub utilisation: Utilisation,
    /// The jobs served.
    pub served: Counter,
    #[devs(skip)]
    service: S,
    count: usize,
    announced: bool,
    jobs: Timetable<J, T>,
}

impl<S: Timing<J>, J: Job, T: Time> Servers<S, J, T> {
    /// `count` servers. Each job's `service` time is drawn when it starts.
    pub fn new(count: usize, service: S) -> Self {
        Self {
            utilisation: Utilisation::new(count),
            served: Counter::default(),
            service,
            count,
            announced: false,
            jobs: Timetable::new(),
        }
    }

    /// The number of servers that are busy.
    pub fn busy(&self) -> usize {
        self.jobs.len()
    }
}

impl<S: Timing<J>, J: Job, T: Time> Atomic for Servers<S, J, T> {
    fn init(&mut self, cx: &mut Context<'_, T>) {
        if self.count == 0 {
            cx.fail("a pool needs at least one server");
        }
    }

    #[inline(always)]
    fn ta(&self) -> T {
        if self.announced {
            self.jobs.ta()
        } else {
            T::ZERO
        }
    }

    #[inline(always)]
    fn output(&self, out: &mut impl Emit<ServersOut<J>>) {
        if !self.announced {
            std::hint::cold_path();
            out.emit(ServersOut::Ready(self.count));
        } else if let Some(job) = self.jobs.first() {
            out.emit(ServersOut::Out(job.clone()));
            out.emit(ServersOut::Ready(1));
        }
    }

    #[inline(always)]
    fn delta_int(&mut self, cx: &mut Context<'_, T>) {
        if self.announced {
            self.utilisation.stop(cx.now().as_f64());
            self.served.increment();
            self.jobs.remove_first(cx);
        } else {
            self.announced = true;
        }
    }

    #[inline(always)]
    fn delta_ext(&mut self, ServersIn::Job(job): ServersIn<J>, cx: &mut Context<'_, T>) {
        if self.busy() == self.count {
            return cx
                .fail("a job came while every server was busy; a `Station` has a queue for it");
        }
        let span: f64 = self.service.draw(&job, cx.rng());
        self.utilisation.start(cx.now().as_f64());
        self.jobs.add(job, span, "the service time", cx);
    }
}
