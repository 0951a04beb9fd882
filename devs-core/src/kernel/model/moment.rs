/// An absolute time of either time type, as an integer that sorts as the time does: the bits of a
/// non-negative `f64`, or a count of ticks.
///
/// The engines schedule with these, so that only an atomic model's own code depends on the type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Moment(pub u64);

impl Moment {
    /// The start of a run.
    pub const ZERO: Self = Self(0);
    /// The bits of infinity. This and every later moment never come.
    pub const NEVER: Self = Self(f64::INFINITY.to_bits());
    /// Later than all others, so the optimiser drops it from a search for the earliest.
    pub(crate) const NONE: Self = Self(u64::MAX);

    /// The earlier of two moments.
    #[inline(always)]
    #[must_use]
    pub fn earlier(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// The other of an instant's two marks: the moment with its top bit flipped, which no time has
    /// set. The steps of one Parallel instant use them in turn to tell their imminent models apart.
    #[inline(always)]
    pub(crate) fn flipped(self) -> Self {
        Self(self.0 ^ (1 << 63))
    }

    /// The time that either mark of an instant stands for.
    #[inline(always)]
    pub(crate) fn unmarked(self) -> Self {
        Self(self.0 & !(1 << 63))
    }

    /// The bound below which lie this moment and all earlier ones, `NEVER` excepted.
    #[inline]
    pub(crate) fn inclusive(self) -> Self {
        Self(self.0.saturating_add(1)).earlier(Self::NEVER)
    }
}
