//! Random numbers for cells, without a generator's state in each.
//!
//! One computation of a cell draws from SplitMix64. That is seeded from the space's key, the time,
//! the cell's number, and how many of the cell's computations have drawn before. So the draws do
//! not depend on the order in which cells are visited, or on threads.

use devs_core::Stream;
use devs_core::rand::{Rng, TryRng};
use std::cell::Cell;
use std::convert::Infallible;

/// The step of SplitMix64.
const GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// The output function of SplitMix64.
#[inline(always)]
fn mix(word: u64) -> u64 {
    let word: u64 = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word: u64 = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

/// The next number of a component's stream. The stream moves only once a cell has drawn, so that a
/// study can tell a model that draws nothing.
#[derive(Clone, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Key {
    pub(crate) value: u64,
    /// The component's stream as it was left. If that differs, the run was seeded again.
    stream: Stream,
    is_used: bool,
}

impl Key {
    pub(crate) fn of(stream: &Stream) -> Self {
        Self {
            value: stream.clone().next_u64(),
            stream: stream.clone(),
            is_used: false,
        }
    }

    /// Takes a new key if `stream` has been replaced.
    #[inline]
    pub(crate) fn follow(&mut self, stream: &Stream) {
        if *stream != self.stream {
            *self = Self::of(stream);
        }
    }

    /// Notes in `stream` that a cell has drawn.
    #[inline]
    pub(crate) fn spend(&mut self, stream: &mut Stream) {
        if !std::mem::replace(&mut self.is_used, true) {
            stream.next_u64();
            self.stream = stream.clone();
        }
    }
}

/// The generator of one computation.
pub(crate) struct Generator {
    seed: u64,
    /// Nothing before the first draw.
    state: Cell<Option<u64>>,
}

impl Generator {
    #[inline(always)]
    pub(crate) fn new(key: u64, time: u64, cell: usize, earlier: u16) -> Self {
        let number: u64 = (cell as u64) << 16 | u64::from(earlier);
        Self {
            seed: mix(key ^ mix(time)).wrapping_add(number.wrapping_mul(GAMMA)),
            state: Cell::new(None),
        }
    }

    #[inline(always)]
    pub(crate) fn has_drawn(&self) -> bool {
        self.state.get().is_some()
    }
}

impl TryRng for &Generator {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.next_u64() >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        let state: u64 = self.state.get().unwrap_or_else(|| mix(self.seed));
        self.state.set(Some(state.wrapping_add(GAMMA)));
        Ok(mix(state.wrapping_add(GAMMA)))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        for chunk in bytes.chunks_mut(8) {
            chunk.copy_from_slice(&self.next_u64().to_le_bytes()[..chunk.len()]);
        }
        Ok(())
    }
}
