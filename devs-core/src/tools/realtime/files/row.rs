//! What one row or line means.

use super::columns::{COUNT, Column};
use super::values::{self, Cell};
use super::{FORMAT, quote};
use crate::kernel::model::{Moment, Time};
use crate::tools::realtime::arrival::Arrival;
use crate::tools::realtime::deadlines::{Deadline, Limit};

use crate::kernel::description::structure::{Interface, Message, Port};
use std::format;
use std::prelude::rust_2024::*;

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

/// The cells that are not empty, by column.
#[derive(Default)]
pub(super) struct Row<'a>([Option<Cell<'a>>; COUNT]);

impl<'a> Row<'a> {
    pub(super) fn set(&mut self, column: Column, cell: Cell<'a>) {
        self.0[column as usize] = Some(cell);
    }

    fn get(&self, column: Column) -> Option<Cell<'a>> {
        self.0[column as usize]
    }

    /// Only a `live` row may leave out its time, or be a command.
    pub(super) fn entry<T: Time>(
        &self,
        interface: &Interface,
        live: bool,
    ) -> Result<Entry, String> {
        if let Some(format) = self.get(Column::Format)
            && format.number()? != Some(FORMAT as f64)
        {
            return Err(format!(
                "this is format {}, and only format {FORMAT} can be read",
                quote(&format.text())
            ));
        }
        if self.0.iter().flatten().count() == 1 && self.get(Column::Format).is_some() {
            return Ok(Entry::Version);
        }
        let Some(name) = self.get(Column::Port) else {
            return self.command(live);
        };
        let time = self.time::<T>()?;
        if time.is_none() && !live {
            return Err(
                "the time is missing; only a stream in real time may leave it out".to_owned(),
            );
        }
        let port = find(&interface.inputs, "input", &name.text())?;
        let value = values::decode(&interface.inputs[port], self.get(Column::Value))?;
        let input = Message { port, value };
        let deadline = self.deadline(interface, time.map(|time| T::from_moment(time).as_f64()))?;
        Ok(Entry::Input(Arrival {
            input,
            time,
            sent: None,
            deadline,
        }))
    }

    fn command(&self, live: bool) -> Result<Entry, String> {
        let command = self
            .get(Column::Command)
            .ok_or("the port is missing")?
            .text();
        match &*command.to_lowercase() {
            _ if !live => Err("only a stream in real time takes commands".to_owned()),
            "pause" => Ok(Entry::Pause),
            "resume" => Ok(Entry::Resume),
            "stop" => Ok(Entry::Stop),
            _ => Err(format!(
                "{} is no command; they are `pause`, `resume` and `stop`",
                quote(&command)
            )),
        }
    }

    /// A number of units, zero or more.
    fn units(&self, column: Column) -> Result<Option<f64>, String> {
        let Some(cell) = self.get(column) else {
            return Ok(None);
        };
        match cell.number()? {
            Some(units) if units >= 0.0 => Ok(Some(units)),
            _ => Err(format!(
                "`{}` must be a number that is zero or more, not {}",
                column.name(),
                quote(&cell.text())
            )),
        }
    }

    fn time<T: Time>(&self) -> Result<Option<Moment>, String> {
        let units = self.units(Column::Time)?;
        let ticks = self.get(Column::Ticks).filter(|_| T::EXACT).map(|cell| {
            cell.text().parse().map(Moment).map_err(|_| {
                format!(
                    "`ticks` must be a whole number, not {}",
                    quote(&cell.text())
                )
            })
        });
        let moment = match (ticks.transpose()?, units) {
            (Some(moment), _) => moment,
            (None, Some(units)) => T::from_f64(units)
                .after(Moment::ZERO)
                .unwrap_or(Moment::NEVER),
            (None, None) => return Ok(None),
        };
        if moment >= Moment::NEVER {
            return Err("the time is infinite, or later than the model can count".to_owned());
        }
        let nearest = T::from_moment(moment).as_f64();
        match units {
            Some(units) if (units - nearest).abs() > units * ROUNDING => {
                Err(match self.get(Column::Ticks) {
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

    fn deadline(
        &self,
        interface: &Interface,
        time: Option<f64>,
    ) -> Result<Option<Deadline>, String> {
        let answer = self
            .get(Column::Answer)
            .map(|name| find(&interface.outputs, "output", &name.text()))
            .transpose()?;
        let limit = match (self.units(Column::Deadline)?, self.units(Column::Within)?) {
            (Some(_), Some(_)) => return Err("give `deadline` or `within`, not both".to_owned()),
            (Some(deadline), _)
                if let Some(time) = time
                    && deadline < time =>
            {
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
