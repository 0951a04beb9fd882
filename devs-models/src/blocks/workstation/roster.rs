use super::Interruption;
use devs_core::Time;

/// How many servers of a [`Workstation`](super::Workstation) are on duty, shift by shift.
///
/// When their number falls, the jobs in hand are finished, and no other starts until it fits.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Roster {
    shifts: Vec<Shift>,
    repeats: bool,
    pub(super) interruption: Option<Interruption>,
    /// The present shift, and how many cycles came before it.
    index: usize,
    cycles: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Shift {
    length: f64,
    servers: usize,
    /// Counted from the start of the cycle.
    end: f64,
}

impl Roster {
    /// Shifts as `(length, servers)`, one after another from time 0. The last goes on for ever.
    pub fn new(shifts: impl IntoIterator<Item = (f64, usize)>) -> Self {
        let place = |end: &mut f64, (length, servers): (f64, usize)| {
            *end += length;
            Some(Shift {
                length,
                servers,
                end: *end,
            })
        };
        Self {
            shifts: shifts.into_iter().scan(0.0, place).collect(),
            repeats: false,
            interruption: None,
            index: 0,
            cycles: 0,
        }
    }

    /// Starts again after the last shift, as a day's pattern does. The run is then never idle.
    #[must_use]
    pub fn repeating(mut self) -> Self {
        self.repeats = true;
        self
    }

    /// Suspends the jobs in hand that no longer fit. They resume where they stopped.
    #[must_use]
    pub fn preempting(mut self) -> Self {
        self.interruption = Some(Interruption::Resume);
        self
    }

    /// As [`preempting`](Self::preempting), but those jobs start their service over.
    #[must_use]
    pub fn restarting(mut self) -> Self {
        self.interruption = Some(Interruption::Restart);
        self
    }

    /// Why it makes no sense for a pool of so many `servers`, if that is so.
    pub(super) fn flaw<T: Time>(&self, servers: usize) -> Option<String> {
        for (index, shift) in self.shifts.iter().enumerate() {
            if shift.length.is_nan() || shift.length <= 0.0 {
                return Some(format!(
                    "the shift at index {index} has length {}, but it must be above zero",
                    shift.length
                ));
            }
            if shift.servers > servers {
                return Some(format!(
                    "the shift at index {index} has {} servers, but the workstation has {servers}",
                    shift.servers
                ));
            }
        }
        if self.shifts.is_empty() {
            return Some("a roster needs at least one shift".into());
        }
        let cycle: f64 = self.cycle();
        (self.repeats && (T::from_f64(cycle) == T::ZERO || cycle.is_infinite()))
            .then(|| format!("the shifts repeat after {cycle}, which the clock cannot count"))
    }

    fn cycle(&self) -> f64 {
        self.shifts.last().map_or(0.0, |last| last.end)
    }

    /// The most servers that are ever on duty.
    pub(super) fn most(&self) -> usize {
        self.shifts
            .iter()
            .map(|shift| shift.servers)
            .max()
            .unwrap_or(0)
    }

    pub(super) fn on_duty(&self) -> usize {
        self.shifts.get(self.index).map_or(0, |shift| shift.servers)
    }

    /// When the present shift ends. A product places the cycle, so that rounding does not add up.
    pub(super) fn next_change<T: Time>(&self) -> Option<T> {
        let end: f64 = self.shifts.get(self.index)?.end;
        if self.repeats {
            Some(T::from_f64(self.cycles as f64 * self.cycle() + end))
        } else {
            (self.index + 1 < self.shifts.len()).then(|| T::from_f64(end))
        }
    }

    /// Moves on to the shift that `now` lies in, and tells whether that is another.
    pub(super) fn advance<T: Time>(&mut self, now: T) -> bool {
        let mut has_changed: bool = false;
        while self.next_change::<T>().is_some_and(|end| end <= now) {
            has_changed = true;
            self.index += 1;
            if self.index == self.shifts.len() {
                (self.index, self.cycles) = (0, self.cycles + 1);
            }
        }
        has_changed
    }
}
