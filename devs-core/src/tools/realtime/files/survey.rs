//! A first look at files, for what their rows cannot be read without: the order of day and month,
//! and the origin.

use super::columns::Column;
use super::row::Row;
use super::rows::Rows;
use crate::tools::calendar::{Calendar, Stamp, Timeline, Zero};
use crate::tools::realtime::Error;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::prelude::rust_2024::*;
use std::sync::Arc;

/// How many bad rows the search for the order of day and month passes over.
const MISTAKES: u32 = 100;

/// Text that can be read several times.
pub(super) enum Document {
    File(PathBuf),
    /// All that a stream gave, and its name.
    Held(String, Arc<[u8]>),
}

impl Document {
    pub(super) fn file(path: &Path) -> Result<Self, Error> {
        let failure = |cause: &dyn core::fmt::Display| unreadable(path.display(), cause);
        match path.metadata().map_err(|error| failure(&error))? {
            kind if kind.is_dir() => Err(failure(&"it is a folder")),
            kind if !kind.is_file() => Err(failure(
                &"it is a pipe or a device, which must be read as a stream",
            )),
            _ => Ok(Self::File(path.into())),
        }
    }

    pub(super) fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Held(name, _) => name.clone(),
        }
    }

    pub(super) fn rows(&self, calendar: &Calendar) -> Result<Rows, Error> {
        let source: io::Result<Box<dyn Read + Send>> = match self {
            Self::File(path) => File::open(path).map(|file| Box::new(file) as _),
            Self::Held(_, bytes) => Ok(Box::new(Cursor::new(bytes.clone()))),
        };
        let source = source.map_err(|error| unreadable(self.name(), &error))?;
        Ok(Rows::new(self.name(), source, false, !calendar.is_plain()))
    }

    /// A timeline for reading this document, which knows the order of day and month if any of its
    /// dates shows it. Mistakes are left to be found in their turn.
    pub(super) fn timeline(&self, calendar: &Calendar, unsorted: bool) -> Result<Timeline, Error> {
        let (mut rows, mut timeline) = (
            self.rows(calendar)?,
            Timeline::new(calendar.clone(), unsorted),
        );
        let mut is_open = |row: &Row<'_>| {
            let texts = [
                row.time_text(),
                row.get(Column::Deadline).map(|cell| cell.text()),
            ];
            let mut is_open: bool = texts[0].is_none() && row.get(Column::Ticks).is_none();
            for text in texts.iter().flatten() {
                match Stamp::parse(text) {
                    Ok(stamp) if timeline.note_order(stamp, text).is_some() => return Ok(false),
                    stamp => is_open |= stamp.map_or(true, Stamp::has_year_last),
                }
            }
            Ok(is_open)
        };
        let mut mistakes: u32 = 0;
        loop {
            match rows.next(&mut is_open) {
                Ok(Some(true)) => {}
                Err(_) if rows.has_begun() && mistakes < MISTAKES => mistakes += 1,
                _ => return Ok(timeline),
            }
        }
    }

    /// Its earliest time, if that is a date or a clock time.
    fn earliest(&self, mut timeline: Timeline, unsorted: bool) -> Result<Option<Zero>, Error> {
        let (mut rows, mut earliest) = (self.rows(&timeline.calendar)?, None::<Zero>);
        let mut goes_on = |row: &Row<'_>| {
            let Some(text) = row.time_text() else {
                return Ok(row.get(Column::Ticks).is_none());
            };
            let found =
                Stamp::parse(&text).map_or(Ok(None), |stamp| timeline.locate(stamp, &text))?;
            earliest = earliest
                .into_iter()
                .chain(found)
                .min_by_key(|time| time.rank());
            Ok(found.is_some() && unsorted)
        };
        while rows.next(&mut goes_on)? == Some(true) {}
        Ok(earliest)
    }
}

pub(super) fn unreadable(name: impl core::fmt::Display, cause: &dyn core::fmt::Display) -> Error {
    Error::file(name, None, format_args!("cannot read it: {cause}"))
}

/// Completes `calendar` from these documents. Unless it has an origin, their earliest date or
/// clock time becomes that.
pub(super) fn settle(
    calendar: &mut Calendar,
    documents: &[Document],
    unsorted: bool,
) -> Result<(), Error> {
    let mut timelines: Vec<Timeline> = Vec::new();
    for document in documents {
        timelines.push(document.timeline(calendar, unsorted)?);
    }
    let mut orders = timelines.iter().filter_map(Timeline::shown_order);
    let first = orders.next();
    calendar.adopt_order(first.filter(|&first| orders.all(|order| order == first)));
    let mut firsts: Vec<Zero> = Vec::new();
    for (document, mut timeline) in documents.iter().zip(timelines) {
        timeline.calendar = calendar.clone();
        firsts.extend(document.earliest(timeline, unsorted)?);
    }
    calendar.adopt(&firsts).map_err(Error::usage)
}

/// `calendar` with all that the files at `paths` settle, before any of them is given to a runner.
#[cfg(feature = "cli")]
pub(crate) fn settled<'a>(
    mut calendar: Calendar,
    paths: impl Iterator<Item = &'a PathBuf>,
    unsorted: bool,
) -> Result<Calendar, Error> {
    let documents: Result<Vec<Document>, Error> = paths.map(|path| Document::file(path)).collect();
    settle(&mut calendar, &documents?, unsorted).map(|()| calendar)
}
