//! What a coordinator knows of its children's next events.

use crate::kernel::model::Moment;
use crate::kernel::scheduler::{Scheduler, TreeScheduler};
use alloc::{boxed::Box, vec::Vec};

const FEW: usize = 4;

/// A time for each slot. Ties go to the lower slot.
pub(super) enum ChildSchedule {
    /// Comparing all of so few is cheaper than keeping a tree up to date.
    Few([u64; FEW]),
    Many(Box<Many>),
}

pub(super) struct Many {
    scheduler: TreeScheduler,
    parallel: bool,
    /// The slots that the last Parallel step, at `now`, left due at the same instant. The scheduler
    /// holds them as passive, so a zero delay costs it nothing.
    due: Vec<usize>,
    now: Moment,
}

impl ChildSchedule {
    pub(super) fn new(keys: &[u64], parallel: bool) -> Self {
        if keys.len() <= FEW {
            let padded = |slot: usize| keys.get(slot).copied().unwrap_or(Moment::NEVER.0);
            return Self::Few(core::array::from_fn(padded));
        }
        Self::Many(Box::new(Many {
            scheduler: TreeScheduler::new(keys.len(), |slot| keys[slot]),
            parallel,
            due: Vec::new(),
            now: Moment::ZERO,
        }))
    }

    #[inline(always)]
    pub(super) fn next(&self) -> Moment {
        match self {
            Self::Few([a, b, c, d]) => Moment((*a).min(*b).min((*c).min(*d))),
            Self::Many(many) if many.due.is_empty() => Moment(many.scheduler.first().0),
            Self::Many(many) => many.now,
        }
    }

    /// The lowest imminent slot under Classic DEVS, given the time of the `next` event.
    ///
    /// Among few it branches. Once the processor has guessed the branch it knows the slot, and can
    /// begin the step while the last one's times are still on their way up.
    #[inline(always)]
    pub(super) fn first_at(&self, next: Moment) -> usize {
        match self {
            Self::Few(keys) => {
                (keys.iter().position(|&key| key == next.0)).expect("a child is imminent")
            }
            Self::Many(many) => many.scheduler.first().1,
        }
    }

    /// The lowest imminent slot from `start` on, under Classic DEVS.
    pub(super) fn first_from(&self, start: usize) -> Option<usize> {
        match self {
            Self::Few(keys) => (start..FEW).find(|&slot| keys[slot] == self.next().0),
            Self::Many(many) => many.scheduler.first_from(start),
        }
    }

    /// Appends the `children` in all imminent slots, in order. Each of those slots must then be set.
    #[inline]
    pub(super) fn take_imminent(&mut self, children: &[usize], into: &mut Vec<usize>) {
        let next = self.next().0;
        match self {
            Self::Few(keys) => {
                for (_, &child) in keys.iter().zip(children).filter(|&(&key, _)| key == next) {
                    into.push(child);
                }
            }
            Self::Many(many) if many.due.is_empty() => {
                many.scheduler
                    .for_each_first(|slot| into.push(children[slot]));
            }
            Self::Many(many) => {
                into.extend(many.due.iter().map(|&slot| children[slot]));
                many.due.clear();
            }
        }
    }

    /// Makes `slot` passive, and returns the next event of the others.
    #[inline(always)]
    pub(super) fn withdraw(&mut self, slot: usize) -> Moment {
        self.set(slot, Moment::NEVER, Moment::ZERO);
        self.next()
    }

    /// Notes a slot's `next` event after the step at `now`. The slots of one Parallel step must
    /// come in ascending order.
    #[inline(always)]
    pub(super) fn set(&mut self, slot: usize, mut next: Moment, now: Moment) {
        match self {
            Self::Few(keys) => keys[slot % FEW] = next.0,
            Self::Many(many) => {
                if many.parallel && next == now {
                    many.due.push(slot);
                    (many.now, next) = (now, Moment::NEVER);
                }
                if many.scheduler.key(slot) != next.0 {
                    many.reschedule(slot, next);
                }
            }
        }
    }
}

impl Many {
    /// Out of line, so that it takes no registers from the loops that seldom need it.
    #[inline(never)]
    fn reschedule(&mut self, slot: usize, next: Moment) {
        self.scheduler.set(slot, next.0);
    }
}
