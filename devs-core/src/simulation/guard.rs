//! Ends zero-delay loops.
//!
//! The engines only count steps. A batch is cut short of the limit, and the last steps before it
//! are made one by one, noting who makes them.

use super::{Model, Simulation};
use crate::engine::protocol::LeafVisitor;
use crate::kernel::model::{FaultKind, Moment, Shared, Text};

const DEFAULT_LIMIT: u64 = 10_000_000;
/// How many steps before the limit are watched.
const WATCHED_STEPS: u64 = 256;
/// How many models a fault names.
const MAX_NAMES: usize = 16;

#[derive(Clone, Default)]
pub(crate) struct Guard {
    pub(crate) limit: Option<u64>,
    pub(super) atomics: u64,
    /// The paths of the models that made the watched steps, in order of appearance.
    names: Text,
    named: usize,
}

impl Guard {
    fn note(&mut self, path: &dyn core::fmt::Display) {
        if self.named > MAX_NAMES {
            return;
        }
        let name = match &*Text::of(path) {
            "" => Text::of("the top model"),
            path => Text::of(format_args!("`{path}`")),
        };
        if self.named > 0 && self.names.contains(&*name) {
            return;
        }
        match self.named {
            0 => self.names = name,
            MAX_NAMES => self.names.append(" and others"),
            _ => self.names.append(format_args!(", {name}")),
        }
        self.named += 1;
    }

    #[cold]
    fn raise_loop(&self, limit: u64, shared: &mut Shared, now: Moment) {
        let models = match self.named {
            0 => Text::of("inputs from outside"),
            _ => self.names.clone(),
        };
        let first = Text::of(models.split('`').nth(1).unwrap_or(""));
        shared.raise(&first, now, FaultKind::ZeroDelayLoop { limit, models });
    }
}

impl<M: Model> Simulation<M> {
    /// How many steps may follow, the first at `next`, before the guard must look again. Zero
    /// means that it has raised the fault.
    pub(super) fn allowance(&mut self, next: Moment) -> u64 {
        let default = DEFAULT_LIMIT.max(self.guard.atomics.saturating_mul(10));
        let limit = self.guard.limit.unwrap_or(default);
        let made = if next == self.clock.now {
            self.clock.steps - self.clock.steps_before_now
        } else {
            0
        };
        let unwatched = limit - WATCHED_STEPS.min(limit.div_ceil(2));
        if made == unwatched && self.guard.limit.is_none() && self.has_grown() {
            return self.allowance(next);
        }
        if made <= unwatched {
            self.guard.named = 0;
        }
        if made < unwatched {
            unwatched - made
        } else if made < limit {
            self.note_imminent(next);
            1
        } else {
            (self.guard).raise_loop(limit, &mut self.shared, self.clock.now);
            0
        }
    }

    /// Counts the atomic models again, and says whether more have joined than have left.
    #[cold]
    fn has_grown(&mut self) -> bool {
        let mut atomics: u64 = 0;
        self.visit_leaves(&mut LeafVisitor {
            due: None,
            selected: false,
            visit: &mut |_, _, _| atomics += 1,
        });
        let before: u64 = self.guard.atomics;
        self.guard.atomics = before.max(atomics);
        atomics > before
    }

    #[cold]
    fn note_imminent(&mut self, now: Moment) {
        let selected = !self.is_parallel();
        let input_first = selected && self.inputs.next() == now;
        if self.backend.next() != now || input_first {
            return;
        }
        let mut guard = core::mem::take(&mut self.guard);
        self.visit_leaves(&mut LeafVisitor {
            due: Some(now),
            selected,
            visit: &mut |path, _, _| guard.note(path),
        });
        self.guard = guard;
    }
}
