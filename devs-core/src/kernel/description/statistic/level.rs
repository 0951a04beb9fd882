use super::{Statistic, Totals, TotalsKind, finite};
use crate::kernel::model::Time;

/// A value that holds over time, such as a queue's length, averaged by how long it held.
///
/// Its measures are `mean`, `min` and `max`. A value that is replaced at the instant it was set
/// counts towards none of them, so they do not depend on the order of simultaneous events.
/// A reset keeps the present value.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Level {
    value: f64,
    changed: f64,
    start: f64,
    /// The integral of the value from `start` to `changed`, which is also the extremes' span.
    area: f64,
    min: f64,
    max: f64,
}

impl Default for Level {
    #[inline]
    fn default() -> Self {
        Self::new(0.0)
    }
}

impl Level {
    /// A level that has `value` at time 0.
    #[inline]
    #[must_use]
    pub const fn new(value: f64) -> Self {
        Self {
            value,
            changed: 0.0,
            start: 0.0,
            area: 0.0,
            min: f64::MAX,
            max: f64::MIN,
        }
    }

    /// Changes the value from `now` on.
    #[inline]
    pub fn set(&mut self, now: impl Time, value: f64) {
        let now = now.as_f64();
        let held = now - self.changed;
        self.area += self.value * held;
        // `held` is hard to predict, so it is tested only for a value that is out of the range.
        if self.value > self.max {
            core::hint::cold_path();
            self.max = if held > 0.0 { self.value } else { self.max };
        }
        if self.value < self.min {
            core::hint::cold_path();
            self.min = if held > 0.0 { self.value } else { self.min };
        }
        self.changed = now;
        self.value = value;
    }

    /// Raises the value by `change`, which may be negative, from `now` on.
    #[inline]
    pub fn add(&mut self, now: impl Time, change: f64) {
        self.set(now, self.value + change);
    }

    /// The present value.
    #[inline]
    #[must_use]
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The time average, from the start or the last reset until `now`.
    ///
    /// There is none for a span of no length, or for a `now` before the last change.
    #[must_use]
    pub fn mean(&self, now: impl Time) -> Option<f64> {
        let now = now.as_f64();
        let area = self.area + self.value * (now - self.changed);
        finite(area / (now - self.start)).filter(|_| now >= self.changed)
    }

    /// The least value, the present one included, if it is finite. NaNs are passed over.
    #[must_use]
    pub fn min(&self) -> Option<f64> {
        finite(self.min.min(self.value)).filter(|&min| min < f64::MAX || !self.saw_non_finite())
    }

    /// The greatest value, the present one included, if it is finite. NaNs are passed over.
    #[must_use]
    pub fn max(&self) -> Option<f64> {
        finite(self.max.max(self.value)).filter(|&max| max > f64::MIN || !self.saw_non_finite())
    }

    /// The time average until the last change, for readers that have no clock.
    #[cfg(feature = "alloc")]
    pub(crate) fn mean_so_far(&self) -> Option<f64> {
        self.mean(self.changed)
    }
}

impl Statistic for Level {
    fn totals(&self, now: f64) -> Option<Totals> {
        Some(Totals {
            range: (self.min.min(self.value), self.max.max(self.value)),
            ..Totals::of(TotalsKind::Level, now - self.start, self.mean(now))
        })
    }

    fn reset(&mut self, now: f64) {
        *self = Self {
            changed: now,
            start: now,
            ..Self::new(self.value)
        };
    }

    fn saw_non_finite(&self) -> bool {
        !(self.area + self.value).is_finite()
    }

    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        report("mean", self.mean(now));
        report("min", self.min());
        report("max", self.max());
    }
}
