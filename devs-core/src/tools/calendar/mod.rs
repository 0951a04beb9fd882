//! Calendar time: what a model's unit of time stands for, and when its time zero was.
//!
//! A model counts plain units from zero. A [`Calendar`] turns dates, clock times and lengths into
//! those, and back. A runner reads input files by one, and a report shows dates by one.
//!
//! ```
//! use devs_core::calendar::{Calendar, TimeUnit};
//!
//! let calendar = Calendar::new().unit(TimeUnit::Minutes).origin("2024-03-01 08:00")?;
//! assert_eq!(calendar.time("8h")?, 480.0);
//! assert_eq!(calendar.time("2024-03-02")?, 960.0);
//! assert_eq!(calendar.date(90.5).unwrap(), "2024-03-01T09:30:30");
//! # Ok::<(), devs_core::calendar::Error>(())
//! ```

mod origin;
mod point;
mod ratio;
#[cfg(feature = "inputs")]
mod settle;
mod stamp;
#[cfg(feature = "inputs")]
mod timeline;
mod unit;

#[cfg(not(feature = "inputs"))]
use stamp::Stamp;
pub use unit::{DateOrder, TimeUnit};
#[cfg(feature = "inputs")]
pub(crate) use {
    origin::Zero,
    ratio::Ratio,
    stamp::{Stamp, UNKNOWN},
    timeline::{Timeline, Units},
};

use crate::tools::words::clipped;
use core::fmt;
use jiff::tz::{Offset, TimeZone};
use origin::Found;
use point::Point;
use std::format;
use std::prelude::rust_2024::*;
use unit::DAY;

/// Relates a model's time to dates and clock times.
///
/// The messages of its errors name the flags of the command line, which have these methods' names.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Calendar {
    pub(crate) unit: Option<TimeUnit>,
    input_unit: Option<TimeUnit>,
    order: Option<DateOrder>,
    zone: Option<TimeZone>,
    /// As it was given, with its text.
    origin: Option<(Stamp, String)>,
    /// What input files have settled.
    found: Found,
}

/// Why a time could not be read. `Debug` prints the same sentence as `Display`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(String);

/// The sentence for a refusal of `text`.
fn refuse(text: &str, refusal: impl fmt::Display) -> String {
    format!(
        "`{}` {refusal}",
        clipped(text.trim(), 60).replace(char::is_control, " ")
    )
}

impl Calendar {
    /// A calendar without a unit or an origin, under which times are plain numbers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says what one unit of the model's time stands for. Dates, clock times and lengths need it.
    pub fn unit(mut self, unit: TimeUnit) -> Self {
        self.unit = Some(unit);
        self
    }

    /// Names time zero: a date, a clock time, or a number that is subtracted exactly from the
    /// times of input files. Without it, their first date or clock time is time zero.
    ///
    /// # Errors
    /// If `origin` is none of these.
    pub fn origin(mut self, origin: &str) -> Result<Self, Error> {
        match Stamp::parse(origin) {
            Ok(Stamp::Length(_)) => {
                Err("is a length, and an origin is a date, a clock time or a number")
            }
            Ok(stamp) => {
                (self.origin, self.found) = (Some((stamp, origin.trim().into())), Found::default());
                Ok(self)
            }
            Err(refusal) => Err(refusal),
        }
        .map_err(|refusal| Error(refuse(origin, refusal)))
    }

    /// Says what the plain numbers in input files count, where that is not the model's unit.
    pub fn input_unit(mut self, unit: TimeUnit) -> Self {
        self.input_unit = Some(unit);
        self
    }

    /// Says how to read a date such as `01/03/2024`, where its file does not show that.
    pub fn date_order(mut self, order: DateOrder) -> Self {
        self.order = Some(order);
        self
    }

    /// Says where dates without an offset were written: a zone such as `Europe/Berlin`, whose clock
    /// changes then count, or `UTC`, or an offset such as `+01:00`. Dates are shown in it too.
    ///
    /// # Errors
    /// If the system's database of time zones has no such zone.
    pub fn time_zone(mut self, zone: &str) -> Result<Self, Error> {
        let fixed = stamp::offset(&zone.trim().to_lowercase())
            .and_then(|seconds| Offset::from_seconds(seconds).ok());
        let found = fixed.map(TimeZone::fixed).or_else(|| {
            TimeZone::get(zone.trim())
                .ok()
                .filter(|zone| !zone.is_unknown())
        });
        let refusal = "is no time zone that this system knows; expected a name such as Europe/Berlin, or an offset such as +01:00";
        self.zone = Some(found.ok_or_else(|| Error(refuse(zone, refusal)))?);
        Ok(self)
    }

