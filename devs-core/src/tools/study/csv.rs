//! Results as tidy CSV: one observation a row, each with its parameters and seed.

use super::json::{FIGURES, figures};
use super::parameters::plain;
use super::{Point, Results};
use crate::kernel::description::inspect::Value;
use std::format;
use std::io::{self, Write};
use std::prelude::rust_2024::*;

const SETTINGS: [&str; 5] = ["study", "seed", "until", "warm_up", "version"];

impl Results {
    /// Writes a row for each measure at each point, with its mean and interval.
    pub fn write_csv(&self, output: impl Write) -> io::Result<()> {
        let columns = [
            &["measure", "count"][..],
            &FIGURES,
            &["confidence", "failed"],
        ]
        .concat();
        let mut sheet = Sheet::new(self, output, &columns)?;
        for point in &self.points {
            for estimate in &point.estimates {
                let start = [text(&estimate.measure), estimate.tally.count().to_string()];
                let end = [
                    self.confidence.to_string(),
                    point.failures.len().to_string(),
                ];
                sheet.row(
                    point,
                    &[&start[..], &figures(estimate).map(number), &end].concat(),
                )?;
            }
        }
        sheet.writer.flush()
    }

    /// Writes a row for each measure in each replication, for an analysis of your own.
    pub fn write_raw_csv(&self, output: impl Write) -> io::Result<()> {
        let mut sheet = Sheet::new(self, output, &["replication", "measure", "value"])?;
        for point in &self.points {
            for place in 0..point.replications {
                let replication = (self.first_replication + place).to_string();
                for estimate in &point.estimates {
                    let value = estimate.values.get(place as usize).copied().flatten();
                    sheet.row(
                        point,
                        &[replication.clone(), text(&estimate.measure), number(value)],
                    )?;
                }
            }
        }
        sheet.writer.flush()
    }
}

/// Puts the parameters before each row, and the study's settings after it.
struct Sheet<W: Write> {
    writer: ::csv::Writer<W>,
    settings: [String; 5],
}

impl<W: Write> Sheet<W> {
    fn new(results: &Results, output: W, columns: &[&str]) -> io::Result<Self> {
        let fixed = [columns, &SETTINGS].concat();
        let parameters = results
            .points
            .iter()
            .take(1)
            .flat_map(|point| point.parameters.iter());
        let heading = |(name, _)| {
            if fixed.contains(&name) {
                format!("parameter.{name}")
            } else {
                text(name)
            }
        };
        let mut writer = ::csv::Writer::from_writer(output);
        writer.write_record(
            parameters
                .map(heading)
                .chain(fixed.iter().map(|&name| name.into())),
        )?;
        let settings = [
            text(&results.name),
            results.seed.to_string(),
            plain(&Value::Float(results.until)),
            number(Some(results.warm_up)),
            results.version.clone(),
        ];
        Ok(Self { writer, settings })
    }

    fn row(&mut self, point: &Point, cells: &[String]) -> io::Result<()> {
        for (_, value) in point.parameters.iter() {
            self.writer.write_field(match value {
                Value::Text(value) => text(value),
                _ => plain(value),
            })?;
        }
        Ok(self
            .writer
            .write_record(cells.iter().chain(&self.settings))?)
    }
}

fn number(value: Option<f64>) -> String {
    value.map_or_else(String::new, |value| format!("{value:?}"))
}

fn text(text: &str) -> String {
    devs_text::inert_cell(text).into()
}
