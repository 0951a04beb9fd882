//! The scheduler of a collection: a tree while times are scattered, and buckets while many members
//! share few times.
//!
//! A switch takes O(n). Going to buckets needs n/16 ties since the last switch, and going back can
//! happen only once for each going there, so switches add O(1) to an event.

use super::buckets::Buckets;
use super::event_set::{EventSet, insert_ties};
use super::member_set::MemberSet;
use super::sparse_set::SparseSet;
use super::{Scheduler, TreeScheduler};
use crate::kernel::model::Moment;
use alloc::boxed::Box;
use core::hint::select_unpredictable;

/// Below so many members at one time, a bucket costs more than their climbs of the tree.
const WORTH_A_BUCKET: usize = 4;
/// The fewest members that are ever kept in buckets.
const FEWEST_FOR_BUCKETS: usize = 16;
/// In place of the first member, which buckets know only once they have been taken.
const UNKNOWN: usize = usize::MAX;

/// An [`EventSet`] that chooses its structure from what the run shows.
pub struct AdaptiveScheduler {
    /// The smallest key, and under Classic DEVS its lowest member.
    first: (u64, usize),
    /// While the smallest key is above this, a change is a plain climb of a small tree. It is zero
    /// then, and otherwise the greatest key, so one comparison rules out every other case.
    plain_above: u64,
    /// Out of date, and perhaps empty, while there are `buckets`.
    tree: TreeScheduler,
    buckets: Option<Box<Buckets>>,
    /// Under Classic DEVS, members that are due at the present instant whatever their keys say:
    /// those with a zero delay, and those taken from buckets. Invariant: while it has any, no
    /// bucket is due.
    due: SparseSet,
    policy: Policy,
}

/// The evidence for a switch.
struct Policy {
    len: usize,
    /// In the tree, the ties that buckets would have served; in buckets, the members that they
    /// have lacked.
    evidence: usize,
    /// The ties that it takes to try buckets. Each switch back doubles it, up to a limit, and the
    /// members that buckets serve bring it down again.
    patience: usize,
    /// The instant of the last Classic tie, and the ties that it has had.
    tied: (u64, usize),
    switches: u32,
    /// The buckets of a run that keeps switching, which then allocates nothing more.
    spare: Option<Box<Buckets>>,
}

/// The ties that pay for a switch among `len` members.
fn least_patience(len: usize) -> usize {
    if len < FEWEST_FOR_BUCKETS {
        usize::MAX
    } else {
        len / 16 + FEWEST_FOR_BUCKETS
    }
}

impl AdaptiveScheduler {
    /// Whether the members are in buckets.
    #[cfg(test)]
    pub(super) fn uses_buckets(&self) -> bool {
        self.buckets.is_some()
    }

    /// The first switch each way frees what it leaves.
    fn keeps_both(&self) -> bool {
        self.policy.switches > 2
    }

    #[cold]
    fn try_buckets(&mut self) {
        let policy = &mut self.policy;
        (policy.evidence, policy.switches) = (0, policy.switches.saturating_add(1));
        let spare = policy.spare.take();
        let mut buckets = spare.unwrap_or_else(|| Box::new(Buckets::new(policy.len)));
        if !buckets.refill(|member| self.tree.key(member)) {
            return self.shelve(buckets);
        }
        self.buckets = Some(buckets);
        if !self.keeps_both() {
            self.tree = TreeScheduler::new(0, |_| 0);
        }
    }

    #[cold]
    fn leave_buckets(&mut self) {
        if let Some(buckets) = self.buckets.take() {
            (self.tree).refill(self.policy.len, |member| buckets.key(member));
            self.shelve(buckets);
        }
    }

    fn shelve(&mut self, buckets: Box<Buckets>) {
        self.policy.switches = self.policy.switches.saturating_add(1);
        self.policy.spare = self.keeps_both().then_some(buckets);
        let policy = &mut self.policy;
        policy.evidence = 0;
        policy.patience = (2 * policy.patience).min(policy.len.saturating_mul(256));
    }

    /// Bounds the buckets' memory, after they were added to.
    #[inline(always)]
    fn limit_buckets(&mut self) {
        if (self.buckets.as_mut()).is_some_and(|buckets| buckets.is_crowded && !buckets.tidy()) {
            self.leave_buckets();
        }
    }

    /// Notes that a bucket had `members`, and goes back to the tree if too many had too few.
    #[inline(always)]
    fn judge_bucket(&mut self, members: usize) {
        let policy = &mut self.policy;
        policy.evidence = (policy.evidence + WORTH_A_BUCKET).saturating_sub(members);
        policy.patience = policy
            .patience
            .saturating_sub(members)
            .max(least_patience(policy.len));
        if policy.evidence > policy.len {
            self.leave_buckets();
        }
    }

