//! Reads a file or stream row by row, finding out its format on the way.

use super::columns::Column;
use super::lines::{Lines, Splitter};
use super::quote;
use super::row::{Entry, Row};
use super::values::Cell;
use crate::kernel::model::{Moment, Time};
use crate::tools::realtime::Error;

use crate::kernel::description::structure::Interface;
use core::marker::PhantomData;
use serde_json::Value as Json;
use std::io::{self, Read};
use std::prelude::rust_2024::*;
use std::{format, sync::Arc};

/// The most title rows above a header.
const TITLES: u64 = 100;
/// After so many failures in a row, a live stream is taken not to be text.
const UNREADABLE: u32 = 10;
const EXPECTED: &str =
    "expected a header with the columns `time`, `port` and `value`, or a JSON object";

enum Layout {
    /// So far there were so many title rows, the first with this number and text.
    Unknown(u64, Option<(u64, String)>),
    Json,
    Table(Box<Splitter>, Vec<Option<Column>>),
}

pub(super) struct Entries<T> {
    name: String,
    interface: Arc<Interface>,
    lines: Lines,
    layout: Layout,
    /// Whether each line stands alone, and a bad one does not end the reading.
    live: bool,
    /// The present row, and the number of its first line.
    text: Vec<u8>,
    line: u64,
    /// The last time given, and its line.
    last: (Moment, Option<u64>),
    /// How often reading has failed since the last good line.
    unreadable: u32,
    ended: bool,
    time: PhantomData<T>,
}

impl<T: Time> Entries<T> {
    /// Reads inputs for `start` and later.
    pub(super) fn new(
        name: String,
        source: Box<dyn Read + Send>,
        interface: Arc<Interface>,
        start: Moment,
        live: bool,
    ) -> Self {
        Self {
            name,
            interface,
            lines: Lines::new(source),
            layout: Layout::Unknown(0, None),
            live,
            text: Vec::new(),
            line: 0,
            last: (start, None),
            unreadable: 0,
            ended: false,
            time: PhantomData,
        }
    }

    /// A mistake in the present row.
    pub(super) fn mistake(&self, reason: impl core::fmt::Display) -> Error {
        Error::file(&self.name, Some(self.line), reason)
    }

    /// Whether a header or a JSON object has been read.
    pub(super) fn has_begun(&self) -> bool {
        !matches!(self.layout, Layout::Unknown(..))
    }

    /// The next entry. After an error it goes on with the next line, if it can.
    pub(super) fn next(&mut self) -> Result<Option<Entry>, Error> {
        while !self.ended {
            self.text.clear();
            self.line = self.lines.number + 1;
            self.ended = !self.read_line()?;
            self.unreadable = 0;
            if self.text.trim_ascii().is_empty() {
                continue;
            }
            if let Some(entry) = self
                .entry()?
                .filter(|entry| !matches!(entry, Entry::Version))
            {
                return self.keep_order(entry).map(Some);
            }
        }
        self.refuse_titles().map(|()| None)
    }

    fn read_line(&mut self) -> Result<bool, Error> {
        self.lines.append(&mut self.text).map_err(|error| {
            self.unreadable += 1;
            self.ended =
                error.kind() != io::ErrorKind::InvalidData || self.unreadable == UNREADABLE;
            // The decoder reads ahead, so what it refuses may lie below the present line.
            Error::file(
                &self.name,
                Some(self.line).filter(|&line| self.lines.number >= line),
                error,
            )
        })
    }

    /// Fails if there were rows that no header followed.
    fn refuse_titles(&mut self) -> Result<(), Error> {
        if let Layout::Unknown(_, first) = &mut self.layout
            && let Some((line, text)) = first.take()
        {
            return Err(Error::file(
                &self.name,
                Some(line),
                format_args!("{EXPECTED}, not {text}"),
            ));
        }
        Ok(())
    }

    fn entry(&mut self) -> Result<Option<Entry>, Error> {
        let is_object = self.text.trim_ascii_start().starts_with(b"{");
        if !self.has_begun() && is_object {
            self.refuse_titles()?;
            self.layout = Layout::Json;
        }
        let entry = match self.layout {
            Layout::Unknown(..) => return self.seek_header().map(|()| None),
            Layout::Json => self.object().map(Some),
            Layout::Table(..) => {
                self.split()?;
                self.table_row()
            }
        };
        entry.map_err(|reason| self.mistake(reason))
    }

