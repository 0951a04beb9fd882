//! Calls that come and go: a slab with a free list, on the tournament tree.
// The loop is the limit that the library is held against, so it pays for no bounds check.
#![allow(unsafe_code)]

use devs_core::Stream;
use devs_core::rand::RngExt;
use devs_core::rand_distr::Exp1;

use super::tree::{GROUP_ABOVE, Group, LANES, prefetch, schedule, schedule_group};

/// The time of an empty place.
const FREE: i64 = f64::INFINITY.to_bits() as i64;

/// What a run of calls leaves behind.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    /// The sum of the stays of the calls that have ended.
    pub stayed: f64,
    /// The time average of the number of calls.
    pub mean_size: f64,
}

/// Calls arrive at `rate` until the `end`, and stay for 1 on average. With `OWN_STREAM` each draws its
/// stay from a stream of its own; otherwise the source draws it. Also gives how many arrived.
pub fn run<const OWN_STREAM: bool>(rate: f64, end: f64) -> (Totals, u64) {
    let places: usize = (rate + 8.0 * rate.sqrt()) as usize;
    match places > GROUP_ABOVE {
        true => run_with::<OWN_STREAM, true>(places, rate, end),
        false => run_with::<OWN_STREAM, false>(places, rate, end),
    }
}

fn run_with<const OWN_STREAM: bool, const GROUPED: bool>(
    places: usize,
    rate: f64,
    end: f64,
) -> (Totals, u64) {
    let lanes: usize = if GROUPED { LANES } else { 1 };
    let width: usize = places.div_ceil(lanes).next_power_of_two().max(2);
    let groups: &mut [Group] = &mut vec![Group([FREE; LANES]); if GROUPED { width } else { 0 }];
    let (times, winners): (&mut [i64], &mut [u32]) = (
        &mut vec![FREE; 2 * width],
        &mut vec![0; width * lanes.min(2)],
    );
    let (stays, mut free): (&mut [f64], Vec<u32>) =
        (&mut vec![0.0; places], (0..places as u32).rev().collect());
    let height: u32 = width.trailing_zeros().saturating_sub(5);
    let (mut source, key): (Stream, u128) =
        (Stream::new(0, 0, "source"), hash(FNV_OFFSET, b"calls["));
    let (mut first, mut arrival): ((i64, u32), f64) =
        ((FREE, 0), source.sample::<f64, _>(Exp1) / rate);
    let mut given: f64 = if OWN_STREAM { 0.0 } else { source.sample(Exp1) };
    let (mut created, mut stayed, mut area, mut changed): (u64, f64, f64, f64) = (0, 0.0, 0.0, 0.0);
    loop {
        let ending: f64 = f64::from_bits(first.0 as u64);
        let now: f64 = super::earlier(arrival, ending);
        let size: f64 = (places - free.len()) as f64;
        if now > end {
            let mean_size: f64 = (area + size * (end - changed)) / end;
            return (Totals { stayed, mean_size }, created);
        }
        (area, changed) = (area + size * (now - changed), now);
        let (place, time): (usize, f64) = if arrival <= ending {
            let place: usize = free.pop().expect("the slab has room for eight deviations") as usize;
            stays[place] = match OWN_STREAM {
                true => stream_of(key, created).sample(Exp1),
                false => given,
            };
            (arrival, created) = (now + source.sample::<f64, _>(Exp1) / rate, created + 1);
            if !OWN_STREAM {
                given = source.sample(Exp1);
            }
            (place, now + stays[place])
        } else {
            let place: usize = first.1 as usize;
            stayed += stays[place];
            free.push(first.1);
            if GROUPED {
                let soon: usize = winners[(width + place / LANES) >> height] as usize;
                prefetch(stays, soon);
                prefetch(groups, soon / LANES);
            }
            (place, f64::INFINITY)
        };
        // SAFETY: the tree has a leaf for each place, or for each group of places.
        first = unsafe {
            if GROUPED {
                groups.get_unchecked_mut(place / LANES).0[place % LANES] = time.to_bits() as i64;
                schedule_group(groups, times, winners, place / LANES)
            } else {
                schedule(times, winners, place, time)
            }
        };
    }
}

const FNV_OFFSET: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;

#[inline(always)]
fn hash(start: u128, bytes: &[u8]) -> u128 {
    let mix = |hash: u128, &byte: &u8| (hash ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b);
    bytes.iter().fold(start, mix)
}

/// The stream of call `number` under seed 0, given the hash of the path up to that number.
#[inline(always)]
fn stream_of(key: u128, mut number: u64) -> Stream {
    let (mut text, mut first): ([u8; 21], usize) = ([b']'; 21], 20);
    while number > 0 || first == 20 {
        first -= 1;
        (text[first], number) = (b'0' + (number % 10) as u8, number / 10);
    }
    let key: u128 = hash(key, &text[first..]);
    let mut words: [u64; 4] = [0, 0, key as u64, (key >> 64) as u64];
    for round in 0..12 {
        let word: u64 = words[(round + 3) % 4].wrapping_add(0x9e37_79b9_7f4a_7c15);
        let word: u64 = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word: u64 = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        words[round % 4] = words[round % 4].wrapping_add(word ^ (word >> 31));
    }
    Stream::from_bytes(std::array::from_fn(|byte| {
        words[byte / 8].to_le_bytes()[byte % 8]
    }))
}
