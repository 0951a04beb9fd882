//! The inputs of a file or a stream, in the order of their times.

use super::extent::SharedExtent;
use super::row::{Entry, RowReader};
use super::rows::Rows;
use crate::kernel::model::{Moment, Time};
use crate::tools::calendar::Calendar;
use crate::tools::realtime::Error;
use crate::tools::realtime::arrival::Arrival;
use core::marker::PhantomData;
use std::format;
use std::prelude::rust_2024::*;
use std::sync::{Arc, OnceLock};

/// The calendar of the one source that took the origin from its own first row.
pub(super) type OriginSource = Arc<OnceLock<Calendar>>;

/// Takes that place. Streams are read side by side, so with two such sources
/// the origin would depend on which is faster.
pub(super) fn claim(source: &OriginSource, calendar: &Calendar) -> Result<(), String> {
    match source.set(calendar.clone()) {
        Ok(()) => Ok(()),
        Err(_) => Err("a stream and another source both have dates or clock times, so neither's first row can be the origin; give `--origin`".into()),
    }
}

pub(super) struct Entries<T> {
    rows: Rows,
    reader: RowReader,
    /// Where to say that the origin has been found, until then.
    origin_source: Option<OriginSource>,
    start: Moment,
    /// The last time given, and its line.
    last: Option<(Moment, u64)>,
    may_go_back: bool,
    time: PhantomData<T>,
}

impl<T: Time> Entries<T> {
    /// Reads inputs for `start` and later.
    pub(super) fn new(
        rows: Rows,
        reader: RowReader,
        origin_source: &OriginSource,
        start: Moment,
        may_go_back: bool,
    ) -> Self {
        let is_open: bool = !reader.timeline.calendar.has_origin();
        Self {
            origin_source: is_open.then(|| origin_source.clone()),
            rows,
            reader,
            start,
            last: None,
            may_go_back,
            time: PhantomData,
        }
    }

    /// A mistake in the present row.
    pub(super) fn mistake(&self, reason: impl core::fmt::Display) -> Error {
        self.rows.mistake(reason)
    }

    /// Whether a header or a JSON object has been read.
    pub(super) fn has_begun(&self) -> bool {
        self.rows.has_begun()
    }

    pub(super) fn extent(&self) -> SharedExtent {
        self.reader.extent.clone()
    }

    /// The next entry. After an error it goes on with the next line, if it can.
    pub(super) fn next(&mut self) -> Result<Option<Entry>, Error> {
        loop {
            match self.rows.next(&mut |row| self.reader.entry::<T>(row))? {
                Some(Entry::Version) => {}
                Some(entry) => {
                    self.admit(&entry).map_err(|reason| self.mistake(reason))?;
                    return Ok(Some(entry));
                }
                None => return Ok(None),
            }
        }
    }

    fn admit(&mut self, entry: &Entry) -> Result<(), String> {
        let timeline = &self.reader.timeline;
        if let Some(source) = self
            .origin_source
            .take_if(|_| timeline.calendar.has_origin())
        {
            claim(&source, &timeline.calendar)?;
        }
        let Entry::Input(Arrival {
            time: Some(time), ..
        }) = *entry
        else {
            return Ok(());
        };
        let show = |moment: Moment| {
            let time: T = T::from_moment(moment);
            timeline
                .show(time.as_f64())
                .unwrap_or_else(|| time.to_string())
        };
        match self.last {
            Some((last, line)) if time < last && !self.may_go_back => Err(format!(
                "the time goes back to {}, from {} on line {line}; times are absolute and must be in order, unless `--sort-inputs` sorts them{}",
                show(time),
                show(last),
                timeline.other_cause()
            )),
            _ if time < self.start => Err(format!(
                "the time {} has passed: the run is at {}",
                show(time),
                show(self.start)
            )),
            _ => {
                self.last = Some((time, self.rows.line));
                Ok(())
            }
        }
    }
}
