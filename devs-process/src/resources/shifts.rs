//! A capacity that follows a schedule.

use devs_core::Time;

/// The capacity of a [`Resource`](crate::Resource) over time, from time 0.
///
/// ```
/// # use devs_process::prelude::*;
/// // Three nurses for eight hours, then one for sixteen, day after day.
/// let nurses = Resource::with_shifts(Shifts::new([(8.0, 3), (16.0, 1)]).repeating());
/// assert_eq!((nurses.capacity(30.0), nurses.capacity(32.0)), (3, 1));
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Shifts {
    /// Each shift's end within a cycle, its capacity, and the integral of the capacity until its end.
    shifts: Vec<(f64, u32, f64)>,
    repeats: bool,
    pub(super) preempts: bool,
    /// The cycle and the shift that were last in force.
    present: (u64, usize),
}

impl Shifts {
    /// One shift after another, each with its length and its capacity. The last one goes on for ever.
    ///
    /// A length that is not above zero, or no shift at all, is a fault when the resource is used.
    #[must_use]
    pub fn new(shifts: impl IntoIterator<Item = (f64, u32)>) -> Self {
        let (mut end, mut offered): (f64, f64) = (0.0, 0.0);
        let add = |(length, capacity): (f64, u32)| {
            (end, offered) = (end + length, offered + length * f64::from(capacity));
            (end, capacity, offered)
        };
        Self {
            shifts: shifts.into_iter().map(add).collect(),
            repeats: false,
            preempts: false,
            present: (0, 0),
        }
    }

    /// Begins again after the last shift.
    #[must_use]
    pub fn repeating(self) -> Self {
        Self {
            repeats: true,
            ..self
        }
    }

    /// Pre-empts the holders for whom a shift has no room: the least important first, and of equals
    /// the latest. By default they finish their work.
    #[must_use]
    pub fn preempting(self) -> Self {
        Self {
            preempts: true,
            ..self
        }
    }

    /// What is wrong with it, if anything.
    pub(super) fn flaw(&self) -> Option<&'static str> {
        let starts = std::iter::once(0.0).chain(self.shifts.iter().map(|shift| shift.0));
        if self.shifts.is_empty() {
            Some("there are no shifts")
        } else if !starts
            .zip(&self.shifts)
            .all(|(start, shift)| shift.0 > start)
        {
            Some("the length of a shift is not above zero")
        } else if self.repeats && self.period() == f64::INFINITY {
            Some("shifts that repeat have an infinite length")
        } else {
            None
        }
    }

    pub(super) fn capacities(&self) -> impl Iterator<Item = u32> {
        self.shifts.iter().map(|shift| shift.1)
    }

    fn period(&self) -> f64 {
        self.shifts.last().map_or(0.0, |last| last.0)
    }

    /// The end of a shift of a cycle.
    fn end<T: Time>(&self, (cycle, shift): (u64, usize)) -> T {
        match self.shifts.get(shift) {
            Some(&(end, ..)) if self.repeats => T::from_f64(cycle as f64 * self.period() + end),
            Some(&(end, ..)) if shift + 1 < self.shifts.len() => T::from_f64(end),
            _ => T::NEVER,
        }
    }

    /// The cycle and the shift that are in force at `now`. Nothing if the clock is too coarse to tell.
    fn find<T: Time>(&self, now: T) -> Option<(u64, usize)> {
        let cycles: f64 = if self.repeats {
            now.as_f64() / self.period()
        } else {
            0.0
        };
        // Rounding may put `now` in a neighbouring cycle.
        (0..3)
            .map(|later| (cycles as u64).saturating_sub(1).saturating_add(later))
            .find_map(|cycle| {
                let (mut low, mut high): (usize, usize) = (0, self.shifts.len());
                while low < high {
                    let middle: usize = low.midpoint(high);
                    (low, high) = if self.end::<T>((cycle, middle)) <= now {
                        (middle + 1, high)
                    } else {
                        (low, middle)
                    };
                }
                (low < self.shifts.len()).then_some((cycle, low))
            })
    }

    pub(super) fn capacity(&self, now: impl Time) -> u32 {
        self.find(now).map_or(0, |(_, shift)| self.shifts[shift].1)
    }

    /// Moves on to `now`, and gives the capacity and the end of the shift.
    pub(super) fn advance<T: Time>(&mut self, now: T) -> Option<(u32, T)> {
        if self.end::<T>(self.present) <= now {
            self.present = self.find(now)?;
        }
        Some((self.shifts.get(self.present.1)?.1, self.end(self.present)))
    }

    /// The greatest capacity from the present shift on.
    pub(super) fn most_to_come(&self) -> u32 {
        let first: usize = if self.repeats { 0 } else { self.present.1 };
        self.capacities().skip(first).max().unwrap_or(0)
    }

    /// The integral of the capacity from time 0 to `now`.
    pub(super) fn offered(&self, now: f64) -> f64 {
        let Some((cycle, shift)) = self.find(now) else {
            return f64::NAN;
        };
        let (start, _, before) = shift
            .checked_sub(1)
            .map_or((0.0, 0, 0.0), |last| self.shifts[last]);
        let (mut since, mut offered): (f64, f64) = (now - start, before);
        if cycle > 0 {
            since -= cycle as f64 * self.period();
            offered += cycle as f64 * self.shifts[self.shifts.len() - 1].2;
        }
        offered + since * f64::from(self.shifts[shift].1)
    }
}
