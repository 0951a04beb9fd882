//! A grid in CSV, as spreadsheets and scripts save it.

use super::Raster;
use crate::Error;
use crate::error::refuse;
use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::path::Path;

const MOST_BYTES: u64 = 256 << 20;
/// The most bytes of one value.
const LONGEST: usize = 1024;

impl<T: DeserializeOwned> Raster<T> {
    /// Reads a table with a number, a truth value or a name for each cell, such as an enum's variant.
    ///
    /// Commas, semicolons, tabs or spaces divide the values. Blank rows and columns around the
    /// table, titles above it, and a row of headings above numbers are passed over.
    ///
    /// # Errors
    /// The file, the line, the column and the cause.
    pub fn read_csv(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read_csv_with(path.as_ref(), |value| {
            crate::scenario::from_json(&value, &mut |_| ())
        })
    }
}

impl<T> Raster<T> {
    pub(crate) fn read_csv_with(
        path: &Path,
        mut convert: impl FnMut(Value) -> Result<T, Error>,
    ) -> Result<Self, Error> {
        let mut read = || -> Result<Self, Error> {
            let text: String = devs_text::read(path, MOST_BYTES).map_err(Error::new)?;
            let table = Table::of(&text)?;
            let mut values: Vec<T> = Vec::new();
            for row in table.rows().skip(table.skipped) {
                let Row { line, fields } = row?;
                if fields.len() != table.end {
                    let count: usize = fields.len().saturating_sub(table.margin);
                    refuse!(
                        "line {line} has {count} values, and the grid's first row has {}",
                        table.end - table.margin
                    );
                }
                for (column, field) in fields
                    .iter()
                    .enumerate()
                    .filter(|(column, field)| *column >= table.margin || !field.is_empty())
                {
                    let value = if column < table.margin {
                        Err(Error::new(
                            "the grid's first row has no value in this column",
                        ))
                    } else {
                        table.value(field)
                    };
                    values.push(value.and_then(&mut convert).map_err(|error| {
                        error.at(format_args!("line {line}, column {}", column + 1))
                    })?);
                }
            }
            Ok(Self {
                path: path.into(),
                width: table.end - table.margin,
                values,
            })
        };
        read().map_err(|error| error.at(path.display()))
    }
}

/// A line that is not blank, up to its last field that is not.
struct Row {
    line: usize,
    fields: Vec<String>,
}

struct Table<'a> {
    text: &'a str,
    separator: u8,
    /// The rows above the grid.
    skipped: usize,
    /// The blank columns to its left, and those together with its own.
    margin: usize,
    end: usize,
    /// Whether some number shows that commas mark decimals, and one that points do.
    marks: (bool, bool),
}

impl<'a> Table<'a> {
    fn of(text: &'a str) -> Result<Self, Error> {
        let mut table = Self {
            text,
            separator: devs_text::separator(text),
            skipped: 0,
            margin: 0,
            end: 0,
            marks: (false, false),
        };
        let last: &str = text
            .lines()
            .rfind(|line| !line.trim().is_empty())
            .unwrap_or("");
        if !last.as_bytes().contains(&table.separator)
            && last.trim().contains(' ')
            && !last.contains('"')
        {
            table.separator = b' ';
        }
        let (mut widest, mut has_only_numbers, mut marks): (usize, bool, (bool, bool)) =
            (0, false, (false, false));
        for row in table.rows() {
            let fields: Vec<String> = row?.fields;
            let filled = fields.iter().filter(|field| !field.is_empty());
            (widest, has_only_numbers) = (
                widest.max(filled.clone().count()),
                filled.clone().all(|field| is_scalar(field)),
            );
            for field in filled.filter(|field| is_scalar(field)) {
                marks.0 |= field.contains(',') && !may_be_grouped(field, ',');
                marks.1 |= field.contains('.') && !may_be_grouped(field, '.');
            }
        }
        table.marks = marks;
        for (skipped, row) in table.rows().enumerate() {
            let fields: Vec<String> = row?.fields;
            let mut filled = fields.iter().filter(|field| !field.is_empty());
            let is_title: bool = widest > 1
                && filled.clone().count() == 1
                && filled.clone().all(|field| !is_scalar(field));
            let is_heading: bool = has_only_numbers && !filled.any(|field| is_scalar(field));
            if !is_title && !is_heading {
                let margin: usize = fields.iter().take_while(|field| field.is_empty()).count();
                return Ok(Self {
                    skipped,
                    margin,
                    end: fields.len(),
                    ..table
                });
            }
        }
        refuse!("it holds no grid")
    }

