//! The threads of a run, as the engines get them at its start.

use super::Start;
use crate::kernel::model::{FaultKind, Text};
use alloc::sync::Arc;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::time::Duration;

/// The least work in a step that pays for waking other threads.
pub(crate) const HEAVY_STEP: Duration = Duration::from_micros(80);

/// What a run may do on several threads.
#[derive(Default)]
pub(crate) struct ThreadUse {
    /// How many threads it may use.
    pub(crate) count: usize,
    /// How many atomic models lie in composed collections that can use them.
    pub(crate) atomics: usize,
    pool: Option<Arc<ThreadPool>>,
}

impl ThreadUse {
    pub(crate) fn new(count: usize) -> Self {
        Self {
            count,
            ..Self::default()
        }
    }
}

impl Start<'_> {
    /// The run's threads, if it has a use for several. The first call starts them.
    pub(crate) fn thread_pool(&mut self) -> Option<Arc<ThreadPool>> {
        let count = self.threads.count;
        if count > 1 && self.parallel && self.threads.pool.is_none() {
            match ThreadPoolBuilder::new().num_threads(count).build() {
                Ok(pool) => self.threads.pool = Some(Arc::new(pool)),
                Err(error) => {
                    let reason = Text::of(format_args!("cannot start {count} threads: {error}"));
                    (self.shared).raise(&"", self.now, FaultKind::Usage { reason });
                }
            }
        }
        self.threads.pool.clone()
    }
}
