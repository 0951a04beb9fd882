//! One coordinator for all simulators, as in the DEVStone paper.

use super::child_schedule::ChildSchedule;
use super::coordinators::{Coordinators, MessageCounts};
use super::ranking::Ranking;
use crate::kernel::description::structure::Structure;
use crate::kernel::model::Moment;
use alloc::vec::Vec;

pub(super) struct Flat {
    ranking: Ranking,
    schedule: ChildSchedule,
}

impl Flat {
    /// `next` has each simulator's next event.
    pub(super) fn new(structure: &Structure, next: &[Option<Moment>], parallel: bool) -> Self {
        let (ranking, keys) = Ranking::new(structure, next, parallel);
        let schedule = ChildSchedule::new(&keys, parallel);
        Self { ranking, schedule }
    }
}

impl Coordinators for Flat {
    fn next(&self) -> Moment {
        self.schedule.next()
    }

    fn select(&self, structure: &Structure, counts: &mut MessageCounts) -> Result<usize, usize> {
        counts.star += 2;
        let first_from = |start| self.schedule.first_from(start);
        (self.ranking).select(structure, self.schedule.first_at(self.next()), first_from)
    }

    fn imminent(&mut self, _: &Structure, into: &mut Vec<usize>, counts: &mut MessageCounts) {
        let before = into.len();
        self.schedule.take_imminent(&self.ranking.simulators, into);
        counts.star += 1 + (into.len() - before) as u64;
    }

    fn withdraw(&mut self, simulator: usize) -> Moment {
        self.schedule.withdraw(self.ranking.slot(simulator))
    }

    fn done(
        &mut self,
        _: &Structure,
        now: Moment,
        reports: &[(usize, Moment)],
        counts: &mut MessageCounts,
    ) {
        counts.done += 1 + reports.len() as u64;
        for &(node, next) in reports {
            self.schedule.set(self.ranking.slot(node), next, now);
        }
    }
}
