//! The limit for each workload: a loop written for that one model, with nothing of the library in it.

pub mod calls;
pub mod chcs;
pub mod csma_cd;
pub mod line;
pub mod mesh;
pub mod mmc;
pub mod protocol;
pub mod queue;
pub mod ring;
pub mod summary;
mod tree;

/// The workloads' 64-bit linear congruential generator.
#[derive(Clone, Copy, Debug)]
pub struct Lcg(pub u64);

impl Lcg {
    #[inline]
    fn advance(&mut self) -> u64 {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        self.0
    }

    /// The next number in `[0, 1)`.
    #[inline]
    pub fn draw(&mut self) -> f64 {
        (self.advance() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// The next whole number below `bound`, which is at most 2^32.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        (((self.advance() >> 32) * bound as u64) >> 32) as usize
    }
}

/// The earlier of two times, without the care for NaN that slows `f64::min`.
#[inline(always)]
pub fn earlier(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
