//! What input files settle of a calendar that leaves it open.

use super::origin::Zero;
use super::point::Point;
use super::stamp::{Refusal, Stamp};
use super::unit::DAY;
use super::{Calendar, DateOrder};

impl Calendar {
    /// Whether the origin was given, or has been taken from inputs.
    pub(crate) fn has_origin(&self) -> bool {
        self.origin.is_some() || self.found.zero.is_some()
    }

    /// Whether a file's plain numbers are the model's time as they stand.
    pub(crate) fn is_plain(&self) -> bool {
        !self.has_origin() && self.input_unit.is_none()
    }

    /// Lets typed dates have the order of day and month that a file shows.
    pub(crate) fn adopt_order(&mut self, order: Option<DateOrder>) {
        self.found.order = self.found.order.or(order);
    }

    /// Takes what is still open from the first time of each of some files. Dates go before clock
    /// times, which then fall on the origin's day.
    pub(crate) fn adopt(&mut self, firsts: &[Zero]) -> Result<(), Refusal> {
        let dates = firsts.iter().filter_map(|first| match *first {
            Zero::Date(point) => Some(point),
            _ => None,
        });
        let clocks = firsts.iter().filter_map(|first| match *first {
            Zero::Clock(clock) => Some(clock),
            _ => None,
        });
        let (date, clock) = (
            dates.min_by_key(|point| point.instant()),
            clocks.clone().min(),
        );
        self.found.offset = self.found.offset.or(date.and_then(|point| point.offset));
        if let (Some(point), Some((Stamp::Clock(clock), _))) = (date, &self.origin) {
            // A clock time as the origin of dates is its last coming before the first of them.
            let wall: i128 = point.wall - (point.wall - *clock).rem_euclid(DAY);
            let start: Point = self.on_clock_of(point, wall, None)?;
            self.found.zero = self.found.zero.or(Some(Zero::Date(start)));
        }
        if self.has_origin() {
            return Ok(());
        }
        if date.is_none() && clocks.max() > clock.map(|clock| clock + DAY / 2 - 1) {
            return Err(
                "the files' first clock times are 12 hours or more apart, so midnight may lie between them; give `--origin`",
            );
        }
        self.found.zero = date.map(Zero::Date).or(clock.map(Zero::Clock));
        Ok(())
    }
}

impl Zero {
    /// A number by which the times of one file can be compared.
    pub(crate) fn rank(self) -> i128 {
        match self {
            Self::Number(number) => number.floor(),
            Self::Clock(clock) => clock,
            Self::Date(point) => point.instant(),
        }
    }
}
