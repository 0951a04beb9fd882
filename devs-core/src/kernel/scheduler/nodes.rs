//! The memory of a tournament tree, and the scheduler's only `unsafe` code.
//!
//! Bounds checks inside the climb cost a ring of 16 to 1,024 cells about a tenth of its time. They
//! are removed by `assert_unchecked` alone, which debug builds do check, so the tests run the safe
//! version of this same code.
#![allow(unsafe_code)]

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec};
use core::hint::{assert_unchecked, select_unpredictable};

/// Room for a tree of `width` leaves: `2 * width` keys, all `u64::MAX` at first, and `width`
/// winners. Node 1 is the root, node `n` has the children `2n` and `2n + 1`, and slot `i` is node
/// `width + i`.
///
/// # Safety
/// The slices must have those lengths, and `width` must be even.
pub unsafe trait Nodes {
    /// Makes room for `len` slots.
    fn new(len: usize) -> Self;
    /// Each node's key, and the slot that won each inner node.
    fn get(&self) -> (&[u64], &[u32]);
    /// Each node's key, and the slot that won each inner node.
    fn get_mut(&mut self) -> (&mut [u64], &mut [u32]);
}

const fn width_for(len: usize) -> usize {
    assert!(len <= 1 << 31, "too many slots for a scheduler");
    if len < 2 { 2 } else { len.next_power_of_two() }
}

/// Nodes inside the value itself, for up to `N` slots.
#[derive(Clone, Debug)]
pub struct Inline<const N: usize> {
    // Stable Rust cannot round `N` up to a power of two in a type, but that is at most `2 * N`.
    keys: [[u64; 4]; N],
    winners: [[u32; 2]; N],
}

impl<const N: usize> Inline<N> {
    const WIDTH: usize = if N == 0 { 0 } else { width_for(N) };
}

// SAFETY: the slices are cut to their lengths, and `WIDTH` is 0 or a power of two above 1.
unsafe impl<const N: usize> Nodes for Inline<N> {
    fn new(len: usize) -> Self {
        assert!(len <= N, "{len} slots do not fit a scheduler of {N}");
        Self {
            keys: [[u64::MAX; 4]; N],
            winners: [[0; 2]; N],
        }
    }

    #[inline(always)]
    fn get(&self) -> (&[u64], &[u32]) {
        (
            &self.keys.as_flattened()[..2 * Self::WIDTH],
            &self.winners.as_flattened()[..Self::WIDTH],
        )
    }

    #[inline(always)]
    fn get_mut(&mut self) -> (&mut [u64], &mut [u32]) {
        (
            &mut self.keys.as_flattened_mut()[..2 * Self::WIDTH],
            &mut self.winners.as_flattened_mut()[..Self::WIDTH],
        )
    }
}

/// Nodes on the heap.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub(super) struct Boxed {
    keys: Box<[u64]>,
    winners: Box<[u32]>,
}

// SAFETY: `new` gives the slices their lengths, with a width that is a power of two above 1.
#[cfg(feature = "alloc")]
unsafe impl Nodes for Boxed {
    fn new(len: usize) -> Self {
        let width = width_for(len);
        Self {
            keys: vec![u64::MAX; width.strict_mul(2)].into(),
            winners: vec![0; width].into(),
        }
    }

    #[inline(always)]
    fn get(&self) -> (&[u64], &[u32]) {
        // SAFETY: as above.
        unsafe { assert_unchecked(self.keys.len() > 1 && self.winners.len() > 1) };
        (&self.keys, &self.winners)
    }

    #[inline(always)]
    fn get_mut(&mut self) -> (&mut [u64], &mut [u32]) {
        // SAFETY: as above.
        unsafe { assert_unchecked(self.keys.len() > 1) };
        (&mut self.keys, &mut self.winners)
    }
}

/// Gives `slot` its new key and replays its matches up to the root, without a branch on the keys.
///
/// Returns the root's key and winner, if it reaches the root.
///
/// `ZEROS` must be set if another slot may hold the key 0. With `STOP_EARLY` the climb ends at the
/// first node that stays as it was, which pays for its mispredicted branch only in a deep tree.
#[inline(always)]
pub(super) fn climb<const ZEROS: bool, const STOP_EARLY: bool>(
    nodes: &mut impl Nodes,
    slot: usize,
    key: u64,
) -> Option<(u64, u32)> {
    climb_as::<ZEROS, STOP_EARLY>(nodes, slot, key, (slot as u32, slot as u32 ^ 1))
}

/// [`climb`] in a tree whose winners are labels of the slots: `winner` is that of `slot`, and `rival`
/// that of its sibling.
#[inline(always)]
pub(super) fn climb_as<const ZEROS: bool, const STOP_EARLY: bool>(
    nodes: &mut impl Nodes,
    slot: usize,
    mut key: u64,
    (mut winner, mut rival): (u32, u32),
) -> Option<(u64, u32)> {
    let (keys, winners) = nodes.get_mut();
    let width = winners.len();
    assert!(slot < width, "no such slot in the scheduler");
    let mut node = width + slot;
    // SAFETY: `node` is below `2 * width`, the even number of keys, and so is its sibling.
    unsafe { assert_unchecked(node < keys.len() && node ^ 1 < keys.len()) };
    keys[node] = key;
    loop {
        // A rival on the left also wins a tie. The adjustment is made to the rival's key, which is
        // known early, so that each level adds just a comparison and a move to the critical path.
        let (rival_key, on_left) = (keys[node ^ 1], node as u64 & 1);
        let lost = if ZEROS {
            rival_key.borrowing_sub(key, on_left == 1).1
        } else {
            rival_key.wrapping_sub(on_left) < key
        };
        key = select_unpredictable(lost, rival_key, key);
        winner = select_unpredictable(lost, rival, winner);
        node /= 2;
        // SAFETY: a parent is below `width`, which is even, and so is its sibling.
        unsafe {
            assert_unchecked(node < winners.len());
            assert_unchecked(node ^ 1 < winners.len());
            assert_unchecked(node < keys.len());
            assert_unchecked(node ^ 1 < keys.len());
        }
        if STOP_EARLY && (keys[node] ^ key) | u64::from(winners[node] ^ winner) == 0 {
            return None;
        }
        keys[node] = key;
        winners[node] = winner;
        if node == 1 {
            return Some((key, winner));
        }
        rival = winners[node ^ 1];
    }
}

/// Whether the root's winner met its own key on its way up.
#[inline(always)]
pub(super) fn has_rival(nodes: &impl Nodes) -> bool {
    let ([_, key, ..], [_, slot, ..]) = nodes.get() else {
        return false;
    };
    let (keys, width) = (nodes.get().0, nodes.get().1.len());
    let mut node = width + *slot as usize;
    assert!(node < 2 * width);
    loop {
        // SAFETY: `node` is below `2 * width`, the even number of keys, and so is its sibling.
        unsafe { assert_unchecked(node ^ 1 < keys.len()) };
        if keys[node ^ 1] == *key {
            return true;
        }
        node /= 2;
        if node <= 1 {
            return false;
        }
    }
}

/// Starts to fetch the memory at `address` into the cache, where the processor can.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: the target has the instruction, and it faults on no address.
    unsafe {
        core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    let _ = address;
}
