//! Units of time, and the order of a date's day and month.

use super::Error;
use core::{fmt, str::FromStr};
use std::format;

/// The nanoseconds in a second, an hour and a day.
pub(super) const SECOND: i128 = 1_000_000_000;
pub(super) const HOUR: i128 = 3600 * SECOND;
pub(super) const DAY: i128 = 24 * HOUR;

/// What one unit of a model's time stands for. A day is always 24 hours.
///
/// It parses from its name, in the singular too, and from `ns`, `us`, `ms`, `s`, `min`, `h`, `d`
/// and `w`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub enum TimeUnit {
    Nanoseconds,
    Microseconds,
    Milliseconds,
    Seconds,
    Minutes,
    Hours,
    Days,
    Weeks,
}

/// Each unit with its nanoseconds and its names, in the order of declaration.
const UNITS: [(TimeUnit, i128, &[&str]); 8] = [
    (
        TimeUnit::Nanoseconds,
        1,
        &["nanoseconds", "ns", "nanos", "nsecs"],
    ),
    (
        TimeUnit::Microseconds,
        1000,
        &["microseconds", "us", "µs", "μs", "micros", "usecs"],
    ),
    (
        TimeUnit::Milliseconds,
        1_000_000,
        &["milliseconds", "ms", "millis", "msecs"],
    ),
    (TimeUnit::Seconds, SECOND, &["seconds", "s", "secs"]),
    (TimeUnit::Minutes, 60 * SECOND, &["minutes", "m", "mins"]),
    (TimeUnit::Hours, HOUR, &["hours", "h", "hrs"]),
    (TimeUnit::Days, DAY, &["days", "d"]),
    (TimeUnit::Weeks, 7 * DAY, &["weeks", "w", "wks"]),
];

impl TimeUnit {
    /// How many seconds it lasts.
    #[must_use]
    pub fn seconds(self) -> f64 {
        self.nanoseconds() as f64 / SECOND as f64
    }

    pub(super) fn nanoseconds(self) -> i128 {
        UNITS[self as usize].1
    }

    pub(crate) fn named(word: &str) -> Option<Self> {
        let is_word = |name: &&str| {
            let singular: &str = name
                .strip_suffix('s')
                .filter(|_| name.len() > 3 || *name == "hrs" || *name == "wks")
                .unwrap_or(name);
            word.eq_ignore_ascii_case(name) || word.eq_ignore_ascii_case(singular)
        };
        let found = UNITS.iter().find(|(.., names)| names.iter().any(is_word));
        found.map(|&(unit, ..)| unit)
    }

    /// The unit in which `count`, taken from 1970, is a date between 1973 and 2286.
    pub(super) fn of_epoch(count: f64) -> Option<Self> {
        let units = UNITS.iter().map(|&(unit, ..)| unit);
        units
            .filter(|&unit| unit <= Self::Seconds)
            .find(|unit| (1e8..1e10).contains(&(count * unit.seconds())))
    }
}

impl FromStr for TimeUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::named(text.trim()).ok_or_else(|| {
            Error(format!(
                "expected one of {}",
                UNITS.map(|(.., names)| names[0]).join(", ")
            ))
        })
    }
}

/// Its name in the plural.
impl fmt::Display for TimeUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(UNITS[*self as usize].2[0])
    }
}

/// How to read a date such as `01/03/2024`. It parses from `day-first` and `month-first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// It is the first of March.
    DayFirst,
    /// It is the third of January.
    MonthFirst,
}

impl FromStr for DateOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match &*text.trim().to_ascii_lowercase() {
            "day-first" | "dmy" => Ok(Self::DayFirst),
            "month-first" | "mdy" => Ok(Self::MonthFirst),
            _ => Err(Error("expected day-first or month-first".into())),
        }
    }
}

impl fmt::Display for DateOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::DayFirst => "day-first",
            Self::MonthFirst => "month-first",
        })
    }
}
