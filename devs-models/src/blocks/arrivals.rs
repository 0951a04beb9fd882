use super::timing::remaining;
use devs_core::rand::distr::Distribution;
use devs_core::rand_distr::Exp1;
use devs_core::{Stream, Time};

/// When a source makes its jobs: any `rand_distr` distribution of the gaps,
/// [`Fixed`](super::Fixed) gaps, [`Rates`] or [`Recorded`] times.
pub trait Arrivals: Send + 'static {
    /// The time until the next job, or `NEVER`. It is asked at time 0 and after each job.
    fn gap<T: Time>(&mut self, now: T, rng: &mut Stream) -> T;

    /// The absolute time at which the last gap ends, for arrivals that know it. The job then comes
    /// at exactly that time, which the sum of `now` and the gap can miss by rounding.
    #[inline(always)]
    fn gap_end(&self) -> Option<f64> {
        None
    }

    /// Why these arrivals make no sense, if that is so. It becomes a fault at time 0.
    fn flaw(&self) -> Option<String> {
        None
    }
}

impl<D: Distribution<f64> + Send + 'static> Arrivals for D {
    #[inline(always)]
    fn gap<T: Time>(&mut self, _: T, rng: &mut Stream) -> T {
        T::from_f64(self.sample(rng))
    }
}

/// Jobs at given times, which are absolute and in order.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Recorded {
    times: Vec<f64>,
    next: usize,
}

impl Recorded {
    /// One job at each of `times`.
    pub fn new(times: impl IntoIterator<Item = f64>) -> Self {
        let times = times.into_iter().collect();
        Self { times, next: 0 }
    }
}

impl Arrivals for Recorded {
    fn gap<T: Time>(&mut self, now: T, _: &mut Stream) -> T {
        let Some(&time) = self.times.get(self.next) else {
            return T::NEVER;
        };
        self.next += 1;
        remaining(now, T::from_f64(time))
    }

    fn gap_end(&self) -> Option<f64> {
        self.times.get(self.next.checked_sub(1)?).copied()
    }

    fn flaw(&self) -> Option<String> {
        let earlier = std::iter::once(&0.0).chain(&self.times);
        let mut pairs = self.times.iter().zip(earlier).enumerate();
        let (index, (time, least)) =
            pairs.find(|(_, (time, least))| time.is_nan() || time < least)?;
        Some(format!(
            "the recorded time at index {index} is {time}, but must be {least} or later"
        ))
    }
}

/// Poisson arrivals whose rate changes from one period to the next.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Rates {
    periods: Vec<Period>,
    repeats: bool,
    /// The sum of unit exponential draws: the next job comes when so many are expected.
    position: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Period {
    length: f64,
    rate: f64,
    start: f64,
    /// The jobs expected before `start`.
    before: f64,
}

impl Period {
    fn end(&self) -> f64 {
        self.start + self.length
    }

    /// The jobs expected before the end.
    fn through(&self) -> f64 {
        self.before
            + if self.rate > 0.0 {
                self.rate * self.length
            } else {
                0.0
            }
    }
}

impl Rates {
    /// Periods as `(length, rate)`, one after another from time 0. No job comes after the last,
    /// whose length may be infinite.
    pub fn new(periods: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let place = |last: &mut Period, (length, rate)| {
            *last = Period {
                length,
                rate,
                start: last.end(),
                before: last.through(),
            };
            Some(*last)
        };
        let periods = periods.into_iter().scan(Period::default(), place).collect();
        Self {
            periods,
            repeats: false,
            position: 0.0,
        }
    }

    /// Starts again after the last period, as a day's pattern does.
    #[must_use]
    pub fn repeating(self) -> Self {
        Self {
            repeats: true,
            ..self
        }
    }

    /// The time by which `position` jobs are expected.
    fn time(&self) -> Option<f64> {
        let last = self.periods.last()?;
        let (mut origin, mut position) = (0.0, self.position);
        if self.repeats && position >= last.through() && last.through() > 0.0 {
            position %= last.through();
            origin = ((self.position - position) / last.through()).round() * last.end();
        }
        let index = self
            .periods
            .partition_point(|period| period.through() <= position);
        let period = self.periods.get(index)?;
        Some(origin + period.start + (position - period.before) / period.rate)
    }
}

impl Arrivals for Rates {
    fn gap<T: Time>(&mut self, now: T, rng: &mut Stream) -> T {
        let draw: f64 = Exp1.sample(rng);
        self.position += draw;
        self.time()
            .map_or(T::NEVER, |time| remaining(now, T::from_f64(time)))
    }

    fn flaw(&self) -> Option<String> {
        let sound =
            |period: &Period| period.length >= 0.0 && (0.0..f64::INFINITY).contains(&period.rate);
        let index = self.periods.iter().position(|period| !sound(period))?;
        let Period { length, rate, .. } = self.periods[index];
        Some(format!(
            "the period at index {index} has length {length} and rate {rate}, \
             but both must be zero or more, and the rate finite"
        ))
    }
}
