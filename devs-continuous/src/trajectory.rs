use crate::Segment;

/// A [`Segment`] with the time of its start: how a model of your own keeps a signal that it has
/// received. A report draws such a field as a curve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Trajectory<const N: usize> {
    pub(crate) since: f64,
    pub(crate) segment: Segment<N>,
}

impl<const N: usize> Trajectory<N> {
    /// The signal that follows `segment` from the time `since`.
    #[inline(always)]
    #[must_use]
    pub const fn new(since: f64, segment: Segment<N>) -> Self {
        Self { since, segment }
    }

    /// The value at `time`.
    #[inline(always)]
    #[must_use]
    pub fn value_at(&self, time: f64) -> f64 {
        self.segment_at(time).value()
    }

    /// The signal from `time` on, to send to a block then.
    #[inline(always)]
    #[must_use]
    pub fn segment_at(&self, time: f64) -> Segment<N> {
        self.segment.after(time - self.since)
    }
}

#[cfg(feature = "alloc")]
impl<const N: usize> devs_core::inspect::Inspect for Trajectory<N> {
    fn inspect(&self) -> devs_core::inspect::Value {
        devs_core::inspect::Value::polynomial(self.since, &self.segment.coefficients())
    }
}
