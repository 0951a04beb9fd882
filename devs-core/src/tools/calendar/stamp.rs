//! The ways in which people write a time. Nothing here knows of an origin.

use super::ratio::Ratio;
use super::unit::{DAY, HOUR, SECOND};
use super::{DateOrder, TimeUnit};
use jiff::civil::Date;
use jiff::fmt::temporal::{Pieces, PiecesOffset};
use std::prelude::rust_2024::*;

/// No time is written with more bytes.
const LONGEST: usize = 100;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

/// A time as it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stamp {
    Number(Ratio),
    /// So many nanoseconds, as in `1h30m`.
    Length(Ratio),
    /// Nanoseconds since midnight. Timetables go on past 24 hours.
    Clock(i128),
    Date(Written),
}

/// A date, the nanoseconds since its midnight, and its offset from UTC in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Written {
    pub(super) day: Day,
    pub(super) clock: i128,
    pub(super) offset: Option<i32>,
}

/// A date's numbers, which may name no day of the calendar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Day {
    /// The year, the month and the day.
    Known(i16, i8, i8),
    /// The day and the month in either order, and then the year, which may have two digits.
    YearLast(i8, i8, i16),
}

/// Why some text is no time. Each reason goes on from the text itself.
pub(crate) type Refusal = &'static str;

pub(crate) const UNKNOWN: Refusal = "is not a number, a date such as 2024-03-01 08:00, a clock time such as 08:00 or a length such as 8h";

impl Stamp {
    pub(crate) fn parse(text: &str) -> Result<Self, Refusal> {
        let text: &str = text.trim();
        if text.len() > LONGEST {
            return Err(UNKNOWN);
        }
        if text.parse::<f64>().is_ok_and(f64::is_finite) {
            return Ratio::parse(text)
                .map(Self::Number)
                .ok_or("has too many digits");
        }
        if let Some(written) = iso(text) {
            return Ok(Self::Date(written));
        }
        let text: String = text
            .to_lowercase()
            .replace(char::is_whitespace, " ")
            .replace('\u{2212}', "-");
        let text: &str = text
            .strip_prefix('[')
            .and_then(|text| text.strip_suffix(']'))
            .unwrap_or(&text);
        length(text).map_or_else(|| free_form(text), |length| Ok(Self::Length(length)))
    }

    /// Whether it is a date whose day and month are numbers before the year.
    #[cfg(feature = "inputs")]
    pub(crate) fn has_year_last(self) -> bool {
        matches!(
            self,
            Self::Date(Written {
                day: Day::YearLast(..),
                ..
            })
        )
    }

    /// The order of day and month, if this date can be read in only one.
    pub(crate) fn shown_order(self) -> Option<DateOrder> {
        match self {
            Self::Date(Written { day, .. }) => day.shown_order(),
            _ => None,
        }
    }
}

impl Written {
    #[cfg(feature = "inputs")]
    pub(super) fn has_short_year(self) -> bool {
        matches!(self.day, Day::YearLast(.., ..100))
    }
}

