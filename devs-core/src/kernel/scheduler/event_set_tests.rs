//! The sets of members, and the scheduler that switches its structure, against plain scans.

extern crate std;

use super::*;
use crate::kernel::model::Moment;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use std::collections::BTreeSet;
use std::vec::Vec;

const NEVER: u64 = Moment::NEVER.0;

fn exercise_set<S: MemberSet>(len: usize) {
    let rng = &mut Rng::seed_from_u64(len as u64);
    let (mut set, mut expected) = (S::new(len), BTreeSet::new());
    for turn in 0..6000 {
        // Crowded and thinly spread members, and a set that fills and empties.
        let member = rng.random_range(0..[len, len.min(200)][turn / 1500 % 2]);
        match rng.random_range(0..[5, 12][turn / 100 % 2]) {
            0 | 1 => {
                set.insert(member);
                expected.insert(member);
            }
            2 => {
                let bits = 1 << (member % 64) | 1;
                set.insert_words([(0, 0), (member / 64, bits)].into_iter());
                expected.extend(members_of(member / 64, bits));
            }
            3 | 4 => {
                let member = expected.range(member..).next().map_or(member, |&near| near);
                set.remove(member);
                expected.remove(&member);
            }
            _ => assert_eq!(set.pop(), expected.pop_first()),
        }
        assert_eq!(set.is_empty(), expected.is_empty());
    }
}

#[test]
fn sets_of_every_depth_hold_what_a_sorted_set_holds() {
    for len in [1, 64, 65, 4096, 4097, 262_144, 262_145, 1_500_000] {
        exercise_set::<ActiveSet<HeapWords>>(len);
        exercise_set::<SparseSet>(len);
    }
    exercise_set::<ActiveSet<[u64; 0]>>(64);
    exercise_set::<ActiveSet<[u64; 130]>>(130 * 64);
}

/// A delay of a stretch in which times are shared, or of one in which they are scattered.
fn delay(rng: &mut Rng, shared: bool, now: u64) -> u64 {
    if rng.random_ratio(1, 8) {
        NEVER
    } else {
        finite_delay(rng, shared, now)
    }
}

fn finite_delay(rng: &mut Rng, shared: bool, now: u64) -> u64 {
    if shared {
        (now / 1000 + rng.random_range(1..3)) * 1000
    } else {
        now + rng.random_range(1..100_000)
    }
}

/// Makes steps in stretches of both kinds, and checks that each ends in the structure that suits it.
fn through_stretches(
    mut step: impl FnMut(&mut AdaptiveScheduler, &mut [u64], &mut Rng, bool) -> usize,
) {
    for (len, seed) in [(100, 1), (300, 2), (30, 3)] {
        let rng = &mut Rng::seed_from_u64(seed);
        let mut keys: Vec<u64> = (0..len).map(|_| delay(rng, seed == 1, 0)).collect();
        let mut events = AdaptiveScheduler::of(len, |member| keys[member]);
        assert_eq!(events.uses_buckets(), seed == 1);
        for shared in [true, false, true, false, true] {
            let mut fired = 0;
            while fired < 30 * len {
                fired += step(&mut events, &mut keys, rng, shared);
            }
            assert_eq!(events.uses_buckets(), shared);
        }
    }
}

#[test]
fn classic_steps_take_the_lowest_earliest_member_across_switches() {
    through_stretches(|events, keys, rng, shared| {
        let (now, first) = keys.iter().copied().zip(0..).min().unwrap();
        assert_eq!((events.earliest(), events.select()), (now, first));
        for _ in 0..rng.random_range(0..3) {
            let member = rng.random_range(0..keys.len());
            let key = if rng.random_ratio(1, 8) {
                now
            } else {
                delay(rng, shared, now)
            };
            if member != first && core::mem::replace(&mut keys[member], key) != key {
                events.reschedule(member, key, now);
            }
        }
        keys[first] = finite_delay(rng, shared, now);
        events.reschedule_selected(first, keys[first], now);
        1
    });
}

#[test]
fn parallel_steps_take_all_earliest_members_across_switches() {
    through_stretches(|events, keys, rng, shared| {
        let now = keys.iter().copied().min().unwrap();
        assert_eq!(events.refresh(), now);
        let mut others = SparseSet::new(keys.len());
        let first = events.take_imminent(&mut others);
        let taken: Vec<usize> = core::iter::once(first)
            .chain(core::iter::from_fn(|| others.pop()))
            .collect();
        assert!(
            taken
                .iter()
                .copied()
                .eq((0..keys.len()).filter(|&member| keys[member] == now))
        );
        for &member in &taken {
            let receiver = rng.random_range(0..keys.len());
            keys[receiver] = delay(rng, shared, now);
            events.put(receiver, keys[receiver]);
            keys[member] = finite_delay(rng, shared, now);
            events.put_fired(member, keys[member]);
        }
        taken.len()
    });
}
