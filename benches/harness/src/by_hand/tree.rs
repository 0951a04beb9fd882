//! A branch-free tournament tree over cells, or over groups of them, as the library's scheduler has.
// The loops are the limit that the library is held against, so they pay for no bounds check.
#![allow(unsafe_code)]

use std::hint::select_unpredictable;

/// Above this many cells, the plain tree and the cells outgrow the second-level cache.
pub(super) const GROUP_ABOVE: usize = 1 << 15;
pub(super) const LANES: usize = 8;

/// The times of eight cells, in one cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Group(pub(super) [i64; LANES]);

impl Group {
    /// The earliest time and the lowest lane that holds it.
    #[inline(always)]
    pub(super) fn first(&self) -> (i64, u32) {
        let min = |a: (i64, u32), b: (i64, u32)| {
            (
                select_unpredictable(b.0 < a.0, b.0, a.0),
                select_unpredictable(b.0 < a.0, b.1, a.1),
            )
        };
        let pair = |lane: usize| {
            min(
                (self.0[lane], lane as u32),
                (self.0[lane + 1], lane as u32 + 1),
            )
        };
        min(min(pair(0), pair(2)), min(pair(4), pair(6)))
    }
}

/// Replays a cell's matches and returns the root.
///
/// # Safety
/// `winners` has a power of two of entries, above `cell` and above 1; `times` has twice as many.
#[inline(always)]
pub(super) unsafe fn schedule(
    times: &mut [i64],
    winners: &mut [u32],
    cell: usize,
    time: f64,
) -> (i64, u32) {
    let mut node = winners.len() + cell;
    let (mut time, mut winner, mut rival) = (time.to_bits() as i64, cell as u32, cell as u32 ^ 1);
    // SAFETY: a leaf and its sibling are within `times`, and every node above within both slices.
    unsafe {
        *times.get_unchecked_mut(node) = time;
        loop {
            let rival_time = *times.get_unchecked(node ^ 1);
            let lost = rival_time.wrapping_sub(node as i64 & 1) < time;
            time = select_unpredictable(lost, rival_time, time);
            winner = select_unpredictable(lost, rival, winner);
            node /= 2;
            *times.get_unchecked_mut(node) = time;
            *winners.get_unchecked_mut(node) = winner;
            if node == 1 {
                return (time, winner);
            }
            rival = *winners.get_unchecked(node ^ 1);
        }
    }
}

/// Finds a group's winner, replays the group's matches and returns the root.
///
/// # Safety
/// `groups` has a power of two of entries, above `group` and above 1; the others have twice as many.
#[inline(always)]
pub(super) unsafe fn schedule_group(
    groups: &[Group],
    times: &mut [i64],
    winners: &mut [u32],
    group: usize,
) -> (i64, u32) {
    let mut node = groups.len() + group;
    // SAFETY: the group's leaf, the nodes above it and their siblings are within both slices.
    unsafe {
        let (mut time, lane) = groups.get_unchecked(group).first();
        let mut winner = (group * LANES) as u32 + lane;
        loop {
            *times.get_unchecked_mut(node) = time;
            *winners.get_unchecked_mut(node) = winner;
            if node == 1 {
                return (time, winner);
            }
            let (rival_time, rival) = (
                *times.get_unchecked(node ^ 1),
                *winners.get_unchecked(node ^ 1),
            );
            let lost = rival_time.wrapping_sub(node as i64 & 1) < time;
            time = select_unpredictable(lost, rival_time, time);
            winner = select_unpredictable(lost, rival, winner);
            node /= 2;
        }
    }
}

/// Starts to fetch `items[index]` into the cache, where the processor can. Any index is harmless.
#[inline(always)]
pub(super) fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the target has the instruction, and it faults on no address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    let _ = address;
}