    /// The model's time, in units, for a number, a length such as `8h` or `1h30m`, a date, or a
    /// clock time, which means its first coming from the origin on.
    ///
    /// # Errors
    /// If `text` is none of these, needs a unit or an origin that is missing, or lies before the
    /// origin.
    pub fn time(&self, text: &str) -> Result<f64, Error> {
        let time: f64 = self.signed_time(text).map_err(Error)?;
        match time >= 0.0 {
            true => Ok(time),
            false => Err(Error(refuse(text, self.before_origin()))),
        }
    }

    fn signed_time(&self, text: &str) -> Result<f64, String> {
        let refused = |refusal: &str| refuse(text, refusal);
        if let Some(number) = text
            .trim()
            .parse()
            .ok()
            .filter(|number: &f64| !number.is_nan())
        {
            return Ok(self.epoch_time(text.trim()).unwrap_or(number));
        }
        let stamp: Stamp = Stamp::parse(text).map_err(refused)?;
        let origin = || {
            let missing = "needs an origin; give `--origin`, or an input file with such times";
            self.zero()?.ok_or_else(|| refused(missing))
        };
        let nanoseconds: ratio::Ratio = match stamp {
            Stamp::Number(number) => return Ok(number.as_f64()),
            Stamp::Length(length) => length,
            Stamp::Clock(clock) => {
                let start: Point = self.start(origin()?).map_err(refused)?;
                let wall: i128 = start.midnight() + clock;
                let wall: i128 = if wall < start.wall { wall + DAY } else { wall };
                let point: Point = self.on_clock_of(start, wall, None).map_err(refused)?;
                ratio::Ratio::whole(point.instant() - start.instant())
            }
            Stamp::Date(written) => {
                let zero = origin()?;
                let mut point: Point = self.typed(written).map_err(refused)?;
                point.offset = point.offset.or(self.start(zero).map_err(refused)?.offset);
                self.since(zero, point).map_err(refused)?
            }
        };
        Ok(self.in_units(nanoseconds).map_err(refused)?.as_f64())
    }

    /// The date at a time of the model, in ISO 8601, or its clock time if the origin is one. There
    /// is none without a unit and such an origin, or past the year 9999.
    #[must_use]
    pub fn date(&self, time: f64) -> Option<String> {
        let (zero, unit) = (self.zero().ok()??, self.unit?);
        let start: Point = self.start(zero).ok()?;
        let nanoseconds: f64 =
            Some(time * unit.nanoseconds() as f64).filter(|it| it.abs() < 1e21)?;
        // Digits past the float's own are left out.
        let step: i128 = 10_i128.pow(
            (nanoseconds.abs() as u128)
                .max(1)
                .ilog10()
                .saturating_sub(14),
        );
        let passed: i128 = (nanoseconds / step as f64).round() as i128 * step;
        match zero {
            origin::Zero::Clock(_) => {
                Point::at(start.wall.rem_euclid(DAY) + passed, None, None).clock_text()
            }
            _ => Point::at(start.instant() + passed, start.offset, self.zone.as_ref()).text(),
        }
    }

    /// What a report's page needs to show dates. `page/calendar.js` describes it.
    #[cfg(feature = "report")]
    pub(crate) fn page_data(&self) -> Option<serde_json::Value> {
        let (unit, zero) = (self.unit?, self.zero().ok().flatten());
        let is_clock: bool = matches!(zero, Some(origin::Zero::Clock(_)));
        let start = zero.and_then(|zero| self.start(zero).ok());
        let start = start.map(|it| {
            Point::at(
                it.instant(),
                it.offset,
                self.zone.as_ref().filter(|_| !is_clock),
            )
        });
        let instant = start.map(|it| {
            if is_clock {
                it.wall.rem_euclid(DAY)
            } else {
                it.instant()
            }
        });
        Some(serde_json::json!({
            "unit": unit.to_string(),
            "milliseconds": unit.nanoseconds() as f64 / 1e6,
            "origin": self.date(0.0),
            "start": instant.map(|instant| (instant / 1000) as f64 / 1e3),
            "offset": start.and_then(|it| it.offset).unwrap_or(0),
            "zone": self.zone.as_ref().and_then(TimeZone::iana_name).filter(|_| !is_clock),
            "hasDays": !is_clock,
        }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Error {}
