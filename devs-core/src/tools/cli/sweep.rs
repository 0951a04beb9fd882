//! The values of `--sweep`, `--precision` and `--confidence`.

use super::Error;
use super::settings::{pair, read};
use crate::kernel::description::inspect::Value;
use crate::tools::study::{MAX_POINTS, Precision};
use std::format;
use std::prelude::rust_2024::*;

/// The share of a step by which rounding may fall short of a range's end.
const SLACK: f64 = 1e-6;

/// Reads a list of values and ranges, of the kind of the parameter `name`.
pub(super) fn values(
    defaults: &[(&str, Value)],
    name: &str,
    list: &str,
) -> Result<Vec<Value>, Error> {
    let value = |text: &str| read(defaults, name, text.trim()).map(|(_, value)| value);
    let is_number = defaults
        .iter()
        .any(|(known, default)| *known == name && default.as_f64().is_some());
    let mut values = Vec::new();
    for item in list.split(',') {
        let Some((from, rest)) = item.split_once("..").filter(|_| is_number) else {
            values.push(value(item)?);
            continue;
        };
        let (to, step) = rest.split_once(':').unwrap_or((rest, "1"));
        let (from, to, step) = (value(from)?, value(to)?, value(step)?);
        let range = range(&from, &to, &step).ok_or_else(|| {
            Error::Failed(format!(
                "the range `{item}` of `{name}` must be finite, and its step must lead from FROM to TO, \
                 as in 1..5, 0.5..0.9:0.1 or 9..1:-2"
            ))
        })?;
        let steps = steps(&from, &to, &step).unwrap_or(0.0);
        // Beyond the limit of points, rounding blurs the count.
        let misses_end = (steps - steps.round()).abs() > SLACK && steps < MAX_POINTS as f64;
        if (steps > 0.0 && steps + SLACK < 1.0) || (misses_end && !rest.contains(':')) {
            return Err(Error::Failed(format!(
                "steps of {step} do not lead from {from} to {to} in the range `{item}` of `{name}`; \
                 give a step that does, as in 0.1..0.9:0.2"
            )));
        }
        // One too many is enough for the study to name its limit.
        values.extend(range.take((MAX_POINTS + 1).saturating_sub(values.len())));
    }
    Ok(values)
}

/// How many steps lead from `from` to `to`.
fn steps(from: &Value, to: &Value, step: &Value) -> Option<f64> {
    Some((to.as_f64()? - from.as_f64()?) / step.as_f64()?)
}

/// From `from` to `to`, both included.
fn range(from: &Value, to: &Value, step: &Value) -> Option<Box<dyn Iterator<Item = Value>>> {
    if let (&Value::Int(from), &Value::Int(to), &Value::Int(step)) = (from, to, step) {
        let span = to.checked_sub(from)?;
        let last = span
            .checked_div(step)
            .filter(|_| span.signum() != -step.signum())?;
        return Some(Box::new(
            (0..=last).map(move |index| Value::Int(from + index * step)),
        ));
    }
    let (last, from, step) = (steps(from, to, step)?, from.as_f64()?, step.as_f64()?);
    // Rounding to the decimals that were typed makes 0.1 + 0.2 the 0.3 that was meant.
    let decimals = |number: f64| {
        number
            .to_string()
            .split_once('.')
            .map_or(0, |(_, tail)| tail.len())
    };
    let digits = decimals(from).max(decimals(step));
    let value = move |index: u64| {
        let near = from + index as f64 * step;
        Value::Float(format!("{near:.digits$}").parse().unwrap_or(near) + 0.0)
    };
    let sound = step.is_finite() && (0.0..f64::INFINITY).contains(&last);
    sound.then(|| Box::new((0..=(last + SLACK) as u64).map(value)) as _)
}

/// Reads `MEASURE=0.01` or `MEASURE=2%`.
pub(super) fn precision(text: &str) -> Result<(String, Precision), &'static str> {
    const EXPECTED: &str =
        "expected a measure and a half-width, such as queue.wait.mean=0.01 or queue.wait.mean=2%";
    let (measure, width) = pair(text).map_err(|_| EXPECTED)?;
    let kind = if width.ends_with('%') {
        Precision::Relative
    } else {
        Precision::Absolute
    };
    Ok((measure, kind(share(&width).map_err(|_| EXPECTED)?)))
}

/// Reads `0.95` or `95%`.
pub(super) fn share(text: &str) -> Result<f64, &'static str> {
    let number = match text.strip_suffix('%') {
        Some(percent) => format!("{}e-2", percent.trim()).parse(),
        None => text.parse(),
    };
    number.map_err(|_| "expected a number such as 0.95 or 95%")
}
