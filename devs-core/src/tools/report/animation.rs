//! The animations that statistics keep, as data for `page/animation.js`.

use super::figures::name;
use super::reporter::{Reporter, top};
use crate::simulation::{Model, Simulation};
use crate::tools::stats::{AnimatedField, Animation, Statistic};
use serde_json::{Value as Json, json};
use std::format;
use std::prelude::rust_2024::*;

/// What all animations of a page may take.
const BYTES: usize = 2_800_000;
const ANIMATIONS: usize = 8;
/// A field with more different values is rounded to so many levels.
const LEVELS: usize = 4096;
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// Adds the animations of the followed models to the `data` of a run's page.
pub(super) fn add<M: Model>(
    mut data: Json,
    reporter: &Reporter,
    simulation: &Simulation<M>,
    halvings: u32,
) -> Json {
    let each = |visit: &mut dyn FnMut(usize, &str, &dyn Statistic)| {
        for &node in reporter.followed.keys() {
            if let Some(model) = reporter.structure.find(top(simulation), node) {
                model.statistics(&mut |field, statistic| visit(node, field, statistic));
            }
        }
    };
    let (mut count, mut shown): (usize, Vec<Json>) = (0, Vec::new());
    each(&mut |_, _, statistic| count += usize::from(statistic.is_animated()));
    each(&mut |node, field, statistic| {
        if statistic.is_animated() && shown.len() < ANIMATIONS {
            let bytes: usize = (BYTES >> halvings) / count.min(ANIMATIONS);
            shown.extend(fitted(statistic, bytes).map(|mut animation| {
                animation["model"] = name(&reporter.structure.path(node)).into();
                animation["name"] = name(field).into();
                animation
            }));
        }
    });
    if count > 0 {
        data["animationsLeftOut"] = (count - shown.len()).into();
        data["animations"] = shown.into();
    }
    data
}

/// Asks for fewer and fewer values until the animation fits.
fn fitted(statistic: &dyn Statistic, bytes: usize) -> Option<Json> {
    // Runs of equal values take less than a byte for each.
    let mut most: usize = 2 * bytes;
    while most > 0 {
        let animation: Animation = statistic.animation(most)?;
        let data: Json = data(&animation);
        let size: usize = super::html::embedded(&data).len();
        if size <= bytes {
            return Some(data);
        }
        let values: usize = animation
            .fields
            .iter()
            .flat_map(|field| &field.changes)
            .map(Vec::len)
            .sum();
        most = (most.min(values) as f64 * 0.95 * bytes as f64 / size as f64) as usize;
    }
    None
}

fn data(animation: &Animation) -> Json {
    let mut notes: Vec<String> = animation.notes.clone();
    let fields: Vec<Json> = animation
        .fields
        .iter()
        .map(|it| field(it, &mut notes))
        .collect();
    json!({
        "shape": animation.shape,
        "origin": animation.origin,
        "stride": animation.stride.max(1),
        "hexagonal": animation.is_hexagonal,
        "names": Vec::from_iter(animation.names.iter().map(|it| name(it))),
        "links": animation.links,
        "times": animation.times,
        "fields": fields,
        "notes": notes,
    })
}

/// Each frame is a text of numbers: for each run of places with one value, twice the gap before it
/// plus one if it is longer than a place, then that length, then the value's code. The code 0 is no
/// value, and the others count through `values`.
fn field(field: &AnimatedField, notes: &mut Vec<String>) -> Json {
    let mut values: Vec<f64> = field
        .changes
        .iter()
        .flatten()
        .map(|&(_, value)| value + 0.0)
        .collect();
    values.retain(|value| value.is_finite());
    values.dedup();
    values.sort_unstable_by(f64::total_cmp);
    values.dedup();
    if values.len() > LEVELS {
        // Taking every so many keeps the detail where most values lie.
        values = (0..LEVELS)
            .map(|level| values[level * (values.len() - 1) / (LEVELS - 1)])
            .collect();
        notes.push(format!(
            "The values of {} are rounded down to {LEVELS} levels.",
            name(&field.name)
        ));
    }
    let code = |value: f64| {
        if value.is_finite() {
            values.partition_point(|&level| level <= value)
        } else {
            0
        }
    };
    let frame = |changes: &Vec<(u32, f64)>| {
        let coded: Vec<(usize, usize)> = changes
            .iter()
            .map(|&(place, value)| (place as usize, code(value)))
            .collect();
        let (mut text, mut end): (String, usize) = (String::new(), 0);
        for run in coded.chunk_by(|a, b| (a.0 + 1, a.1) == *b) {
            let ((first, code), is_long) = (run[0], run.len() > 1);
            push(
                &mut text,
                2 * first.saturating_sub(end) + usize::from(is_long),
            );
            if is_long {
                push(&mut text, run.len());
            }
            push(&mut text, code);
            end = first + run.len();
        }
        text
    };
    json!({
        "name": name(&field.name),
        "frames": Vec::from_iter(field.changes.iter().map(frame)),
        "values": values,
        "labels": Vec::from_iter(field.labels.iter().map(|it| name(it))),
        "colours": field.colours,
        "breaks": field.breaks,
    })
}

/// Appends `number` five bits at a time from the lowest. The sixth bit says that more follow.
fn push(text: &mut String, mut number: usize) {
    while number >= 32 {
        text.push(DIGITS[32 | number & 31].into());
        number >>= 5;
    }
    text.push(DIGITS[number].into());
}
