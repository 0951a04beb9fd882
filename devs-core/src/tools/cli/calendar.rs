//! `--time-unit`, `--origin`, `--time-zone` and `--date-order`, and the times that flags take.

use super::Error;
use crate::tools::calendar::{self, Calendar, DateOrder, Stamp, TimeUnit};
use clap::Args;
use std::format;
use std::prelude::rust_2024::*;

pub(super) const HEADING: &str = "Calendar time";

#[derive(Args)]
#[command(about = None, long_about = None)]
pub(super) struct CalendarFlags {
    /// What one unit of the model's time is: ns, us, ms, seconds, minutes, hours, days or weeks
    #[arg(long, value_name = "UNIT", help_heading = HEADING)]
    pub(super) time_unit: Option<TimeUnit>,
    /// Time zero: a date, a clock time, or a number to subtract from the inputs' times [default: their first date or clock time]
    #[arg(long, value_name = "TIME", value_parser = origin, allow_negative_numbers = true, help_heading = HEADING)]
    origin: Option<String>,
    /// Where dates without an offset were written, such as Europe/Berlin, UTC or +01:00
    #[arg(long, value_name = "ZONE", value_parser = zone, allow_hyphen_values = true, help_heading = HEADING)]
    time_zone: Option<String>,
    /// How to read 01/03/2024: day-first or month-first [default: as the file shows]
    #[arg(long, value_name = "ORDER", help_heading = HEADING)]
    date_order: Option<DateOrder>,
}

fn origin(text: &str) -> Result<String, calendar::Error> {
    Calendar::new().origin(text).map(|_| text.trim().into())
}

fn zone(text: &str) -> Result<String, calendar::Error> {
    Calendar::new().time_zone(text).map(|_| text.trim().into())
}

impl CalendarFlags {
    pub(super) fn calendar(&self) -> Result<Calendar, Error> {
        let calendar: Calendar = self
            .time_unit
            .into_iter()
            .fold(Calendar::new(), Calendar::unit);
        let calendar: Calendar = self
            .date_order
            .into_iter()
            .fold(calendar, Calendar::date_order);
        let calendar = self
            .time_zone
            .iter()
            .try_fold(calendar, |it, zone| it.time_zone(zone));
        let calendar = calendar.and_then(|it| {
            self.origin
                .iter()
                .try_fold(it, |it, origin| it.origin(origin))
        });
        calendar.map_err(|error| Error::Failed(error.to_string()))
    }

    /// The flags that were given, for a study's revision. It is empty without any.
    pub(super) fn revision(&self) -> String {
        [
            mark("time unit", self.time_unit),
            mark("origin", self.origin.as_ref()),
            mark("time zone", self.time_zone.as_ref()),
            mark("date order", self.date_order),
        ]
        .concat()
    }
}

/// One flag's part of a revision.
pub(super) fn mark(name: &str, value: Option<impl std::fmt::Display>) -> String {
    value
        .map(|value| format!(", {name} {value}"))
        .unwrap_or_default()
}

/// A time as it was typed. Its meaning may depend on an origin that an input file gives.
#[derive(Clone)]
pub(super) struct TimeFlag(String);

impl TimeFlag {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        match (text.parse::<f64>(), Stamp::parse(text)) {
            (Ok(0.0..), _) | (Err(_), Ok(_)) => Ok(Self(text.into())),
            (Err(_), Err(refusal)) if refusal != calendar::UNKNOWN => Err(format!("it {refusal}")),
            _ => Err("expected a number that is zero or more, such as 100, 2.5 or 1e6, a length such as 8h or 30d, or a date".into()),
        }
    }

    /// The model's time for what `flag` was `given`.
    pub(super) fn resolve(
        given: Option<&Self>,
        flag: &str,
        calendar: &Calendar,
    ) -> Result<Option<f64>, Error> {
        let time = given.map(|given| calendar.time(&given.0)).transpose();
        time.map_err(|error| Error::Failed(format!("`{flag}`: {error}")))
    }
}