impl Day {
    fn shown_order(self) -> Option<DateOrder> {
        match self {
            Self::YearLast(13..=31, 1..=12, 100..) => Some(DateOrder::DayFirst),
            Self::YearLast(1..=12, 13..=31, 100..) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    pub(super) fn date(self, order: Option<DateOrder>) -> Result<Date, Refusal> {
        let (year, month, day) = match (self, order.or(self.shown_order())) {
            (Self::Known(year, month, day), _) => (year, month, day),
            (Self::YearLast(day, month, year), Some(DateOrder::DayFirst))
            | (Self::YearLast(month, day, year), Some(DateOrder::MonthFirst)) => {
                (in_full(year), month, day)
            }
            (Self::YearLast(.., ..100), None) => {
                return Err(
                    "is ambiguous: with a year of two digits, the day, the month and the year could be swapped; give `--date-order day-first` or `--date-order month-first`",
                );
            }
            (Self::YearLast(day @ 1..=12, month @ 1..=12, _), None) if day != month => {
                return Err(
                    "is ambiguous: its day and month could be swapped; give `--date-order day-first` or `--date-order month-first`",
                );
            }
            (Self::YearLast(day, month, year), None) => (year, month, day),
        };
        Date::new(year, month, day).map_err(|_| "is no day of the calendar")
    }
}

/// A year of two digits, as POSIX reads it.
fn in_full(year: i16) -> i16 {
    match year {
        ..69 => year + 2000,
        69..100 => year + 1900,
        _ => year,
    }
}

fn iso(text: &str) -> Option<Written> {
    let pieces: Pieces<'_> = Pieces::parse(text).ok()?;
    let offset: Option<PiecesOffset> = pieces.offset();
    // A zone's name without an offset would be passed over.
    if offset.is_none() && pieces.time_zone_annotation().is_some() {
        return None;
    }
    let (date, time) = (pieces.date(), pieces.time().unwrap_or_default());
    Some(Written {
        day: Day::Known(date.year(), date.month(), date.day()),
        clock: time
            .duration_since(jiff::civil::Time::midnight())
            .as_nanos(),
        offset: offset.map(|offset| offset.to_numeric_offset().seconds()),
    })
}

/// Splits `text` after the characters at its start that are `wanted`.
fn take(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|letter| !wanted(letter)).unwrap_or(text.len()))
}

/// Reads `8h`, `1.5 days` or `1h 30min`, as nanoseconds.
fn length(mut text: &str) -> Option<Ratio> {
    let mut total: Option<Ratio> = None;
    while !text.is_empty() {
        let (number, rest) = take(text, |letter| {
            letter.is_ascii_digit() || ".e".contains(letter)
        });
        let (word, rest) = take(rest.trim_start(), char::is_alphabetic);
        let part: Ratio = Ratio::parse(number)?.scaled(TimeUnit::named(word)?.nanoseconds(), 1)?;
        (total, text) = (
            Some(part.plus(total.unwrap_or(Ratio::whole(0)))?),
            rest.trim_start(),
        );
    }
    total
}

/// Reads a date, a clock time or both, in lower case.
fn free_form(text: &str) -> Result<Stamp, Refusal> {
    let Some(mut colon) = text.find(':') else {
        let day: Day = day(text).ok_or(UNKNOWN)?;
        return Ok(Stamp::Date(Written {
            day,
            clock: 0,
            offset: None,
        }));
    };
    let digits_before = |end: usize| {
        text[..end]
            .trim_end_matches(|letter: char| letter.is_ascii_digit())
            .len()
    };
    // Web servers join the year and the hour with a colon.
    if digits_before(colon) > 0 && colon - digits_before(colon) == 4 {
        colon += 1 + text[colon + 1..].find(':').ok_or(UNKNOWN)?;
    }
    let (before, rest) = text.split_at(digits_before(colon));
    let (mut clock, rest) = clock(rest).ok_or(UNKNOWN)?;
    let (half, after_half) = take(rest.trim_start(), |letter| {
        letter.is_alphabetic() || letter == '.'
    });
    let mut rest: &str = rest.trim_start();
    if let half @ ("am" | "pm") = &*half.replace('.', "") {
        if !(HOUR..13 * HOUR).contains(&clock) {
            return Err("has an hour that is not between 1 and 12");
        }
        clock = clock % (12 * HOUR) + if half == "pm" { 12 * HOUR } else { 0 };
        rest = after_half.trim_start();
    }
    // `date` and C's `ctime` put the year last.
    let (zone, year) = rest.rsplit_once(' ').unwrap_or(("", rest));
    let is_year: bool = year.len() == 4 && year.bytes().all(|byte| byte.is_ascii_digit());
    let (zone, year) = if is_year { (zone, year) } else { (rest, "") };
    let offset: Option<i32> = match zone.trim() {
        "" => None,
        zone => Some(offset(zone).ok_or("ends in something that is no offset such as Z or +01:00; for a zone's name, leave it out and give `--time-zone`")?),
    };
    if before.is_empty() && !is_year {
        return offset.map_or(Ok(Stamp::Clock(clock)), |_| {
            Err("has an offset, so it needs a date too")
        });
    }
    let before: &str = before.strip_suffix(['t', '_', ':']).unwrap_or(before);
    let day: Day = day(&[before, year].join(" ")).ok_or(UNKNOWN)?;
    if clock > DAY {
        return Err("has an hour past 24");
    }
    Ok(Stamp::Date(Written { day, clock, offset }))
}

