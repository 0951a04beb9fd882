use core::time::Duration;

/// A monotonic clock that a [`Runner`](super::Runner) can sleep on.
///
/// A microcontroller implements it with a timer and its wait-for-interrupt instruction.
pub trait Clock {
    /// The time since some fixed moment. It never goes back.
    fn now(&self) -> Duration;

    /// Sleeps until [`now`](Self::now) reaches `time`, or without limit for `None`.
    ///
    /// It may return early for any reason, and must do so when an input arrives, even one that
    /// arrived just before the call.
    fn sleep_until(&self, time: Option<Duration>);

    /// Ends the present sleep, or else the next one. Handles call it from other threads, on a clone
    /// of the clock. Where inputs come only by interrupts that end the sleep, it can be left out.
    fn wake(&self) {}
}

impl<C: Clock + ?Sized> Clock for &C {
    fn now(&self) -> Duration {
        C::now(self)
    }

    fn sleep_until(&self, time: Option<Duration>) {
        C::sleep_until(self, time);
    }

    fn wake(&self) {
        C::wake(self);
    }
}
