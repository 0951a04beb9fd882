//! Time zero, and how far a date or a number lies from it.

use super::point::Point;
use super::ratio::Ratio;
use super::stamp::{Refusal, Stamp, Written};
use super::{Calendar, DateOrder, TimeUnit, refuse};
use std::format;
use std::prelude::rust_2024::*;

pub(super) const TOO_LARGE: Refusal = "has too many digits";
pub(super) const NO_UNIT: Refusal =
    "needs the model's unit of time; give `--time-unit`, such as seconds, minutes or days";

/// Time zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Zero {
    Number(Ratio),
    /// Nanoseconds since the midnight before the first row.
    Clock(i128),
    Date(Point),
}

/// What input files have settled.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Found {
    /// Their first time, if no origin was given, or the date of an origin that is a clock time.
    pub(super) zero: Option<Zero>,
    /// Their first date's offset and their order of day and month, which hold for typed dates too.
    pub(super) offset: Option<i32>,
    pub(super) order: Option<DateOrder>,
}

impl Calendar {
    pub(crate) fn zero(&self) -> Result<Option<Zero>, String> {
        let (Some((stamp, text)), None) = (&self.origin, self.found.zero) else {
            return Ok(self.found.zero);
        };
        Ok(Some(match *stamp {
            Stamp::Number(number) | Stamp::Length(number) => Zero::Number(number),
            Stamp::Clock(clock) => Zero::Clock(clock),
            Stamp::Date(written) => {
                let point = self.typed(written);
                let point: Point =
                    point.map_err(|refusal| format!("the origin {}", refuse(text, refusal)))?;
                Zero::Date(Point {
                    offset: point.offset.or(self.found.offset),
                    ..point
                })
            }
        }))
    }

    /// A date that stands in no file.
    pub(super) fn typed(&self, written: Written) -> Result<Point, Refusal> {
        let shown: Option<DateOrder> = Stamp::Date(written).shown_order();
        Point::of(written, self.order.or(shown).or(self.found.order))?
            .in_zone(self.zone.as_ref(), None)
    }

    /// Time zero on a wall clock. A clock time counts as one of the first day of 1970.
    pub(super) fn start(&self, zero: Zero) -> Result<Point, Refusal> {
        match zero {
            Zero::Date(point) => Ok(point),
            Zero::Clock(wall) => Ok(Point { wall, offset: None }),
            Zero::Number(number) => {
                let apparent: Option<TimeUnit> = TimeUnit::of_epoch(number.as_f64());
                let unit =
                    apparent.filter(|&unit| self.input_unit.is_none_or(|given| given == unit));
                let instant = unit.and_then(|unit| number.scaled(unit.nanoseconds(), 1));
                let instant: Ratio = instant.ok_or("cannot count from an origin that is a plain number; give `--origin` in the same form")?;
                Ok(Point::at(instant.floor(), Some(0), self.zone.as_ref()))
            }
        }
    }

    /// The point at which the clocks that showed `start` show `wall`.
    pub(super) fn on_clock_of(
        &self,
        start: Point,
        wall: i128,
        previous: Option<i128>,
    ) -> Result<Point, Refusal> {
        match (&self.zone, start.offset) {
            (Some(zone), Some(_)) => Point { wall, offset: None }.in_zone(Some(zone), previous),
            _ => Ok(Point { wall, ..start }),
        }
    }

    /// The nanoseconds from time zero to a date.
    pub(super) fn since(&self, zero: Zero, point: Point) -> Result<Ratio, Refusal> {
        if matches!(zero, Zero::Clock(_)) {
            return Err(
                "has a date, and the origin is a clock time without one; give `--origin` with a date",
            );
        }
        let start: Point = self.start(zero)?;
        match (start.offset, point.offset) {
            (Some(_), None) => Err(
                "has no offset from UTC, and the origin has one; give `--time-zone`, such as UTC or Europe/Berlin",
            ),
            (None, Some(_)) => Err(
                "has an offset from UTC, and the origin has none; give `--time-zone`, such as UTC or Europe/Berlin",
            ),
            _ => Ok(Ratio::whole(point.instant() - start.instant())),
        }
    }

    pub(super) fn in_units(&self, nanoseconds: Ratio) -> Result<Ratio, Refusal> {
        nanoseconds
            .scaled(1, self.unit.ok_or(NO_UNIT)?.nanoseconds())
            .ok_or(TOO_LARGE)
    }

    /// So many of `unit` in the model's units. Without one, they are the model's units already.
    pub(super) fn converted(&self, count: Ratio, unit: Option<TimeUnit>) -> Result<Ratio, Refusal> {
        let Some(unit) = unit else { return Ok(count) };
        count
            .scaled(unit.nanoseconds(), self.unit.ok_or(NO_UNIT)?.nanoseconds())
            .ok_or(TOO_LARGE)
    }

    /// What numbers of the size of `count` count, if that is not simply the model's unit.
    ///
    /// 1700000000 minutes are over 3,000 years, so in a model of minutes they are seconds since
    /// 1970. As milliseconds they are 20 days, so in a model of milliseconds they could be either.
    pub(super) fn unit_of(&self, count: Ratio) -> Result<Option<TimeUnit>, String> {
        match (
            self.input_unit,
            TimeUnit::of_epoch(count.as_f64()),
            self.unit,
        ) {
            (None, Some(apparent), Some(own)) if own < apparent => Err(format!(
                "may count {apparent} since 1970, or the model's {own}; give `--input-unit {apparent}` or `--input-unit {own}`"
            )),
            (None, apparent, Some(_)) => Ok(apparent),
            (given, ..) => Ok(given),
        }
    }

    /// The model's time for a typed number that lies just past an origin such as 1700000000, and so
    /// is meant as the files' numbers are.
    pub(crate) fn epoch_time(&self, text: &str) -> Option<f64> {
        let (Zero::Number(origin), number) = (self.zero().ok()??, Ratio::parse(text)?) else {
            return None;
        };
        TimeUnit::of_epoch(origin.as_f64())?;
        let passed = number
            .minus(origin)
            .filter(|it| (0.0..origin.as_f64() / 10.0).contains(&it.as_f64()));
        Some(
            self.converted(passed?, self.unit_of(origin).ok()?)
                .ok()?
                .as_f64(),
        )
    }

    /// The refusal of a time before time zero.
    pub(super) fn before_origin(&self) -> String {
        match (&self.origin, self.date(0.0)) {
            (Some((_, text)), _) => format!("lies before the origin {text}"),
            (None, Some(date)) => {
                format!("lies before the first input, whose time {date} is the origin")
            }
            (None, None) => "lies before time zero".into(),
        }
    }
}
