use core::fmt::Display;
use devs_core::rand::distr::Distribution;
use devs_core::{Context, Stream, Timers};

/// What a handler of an [`Ode`](super::Ode) knows and may do besides changing the model.
pub struct Event<'a, 'cx> {
    pub(super) cx: &'a mut Context<'cx>,
    pub(super) timers: &'a mut Timers<usize>,
    pub(super) sequel: Sequel,
}

/// What the solver does after a handler.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sequel {
    Restart,
    Keep,
    Halt,
}

impl Event<'_, '_> {
    /// The present time.
    #[must_use]
    pub fn now(&self) -> f64 {
        self.cx.now()
    }

    /// Promises that this handler changes nothing that the derivatives or the crossing functions read.
    /// The solver then goes on undisturbed, and the result is bit for bit that without this event.
    ///
    /// If `x` has changed, the solver starts again all the same.
    pub fn keep_trajectory(&mut self) {
        self.sequel = Sequel::Keep;
    }

    /// Holds the state as it is, and stops the solver and the watch for crossings. The next handler that
    /// does not keep the trajectory starts them again.
    pub fn halt(&mut self) {
        self.sequel = Sequel::Halt;
    }

    /// Starts the timer of `key`, or moves it. A delay that is negative or NaN is a fault.
    pub fn set_timer(&mut self, key: usize, delay: f64) {
        self.timers.set(key, delay, self.cx);
    }

    /// The same for an absolute time.
    pub fn set_timer_at(&mut self, key: usize, time: f64) {
        self.timers.set_at(key, time, self.cx);
    }

    /// Stops the timer of `key`, and gives the time that it had left, if it was set.
    pub fn cancel_timer(&mut self, key: usize) -> Option<f64> {
        self.timers.cancel(&key, self.cx)
    }

    /// This component's own random stream.
    pub fn rng(&mut self) -> &mut Stream {
        self.cx.rng()
    }

    /// One draw from `distribution`, on this component's stream.
    pub fn sample<V>(&mut self, distribution: impl Distribution<V>) -> V {
        self.cx.sample(distribution)
    }

    /// Ends the run with a fault that names this model, the time and `reason`.
    pub fn fail(&mut self, reason: impl Display) {
        self.cx.fail(reason);
    }
}
