//! Between the model's time and running time.
//!
//! Each conversion starts from the origin, so rounding never adds up to a drift.

use crate::kernel::model::{Moment, Time, last_by};
use core::time::Duration;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    /// The model's time, in units, at running time zero.
    pub(super) origin: f64,
    /// Units in a second.
    pub(super) scale: f64,
}

impl Pace {
    /// The model's time, in units, at this running time.
    pub(super) fn units(self, running: Duration) -> f64 {
        self.origin + running.as_secs_f64() * self.scale
    }

    /// The last moment that has come by this running time.
    pub(super) fn moment<T: Time>(self, running: Duration) -> Moment {
        let moment = last_by::<T>(self.units(running).max(0.0)).after(Moment::ZERO);
        (moment.unwrap_or(Moment::NEVER)).earlier(Moment(Moment::NEVER.0 - 1))
    }

    /// The running time at which `moment` comes; `Duration::MAX` if never.
    pub(super) fn due<T: Time>(self, moment: Moment) -> Duration {
        let seconds = (T::from_moment(moment).as_f64() - self.origin) / self.scale;
        Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX)
    }
}
