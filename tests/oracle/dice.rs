//! The random numbers from which cases are drawn.

/// Scrambles `word` into `digest`. The order of the words matters.
pub(crate) fn mix(digest: u64, word: u64) -> u64 {
    let product = (digest ^ word)
        .wrapping_add(1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let product = (product ^ (product >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93);
    product ^ (product >> 29)
}

/// One number for a list of them.
pub(crate) fn digest_of(numbers: impl Iterator<Item = usize>) -> u64 {
    numbers.map(|number| number as u64).fold(0, mix)
}

/// A message's value for a member that has left, from its number and its first digest.
pub(crate) fn summary(number: usize, digest: Option<u64>) -> u64 {
    mix(digest.unwrap_or(0), number as u64) >> 40
}

/// A seeded generator.
#[derive(Clone)]
pub(crate) struct Dice {
    seed: u64,
    throws: u64,
}

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            seed: mix(0, seed),
            throws: 0,
        }
    }

    /// Further dice, whose throws leave those of these as they are.
    pub(crate) fn fork(&self) -> Self {
        Self::new(mix(self.seed, self.throws))
    }

    pub(crate) fn word(&mut self) -> u64 {
        self.throws += 1;
        mix(self.seed, self.throws)
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    pub(crate) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub(crate) fn pick<V: Copy>(&mut self, values: &[V]) -> V {
        values[self.below(values.len())]
    }
}
