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
    shifts: Vec<Shift>,
    /// Whether every length is above zero.
    has_lengths: bool,
    repeats: bool,
    pub(super) preempts: bool,
    /// The cycle and the shift that were last in force.
    present: (u64, usize),
}

#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
struct Shift {
    /// Its end within a cycle.
    end: f64,
    capacity: u32,
    /// The integral of the capacity from the start of the cycle to its end.
    offered: f64,
    /// The least and the greatest capacity from this shift to the last.
    range: (u32, u32),
}

impl Shifts {
    /// One shift after another, each with its length and its capacity. The last one goes on for ever.
    ///
    /// A length that is not above zero, or no shift at all, is a fault when the resource is used.
    #[must_use]
    pub fn new(shifts: impl IntoIterator<Item = (f64, u32)>) -> Self {
        let (mut last, mut has_lengths): (Shift, bool) = (Shift::default(), true);
        let add = |(length, capacity): (f64, u32)| {
            let (end, offered): (f64, f64) = (
                last.end + length,
                last.offered + length * f64::from(capacity),
            );
            has_lengths &= end > last.end;
            last = Shift {
                end,
                capacity,
                offered,
                ..last
            };
            last
        };
        let mut shifts: Vec<Shift> = shifts.into_iter().map(add).collect();
        let mut range: (u32, u32) = (u32::MAX, 0);
        for shift in shifts.iter_mut().rev() {
            range = (range.0.min(shift.capacity), range.1.max(shift.capacity));
            shift.range = range;
        }
        Self {
            shifts,
            has_lengths,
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
        if self.shifts.is_empty() {
            Some("there are no shifts")
        } else if !self.has_lengths {
            Some("the length of a shift is not above zero")
        } else if self.repeats && self.cycle().end == f64::INFINITY {
            Some("shifts that repeat have an infinite length")
        } else {
            None
        }
    }

    /// The last shift, whose end and integral are those of a whole cycle.
    fn cycle(&self) -> Shift {
        self.shifts.last().copied().unwrap_or_default()
    }

    /// The end of a shift of a cycle.
    fn end<T: Time>(&self, (cycle, position): (u64, usize)) -> T {
        match self.shifts.get(position) {
            Some(shift) if self.repeats => T::from_f64(cycle as f64 * self.cycle().end + shift.end),
            Some(shift) if position + 1 < self.shifts.len() => T::from_f64(shift.end),
            _ => T::NEVER,
        }
    }

    /// The cycle and the shift that are in force at `now`. Nothing if the clock is too coarse to tell.
    fn find<T: Time>(&self, now: T) -> Option<(u64, usize)> {
        let cycles: f64 = if self.repeats {
            now.as_f64() / self.cycle().end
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
        self.find(now)
            .map_or(0, |(_, shift)| self.shifts[shift].capacity)
    }

    /// Moves on to `now`, and gives the capacity and the end of the shift.
    pub(super) fn advance<T: Time>(&mut self, now: T) -> Option<(u32, T)> {
        if self.end::<T>(self.present) <= now {
            self.present = self.find(now)?;
        }
        Some((
            self.shifts.get(self.present.1)?.capacity,
            self.end(self.present),
        ))
    }

    /// The least and the greatest capacity from the present shift on.
    pub(super) fn range_to_come(&self) -> (u32, u32) {
        let first: usize = if self.repeats { 0 } else { self.present.1 };
        self.shifts.get(first).map_or((0, 0), |shift| shift.range)
    }

    /// The integral of the capacity from time 0 to `now`.
    pub(super) fn offered(&self, now: f64) -> f64 {
        let Some((cycle, position)) = self.find(now) else {
            return f64::NAN;
        };
        let before: Shift =
            (position.checked_sub(1)).map_or_else(Shift::default, |last| self.shifts[last]);
        let (mut since, mut offered): (f64, f64) = (now - before.end, before.offered);
        if cycle > 0 {
            since -= cycle as f64 * self.cycle().end;
            offered += cycle as f64 * self.cycle().offered;
        }
        offered + since * f64::from(self.shifts[position].capacity)
    }
}
