//! What a runner shares with its handles: the time that it has been running, and their wishes.

use core::time::Duration;

/// Running time is the clock's time since the first run began, without the pauses.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Control {
    started: bool,
    pub(super) paused: bool,
    /// The running time at `since`.
    before: Duration,
    /// The clock's reading when running time last began to pass.
    since: Duration,
    /// The running time at which a handle asked to stop.
    pub(super) stop: Option<Duration>,
    /// Whether a stream asked, whose earlier lines must first have their times.
    pub(super) after_script: bool,
    /// How many queues still have a handle.
    pub(super) senders: usize,
}

impl Control {
    /// The running time when the clock reads `now`.
    pub(super) fn running(&self, now: Duration) -> Duration {
        if self.started && !self.paused {
            self.before + now.saturating_sub(self.since)
        } else {
            self.before
        }
    }

    pub(super) fn start(&mut self, now: Duration) {
        if !self.started {
            (self.started, self.since) = (true, now);
        }
    }

    pub(super) fn set_paused(&mut self, paused: bool, now: Duration) {
        (self.before, self.since) = (self.running(now), now);
        self.paused = paused;
    }
}

#[cfg(feature = "std")]
#[derive(Clone, Default)]
pub(super) struct Shared(std::sync::Arc<std::sync::Mutex<Control>>);

#[cfg(not(feature = "std"))]
#[derive(Default)]
pub(super) struct Shared(core::cell::RefCell<Control>);

impl Shared {
    pub(super) fn with<R>(&self, act: impl FnOnce(&mut Control) -> R) -> R {
        #[cfg(feature = "std")]
        let mut control = super::lock(&self.0);
        #[cfg(not(feature = "std"))]
        let mut control = self.0.borrow_mut();
        act(&mut control)
    }
}