    /// Notes a Classic step at `now` that leaves another member of the tree due.
    #[inline(never)]
    fn note_tie(&mut self, now: u64) {
        let policy = &mut self.policy;
        policy.tied = (
            now,
            if policy.tied.0 == now {
                policy.tied.1 + 1
            } else {
                1
            },
        );
        policy.evidence += usize::from(policy.tied.1 >= WORTH_A_BUCKET);
        if policy.evidence >= policy.patience && self.due.is_empty() {
            self.try_buckets();
            self.find_first(now);
        }
    }

    #[inline(never)]
    fn take_bucket(&mut self) {
        let now = self.first.0;
        if let Some(buckets) = &mut self.buckets {
            let members = buckets.take(now, &mut self.due);
            self.judge_bucket(members);
        }
        self.find_first(now);
    }

    /// Brings `first` and `plain_above` up to date, under Classic DEVS.
    #[inline(always)]
    fn find_first(&mut self, now: u64) {
        let due = self.due.first();
        self.first = match (&mut self.buckets, due) {
            (Some(_), Some(member)) => (now, member),
            (Some(buckets), None) => (buckets.earliest(), UNKNOWN),
            (None, Some(member)) => self.tree.find_first().min((now, member)),
            (None, None) => self.tree.find_first(),
        };
        let is_plain = self.buckets.is_none() && !self.tree.is_grouped();
        self.plain_above = if is_plain { 0 } else { u64::MAX };
    }

    #[inline(always)]
    fn make_due(&mut self, member: usize, now: u64) {
        if self.first == (now, UNKNOWN) {
            self.take_bucket();
        }
        self.due.insert_likely_alone(member);
        let is_first: bool = (self.first.0 != now) | (member < self.first.1);
        self.first = (now, select_unpredictable(is_first, member, self.first.1));
    }

    /// Brings `first` up to date after a plain climb of `member`, whose key is not `now`, has found
    /// `first` in the tree.
    #[inline(always)]
    fn after_climb(&mut self, member: usize, first: (u64, usize), now: u64) {
        self.first = first;
        if !self.due.is_empty() {
            self.due.remove(member);
            if let Some(due) = self.due.first()
                && (first.0 != now || due < first.1)
            {
                // Keeps this a branch, so that the step of `due` need not wait for the climb.
                core::hint::black_box(());
                self.first = (now, due);
            }
        }
    }

    /// Reschedules in any structure. A member that follows its neighbour into a bucket needs no call.
    #[inline(always)]
    fn reschedule_apart<const SELECTED: bool>(&mut self, member: usize, key: u64, now: u64) {
        if let Some(buckets) = &mut self.buckets {
            if buckets.set_like_neighbour(member, key)
                && let Some(first) = self.due.remove_beside_others(member)
            {
                self.first.1 = first;
                return;
            }
        } else if self.due.is_empty() {
            return self.reschedule_in_tree::<SELECTED>(member, key, now);
        }
        self.reschedule_generally::<SELECTED>(member, key, now);
    }

    #[inline(never)]
    fn reschedule_in_tree<const SELECTED: bool>(&mut self, member: usize, key: u64, now: u64) {
        self.first = self.tree.climb::<SELECTED>(member, key);
        if SELECTED && self.first.0 == now {
            self.note_tie(now);
        }
    }

    #[inline(never)]
    fn reschedule_generally<const SELECTED: bool>(&mut self, member: usize, key: u64, now: u64) {
        if !self.due.is_empty() {
            self.due.remove(member);
        }
        if let Some(buckets) = &mut self.buckets {
            buckets.set(member, key);
            self.limit_buckets();
            return self.find_first(now);
        }
        self.tree.climb::<SELECTED>(member, key);
        self.find_first(now);
        if SELECTED && self.tree.first().0 == now {
            self.note_tie(now);
        }
    }

    #[inline(never)]
    fn take_several(&mut self, others: &mut impl MemberSet) -> usize {
        if let Some(buckets) = &mut self.buckets {
            let members = buckets.take(self.first.0, others);
            self.judge_bucket(members);
            return others.pop().expect("the earliest bucket has a member");
        }
        let (first, ties) = (self.tree.first().1, insert_ties(&self.tree, others));
        self.policy.evidence += if ties >= WORTH_A_BUCKET { ties } else { 0 };
        if self.policy.evidence >= self.policy.patience {
            self.try_buckets();
            if let Some(buckets) = &mut self.buckets {
                buckets.take(self.first.0, others);
                return others.pop().unwrap_or(first);
            }
        }
        first
    }

