//! `--json`, and what a run prints at its end.

use super::engine::EngineFlags;
use super::timing::Timing;
use super::{Error, print};
use crate::Time;
use crate::kernel::description::inspect::Value;
use crate::simulation::{Model, Simulation, Stop, Warning};
use crate::tools::calendar::Calendar;
use crate::tools::report::restate;
use crate::tools::stats::Statistic;
use crate::tools::study::Parameters;
use clap::Args;
use serde::ser::{Serialize, SerializeMap, Serializer};
use std::prelude::rust_2024::*;
use std::{fmt, format, vec};

/// The version of the JSON summary's format.
const FORMAT: i128 = 1;
/// The readable summary shows no more models, statistics or characters of a value than this.
const MOST: usize = 100;

#[derive(Args)]
pub(super) struct SummaryFlags {
    /// Print the results as JSON, and nothing else
    #[arg(long)]
    pub(super) json: bool,
}

impl SummaryFlags {
    pub(super) fn print(&self, summary: &Summary<'_>) -> Result<(), Error> {
        if !self.json {
            return print(summary);
        }
        let text = serde_json::to_string(&Json(summary))
            .map_err(|error| Error::Failed(error.to_string()))?;
        print(format_args!("{text}\n"))
    }
}

struct Json<'a>(&'a Summary<'a>);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (summary, mut map) = (self.0, serializer.serialize_map(None)?);
        for (name, value) in summary.fields() {
            map.serialize_entry(name, &value)?;
        }
        for (name, value) in &summary.results {
            map.serialize_entry(name, value)?;
        }
        let states = summary.states.iter().map(|(model, state)| (model, state));
        map.serialize_entry("states", &Entries(states))?;
        let statistics = summary
            .statistics
            .iter()
            .map(|(model, name, measures)| (path(model, name), measures));
        map.serialize_entry("statistics", &Entries(statistics))?;
        for (name, value) in summary.timing.fields() {
            map.serialize_entry(name, &value)?;
        }
        if !summary.warnings.is_empty() {
            map.serialize_entry("warnings", summary.warnings)?;
        }
        map.end()
    }
}

/// An object that is written without a copy of its values, which may take most of the memory.
struct Entries<I>(I);

impl<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)> + Clone> Serialize for Entries<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}

pub(super) struct Summary<'a> {
    name: &'a str,
    stop: Stop,
    engine: &'a EngineFlags,
    parameters: &'a Parameters,
    time: f64,
    steps: u64,
    states: Vec<(String, Value)>,
    /// Each statistic's model, its name and its measures.
    statistics: Vec<(String, String, Value)>,
    timing: Timing,
    warnings: &'a [Warning],
    calendar: Calendar,
    /// The keys that the program adds.
    results: Vec<(String, Value)>,
}

pub(super) fn record(fields: impl IntoIterator<Item = (impl Into<String>, Value)>) -> Value {
    Value::Record(
        fields
            .into_iter()
            .map(|(name, value)| (name.into().into(), value))
            .collect(),
    )
}

/// Adds the measures of a statistic and of its elements.
fn read(
    model: &str,
    name: &str,
    statistic: &dyn Statistic,
    now: f64,
    into: &mut Vec<(String, String, Value)>,
) {
    let mut measures = Vec::new();
    statistic.measures(now, &mut |name, value| {
        measures.push((name.to_owned(), value.map_or(Value::Null, Value::Float)))
    });
    if !measures.is_empty() {
        into.push((model.to_owned(), name.to_owned(), record(measures)));
    }
    statistic.elements(&mut |index, element| {
        read(model, &format!("{name}[{index}]"), element, now, into)
    });
}

/// The states as a trace shows them, except that a statistic with a warning shows its measures.
fn states<M: Model>(simulation: &Simulation<M>, warnings: &[Warning]) -> Vec<(String, Value)> {
    let mut states = simulation.states();
    if !warnings.is_empty() {
        let (now, mut models) = (simulation.now().as_f64(), states.iter_mut().peekable());
        simulation.visit_statistics(|model, field, statistic| {
            // A statistic over all members of a population is no model's field.
            if model.contains("[..]") {
                return;
            }
            while models.next_if(|(path, _)| path != model).is_some() {}
            if let Some((_, state)) = models.peek_mut() {
                let is_flawed = |it: &dyn Statistic| Warning::of_statistic("", it).next().is_some();
                restate(state, field, statistic, now, &is_flawed);
            }
        });
    }
    states
}

fn path(model: &str, field: &str) -> String {
    if model.is_empty() {
        field.to_owned()
    } else {
        format!("{model}.{field}")
    }
}

impl<'a> Summary<'a> {
    pub(super) fn of<M: Model>(
        simulation: &Simulation<M>,
        name: &'a str,
        stop: Stop,
        engine: &'a EngineFlags,
        parameters: &'a Parameters,
        timing: Timing,
        warnings: &'a [Warning],
    ) -> Self {
        let (time, mut statistics) = (simulation.now().as_f64(), Vec::new());
        simulation.visit_statistics(|model, name, statistic| {
            read(model, name, statistic, time, &mut statistics)
        });
        Self {
            name,
            stop,
            engine,
            parameters,
            time,
            steps: simulation.steps(),
            states: states(simulation, warnings),
            statistics,
            timing,
            warnings,
            calendar: Calendar::new(),
            results: Vec::new(),
        }
    }

    /// Adds the unit of time, and the dates of the start and the end, as far as they are known.
    pub(super) fn calendar(self, calendar: Calendar) -> Self {
        Self { calendar, ..self }
    }

