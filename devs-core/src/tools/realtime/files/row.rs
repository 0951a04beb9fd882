//! What one row or line means.

use super::columns::{COUNT, Column};
use super::extent::SharedExtent;
use super::numerals::Marks;
use super::values::{self, Cell};
use super::{FORMAT, quote};
use crate::kernel::model::{Moment, Time};
use crate::tools::calendar::{Ratio, Stamp, TimeUnit, Timeline, UNKNOWN, Units};
use crate::tools::realtime::arrival::Arrival;
use crate::tools::realtime::deadlines::{Deadline, Limit};
use crate::tools::realtime::lock;

use crate::kernel::description::structure::{Interface, Message, Port};
use std::borrow::Cow;
use std::prelude::rust_2024::*;
use std::{format, sync::Arc};

/// How far, as a share of itself, a time may lie from a tick and still mean it.
const ROUNDING: f64 = 1e-12;

pub(super) enum Entry {
    Input(Arrival<Message>),
    Pause,
    Resume,
    Stop,
    /// The format's version alone, as in a recording of no inputs.
    Version,
}

pub(super) struct Row<'a> {
    /// The cells that are not empty, by column.
    cells: [Option<Cell<'a>>; COUNT],
    line: u64,
    is_table: bool,
    /// The unit of time that the table's row of units names.
    unit: Option<TimeUnit>,
}

impl<'a> Row<'a> {
    pub(super) fn new(line: u64, is_table: bool, unit: Option<TimeUnit>) -> Self {
        Self {
            cells: [None; COUNT],
            line,
            is_table,
            unit,
        }
    }

    pub(super) fn set(&mut self, column: Column, cell: Cell<'a>) {
        self.cells[column as usize] = Some(cell);
    }

    pub(super) fn get(&self, column: Column) -> Option<Cell<'a>> {
        self.cells[column as usize]
    }

    /// The text of its time, after that of its date if the time is a clock time alone.
    pub(super) fn time_text(&self) -> Option<Cow<'a, str>> {
        let time: Cow<'a, str> = self.get(Column::Time)?.text();
        let is_clock = || {
            time.split_once(':')
                .is_some_and(|(hours, _)| hours.parse::<u8>().is_ok())
        };
        Some(match self.get(Column::Date) {
            Some(date) if is_clock() => format!("{} {time}", date.text()).into(),
            _ => time,
        })
    }
}

/// Makes entries of the rows of one source.
pub(super) struct RowReader {
    interface: Arc<Interface>,
    /// Only a live row may leave out its time, or be a command.
    live: bool,
    pub(super) timeline: Timeline,
    pub(super) extent: SharedExtent,
    marks: Marks,
}

impl RowReader {
    pub(super) fn new(interface: Arc<Interface>, timeline: Timeline, live: bool) -> Self {
        Self {
            interface,
            live,
            timeline,
            extent: SharedExtent::default(),
            marks: Marks::default(),
        }
    }

    pub(super) fn entry<T: Time>(&mut self, row: &Row<'_>) -> Result<Entry, String> {
        if let Some(format) = row.get(Column::Format) {
            if format.number()? != Some(FORMAT as f64) {
                return Err(format!(
                    "this is format {}, and only format {FORMAT} can be read",
                    quote(&format.text())
                ));
            }
            if row.cells[..Column::Date as usize].iter().flatten().count() == 1 {
                return Ok(Entry::Version);
            }
        }
        let Some(name) = row.get(Column::Port) else {
            return self.command(row);
        };
        let time = moment::<T>(row, self.time(row, T::EXACT)?)?;
        if time.is_none() && !self.live {
            return Err(
                "the time is missing; only a stream in real time may leave it out".to_owned(),
            );
        }
        let port = find(&self.interface.inputs, "input", &name.text())?;
        let value = values::decode(&self.interface.inputs[port], row.get(Column::Value))?;
        self.check_marks(row, port)?;
        let input = Message { port, value };
        let deadline = self.deadline(row, time.map(|time| T::from_moment(time).as_f64()))?;
        Ok(Entry::Input(Arrival {
            input,
            time,
            sent: None,
            deadline,
        }))
    }

