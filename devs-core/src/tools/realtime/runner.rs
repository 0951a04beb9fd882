//! The runner's settings and readings.

use super::Clock;
use super::arrival::Arrival;
use super::control::Shared;
#[cfg(feature = "std")]
use super::outside::Outside;
use super::pace::Pace;
use crate::simulation::{Model, Simulation};
use crate::tools::stats::Tally;
use core::fmt;
use core::time::Duration;

/// Executes runs against a clock, and brings them inputs from outside.
///
/// The clock starts with the first [`execute`](Self::execute) and goes on between calls, so a run
/// made in parts keeps time like a whole one.
pub struct Runner<M: Model, C> {
    pub(super) clock: C,
    /// False in virtual time, where the clock only serves to wait for streams.
    pub(super) paced: bool,
    pub(super) pace: Pace,
    pub(super) control: Shared,
    pub(super) max_lag: Duration,
    /// The model's time, in units, when the last run ended.
    pub(super) left_at: f64,
    #[cfg(feature = "alloc")]
    pub(super) lateness: crate::tools::stats::Quantiles,
    #[cfg(not(feature = "alloc"))]
    pub(super) lateness: Tally,
    /// What polling gave, until its time comes.
    pub(super) polled: Option<Arrival<M::Input>>,
    #[cfg(feature = "std")]
    pub(super) outside: Outside<M::Time>,
}

#[cfg(feature = "std")]
impl<M: Model> Runner<M, super::SystemClock> {
    /// A runner that goes as fast as it can, for input files, replays and deadlines in the model's
    /// own time. It takes no live inputs.
    #[must_use]
    pub fn virtual_time(simulation: &Simulation<M>) -> Self {
        Self {
            paced: false,
            ..Self::new(simulation, super::SystemClock::new())
        }
    }
}

impl<M: Model, C: Clock> Runner<M, C> {
    /// A real-time runner for `simulation`: one unit of time takes a second of `clock`.
    #[must_use]
    pub fn new(simulation: &Simulation<M>, clock: C) -> Self {
        let origin = crate::Time::as_f64(simulation.now());
        Self {
            clock,
            paced: true,
            pace: Pace { origin, scale: 1.0 },
            control: Shared::default(),
            max_lag: Duration::MAX,
            left_at: origin,
            lateness: Default::default(),
            polled: None,
            #[cfg(feature = "std")]
            outside: Outside::new(simulation.model().interface(&mut Default::default())),
        }
    }

    /// Sets how many units of time pass in a second: 60 runs an hour of seconds in a minute. A
    /// change between two runs holds from that moment on. Unless the scale is positive and finite,
    /// [`execute`](Self::execute) fails.
    #[must_use]
    pub fn scale(mut self, units_per_second: f64) -> Self {
        let running = self.running().as_secs_f64();
        let shift = running * (self.pace.scale - units_per_second);
        if shift.is_finite() {
            self.pace.origin += shift;
        }
        self.pace.scale = units_per_second;
        self
    }

    /// Makes it an [`Error::Behind`](super::Error::Behind) for a step to be more than `lag` late.
    /// By default the runner catches up: it makes every step, without sleeping until it is on time.
    #[must_use]
    pub fn max_lag(mut self, lag: Duration) -> Self {
        self.max_lag = lag;
        self
    }

    /// Stops the model's time. A paused run waits while a handle is left that could resume it, and
    /// otherwise returns [`Stop::Paused`](crate::Stop::Paused).
    pub fn pause(&mut self) {
        self.control
            .with(|control| control.set_paused(true, self.clock.now()));
    }

    /// Lets the model's time go on from where it was paused.
    pub fn resume(&mut self) {
        self.control
            .with(|control| control.set_paused(false, self.clock.now()));
    }

    /// How late each instant's first step began, in seconds. Its maximum is the worst lag.
    pub fn lateness(&self) -> &Tally {
        #[cfg(feature = "alloc")]
        return self.lateness.tally();
        #[cfg(not(feature = "alloc"))]
        &self.lateness
    }

    /// The lateness, in seconds, below which `fraction` (0 to 1) of the instants lie.
    #[cfg(feature = "alloc")]
    pub fn lateness_quantile(&self, fraction: f64) -> Option<f64> {
        self.lateness.quantile(fraction)
    }

    /// Forgets the lateness so far and the deadlines that were answered, as after a warm-up.
    pub fn reset_statistics(&mut self) {
        self.lateness = Default::default();
        #[cfg(feature = "std")]
        self.outside.deadlines.reset();
    }

    pub(super) fn running(&self) -> Duration {
        self.control
            .with(|control| control.running(self.clock.now()))
    }
}

impl<M: Model, C> fmt::Debug for Runner<M, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner")
            .field("real_time", &self.paced)
            .field("scale", &self.pace.scale)
            .finish_non_exhaustive()
    }
}
