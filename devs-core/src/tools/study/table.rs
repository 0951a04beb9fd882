//! Results as a table for people.

use super::precision::has_no_spread;
use super::{Estimate, Point, Results};
use crate::tools::stats::Interval;
use std::prelude::rust_2024::*;
use std::{fmt, format, vec};

const FAILURES_SHOWN: usize = 5;
const WARNINGS_SHOWN: usize = 20;

/// Warnings as lines for people: the first few, and how many more there are.
pub(crate) fn warning_text(mut warnings: impl Iterator<Item: fmt::Display>) -> String {
    let shown = warnings.by_ref().take(WARNINGS_SHOWN);
    let mut text: String = shown.map(|it| format!("warning: {it}\n")).collect();
    if let more @ 1.. = warnings.count() {
        text += &format!("warning: and {more} more, which the JSON lists\n");
    }
    text
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_table(f)?;
        f.write_str(&warning_text(self.warning_lines()))
    }
}

impl Results {
    /// The table, without the warnings.
    pub(crate) fn write_table(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: seed {}, until ", self.name, self.seed)?;
        if self.until.is_finite() {
            write!(f, "{}", self.until)?;
        } else {
            f.write_str("idle")?;
        }
        let percent = (self.confidence * 1e8).round() / 1e6;
        writeln!(
            f,
            ", warm-up {}, {percent}% intervals, devs-core {}",
            self.warm_up, self.version
        )?;
        for (index, point) in self.points.iter().enumerate() {
            writeln!(f, "\n{}", heading(point))?;
            write_estimates(f, point, index > 0)?;
            for failure in point.failures.iter().take(FAILURES_SHOWN) {
                writeln!(f, "{failure}")?;
            }
            if point.failures.len() > FAILURES_SHOWN {
                writeln!(
                    f,
                    "and {} more failures",
                    point.failures.len() - FAILURES_SHOWN
                )?;
            }
        }
        Ok(())
    }
}

fn heading(point: &Point) -> String {
    let mut heading = point.parameters.to_string();
    if !heading.is_empty() {
        heading += ": ";
    }
    let plural = if point.replications == 1 { "" } else { "s" };
    heading += &format!("{} replication{plural}", point.replications);
    if !point.failures.is_empty() {
        heading += &format!(", of which {} failed", point.failures.len());
    }
    if point.precise == Some(false) {
        heading += "; the precision was NOT reached";
    }
    heading
}

fn write_estimates(f: &mut fmt::Formatter<'_>, point: &Point, paired: bool) -> fmt::Result {
    let good = point.replications - point.failures.len() as u64;
    if point.estimates.is_empty() {
        return if good == 0 {
            Ok(())
        } else {
            writeln!(f, "  the model keeps no statistics")
        };
    }
    let versus = if paired { "less the first" } else { "" };
    let mut rows = vec![["measure", "mean", "", versus, "", ""].map(String::from)];
    let shown = point.estimates.iter().filter(|estimate| estimate.main);
    rows.extend(shown.map(|estimate| row(estimate, good, point.deterministic)));
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
            .min(200)
    };
    let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(width);
    for [measure, mean, half, difference, paired_half, note] in &rows {
        let line = format!(
            "  {measure:a$}  {mean:>b$} {half:c$}  {difference:>d$} {paired_half:e$} {note}"
        );
        writeln!(f, "{}", line.trim_end())?;
    }
    Ok(())
}

fn row(estimate: &Estimate, replications: u64, deterministic: bool) -> [String; 6] {
    let (mean, half) = match (estimate.interval, estimate.tally.mean()) {
        (Some(interval), _) => rounded(interval),
        (None, Some(mean)) => (alone(mean), String::new()),
        (None, None) => ("-".into(), String::new()),
    };
    let (difference, paired_half) = estimate.difference.map(rounded).unwrap_or_default();
    let count = estimate.tally.count();
    let reference = estimate.reference.as_ref();
    let mut note = reference.map_or_else(String::new, |(label, value)| {
        format!("{label}: {} ", alone(*value))
    });
    if count < replications {
        note += &format!("(a value in {count} of {replications})");
    } else if !deterministic && has_no_spread(&estimate.tally) {
        note += &format!("(the same in all {count})");
    }
    [
        estimate.measure.clone(),
        mean,
        half,
        difference,
        paired_half,
        note,
    ]
}

/// The half-width to two significant digits, and the mean to the same place.
fn rounded(
    Interval {
        mean, half_width, ..
    }: Interval,
) -> (String, String) {
    let place = half_width.log10().floor();
    if half_width == 0.0 {
        (alone(mean), "± 0".into())
    } else if place < -8.0 || mean.abs().max(half_width) >= 1e15 {
        (alone(mean), format!("± {half_width:.1e}"))
    } else {
        let digits = (1.0 - place).max(0.0) as usize;
        (
            format!("{mean:.digits$}"),
            format!("± {half_width:.digits$}"),
        )
    }
}

/// A number with no interval, to at least six significant digits.
fn alone(number: f64) -> String {
    if number != 0.0 && !(1e-4..1e15).contains(&number.abs()) {
        return format!("{number:.5e}");
    }
    if number.fract() == 0.0 {
        return format!("{number}");
    }
    let digits = (5.0 - number.abs().log10().floor()).max(1.0) as usize;
    format!("{number:.digits$}")
        .trim_end_matches('0')
        .trim_end_matches('.')
        .into()
}
