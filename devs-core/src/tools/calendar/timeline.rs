//! The times of one input file, row by row, as times of the model.

use super::origin::{NO_UNIT, TOO_LARGE, Zero};
use super::point::Point;
use super::ratio::Ratio;
use super::stamp::{Refusal, Stamp};
use super::unit::{DAY, HOUR};
use super::{Calendar, DateOrder, TimeUnit, refuse};
use std::format;
use std::prelude::rust_2024::*;

/// A time in the model's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Units {
    pub(crate) float: f64,
    /// The same without rounding, where that is known.
    pub(crate) exact: Option<Ratio>,
}

impl From<Ratio> for Units {
    fn from(exact: Ratio) -> Self {
        Self {
            float: exact.as_f64(),
            exact: Some(exact),
        }
    }
}

/// How a file's plain numbers become the model's time: less `origin`, they count `unit`.
#[derive(Clone, Copy, Debug)]
struct Numbers {
    origin: Ratio,
    unit: Option<TimeUnit>,
}

/// The last date or clock time in a column.
#[derive(Clone, Copy, Debug)]
struct Last {
    point: Point,
    /// The midnight from which clock times count.
    midnight: i128,
    passed_midnight: bool,
}

/// Reads the times of one file. A row's meaning can depend on those before it.
#[derive(Clone, Debug)]
pub(crate) struct Timeline {
    pub(crate) calendar: Calendar,
    /// Whether the rows may be in any order.
    unsorted: bool,
    /// The order of day and month, and the date in the file that showed it.
    shown: Option<(DateOrder, String)>,
    /// What the first row's time was.
    form: Option<&'static str>,
    numbers: Option<Numbers>,
    last: Option<Last>,
}

const NUMBER: &str = "a number";
const CLOCK: &str = "a clock time";
const DATE: &str = "a date";

impl Timeline {
    pub(crate) fn new(calendar: Calendar, unsorted: bool) -> Self {
        Self {
            calendar,
            unsorted,
            shown: None,
            form: None,
            numbers: None,
            last: None,
        }
    }

    /// Notes the order of day and month if `stamp` is the first to show it, and gives the order.
    pub(crate) fn note_order(&mut self, stamp: Stamp, text: &str) -> Option<DateOrder> {
        if let (None, Some(order)) = (&self.shown, stamp.shown_order()) {
            self.shown = Some((order, text.into()));
        }
        self.calendar.order.or(self.shown_order())
    }

    pub(crate) fn shown_order(&self) -> Option<DateOrder> {
        self.shown.as_ref().map(|&(order, _)| order)
    }

    /// Refuses a file of numbers whose row of units names another unit than they would be read in.
    pub(crate) fn check_unit(&self, named: TimeUnit) -> Result<(), String> {
        let used = self
            .numbers
            .and_then(|numbers| numbers.unit)
            .or(self.calendar.unit);
        match used {
            Some(used)
                if used != named
                    && self.form == Some(NUMBER)
                    && self.calendar.input_unit.is_none() =>
            {
                Err(format!(
                    "the row of units says {named}, and the time would be read as {used}; give `--input-unit {named}`"
                ))
            }
            _ => Ok(()),
        }
    }

    /// Whether an origin takes most of `number` away, or is zero and so says that it need not.
    pub(crate) fn is_shifted(&self, number: f64) -> bool {
        let is_zero: bool = matches!(self.calendar.origin, Some((Stamp::Number(origin), _)) if origin == Ratio::whole(0));
        is_zero
            || self
                .numbers
                .is_some_and(|numbers| numbers.origin.as_f64() > number / 2.0)
    }

