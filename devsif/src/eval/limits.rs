//! What ends an endless loop. Generated programs have their own copy, in `devs-core`; tests compare
//! the two.

use super::operations::lasting;
use crate::model::Line;

/// What a loop does, together with the loops inside it. Each field of a record is a value.
#[derive(Clone, Copy)]
pub(super) enum Work {
    Rounds,
    Sent,
    Added,
    Shifted,
}

const LIMITS: [(u64, &str); 4] = [
    (10_000_000, "rounds"),
    (1_000_000, "values sent"),
    (50_000_000, "values added to queues"),
    (10_000_000_000, "values shifted by `insert` and `remove`"),
];

/// The work that an outermost loop has done so far.
pub(super) struct LoopLimits {
    line: Line,
    done: [u64; 4],
}

impl LoopLimits {
    pub(super) fn new(line: Line) -> Self {
        Self { line, done: [0; 4] }
    }

    #[inline(always)]
    pub(super) fn count(&mut self, work: Work, amount: usize) -> Result<(), &'static str> {
        let (done, (limit, what)) = (&mut self.done[work as usize], LIMITS[work as usize]);
        *done += amount as u64;
        if *done <= limit {
            return Ok(());
        }
        let line = self.line.0;
        Err(lasting(format_args!(
            "the loop at line {line}, or one inside it, seems endless: it passed the limit of {limit} {what}"
        )))
    }
}
