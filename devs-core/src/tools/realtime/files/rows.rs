//! Reads a file or stream row by row, finding out its format on the way.

use super::columns::Column;
use super::lines::{Lines, Splitter};
use super::quote;
use super::remarks;
use super::row::Row;
use super::values::Cell;
use crate::tools::calendar::TimeUnit;
use crate::tools::realtime::Error;
use serde_json::{Value as Json, value::RawValue};
use std::collections::BTreeMap;
use std::format;
use std::io::{self, Read};
use std::prelude::rust_2024::*;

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

/// Says what a row means.
type Meaning<'a, R> = &'a mut dyn FnMut(&Row<'_>) -> Result<R, String>;

pub(super) struct Rows {
    name: String,
    lines: Lines,
    layout: Layout,
    /// Whether each line stands alone, and a bad one does not end the reading.
    live: bool,
    /// Whether times in JSON need more digits than a float has.
    exact: bool,
    /// The present row, and the number of its first line.
    text: Vec<u8>,
    pub(super) line: u64,
    /// Whether a table has had a row under its header.
    has_rows: bool,
    /// The unit of time that a row of units has named.
    unit: Option<TimeUnit>,
    /// How often reading has failed since the last good line.
    unreadable: u32,
    ended: bool,
}

impl Rows {
    pub(super) fn new(name: String, source: Box<dyn Read + Send>, live: bool, exact: bool) -> Self {
        Self {
            name,
            lines: Lines::new(source),
            layout: Layout::Unknown(0, None),
            live,
            exact,
            text: Vec::new(),
            line: 0,
            has_rows: false,
            unit: None,
            unreadable: 0,
            ended: false,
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

    /// What the next row means. After an error it goes on with the next line, if it can.
    pub(super) fn next<R>(&mut self, meaning: Meaning<'_, R>) -> Result<Option<R>, Error> {
        while !self.ended {
            self.text.clear();
            self.line = self.lines.number + 1;
            self.ended = !self.read_line()?;
            self.unreadable = 0;
            if self.text.trim_ascii().is_empty() {
                continue;
            }
            if let Some(meant) = self.row(meaning)? {
                return Ok(Some(meant));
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

    fn row<R>(&mut self, meaning: Meaning<'_, R>) -> Result<Option<R>, Error> {
        let is_object = self.text.trim_ascii_start().starts_with(b"{");
        if !self.has_begun() && is_object {
            self.refuse_titles()?;
            self.layout = Layout::Json;
        }
        let is_comment: bool = self.has_begun() && self.is_comment();
        let meant = match self.layout {
            Layout::Unknown(..) => return self.seek_header().map(|()| None),
            _ if is_comment => return Ok(None),
            Layout::Json => self.object(meaning).map(Some),
            Layout::Table(..) => {
                self.split()?;
                self.table_row(meaning)
            }
        };
        meant.map_err(|reason| self.mistake(reason))
    }

    fn is_comment(&mut self) -> bool {
        let line: &[u8] = self.text.trim_ascii_start();
        // A spreadsheet puts a comment in quotes if it holds the separator.
        let is_marked: bool = matches!(line, [b'#', ..] | [b'"', b'#', ..])
            || (self.has_begun() && line.starts_with(b"//"));
        match &mut self.layout {
            Layout::Table(splitter, columns) if is_marked => {
                splitter.begin();
                let is_whole: bool = splitter.push(&self.text);
                (is_whole || !line.starts_with(b"\""))
                    && remarks::is_comment(&splitter.cells().collect::<Vec<_>>(), columns)
            }
            _ => is_marked,
        }
    }

    fn seek_header(&mut self) -> Result<(), Error> {
        let mut splitter =
            Splitter::new(devs_text::separator(&String::from_utf8_lossy(&self.text)));
        splitter.push(&self.text);
        let names: Vec<&str> = splitter.cells().collect();
        let known: Vec<Column> = names.iter().copied().filter_map(Column::find).collect();
        let may_lack_time: bool =
            self.live || names.iter().any(|name| Column::stands_for_time(name));
        if known.len() > 1 || (may_lack_time && known == [Column::Port]) {
            let columns = Column::all(names.into_iter(), self.live)
                .map_err(|reason| self.mistake(format_args!("the column {reason}")))?;
            let has_time = self.live
                || columns.contains(&Some(Column::Time))
                || known.contains(&Column::Ticks);
            if !has_time || !known.contains(&Column::Port) {
                let missing = if has_time { "port" } else { "time" };
                return Err(self.mistake(format_args!("the header has no column `{missing}`")));
            }
            self.layout = Layout::Table(Box::new(splitter), columns);
        } else if !self.is_comment()
            && let Layout::Unknown(titles, first) = &mut self.layout
        {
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

    fn table_row<R>(&mut self, meaning: Meaning<'_, R>) -> Result<Option<R>, String> {
        let Layout::Table(splitter, columns) = &self.layout else {
            return Ok(None);
        };
        let (mut row, mut blank) = (Row::new(self.line, true, self.unit), true);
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
        if blank {
            return Ok(None);
        }
        if !core::mem::replace(&mut self.has_rows, true)
            && let Some(unit) = remarks::units(&splitter.cells().collect::<Vec<_>>(), columns)
        {
            self.unit = unit;
            return Ok(None);
        }
        meaning(&row).map(Some)
    }

    fn object<R>(&self, meaning: Meaning<'_, R>) -> Result<R, String> {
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
        let columns = Column::all(fields.keys().map(String::as_str), self.live)
            .map_err(|reason| format!("the key {reason}"))?;
        let written: BTreeMap<String, &RawValue> = match self.exact {
            true => serde_json::from_slice(&self.text).unwrap_or_default(),
            false => BTreeMap::new(),
        };
        let mut row = Row::new(self.line, false, None);
        for (column, (key, value)) in columns.into_iter().zip(fields) {
            match (column.filter(|_| !value.is_null()), written.get(key)) {
                (Some(column @ (Column::Time | Column::Deadline)), Some(digits))
                    if value.is_f64() =>
                {
                    row.set(column, Cell::Text(digits.get(), false));
                }
                (Some(column), _) => row.set(column, Cell::Json(value)),
                (None, _) => {}
            }
        }
        meaning(&row)
    }
}
