use crate::{Segment, Trajectory};
use devs_core::prelude::*;
use devs_core::stats::Statistic;

/// Measures a signal for a study: `signal.mean` over time, `signal.min`, `signal.max` and `signal.last`.
///
/// The figures are exact for the segments that it receives, and count from the first one.
#[atomic(inputs(
    /// The signal.
    input: Segment<N>
))]
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Gauge<const N: usize> {
    signal: Figures<N>,
}

/// A signal, and its figures up to the start of its present segment.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
struct Figures<const N: usize> {
    present: Option<Trajectory<N>>,
    start: f64,
    area: f64,
    /// The least and the greatest of the values that have lasted for some time.
    range: Option<(f64, f64)>,
}

impl<const N: usize> Figures<N> {
    /// The figures up to `now`, if there is a signal.
    #[inline]
    fn until(mut self, now: f64) -> Self {
        if let Some(present) = self.present.filter(|present| now > present.since) {
            let (segment, elapsed): (Segment<N>, f64) = (present.segment, now - present.since);
            let [_, slope, curve]: [f64; 3] = segment.padded();
            let vertex: f64 = if curve == 0.0 {
                0.0
            } else {
                (-0.5 * slope / curve).clamp(0.0, elapsed)
            };
            for value in [0.0, vertex, elapsed].map(|time| segment.after(time).value()) {
                let (least, greatest): (f64, f64) = self.range.unwrap_or((value, value));
                self.range = Some((least.min(value), greatest.max(value)));
            }
            self.area += segment.integral(elapsed);
            self.present = Some(Trajectory::new(now, segment.after(elapsed)));
        }
        self
    }

    fn mean(&self, now: f64) -> Option<f64> {
        let all: Self = self.until(now);
        all.range.map(|_| all.area / (now - self.start))
    }

    fn last(&self, now: f64) -> Option<f64> {
        self.present.map(|present| present.value_at(now))
    }
}

impl<const N: usize> Statistic for Figures<N> {
    fn reset(&mut self, now: f64) {
        *self = Self {
            present: self.until(now).present,
            start: now,
            ..Self::default()
        };
    }

    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        let range: Option<(f64, f64)> = self.until(now).range;
        let (least, greatest): (Option<f64>, Option<f64>) = range.unzip();
        for (name, figure) in [
            ("mean", self.mean(now)),
            ("min", least),
            ("max", greatest),
            ("last", self.last(now)),
        ] {
            report(name, figure.filter(|_| !self.saw_non_finite()));
        }
    }

    fn saw_non_finite(&self) -> bool {
        !(self.area.is_finite()
            && self
                .present
                .is_none_or(|present| present.segment.is_finite()))
    }
}

/// The mean runs to the last segment.
#[cfg(feature = "alloc")]
impl<const N: usize> devs_core::inspect::Inspect for Figures<N> {
    fn inspect(&self) -> devs_core::inspect::Value {
        use devs_core::inspect::Inspect;
        let mean: Option<f64> = self.present.and_then(|present| self.mean(present.since));
        let fields = [
            ("value".into(), Inspect::inspect(&self.present)),
            ("mean".into(), Inspect::inspect(&mean)),
        ];
        devs_core::inspect::Value::Record(fields.into())
    }
}

impl<const N: usize> Gauge<N> {
    /// A gauge that has seen nothing.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// The mean over time up to `now`, once some time has passed.
    #[must_use]
    pub fn mean(&self, now: f64) -> Option<f64> {
        self.signal.mean(now)
    }

    /// The least and the greatest value up to `now`, once some time has passed.
    #[must_use]
    pub fn range(&self, now: f64) -> Option<(f64, f64)> {
        self.signal.until(now).range
    }
}

#[atomic]
impl<const N: usize> Atomic for Gauge<N> {
    fn delta_ext(&mut self, GaugeIn::Input(input): GaugeIn<N>, cx: &mut Context) {
        self.signal = self.signal.until(cx.now());
        if self
            .signal
            .present
            .replace(Trajectory::new(cx.now(), input))
            .is_none()
        {
            self.signal.start = cx.now();
        }
    }
}