    /// Adds those of a program's own keys that the summary does not have.
    pub(super) fn results(self, mut results: Vec<(String, Value)>) -> Self {
        let own = self
            .fields()
            .chain(self.timing.fields())
            .map(|(key, _)| key);
        let taken: Vec<&str> = own.chain(["states", "statistics", "warnings"]).collect();
        results.retain(|(key, _)| !taken.contains(&&**key));
        Self { results, ..self }
    }

    /// The keys that come before the states.
    fn fields(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let stop = match self.stop {
            Stop::Time => "time",
            Stop::Idle => "idle",
            Stop::Steps => "steps",
            Stop::Requested => "requested",
            Stop::Paused => "paused",
            _ => "interrupted",
        };
        let fields = vec![
            ("format", Value::Int(FORMAT)),
            ("time", Value::Float(self.time)),
            ("steps", Value::Int(self.steps.into())),
            ("stop", Value::Text(stop.into())),
            (
                "formalism",
                Value::Text(self.engine.formalism.name().into()),
            ),
            ("seed", Value::Int(self.engine.seed.into())),
            (
                "parameters",
                record(
                    self.parameters
                        .iter()
                        .map(|(name, value)| (name, value.clone())),
                ),
            ),
        ];
        let date = |time: f64| {
            self.calendar
                .date(time)
                .map_or(Value::Null, |date| Value::Text(date.into()))
        };
        let calendar = self.calendar.unit.map(|unit| {
            let unit = Value::Text(unit.to_string().into());
            (
                "calendar",
                record([
                    ("unit", unit),
                    ("origin", date(0.0)),
                    ("end", date(self.time)),
                ]),
            )
        });
        fields.into_iter().chain(calendar)
    }

    /// A model's fields, without those that are listed as statistics.
    fn state_text(&self, model: &str, state: &Value) -> String {
        let is_statistic = |field: &str| {
            self.statistics
                .iter()
                .take(MOST)
                .any(|(owner, name, _)| owner == model && name == field)
        };
        fields(state, |field| !is_statistic(field))
    }
}

/// `a = 1, b = 2`, for the fields that are `wanted`.
fn fields(value: &Value, wanted: impl Fn(&str) -> bool) -> String {
    let Value::Record(fields) = value else {
        return brief(value);
    };
    let shown = fields.iter().filter(|(name, _)| wanted(name));
    shown
        .map(|(name, value)| format!("{name} = {}", brief(value)))
        .collect::<Vec<_>>()
        .join(", ")
}

/// A value with floats cut to six digits, and long lists cut short.
fn brief(value: &Value) -> String {
    match value {
        Value::Null => "none".to_owned(),
        Value::Float(float) if float.is_infinite() => if *float < 0.0 {
            "-infinity"
        } else {
            "infinity"
        }
        .to_owned(),
        Value::Float(float) if (1e5..1e15).contains(&float.abs()) => format!("{float:.0}"),
        Value::Float(float) => format!("{:?}", format!("{float:.5e}").parse().unwrap_or(*float))
            .trim_end_matches(".0")
            .to_owned(),
        Value::List(items) => {
            let first: Vec<String> = items.iter().take(5).map(brief).collect();
            let rest = if items.len() > first.len() {
                format!(", and {} more", items.len() - first.len())
            } else {
                String::new()
            };
            format!("[{}{rest}]", first.join(", "))
        }
        Value::Record(_) => format!("{{{}}}", fields(value, |_| true)),
        _ => format!("{:.MOST$}", value.to_string()).replace(char::is_control, " "),
    }
}

fn table(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    count: usize,
    rows: impl Iterator<Item = (String, String)>,
) -> fmt::Result {
    let rows: Vec<_> = rows
        .take(MOST)
        .filter(|(_, text)| !text.is_empty())
        .collect();
    let Some(width) = rows
        .iter()
        .map(|(name, _)| name.chars().count().min(MOST))
        .max()
    else {
        return Ok(());
    };
    writeln!(f, "\n{title}")?;
    rows.iter()
        .try_for_each(|(name, text)| writeln!(f, "  {name:width$}  {text}"))?;
    if count > MOST {
        writeln!(f, "  and {} more, which --json prints", count - MOST)?;
    }
    Ok(())
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ended = match self.stop {
            Stop::Time => "ran to",
            Stop::Idle => "had no event left at",
            Stop::Steps | Stop::Requested => "stopped at",
            Stop::Paused => "was left paused at",
            _ => "was interrupted at",
        };
        let Self {
            name,
            time,
            steps,
            engine,
            ..
        } = self;
        let plural = if *steps == 1 { "" } else { "s" };
        writeln!(
            f,
            "{name} {ended} time {time}, after {steps} step{plural} ({} DEVS, seed {}).",
            engine.formalism.name(),
            engine.seed
        )?;
        if let Some(unit) = self.calendar.unit {
            match self.calendar.date(0.0).zip(self.calendar.date(*time)) {
                Some((origin, end)) => writeln!(f, "Time is in {unit}, from {origin} to {end}.")?,
                None => writeln!(f, "Time is in {unit}.")?,
            }
        }
        if self.parameters.iter().next().is_some() {
            writeln!(f, "Parameters: {}", self.parameters)?;
        }
        let states = self.states.iter().map(|(model, state)| {
            let label = if model.is_empty() {
                name
            } else {
                model.as_str()
            };
            (label.to_owned(), self.state_text(model, state))
        });
        table(f, "States", self.states.len(), states)?;
        let statistics = self
            .statistics
            .iter()
            .map(|(model, name, measures)| (path(model, name), fields(measures, |_| true)));
        table(f, "Statistics", self.statistics.len(), statistics)?;
        self.timing.fmt(f)
    }
}