/// Reads `8:00`, `08:00:30` or `08:00:30.25` as nanoseconds, and gives the text after it.
fn clock(text: &str) -> Option<(i128, &str)> {
    let digits = |text| take(text, |letter| letter.is_ascii_digit());
    let sixtieths = |text: &str, most: i128| {
        text.parse()
            .ok()
            .filter(|&count: &i128| text.len() == 2 && count <= most)
    };
    let (hours, rest) = digits(text);
    let (minutes, rest) = digits(rest.strip_prefix(':')?);
    let whole: i128 =
        i128::from(hours.parse::<u16>().ok()?) * HOUR + sixtieths(minutes, 59)? * 60 * SECOND;
    let Some((seconds, rest)) = rest.strip_prefix(':').map(digits) else {
        return Some((whole, rest));
    };
    // A leap second counts as the one before it.
    let whole: i128 = whole + sixtieths(seconds, 60)?.min(59) * SECOND;
    let Some((fraction, rest)) = rest.strip_prefix(['.', ',']).map(digits) else {
        return Some((whole, rest));
    };
    let power: i128 = 10_i128.pow(9_u32.checked_sub(fraction.len() as u32)?);
    Some((whole + fraction.parse::<i128>().ok()? * power, rest))
}

/// Reads `z`, `utc`, `+01`, `-0530` or `gmt+1:00`, in lower case, as seconds.
pub(super) fn offset(text: &str) -> Option<i32> {
    let named = ["utc", "gmt", "z"]
        .iter()
        .find_map(|name| text.strip_prefix(name));
    let text: &str = match named {
        Some("") => return Some(0),
        rest => rest.unwrap_or(text),
    };
    let digits: &str = text.strip_prefix(['+', '-'])?;
    let (hours, minutes) = match digits.split_once(':') {
        Some(parts) => parts,
        None if digits.len() == 4 => digits.split_at_checked(2)?,
        None => (digits, "0"),
    };
    let below = |text: &str, limit: u8| {
        text.parse::<u8>()
            .ok()
            .filter(|&count| count < limit)
            .map(i32::from)
    };
    let seconds: i32 = below(hours, 24)? * 3600 + below(minutes, 60)? * 60;
    Some(if text.starts_with('-') {
        -seconds
    } else {
        seconds
    })
}

/// Reads `2024/3/1`, `01.03.2024`, `1 mar 2024` or `friday, march 1, 2024`.
fn day(text: &str) -> Option<Day> {
    let place = |names: &[&str], word: &str| {
        names
            .iter()
            .position(|name| word.len() >= 3 && name.starts_with(word))
    };
    let mut words: Vec<&str> = text.split([' ', '/', '.', '-', ',']).collect();
    words.retain(|word| !word.is_empty() && *word != "at" && place(&WEEKDAYS, word).is_none());
    let [first, second, third] = words[..] else {
        return None;
    };
    let digits = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let small = |word: &str| {
        word.parse::<i8>()
            .ok()
            .filter(|_| word.len() <= 2 && digits(word))
    };
    let year = |word: &str| {
        word.parse::<i16>()
            .ok()
            .filter(|&year| digits(word) && (word.len() == 2 || (word.len() == 4 && year >= 100)))
    };
    let month = |word: &str| place(&MONTHS, word).map(|place| place as i8 + 1);
    Some(match (month(first), month(second)) {
        (None, named) if first.len() == 4 => {
            Day::Known(year(first)?, named.or(small(second))?, small(third)?)
        }
        (Some(month), _) => Day::Known(in_full(year(third)?), month, small(second)?),
        (_, Some(month)) => Day::Known(in_full(year(third)?), month, small(first)?),
        _ => Day::YearLast(small(first)?, small(second)?, year(third)?),
    })
}
