use devs_core::Stream;
use devs_core::inspect::Inspect;
use std::fmt::Debug;

/// What flows through the blocks.
pub trait Job: Clone + Debug + Send + 'static {
    /// The time at which it entered the model. Its turnaround counts from then.
    fn born(&self) -> f64;

    /// Its place in [`Queue::priority`](super::Queue::priority): the lowest number goes first.
    fn priority(&self) -> f64 {
        0.0
    }

    /// How many servers of a [`Workstation`](super::Workstation) it takes at once. In a
    /// [`Station`](super::Station) every job takes one.
    fn servers(&self) -> usize {
        1
    }
}

/// A job that a [`Source`](super::Source) can make.
pub trait NewJob: Job {
    /// The source's job with this number, counted from 0, for the time `born`.
    fn new(number: u64, born: f64, rng: &mut Stream) -> Self;
}

/// The plainest job.
#[derive(Clone, Copy, Debug, PartialEq, Inspect)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Ticket {
    /// How many jobs its source made before it.
    pub number: u64,
    /// The time at which it was made.
    pub born: f64,
}

impl Job for Ticket {
    #[inline]
    fn born(&self) -> f64 {
        self.born
    }
}

impl NewJob for Ticket {
    #[inline]
    fn new(number: u64, born: f64, _: &mut Stream) -> Self {
        Self { number, born }
    }
}

/// A batch is as old as its oldest job, and as urgent as its most urgent. It takes one server.
impl<J: Job> Job for Vec<J> {
    fn born(&self) -> f64 {
        self.iter().map(J::born).fold(f64::NAN, f64::min)
    }

    fn priority(&self) -> f64 {
        self.iter().map(J::priority).fold(f64::INFINITY, f64::min)
    }
}
