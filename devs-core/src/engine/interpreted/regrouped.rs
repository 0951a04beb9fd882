//! Coordinators in the shape of Kim, Ahn and Kim (1997): a binary tree, whose lowest coordinators
//! share the simulators evenly.
//!
//! Coordinator 1 is the top one, and `c` has the children `2c` and `2c + 1`. Only (*) and (done)
//! travel through the tree. Outputs take the flat engine's routes, so no path or port changes.

use super::coordinators::{Coordinators, MessageCounts};
use super::list::{DeferredScheduler, List};
use super::ranking::Ranking;
use crate::kernel::description::structure::Structure;
use crate::kernel::model::Moment;
use crate::kernel::scheduler::TreeScheduler;
use alloc::{boxed::Box, vec, vec::Vec};

const TOP: usize = 1;

/// How a coordinator finds the child that is due first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheduling {
    /// It searches a list of its children that are not passive, in linear time.
    List,
    /// It keeps its children in a tournament tree, which it updates in logarithmic time.
    Heap,
}

impl Scheduling {
    /// Every kind of scheduling.
    pub const ALL: &[Self] = &[Self::List, Self::Heap];

    /// Its name in reports.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::List => "list",
            Self::Heap => "heap",
        }
    }
}

/// The shape to regroup a model to.
#[derive(Clone, Copy)]
pub(crate) struct Grouping {
    pub(crate) height: u32,
    pub(crate) scheduling: Scheduling,
}

impl Grouping {
    pub(super) fn coordinators(
        self,
        structure: &Structure,
        next: &[Option<Moment>],
        parallel: bool,
    ) -> Box<dyn Coordinators> {
        let (ranking, keys) = Ranking::new(structure, next, parallel);
        match self.scheduling {
            Scheduling::List => Box::new(Regrouped::<List>::new(ranking, &keys, self.height)),
            Scheduling::Heap => {
                Box::new(Regrouped::<TreeScheduler>::new(ranking, &keys, self.height))
            }
        }
    }
}

/// The greatest height at which every coordinator has a child.
pub(crate) fn max_height(simulators: usize) -> u32 {
    simulators.max(1).ilog2()
}

/// The group that has `slot` at this height. A group splits in two at the next.
pub(super) fn group_of(slot: usize, simulators: usize, height: u32) -> usize {
    (((slot as u128) << height) / simulators as u128) as usize
}

struct Regrouped<R> {
    ranking: Ranking,
    height: u32,
    /// The lowest coordinators. The first has the number `groups.len()`.
    groups: Vec<Group<R>>,
    /// Indexed by slot.
    homes: Vec<usize>,
    /// Each coordinator's next event.
    next: Vec<u64>,
    /// How many children of each coordinator have yet to send (done) in this step.
    waiting: Vec<usize>,
}

struct Group<R> {
    first_slot: usize,
    scheduler: R,
}

impl<R: DeferredScheduler> Regrouped<R> {
    fn new(ranking: Ranking, keys: &[u64], height: u32) -> Self {
        let height = height.min(max_height(keys.len()));
        let (count, home) = (1 << height, |slot| group_of(slot, keys.len(), height));
        let homes: Vec<usize> = (0..keys.len()).map(home).collect();
        let group = |group| {
            let [first_slot, end] = [group, group + 1].map(|g| homes.partition_point(|&h| h < g));
            let scheduler = R::new(end - first_slot, |slot| keys[first_slot + slot]);
            Group {
                first_slot,
                scheduler,
            }
        };
        let groups: Vec<Group<R>> = (0..count).map(group).collect();
        let mut next = vec![Moment::NEVER.0; count];
        next.extend(groups.iter().map(|group| group.scheduler.first().0));
        for coordinator in (TOP..count).rev() {
            next[coordinator] = next[2 * coordinator].min(next[2 * coordinator + 1]);
        }
        Self {
            ranking,
            height,
            groups,
            homes,
            next,
            waiting: vec![0; 2 * count],
        }
    }

