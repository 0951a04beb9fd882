//! Every scheduler against a scan of its keys.

extern crate std;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::vec::Vec;

use super::*;

type Draw = fn(&mut Xoshiro256PlusPlus) -> u64;

const DRAWS: [Draw; 5] = [
    |rng| rng.random(),
    |rng| rng.random_range(0..4),
    |rng| u64::MAX - rng.random_range(0..2),
    |rng| [0, 1 << 63, u64::MAX][rng.random_range(0..3)],
    |_| 7,
];

fn assert_matches(scheduler: &impl Scheduler, keys: &[u64], start: usize) {
    let entries = keys.iter().copied().zip(0..);
    let first = entries.min().unwrap_or((u64::MAX, 0));
    let tied: Vec<usize> = (0..keys.len())
        .filter(|&slot| keys[slot] == first.0)
        .collect();
    assert_eq!(scheduler.first(), first);
    let mut unvisited = tied.iter();
    scheduler.for_each_first(|slot| assert_eq!(Some(&slot), unvisited.next()));
    assert_eq!(unvisited.next(), None);
    assert_eq!(
        scheduler.first_from(start),
        tied.into_iter().find(|&slot| slot >= start)
    );
    assert!((0..keys.len()).all(|slot| scheduler.key(slot) == keys[slot]));
}

fn exercise<A: Scheduler>(len: usize, steps: usize) {
    exercise_from(len, steps, |keys| A::new(len, |slot| keys[slot]));
}

fn exercise_from<A: Scheduler>(len: usize, steps: usize, build: impl Fn(&[u64]) -> A) {
    for (seed, draw) in DRAWS.into_iter().enumerate() {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64((len * 10 + seed) as u64);
        let mut keys: Vec<u64> = (0..len).map(|_| draw(rng)).collect();
        let mut scheduler = build(&keys);
        assert_matches(&scheduler, &keys, 0);
        for _ in 0..if len == 0 { 0 } else { steps } {
            let first = scheduler.first().1;
            for _ in 0..rng.random_range(0..3) {
                let slot = rng.random_range(0..len);
                keys[slot] = draw(rng);
                scheduler.set(slot, keys[slot]);
            }
            keys[first] = draw(rng);
            scheduler.replace_first(first, keys[first]);
            assert_matches(&scheduler, &keys, rng.random_range(0..len + 2));
        }
    }
}

#[test]
fn a_key_that_is_likely_later_may_be_any() {
    for (seed, draw) in DRAWS.into_iter().enumerate() {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed as u64);
        let mut keys: [u64; 13] = core::array::from_fn(|_| draw(rng));
        let mut scheduler = FixedScheduler::<13>::new(13, |slot| keys[slot]);
        for _ in 0..500 {
            let slot = rng.random_range(0..13);
            keys[slot] = draw(rng);
            scheduler.set_likely_later(slot, keys[slot]);
            assert_matches(&scheduler, &keys, rng.random_range(0..13));
        }
    }
}

#[test]
fn a_fixed_scheduler_agrees_with_a_scan() {
    exercise::<FixedScheduler<0>>(0, 0);
    exercise::<FixedScheduler<1>>(1, 20);
    exercise::<FixedScheduler<2>>(2, 200);
    exercise::<FixedScheduler<3>>(3, 200);
    exercise::<FixedScheduler<8>>(8, 200);
    exercise::<FixedScheduler<9>>(5, 200);
    exercise::<FixedScheduler<100>>(100, 200);
}

#[cfg(feature = "alloc")]
#[test]
fn a_tree_scheduler_agrees_with_a_scan() {
    for len in (0..=18).chain([31, 32, 33, 64, 65, 257]) {
        exercise::<TreeScheduler>(len, 200);
    }
}

#[cfg(feature = "alloc")]
#[test]
fn a_grouped_scheduler_agrees_with_a_scan() {
    for len in [1, 7, 8, 9, 16, 17, 100, 601] {
        exercise_from(len, 200, |keys| {
            TreeScheduler::grouped(len, |slot| keys[slot])
        });
    }
    exercise::<TreeScheduler>(tree::GROUP_ABOVE + 3, 3);
}

#[test]
#[should_panic(expected = "slot")]
fn a_slot_past_the_end_is_refused() {
    FixedScheduler::<4>::new(4, |_| 1).replace_first(4, 2);
}
