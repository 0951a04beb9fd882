use super::{Clock, lock};
use std::sync::{Arc, Condvar, Mutex};
use std::time::{Duration, Instant};

/// The operating system's monotonic clock. It serves one runner, and a clone wakes that runner.
#[derive(Clone, Debug)]
pub struct SystemClock {
    origin: Instant,
    bell: Arc<Bell>,
}

impl SystemClock {
    /// A clock that reads zero now.
    #[must_use]
    pub fn new() -> Self {
        Self {
            origin: Instant::now(),
            bell: Arc::default(),
        }
    }
}

impl Default for SystemClock {
    fn default() -> Self {
        Self::new()
    }
}

impl Clock for SystemClock {
    fn now(&self) -> Duration {
        self.origin.elapsed()
    }

    fn sleep_until(&self, time: Option<Duration>) {
        self.bell
            .wait(time.map(|time| time.saturating_sub(self.now())));
    }

    fn wake(&self) {
        self.bell.ring();
    }
}

/// A signal that is kept until someone waits for it.
#[derive(Debug, Default)]
pub(super) struct Bell {
    rung: Mutex<bool>,
    signal: Condvar,
}

impl Bell {
    pub(super) fn ring(&self) {
        // A busy runner leaves the flag set, which spares its senders the system call.
        if !core::mem::replace(&mut *lock(&self.rung), true) {
            self.signal.notify_all();
        }
    }

    /// Whether it has rung since the last call or wait.
    pub(super) fn answer(&self) -> bool {
        core::mem::take(&mut *lock(&self.rung))
    }

    pub(super) fn wait(&self, limit: Option<Duration>) {
        let (rung, silent) = (lock(&self.rung), |rung: &mut bool| !*rung);
        match limit {
            Some(limit) => drop(self.signal.wait_timeout_while(rung, limit, silent)),
            None => drop(self.signal.wait_while(rung, silent)),
        }
        self.answer();
    }
}
