use core::convert::Infallible;
use core::fmt::{self, Write};
use rand::{SeedableRng, TryRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A component's random numbers: Xoshiro256++, keyed by the seed, the replication and the path.
///
/// Its output is the same in every release, and it works with every `rand_distr` distribution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    /// The stream that the component at `path` gets.
    #[must_use]
    pub fn new(seed: u64, replication: u64, path: &str) -> Self {
        PathHash::default().then(path).stream(seed, replication)
    }

    /// The generator's state.
    #[doc(hidden)]
    #[must_use]
    pub fn to_bytes(&self) -> [u8; 32] {
        self.0.state()
    }

    /// The generator with the state that [`Stream::to_bytes`] gave.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn from_bytes(bytes: [u8; 32]) -> Self {
        Self(Xoshiro256PlusPlus::from_seed(bytes))
    }

    /// What a member of a population holds until it draws. No run meets this one state of 2^256 by chance.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn unkeyed() -> Self {
        Self::from_bytes([0xff; 32])
    }
}

/// A stand-in for a field that [`Atomic::init`](crate::Atomic::init) fills.
impl Default for Stream {
    fn default() -> Self {
        Self::new(0, 0, "")
    }
}

impl TryRng for Stream {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Stream {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_bytes().serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Stream {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <[u8; 32]>::deserialize(deserializer).map(Self::from_bytes)
    }
}

/// The 128-bit FNV-1a hash of a path's text, which can be extended to the paths below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PathHash(u128);

impl Default for PathHash {
    fn default() -> Self {
        Self(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d)
    }
}

impl PathHash {
    const PRIME: u128 = (1 << 88) + 0x13b;

    pub(crate) fn then(mut self, text: impl fmt::Display) -> Self {
        // Writing to a hash cannot fail.
        let _ = write!(self, "{text}");
        self
    }

    pub(crate) fn then_bytes(self, bytes: &[u8]) -> Self {
        let mix = |hash: u128, &byte| (hash ^ u128::from(byte)).wrapping_mul(Self::PRIME);
        Self(bytes.iter().fold(self.0, mix))
    }

    /// The path of this model's component `name`.
    pub(crate) fn component(self, name: &str) -> Self {
        let separator = if self == Self::default() { "" } else { "." };
        self.then_bytes(separator.as_bytes())
            .then_bytes(name.as_bytes())
    }

    /// The path of this collection's element at `index`. Formatting would take five times as long.
    pub(crate) fn element(self, mut index: usize) -> Self {
        let (mut digits, mut first) = ([0; 20], 20);
        while index > 0 || first == 20 {
            first -= 1;
            (digits[first], index) = (b'0' + (index % 10) as u8, index / 10);
        }
        self.then_bytes(b"[")
            .then_bytes(&digits[first..])
            .then_bytes(b"]")
    }

    /// Mixes the 256 bits of key into the generator's state. Each round is a bijection, so two
    /// different keys never give the same state.
    pub(crate) fn stream(self, seed: u64, replication: u64) -> Stream {
        let mut words = [seed, replication, self.0 as u64, (self.0 >> 64) as u64];
        for round in 0..12 {
            let mixed = splitmix(words[(round + 3) % 4]);
            words[round % 4] = words[round % 4].wrapping_add(mixed);
        }
        let mut bytes = [0; 32];
        for (chunk, word) in bytes.chunks_exact_mut(8).zip(words) {
            chunk.copy_from_slice(&word.to_le_bytes());
        }
        Stream::from_bytes(bytes)
    }
}

impl fmt::LowerHex for PathHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

impl Write for PathHash {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        *self = self.then_bytes(text.as_bytes());
        Ok(())
    }
}

/// The output function of SplitMix64.
fn splitmix(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}