    /// What else than disorder could make a time go back.
    pub(crate) fn other_cause(&self) -> &'static str {
        match (self.form, self.last) {
            (Some(CLOCK), _) => {
                "; only a step back of 12 hours or more passes midnight, so a longer pause needs dates"
            }
            (Some(DATE), Some(last)) if last.point.offset.is_none() => {
                "; if the clocks were put back, give `--time-zone`"
            }
            _ => "",
        }
    }

    /// A time of the model for a message: as a date, if the file has dates.
    pub(crate) fn show(&self, time: f64) -> Option<String> {
        self.calendar.date(time).filter(|_| self.last.is_some())
    }

    fn keep_form(&mut self, form: &'static str, text: &str) -> Result<(), String> {
        match *self.form.get_or_insert(form) {
            first if first == form => Ok(()),
            first => Err(refuse(
                text,
                format_args!(
                    "is {form}, and the first time of the file is {first}; they must be alike"
                ),
            )),
        }
    }

    /// A time or a deadline that is the finite number `float`, written as `text`.
    pub(crate) fn number(
        &mut self,
        float: f64,
        text: &str,
        exactly: bool,
    ) -> Result<Units, String> {
        self.keep_form(NUMBER, text)?;
        if self.calendar.is_plain() {
            let exact: Option<Ratio> = exactly.then(|| Ratio::parse(text)).flatten();
            return Ok(Units { float, exact });
        }
        let number: Ratio = Ratio::parse(text).ok_or_else(|| refuse(text, TOO_LARGE))?;
        let Numbers { origin, unit } = match self.numbers {
            Some(numbers) => numbers,
            None => *self.numbers.insert(self.choose(number, text)?),
        };
        let passed = number.minus(origin).ok_or(TOO_LARGE);
        let units = passed.and_then(|passed| self.calendar.converted(passed, unit));
        self.not_negative(units.map_err(|refusal| refuse(text, refusal))?, text)
    }

    /// Decides from a file's first number how all are read.
    fn choose(&self, first: Ratio, text: &str) -> Result<Numbers, String> {
        let calendar: &Calendar = &self.calendar;
        let from_zero = Numbers {
            origin: Ratio::whole(0),
            unit: calendar.input_unit,
        };
        match calendar.zero()? {
            Some(Zero::Number(origin)) => {
                let (own, others) = (
                    TimeUnit::of_epoch(first.as_f64()),
                    TimeUnit::of_epoch(origin.as_f64()),
                );
                if let (Some(own), Some(others)) = (own, others)
                    && own != others
                {
                    return Err(refuse(
                        text,
                        format_args!(
                            "seems to count {own} since 1970, and the origin {others}; give `--origin` in the file's unit, or as a date"
                        ),
                    ));
                }
                let unit = calendar
                    .unit_of(origin)
                    .map_err(|refusal| refuse(text, refusal))?;
                Ok(Numbers { origin, unit })
            }
            Some(Zero::Date(start)) => {
                if calendar.unit.is_none() {
                    return Err(refuse(text, NO_UNIT));
                }
                let Some(unit) = calendar
                    .unit_of(first)
                    .map_err(|refusal| refuse(text, refusal))?
                else {
                    return Ok(from_zero);
                };
                let origin = Ratio::whole(start.instant()).scaled(1, unit.nanoseconds());
                let origin: Ratio = origin.ok_or_else(|| refuse(text, TOO_LARGE))?;
                let is_epoch: bool =
                    calendar.input_unit.is_none() || first.as_f64() >= origin.as_f64() / 2.0;
                Ok(if is_epoch {
                    Numbers {
                        origin,
                        unit: Some(unit),
                    }
                } else {
                    from_zero
                })
            }
            _ => Ok(from_zero),
        }
    }

    fn not_negative(&self, units: Ratio, text: &str) -> Result<Units, String> {
        if units.floor() >= 0 {
            return Ok(units.into());
        }
        let remedy: &str = match &self.calendar.origin {
            None if self.last.is_none() => "",
            None if !self.unsorted => "; give `--sort-inputs` if the rows are out of order",
            _ => "; give an earlier `--origin`",
        };
        Err(refuse(
            text,
            format_args!(
                "{}{remedy}{}",
                self.calendar.before_origin(),
                self.other_cause()
            ),
        ))
    }

    /// Where a row's date or clock time lies, whether or not there is an origin yet.
    pub(crate) fn locate(&mut self, stamp: Stamp, text: &str) -> Result<Option<Zero>, String> {
        match stamp {
            Stamp::Number(_) | Stamp::Length(_) => self.keep_form(NUMBER, text).map(|()| None),
            Stamp::Clock(clock) => {
                self.keep_form(CLOCK, text)?;
                let last = self.last.map_or_else(|| self.first_day(clock, text), Ok)?;
                let last: Last = self
                    .after(last, clock, true)
                    .map_err(|refusal| refuse(text, refusal))?;
                Ok(Some(Zero::Clock(self.last.insert(last).point.instant())))
            }
            Stamp::Date(_) => {
                self.keep_form(DATE, text)?;
                let point: Point = self.date(stamp, text)?;
                self.last = Some(Last {
                    point,
                    midnight: point.midnight(),
                    passed_midnight: false,
                });
                Ok(Some(Zero::Date(point)))
            }
        }
    }

    fn date(&mut self, stamp: Stamp, text: &str) -> Result<Point, String> {
        let (Stamp::Date(written), order) = (stamp, self.note_order(stamp, text)) else {
            return Err(refuse(text, "is no date"));
        };
        if let (Some(own), Some(order)) = (stamp.shown_order(), order)
            && own != order
        {
            let other: String = match (&self.shown, self.calendar.order) {
                (Some((_, date)), None) => refuse(date, "in the same file is"),
                _ => "`--date-order` is".into(),
            };
            return Err(refuse(text, format_args!("is {own}, and {other} {order}")));
        }
        let previous: Option<i128> = self.last.map(|last| last.point.instant());
        // Only the user can say that a year of two digits comes last.
        let order = order.filter(|_| self.calendar.order.is_some() || !written.has_short_year());
        let point = Point::of(written, order)
            .and_then(|point| point.in_zone(self.calendar.zone.as_ref(), previous));
        point.map_err(|refusal| refuse(text, refusal))
    }

    /// What a file's first clock time comes after: the origin, unless that is itself such a time.
    fn first_day(&self, clock: i128, text: &str) -> Result<Last, String> {
        let calendar: &Calendar = &self.calendar;
        let (point, midnight) = match calendar.zero()? {
            Some(zero) if calendar.origin.is_some() || matches!(zero, Zero::Date(_)) => {
                let start: Point = calendar
                    .start(zero)
                    .map_err(|refusal| refuse(text, refusal))?;
                // The rule for a row that is out of order must not apply to the origin.
                let wall: i128 = start.wall.max(start.midnight() + clock);
                (Point { wall, ..start }, start.midnight())
            }
            _ => (
                Point {
                    wall: clock,
                    offset: None,
                },
                0,
            ),
        };
        Ok(Last {
            point,
            midnight,
            passed_midnight: false,
        })
    }

    /// Places a clock time after `last`. A step back of 12 hours or more passes midnight. A long
    /// step forward is a row from before midnight that is out of order, if there is reason to think
    /// so: midnight has been passed, or the rows are said to be unsorted.
    fn after(&self, mut last: Last, clock: i128, is_row: bool) -> Result<Last, Refusal> {
        let step: i128 = last.midnight + clock - last.point.wall;
        let is_late: bool = match (last.passed_midnight, self.unsorted) {
            (true, true) => step > DAY / 2,
            (false, false) => false,
            _ => step > 23 * HOUR,
        };
        if clock < DAY && step <= -DAY / 2 {
            (last.midnight, last.passed_midnight) = (last.midnight + DAY, true);
        } else if clock < DAY && is_row && is_late {
            last.midnight -= DAY;
        }
        let previous: Option<i128> = self.last.map(|last| last.point.instant());
        let point: Point =
            self.calendar
                .on_clock_of(last.point, last.midnight + clock, previous)?;
        Ok(Last { point, ..last })
    }

    /// The time of a row that is no plain number. If there is no origin yet, it becomes the origin.
    pub(crate) fn time(&mut self, stamp: Stamp, text: &str) -> Result<Units, String> {
        let is_first: bool = self.form.is_none();
        let found: Option<Zero> = self.locate(stamp, text)?;
        if is_first {
            self.calendar.adopt(found.as_slice())?;
        }
        self.units(stamp, self.last.map(|last| last.point), text)
    }

    /// The deadline of the row whose time was read last, or of a row without a time.
    pub(crate) fn deadline(&mut self, stamp: Stamp, text: &str) -> Result<Units, String> {
        let point: Option<Point> = match (stamp, self.last) {
            (Stamp::Date(_), _) => Some(self.date(stamp, text)?),
            (Stamp::Clock(clock), last) => {
                let last: Last = last.map_or_else(|| self.first_day(clock, text), Ok)?;
                Some(
                    self.after(last, clock, false)
                        .map_err(|refusal| refuse(text, refusal))?
                        .point,
                )
            }
            _ => self.keep_form(NUMBER, text).map(|()| None)?,
        };
        self.units(stamp, point, text)
    }

    fn units(&self, stamp: Stamp, point: Option<Point>, text: &str) -> Result<Units, String> {
        let calendar: &Calendar = &self.calendar;
        let nanoseconds = match (stamp, point.zip(calendar.zero()?)) {
            (Stamp::Length(length), _) => Ok(length),
            (Stamp::Date(_), Some((point, zero))) => calendar.since(zero, point),
            (_, Some((point, zero))) => calendar
                .start(zero)
                .map(|start| Ratio::whole(point.instant() - start.instant())),
            _ => Err("needs an origin; give `--origin`"),
        };
        let units = nanoseconds.and_then(|nanoseconds| calendar.in_units(nanoseconds));
        self.not_negative(units.map_err(|refusal| refuse(text, refusal))?, text)
    }
}

impl Calendar {
    /// Reads the length of time in `text`, which may be written as a clock time is.
    pub(crate) fn length(&self, text: &str) -> Result<f64, String> {
        let nanoseconds = match Stamp::parse(text) {
            Ok(Stamp::Length(length)) => Ok(length),
            Ok(Stamp::Clock(clock)) if text.matches(':').count() == 2 => Ok(Ratio::whole(clock)),
            Ok(Stamp::Clock(_)) => Err(
                "may be hours and minutes, or minutes and seconds; write it as 00:05:00 or 5min",
            ),
            _ => Err("is not a number that is zero or more, or a length such as 5min"),
        };
        let units = nanoseconds.and_then(|length| self.in_units(length));
        units
            .map(Ratio::as_f64)
            .map_err(|refusal| refuse(text, refusal))
    }
}