    fn seek_header(&mut self) -> Result<(), Error> {
        let mut splitter =
            Splitter::new(devs_text::separator(&String::from_utf8_lossy(&self.text)));
        splitter.push(&self.text);
        let names: Vec<&str> = splitter.cells().collect();
        let known: Vec<Column> = names.iter().copied().filter_map(Column::find).collect();
        if known.len() > 1 || (self.live && known == [Column::Port]) {
            let columns = Column::all(names.into_iter())
                .map_err(|reason| self.mistake(format_args!("the column {reason}")))?;
            let has_time =
                self.live || known.contains(&Column::Time) || known.contains(&Column::Ticks);
            if !has_time || !known.contains(&Column::Port) {
                let missing = if has_time { "port" } else { "time" };
                return Err(self.mistake(format_args!("the header has no column `{missing}`")));
            }
            self.layout = Layout::Table(Box::new(splitter), columns);
        } else if let Layout::Unknown(titles, first) = &mut self.layout {
            first.get_or_insert_with(|| {
                (self.line, quote(String::from_utf8_lossy(&self.text).trim()))
            });
            *titles += 1;
            if self.live || *titles > TITLES {
                return self.refuse_titles();
            }
        }
        Ok(())
    }

    /// Cuts the row into cells, and reads on while a quoted cell does.
    fn split(&mut self) -> Result<(), Error> {
        let mut from = 0;
        while let Layout::Table(splitter, _) = &mut self.layout {
            if from == 0 {
                splitter.begin();
            }
            if splitter.push(&self.text[from..]) {
                break;
            }
            from = self.text.len();
            if self.live || !self.read_line().unwrap_or(false) {
                return Err(self.mistake("a quote is opened and never closed"));
            }
        }
        Ok(())
    }

    fn table_row(&self) -> Result<Option<Entry>, String> {
        let Layout::Table(splitter, columns) = &self.layout else {
            return Ok(None);
        };
        let (mut row, mut blank) = (Row::default(), true);
        for (place, text) in splitter
            .cells()
            .enumerate()
            .filter(|(_, text)| !text.is_empty())
        {
            blank = false;
            match columns.get(place) {
                Some(&Some(column)) => {
                    row.set(column, Cell::Text(text, splitter.separator == b';'))
                }
                Some(None) => {}
                None => {
                    return Err(format!(
                        "the row has more cells than the header's {}; a cell that holds the separator needs quotes",
                        columns.len()
                    ));
                }
            }
        }
        (!blank)
            .then(|| row.entry::<T>(&self.interface, self.live))
            .transpose()
    }

    fn object(&self) -> Result<Entry, String> {
        let json = serde_json::from_slice(self.text.trim_ascii_end()).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.split(" at line ").next().unwrap_or_default();
            format!(
                "expected one JSON object on the line: {cause} at column {}",
                error.column()
            )
        })?;
        let Json::Object(fields) = &json else {
            return Err(format!(
                "expected a JSON object, not {}",
                quote(&json.to_string())
            ));
        };
        let columns = Column::all(fields.keys().map(String::as_str))
            .map_err(|reason| format!("the key {reason}"))?;
        let mut row = Row::default();
        for (column, value) in columns.into_iter().zip(fields.values()) {
            if let Some(column) = column.filter(|_| !value.is_null()) {
                row.set(column, Cell::Json(value));
            }
        }
        row.entry::<T>(&self.interface, self.live)
    }

    fn keep_order(&mut self, entry: Entry) -> Result<Entry, Error> {
        if let Entry::Input(arrival) = &entry
            && let Some(time) = arrival.time
        {
            let (given, last) = (T::from_moment(time), T::from_moment(self.last.0));
            match self.last {
                (before, _) if time >= before => self.last = (time, Some(self.line)),
                (_, Some(line)) => {
                    return Err(self.mistake(format_args!("the time goes back to {given}, from {last} on line {line}; times are absolute and must be in order")));
                }
                _ => {
                    return Err(self.mistake(format_args!(
                        "the time {given} has passed: the run is at {last}"
                    )));
                }
            }
        }
        Ok(entry)
    }
}
