//! Results as tidy CSV: one observation a row, each with its parameters and seed.

use super::json::{FIGURES, figures};
use super::parameters::plain;
use super::{Point, Results};
use crate::kernel::description::inspect::Value;
use devs_text::CsvRow;
use std::format;
use std::io::{self, BufWriter, Write};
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
                sheet.row(point, |row| {
                    row.text(&estimate.measure).number(estimate.tally.count());
                    for figure in figures(estimate) {
                        number(row, figure);
                    }
                    row.number(self.confidence).number(point.failures.len());
                })?;
            }
        }
        sheet.writer.flush()
    }

    /// Writes a row for each measure in each replication, for an analysis of your own.
    pub fn write_raw_csv(&self, output: impl Write) -> io::Result<()> {
        let mut sheet = Sheet::new(self, output, &["replication", "measure", "value"])?;
        for point in &self.points {
            for place in 0..point.replications {
                for estimate in &point.estimates {
                    let value = estimate.values.get(place as usize).copied().flatten();
                    sheet.row(point, |row| {
                        row.number(self.first_replication + place);
                        number(row.text(&estimate.measure), value);
                    })?;
                }
            }
        }
        sheet.writer.flush()
    }
}

/// Puts the parameters before each row, and the study's settings after it.
struct Sheet<'a, W: Write> {
    writer: BufWriter<W>,
    results: &'a Results,
    line: Vec<u8>,
}

impl<'a, W: Write> Sheet<'a, W> {
    fn new(results: &'a Results, output: W, columns: &[&str]) -> io::Result<Self> {
        let (fixed, mut line) = ([columns, &SETTINGS].concat(), Vec::new());
        let mut row = CsvRow::new(&mut line);
        let first = results.points.iter().take(1);
        for (name, _) in first.flat_map(|point| point.parameters.iter()) {
            match fixed.contains(&name) {
                true => row.text(&format!("parameter.{name}")),
                false => row.text(name),
            };
        }
        fixed.iter().fold(&mut row, |row, it| row.text(it)).end();
        let mut writer = BufWriter::new(output);
        writer.write_all(&line)?;
        Ok(Self {
            writer,
            results,
            line,
        })
    }

    fn row(&mut self, point: &Point, cells: impl FnOnce(&mut CsvRow<'_>)) -> io::Result<()> {
        self.line.clear();
        let (mut row, results) = (CsvRow::new(&mut self.line), self.results);
        for (_, value) in point.parameters.iter() {
            match value {
                Value::Text(value) => row.text(value),
                _ => row.number(plain(value)),
            };
        }
        cells(&mut row);
        row.text(&results.name).number(results.seed);
        row.number(plain(&Value::Float(results.until)));
        number(&mut row, Some(results.warm_up));
        row.text(&results.version).end();
        self.writer.write_all(&self.line)
    }
}

fn number(row: &mut CsvRow<'_>, value: Option<f64>) {
    match value {
        Some(value) => row.number(format_args!("{value:?}")),
        None => row.exact(""),
    };
}
