//! Dates as points in time, and the way between them and the clock on the wall.

use super::DateOrder;
use super::stamp::{Refusal, Written};
use super::unit::{DAY, SECOND};
use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use std::format;
use std::prelude::rust_2024::*;

const OUT_OF_RANGE: Refusal = "lies outside the years that can be counted";

/// What a wall clock showed, in nanoseconds since 1970, and its offset from UTC in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    pub(super) wall: i128,
    pub(super) offset: Option<i32>,
}

fn civil(wall: i128) -> Option<DateTime> {
    Some(Offset::UTC.to_datetime(Timestamp::from_nanosecond(wall).ok()?))
}

impl Point {
    pub(super) fn of(written: Written, order: Option<DateOrder>) -> Result<Self, Refusal> {
        let days = written
            .day
            .date(order)?
            .duration_since(jiff::civil::date(1970, 1, 1));
        Ok(Self {
            wall: days.as_nanos() + written.clock,
            offset: written.offset,
        })
    }

    /// The point so many nanoseconds after 1970 began in UTC, on the clocks of `zone` if there is
    /// one, and otherwise at `offset`.
    pub(super) fn at(instant: i128, offset: Option<i32>, zone: Option<&TimeZone>) -> Self {
        let zoned = zone.zip(Timestamp::from_nanosecond(instant).ok());
        let offset: Option<i32> = zoned
            .map(|(zone, instant)| zone.to_offset(instant).seconds())
            .or(offset);
        Self {
            wall: instant + i128::from(offset.unwrap_or(0)) * SECOND,
            offset,
        }
    }

    /// Nanoseconds since 1970, in UTC if there is an offset.
    pub(super) fn instant(self) -> i128 {
        self.wall - i128::from(self.offset.unwrap_or(0)) * SECOND
    }

    pub(super) fn midnight(self) -> i128 {
        self.wall - self.wall.rem_euclid(DAY)
    }

    /// Takes the offset of `zone`, unless it has one. Of an hour that the clocks showed twice, this
    /// is the first, unless that would lie before the instant `previous`.
    pub(super) fn in_zone(
        self,
        zone: Option<&TimeZone>,
        previous: Option<i128>,
    ) -> Result<Self, Refusal> {
        let (Some(zone), None) = (zone, self.offset) else {
            return Ok(self);
        };
        let with = |offset: Offset| Self {
            offset: Some(offset.seconds()),
            ..self
        };
        match zone
            .to_ambiguous_timestamp(civil(self.wall).ok_or(OUT_OF_RANGE)?)
            .offset()
        {
            AmbiguousOffset::Unambiguous { offset } => Ok(with(offset)),
            AmbiguousOffset::Gap { .. } => {
                Err("never showed on the clocks of that time zone, which were put forward then")
            }
            AmbiguousOffset::Fold { before, after } => {
                Ok(match Some(with(before).instant()) < previous {
                    true => with(after),
                    false => with(before),
                })
            }
        }
    }

    /// As in `2024-03-01T08:00:00+01:00`.
    pub(super) fn text(self) -> Option<String> {
        let offset: String = match self.offset {
            None => String::new(),
            Some(0) => "Z".into(),
            Some(seconds) => {
                let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
                format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
            }
        };
        Some(format!("{}{offset}", civil(self.wall)?))
    }

    /// As in `08:00:00`, or `01:30:00 on day 2`, where the first day of 1970 is day 1.
    pub(super) fn clock_text(self) -> Option<String> {
        let time = civil(self.wall)?.time();
        Some(match self.wall.div_euclid(DAY) {
            0 => time.to_string(),
            days => format!("{time} on day {}", days + 1),
        })
    }
}