    /// Begins the end of a Parallel step at `now`. Until [`Self::end_filing`] the members stay in
    /// the structure that they are in.
    #[inline(always)]
    pub(crate) fn begin_filing(&mut self, now: u64) {
        if let Some(buckets) = &mut self.buckets {
            buckets.begin_filing(now);
        }
    }

    /// The buckets, if the members are in them, to write keys and add entries directly.
    #[inline(always)]
    pub(crate) fn buckets(&mut self) -> Option<&mut Buckets> {
        self.buckets.as_deref_mut()
    }

    /// Gives the smallest key.
    #[inline(always)]
    pub(crate) fn end_filing(&mut self) -> u64 {
        self.limit_buckets();
        self.refresh()
    }
}

impl EventSet for AdaptiveScheduler {
    fn of(len: usize, key_of: impl Fn(usize) -> u64) -> Self {
        // Where many members begin at one time, the tree may never be needed.
        let (mut first, mut tied) = (Moment::NEVER.0, 0);
        for key in (0..len).map(&key_of).filter(|&key| key < Moment::NEVER.0) {
            (first, tied) = (
                first.min(key),
                if key < first {
                    1
                } else {
                    tied + usize::from(key == first)
                },
            );
        }
        let buckets = (tied >= FEWEST_FOR_BUCKETS).then(|| Box::new(Buckets::new(len)));
        let buckets = buckets.and_then(|mut buckets| buckets.refill(&key_of).then_some(buckets));
        let mut this = Self {
            first: (0, 0),
            plain_above: 0,
            tree: TreeScheduler::new(if buckets.is_some() { 0 } else { len }, key_of),
            buckets,
            due: SparseSet::new(len),
            policy: Policy {
                len,
                evidence: 0,
                patience: least_patience(len),
                tied: (0, 0),
                switches: 0,
                spare: None,
            },
        };
        this.find_first(0);
        this
    }

    fn replace_all(&mut self, len: usize, key_of: impl Fn(usize) -> u64, now: u64) {
        if self.buckets.is_some() {
            *self = Self::of(len, key_of);
            return;
        }
        while self.due.pop().is_some() {}
        self.tree.refill(len, key_of);
        self.find_first(now);
    }

    #[inline(always)]
    fn earliest(&self) -> u64 {
        self.first.0
    }

    #[inline(always)]
    fn select(&mut self) -> usize {
        if self.first.1 == UNKNOWN {
            self.take_bucket();
        }
        self.first.1
    }

    #[inline(always)]
    fn is_selected(&self, member: usize) -> bool {
        self.first.1 == member
    }

    #[inline]
    fn reschedule(&mut self, member: usize, key: u64, now: u64) {
        if key == now {
            self.make_due(member, now);
        } else if self.first.0 <= self.plain_above {
            self.reschedule_apart::<false>(member, key, now);
        } else if !self.due.is_empty() {
            self.reschedule_generally::<false>(member, key, now);
        } else if let Some((key, first)) = self.tree.plain().set_above_zero(member, key) {
            self.first = (key, first as usize);
        }
    }

    #[inline(always)]
    fn reschedule_selected(&mut self, member: usize, key: u64, now: u64) {
        debug_assert!(key > now);
        if self.first.0 <= self.plain_above {
            self.reschedule_apart::<true>(member, key, now);
        } else if let Some((key, first)) = self.tree.plain().replace_above_zero(member, key) {
            self.after_climb(member, (key, first as usize), now);
            if key == now && self.policy.len >= FEWEST_FOR_BUCKETS {
                self.note_tie(now);
            }
        }
    }

    #[inline(always)]
    fn upcoming(&mut self, member: usize) -> Option<usize> {
        (self.tree.is_grouped() && self.buckets.is_none())
            .then(|| self.tree.prefetch_successor(member))
    }

    #[inline(always)]
    fn take_imminent(&mut self, others: &mut impl MemberSet) -> usize {
        if self.buckets.is_some() || self.tree.may_be_tied() {
            return self.take_several(others);
        }
        self.tree.first().1
    }

    #[inline(never)]
    fn put(&mut self, member: usize, key: u64) {
        if let Some(buckets) = &mut self.buckets {
            buckets.set(member, key);
            self.limit_buckets();
        } else if self.tree.key(member) != key {
            self.tree.set(member, key);
        }
    }

    #[inline(always)]
    fn put_fired(&mut self, member: usize, key: u64) {
        if self.buckets.is_some() {
            self.put(member, key);
        } else {
            self.tree.replace_first(member, key);
        }
    }

    #[inline(always)]
    fn refresh(&mut self) -> u64 {
        self.first.0 = match &mut self.buckets {
            Some(buckets) => buckets.earliest(),
            None => self.tree.first().0,
        };
        self.first.0
    }
}