    fn command(&self, row: &Row<'_>) -> Result<Entry, String> {
        let missing = "the port is missing; a row that is no input must start with `#`";
        let command = row.get(Column::Command).ok_or(missing)?.text();
        match &*command.to_lowercase() {
            _ if !self.live => Err("only a stream in real time takes commands".to_owned()),
            "pause" => Ok(Entry::Pause),
            "resume" => Ok(Entry::Resume),
            "stop" => Ok(Entry::Stop),
            _ => Err(format!(
                "{} is no command; they are `pause`, `resume` and `stop`",
                quote(&command)
            )),
        }
    }

    fn check_marks(&mut self, row: &Row<'_>, port: usize) -> Result<(), String> {
        for column in [
            Column::Time,
            Column::Value,
            Column::Deadline,
            Column::Within,
        ] {
            if let (true, Some(cell @ Cell::Text(text, _))) = (row.is_table, row.get(column)) {
                let is_text = || {
                    column == Column::Value
                        && values::takes_text(&self.interface.inputs[port], text)
                };
                let is_number = || matches!(cell.number(), Ok(Some(_))) && !is_text();
                self.marks.note(text, row.line, is_number)?;
            }
        }
        Ok(())
    }

    /// The time or the deadline that is the number `float`.
    fn number(
        &mut self,
        row: &Row<'_>,
        column: Column,
        float: f64,
        exactly: bool,
    ) -> Result<Units, String> {
        let Some(cell) = row.get(column) else {
            return Err(format!("`{}` is missing", column.name()));
        };
        let digits: Cow<'_, str> = cell.digits()?;
        // A recording holds the model's own times, which may have been counts since 1970.
        let is_recorded: bool = row.get(Column::Format).is_some()
            && self.timeline.calendar.epoch_time(&digits).is_none();
        let is_final: bool = !float.is_finite() || is_recorded;
        let units: Units = match is_final {
            true => Units { float, exact: None },
            false => self.timeline.number(float, &digits, exactly)?,
        };
        not_negative(column, cell, units.float).map(|_| units)
    }

    fn time(&mut self, row: &Row<'_>, exactly: bool) -> Result<Option<Units>, String> {
        let (Some(cell), Some(text)) = (row.get(Column::Time), row.time_text()) else {
            return Ok(None);
        };
        let number: Option<f64> = cell.number()?;
        let units: Units = match number {
            Some(float) => self.number(row, Column::Time, float, exactly)?,
            None => self.timeline.time(stamp(Column::Time, &text)?, &text)?,
        };
        if let (Some(unit), Some(_)) = (row.unit, number) {
            self.timeline.check_unit(unit)?;
        }
        let unshifted = number.filter(|&number| !self.timeline.is_shifted(number));
        lock(&self.extent).note(units.float, unshifted, || {
            cell.digits().unwrap_or_default().into()
        });
        Ok(Some(units))
    }

    fn limit(&mut self, row: &Row<'_>, column: Column) -> Result<Option<f64>, String> {
        let Some(cell) = row.get(column) else {
            return Ok(None);
        };
        Ok(Some(match (column, cell.number()?) {
            (Column::Within, Some(span)) => not_negative(column, cell, span)?,
            (Column::Within, None) => self.timeline.calendar.length(&cell.text())?,
            (_, Some(float)) => self.number(row, column, float, false)?.float,
            (_, None) => {
                self.timeline
                    .deadline(stamp(column, &cell.text())?, &cell.text())?
                    .float
            }
        }))
    }

