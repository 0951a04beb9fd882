use super::system::Bell;
use super::{Clock, lock};
use std::boxed::Box;
use std::collections::VecDeque;
use std::fmt;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// A clock for tests, on which sleeping takes no time. Clones share one time.
///
/// Only a sleep without limit, with no action left, really waits: for another thread to wake it.
#[derive(Clone, Default)]
pub struct MockClock(Arc<(Mutex<State>, Bell)>);

type Action = Box<dyn FnOnce() + Send>;

#[derive(Default)]
struct State {
    now: Duration,
    /// By time.
    actions: VecDeque<(Duration, Action)>,
}

impl MockClock {
    /// A clock that reads zero.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Moves the clock on, as slow work would.
    pub fn advance(&self, by: Duration) {
        let mut state = lock(&self.0.0);
        state.now = state.now.saturating_add(by);
    }

    /// Calls `action` from the sleep that reaches `time`, or from the first one after it. Actions
    /// stand in for other threads: they send inputs, pause and resume, and must not block.
    pub fn at(&self, time: Duration, action: impl FnOnce() + Send + 'static) {
        let actions = &mut lock(&self.0.0).actions;
        let place = actions.partition_point(|&(earlier, _)| earlier <= time);
        actions.insert(place, (time, Box::new(action)));
    }

    /// Moves to the first action that comes by `limit`, and gives it.
    fn next_action(&self, limit: Duration) -> Option<Action> {
        let mut state = lock(&self.0.0);
        let (time, action) = state.actions.pop_front_if(|(time, _)| *time <= limit)?;
        state.now = state.now.max(time);
        Some(action)
    }
}

impl Clock for MockClock {
    fn now(&self) -> Duration {
        lock(&self.0.0).now
    }

    fn sleep_until(&self, time: Option<Duration>) {
        let (state, bell) = &*self.0;
        if bell.answer() {
            return;
        }
        match (self.next_action(time.unwrap_or(Duration::MAX)), time) {
            (Some(action), _) => action(),
            (None, Some(time)) => {
                let mut state = lock(state);
                state.now = state.now.max(time);
            }
            (None, None) => bell.wait(None),
        }
    }

    fn wake(&self) {
        self.0.1.ring();
    }
}

impl fmt::Debug for MockClock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MockClock").field(&self.now()).finish()
    }
}
