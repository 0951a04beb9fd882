//! An input on its way into a run, and the time that it gets.

use super::pace::Pace;
use crate::kernel::model::{Moment, Time};
use crate::simulation::{Model, Simulation};
use core::time::Duration;

pub(super) struct Arrival<I> {
    pub(super) input: I,
    /// The time that its line gives.
    pub(super) time: Option<Moment>,
    /// The running time at which it was sent, if it is live.
    pub(super) sent: Option<Duration>,
    #[cfg(feature = "std")]
    pub(super) deadline: Option<super::deadlines::Deadline>,
}

impl<I> Arrival<I> {
    pub(super) fn live(input: I, sent: Duration) -> Self {
        Self {
            input,
            time: None,
            sent: Some(sent),
            #[cfg(feature = "std")]
            deadline: None,
        }
    }

    #[cfg(feature = "std")]
    pub(super) fn map<J>(self, convert: impl FnOnce(I) -> J) -> Arrival<J> {
        let Self {
            input,
            time,
            sent,
            deadline,
        } = self;
        Arrival {
            input: convert(input),
            time,
            sent,
            deadline,
        }
    }
}

/// When something is to happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub(super) moment: Moment,
    /// The running time from which it counts as late.
    pub(super) due: Duration,
}

impl Slot {
    pub(super) const NEVER: Self = Self {
        moment: Moment::NEVER,
        due: Duration::MAX,
    };
}

/// Gives times to the inputs that wait between two steps.
#[derive(Clone, Copy)]
pub(super) struct Stamper {
    pub(super) pace: Pace,
    /// The first moment at which no step has been made. Under either formalism an input for it
    /// acts as if it had been known from the start, which is what makes a replay exact.
    fresh: Moment,
}

impl Stamper {
    pub(super) fn new<M: Model>(pace: Pace, simulation: &Simulation<M>) -> Self {
        let clock = simulation.clock;
        let fresh = Moment(clock.now.0 + u64::from(clock.steps > clock.steps_before_now));
        Self { pace, fresh }
    }

    pub(super) fn is_fresh(self, moment: Moment) -> bool {
        moment >= self.fresh
    }

    pub(super) fn at<T: Time>(self, moment: Moment) -> Slot {
        Slot {
            moment,
            due: self.pace.due::<T>(moment),
        }
    }

    pub(super) fn stamp<T: Time>(self, arrival: &Arrival<impl Sized>) -> Slot {
        match (arrival.time, arrival.sent) {
            (Some(time), sent) if sent.is_none() || self.is_fresh(time) => self.at::<T>(time),
            (_, sent) => {
                let sent = sent.unwrap_or_default();
                let slot = self.at::<T>(self.pace.moment::<T>(sent).max(self.fresh));
                Slot {
                    due: slot.due.max(sent),
                    ..slot
                }
            }
        }
    }
}