    fn rows(&self) -> impl Iterator<Item = Result<Row, Error>> + use<'a> {
        let (mut reader, is_spaced) = (
            ReaderBuilder::new().delimiter(self.separator).build(),
            self.separator == b' ',
        );
        let is_remark = |line: &str| line.starts_with("# ");
        let lines = self.text.lines().zip(1..).filter(move |(text, _)| {
            !is_remark(text) && !text.to_lowercase().trim_matches('"').starts_with("sep=")
        });
        let rows = lines.map(move |(text, line)| {
            let mut fields: Vec<String> =
                split(&mut reader, text).map_err(|error| error.at(format_args!("line {line}")))?;
            fields.retain(|field| !is_spaced || !field.is_empty());
            fields.truncate(
                fields
                    .iter()
                    .rposition(|field| !field.is_empty())
                    .map_or(0, |last| last + 1),
            );
            Ok(Row { line, fields })
        });
        rows.filter(|row: &Result<Row, Error>| !row.as_ref().is_ok_and(|row| row.fields.is_empty()))
    }

    fn value(&self, field: &str) -> Result<Value, Error> {
        if field.is_empty() {
            refuse!("the value is missing");
        }
        if let Some(truth) = devs_text::truth(field) {
            return Ok(truth.into());
        }
        let Some(number) = number(field) else {
            return Ok(field.into());
        };
        let (has_commas, has_points) = self.marks;
        // Only the separator of a spreadsheet that writes decimal commas vouches for them.
        let is_clear: bool = match field.contains(',') {
            true => {
                !has_points && (has_commas || !may_be_grouped(field, ',') || self.separator == b';')
            }
            false => !has_commas || !field.contains('.'),
        };
        if !is_clear {
            refuse!(
                "`{field}` may have a separator of thousands: save the numbers without any, and with one decimal mark"
            );
        }
        match field
            .parse::<i64>()
            .map(Value::from)
            .or_else(|_| field.parse::<u64>().map(Value::from))
        {
            Ok(whole) => Ok(whole),
            Err(_) if number.is_finite() => Ok(crate::scenario::json_number(number)),
            Err(_) => refuse!("`{field}` is not a finite number"),
        }
    }
}

fn split(reader: &mut Reader, line: &str) -> Result<Vec<String>, Error> {
    let (mut fields, mut rest) = (Vec::new(), line.as_bytes());
    let (mut buffer, mut length): ([u8; LONGEST], usize) = ([0; LONGEST], 0);
    reader.reset();
    loop {
        let (result, read, written) = reader.read_field(rest, &mut buffer[length..]);
        (rest, length) = (&rest[read..], length + written);
        match result {
            ReadFieldResult::InputEmpty => {}
            ReadFieldResult::OutputFull => refuse!("a value is longer than {LONGEST} bytes"),
            ReadFieldResult::Field { .. } => fields.push(
                String::from_utf8_lossy(&buffer[..std::mem::take(&mut length)])
                    .trim()
                    .into(),
            ),
            ReadFieldResult::End => return Ok(fields),
        }
    }
}

/// The number that `field` spells, with either decimal mark.
fn number(field: &str) -> Option<f64> {
    devs_text::number(field)
        .or_else(|| devs_text::number(&field.replace(',', ".").replace('\u{2212}', "-")))
}

fn is_scalar(field: &str) -> bool {
    number(field).is_some() || devs_text::truth(field).is_some()
}

/// Whether `mark` could divide thousands in the number `field`, as in `1,234`.
fn may_be_grouped(field: &str, mark: char) -> bool {
    let parts = field.trim_start_matches(['-', '+']).split_once(mark);
    parts.is_some_and(|(before, after)| {
        (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3
    })
}