    fn deadline(&mut self, row: &Row<'_>, time: Option<f64>) -> Result<Option<Deadline>, String> {
        let answer = row
            .get(Column::Answer)
            .map(|name| find(&self.interface.outputs, "output", &name.text()))
            .transpose()?;
        let limit = match (
            self.limit(row, Column::Deadline)?,
            self.limit(row, Column::Within)?,
        ) {
            (Some(_), Some(_)) => return Err("give `deadline` or `within`, not both".to_owned()),
            (Some(deadline), _)
                if let Some(time) = time
                    && deadline < time =>
            {
                let [deadline, time] = [deadline, time]
                    .map(|time| self.timeline.show(time).unwrap_or_else(|| time.to_string()));
                return Err(format!(
                    "the deadline {deadline} is before the time {time}; a deadline is an absolute time, and `within` gives one that counts from the input"
                ));
            }
            (Some(deadline), _) => Limit::At(deadline),
            (_, Some(span)) => Limit::Within(span),
            _ if answer.is_some() => Limit::At(f64::INFINITY),
            _ => return Ok(None),
        };
        Ok(Some(Deadline { limit, answer }))
    }
}

fn not_negative(column: Column, cell: Cell<'_>, units: f64) -> Result<f64, String> {
    match units >= 0.0 {
        true => Ok(units),
        false => Err(format!(
            "`{}` must be a number that is zero or more, not {}",
            column.name(),
            quote(&cell.text())
        )),
    }
}

fn stamp(column: Column, text: &str) -> Result<Stamp, String> {
    Stamp::parse(text).map_err(|refusal| match refusal {
        UNKNOWN => format!(
            "`{}` must be a number, a date such as 2024-03-01 08:00 or a clock time such as 08:00, not {}",
            column.name(),
            quote(text)
        ),
        _ => format!("{} {refusal}", quote(text)),
    })
}

/// The moment for a row whose time is `units`, and which may give its ticks.
fn moment<T: Time>(row: &Row<'_>, units: Option<Units>) -> Result<Option<Moment>, String> {
    let ticks = row.get(Column::Ticks).filter(|_| T::EXACT).map(|cell| {
        cell.text().parse().map(Moment).map_err(|_| {
            format!(
                "`ticks` must be a whole number, not {}",
                quote(&cell.text())
            )
        })
    });
    // A float holds only the first 2^53 ticks or so.
    let counted = |exact: Ratio| {
        let per_unit: Moment = T::from_f64(1.0).after(Moment::ZERO).filter(|_| T::EXACT)?;
        exact
            .scaled(per_unit.0.into(), 1)?
            .as_whole()?
            .try_into()
            .ok()
            .map(Moment)
    };
    let moment = match (ticks.transpose()?, units) {
        (Some(moment), _) => moment,
        (None, Some(Units { float, exact })) => (exact.and_then(counted))
            .or_else(|| T::from_f64(float).after(Moment::ZERO))
            .unwrap_or(Moment::NEVER),
        (None, None) => return Ok(None),
    };
    if moment >= Moment::NEVER {
        return Err("the time is infinite, or later than the model can count".to_owned());
    }
    let nearest = T::from_moment(moment).as_f64();
    match units.map(|units| units.float) {
        Some(units) if (units - nearest).abs() > units * ROUNDING => {
            Err(match row.get(Column::Ticks) {
                Some(_) => {
                    format!("the time {units} and the ticks, which make {nearest}, disagree")
                }
                None => format!(
                    "the time {units} falls between two of the model's ticks; the nearest is {nearest}"
                ),
            })
        }
        _ => Ok(Some(moment)),
    }
}

/// The port called `name`, or the only one that differs from it in letter case alone.
fn find(ports: &[Port], side: &str, name: &str) -> Result<usize, String> {
    let names = || ports.iter().map(|port| &*port.name);
    if let Some(port) = names().position(|known| known == name) {
        return Ok(port);
    }
    let mut alike = names()
        .enumerate()
        .filter(|(_, known)| known.eq_ignore_ascii_case(name));
    if let (Some((port, _)), None) = (alike.next(), alike.next()) {
        return Ok(port);
    }
    let hint = match devs_text::nearest(name, names()) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if ports.is_empty() => "it has none".to_owned(),
        None => format!(
            "it has `{}`",
            names().take(20).collect::<Vec<_>>().join("`, `")
        ),
    };
    Err(format!(
        "the top model has no {side} port {}; {hint}",
        quote(name)
    ))
}
