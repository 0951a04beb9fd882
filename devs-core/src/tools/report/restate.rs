//! Puts a statistic's measures at the end of a run into its model's state.
//!
//! A state knows no clock, so it shows a level's mean only up to the last change.

use crate::kernel::description::inspect::Value;
use crate::tools::stats::Statistic;

/// Tells the statistics that are to be restated.
type Wanted<'a> = &'a dyn Fn(&dyn Statistic) -> bool;

/// Gives the figures under `field` of `state` the values that `statistic` measures at `now`.
pub(crate) fn restate(
    state: &mut Value,
    field: &str,
    statistic: &dyn Statistic,
    now: f64,
    wanted: Wanted<'_>,
) {
    if let Some(shown) = field_of(state, field) {
        replace(shown, statistic, now, wanted);
    }
}

fn field_of<'a>(record: &'a mut Value, name: &str) -> Option<&'a mut Value> {
    let Value::Record(fields) = record else {
        return None;
    };
    let found = fields.iter_mut().find(|(known, _)| known == name);
    found.map(|(_, value)| value)
}

fn replace(shown: &mut Value, statistic: &dyn Statistic, now: f64, wanted: Wanted<'_>) {
    if let Value::List(items) = shown {
        statistic.elements(&mut |index, element| {
            if let Some(item) = items.get_mut(index) {
                replace(item, element, now, wanted);
            }
        });
    } else if wanted(statistic) {
        statistic.measures(now, &mut |name, value| {
            if let Some(figure @ (Value::Float(_) | Value::Null)) = field_of(shown, name) {
                *figure = value.map_or(Value::Null, Value::Float);
            }
        });
    }
}