    /// The first imminent slot below an imminent coordinator.
    #[inline]
    fn first_below(&self, mut coordinator: usize) -> usize {
        while coordinator < self.groups.len() {
            coordinator *= 2;
            coordinator += usize::from(self.next[coordinator] != self.next[TOP]);
        }
        let group = &self.groups[coordinator - self.groups.len()];
        group.first_slot + group.scheduler.first().1
    }

    /// The first imminent slot from `start` on.
    fn first_from(&self, start: usize) -> Option<usize> {
        let home = *self.homes.get(start)?;
        let (group, mut coordinator) = (&self.groups[home], self.groups.len() + home);
        if self.next[coordinator] == self.next[TOP]
            && let Some(slot) = group.scheduler.first_from(start - group.first_slot)
        {
            return Some(group.first_slot + slot);
        }
        while coordinator > TOP {
            if coordinator % 2 == 0 && self.next[coordinator + 1] == self.next[TOP] {
                return Some(self.first_below(coordinator + 1));
            }
            coordinator /= 2;
        }
        None
    }

    /// Sends (*) to `coordinator` if it is imminent, and returns the number of messages.
    fn star(&self, coordinator: usize, into: &mut Vec<usize>) -> u64 {
        if self.next[coordinator] != self.next[TOP] {
            return 0;
        }
        let Some(group) = coordinator.checked_sub(self.groups.len()) else {
            return 1 + self.star(2 * coordinator, into) + self.star(2 * coordinator + 1, into);
        };
        let (
            Group {
                first_slot,
                scheduler,
            },
            before,
        ) = (&self.groups[group], into.len());
        scheduler.for_each_first(|slot| into.push(self.ranking.simulators[first_slot + slot]));
        1 + (into.len() - before) as u64
    }
}

impl<R: DeferredScheduler> Coordinators for Regrouped<R> {
    fn next(&self) -> Moment {
        Moment(self.next[TOP])
    }

    fn select(&self, structure: &Structure, counts: &mut MessageCounts) -> Result<usize, usize> {
        counts.star += u64::from(self.height) + 2;
        (self.ranking).select(structure, self.first_below(TOP), |start| {
            self.first_from(start)
        })
    }

    fn imminent(&mut self, _: &Structure, into: &mut Vec<usize>, counts: &mut MessageCounts) {
        counts.star += self.star(TOP, into);
    }

    fn withdraw(&mut self, simulator: usize) -> Moment {
        let slot: usize = self.ranking.slot(simulator);
        let mut coordinator: usize = self.groups.len() + self.homes[slot];
        let group: &mut Group<R> = &mut self.groups[self.homes[slot]];
        (group.scheduler).set(slot - group.first_slot, Moment::NEVER.0);
        group.scheduler.search();
        let mut others: u64 = group.scheduler.first().0;
        while coordinator > TOP {
            others = others.min(self.next[coordinator ^ 1]);
            coordinator /= 2;
        }
        Moment(others)
    }

    fn done(
        &mut self,
        _: &Structure,
        _: Moment,
        reports: &[(usize, Moment)],
        counts: &mut MessageCounts,
    ) {
        let lowest = self.groups.len();
        for &(simulator, _) in reports {
            let mut coordinator = lowest + self.homes[self.ranking.slot(simulator)];
            while coordinator >= TOP {
                self.waiting[coordinator] += 1;
                if self.waiting[coordinator] > 1 {
                    break;
                }
                coordinator /= 2;
            }
        }
        counts.done += reports.len() as u64;
        for &(simulator, next) in reports {
            let slot = self.ranking.slot(simulator);
            let mut coordinator = lowest + self.homes[slot];
            let Group {
                first_slot,
                scheduler,
            } = &mut self.groups[coordinator - lowest];
            if scheduler.key(slot - *first_slot) != next.0 {
                scheduler.set(slot - *first_slot, next.0);
            }
            while coordinator >= TOP {
                self.waiting[coordinator] -= 1;
                if self.waiting[coordinator] > 0 {
                    break;
                }
                self.next[coordinator] = if coordinator >= lowest {
                    scheduler.search();
                    scheduler.first().0
                } else {
                    self.next[2 * coordinator].min(self.next[2 * coordinator + 1])
                };
                counts.done += 1;
                coordinator /= 2;
            }
        }
    }
}
