//! Notices times that count from long ago, such as seconds since 1970, and have no origin.

use crate::simulation::Warning;
use std::prelude::rust_2024::*;
use std::sync::{Arc, Mutex};

/// As seconds since 1970, this is in 1973.
const EPOCH: f64 = 1e8;
/// A spreadsheet's numbers for the days of this century.
const SERIAL_DAYS: core::ops::Range<f64> = 36_526.0..73_051.0;

/// A stream's thread writes it while the runner reads it.
pub(super) type SharedExtent = Arc<Mutex<Extent>>;

/// The times of one source, so far.
#[derive(Clone, Default)]
pub(super) struct Extent {
    /// The lowest that was a number and that no origin brought near zero: its value, its text and
    /// the model's time for it.
    first: Option<(f64, String, f64)>,
    /// The model's time for the last.
    end: f64,
}

impl Extent {
    pub(super) fn note(
        &mut self,
        time: f64,
        unshifted: Option<f64>,
        text: impl FnOnce() -> String,
    ) {
        self.end = self.end.max(time);
        if let Some(number) = unshifted
            && self
                .first
                .as_ref()
                .is_none_or(|&(lowest, ..)| number < lowest)
        {
            self.first = Some((number, text(), time));
        }
    }
}

/// Warns of each source whose inputs all lie in the last part of the time before them, unless the
/// run's `start` or another source comes near it.
pub(super) fn warnings(sources: &[(&str, Extent)], start: f64, has_unit: bool) -> Vec<Warning> {
    let far = |(name, extent): &(&str, Extent)| {
        let (number, text, time) = extent.first.as_ref()?;
        let leads_up = |(_, other): &(&str, Extent)| {
            other.end >= time / 2.0
                && other
                    .first
                    .as_ref()
                    .is_none_or(|&(.., first)| first < time / 2.0)
        };
        let is_epoch: bool = *number >= EPOCH && extent.end < time * 1.5;
        let is_serial: bool = has_unit && SERIAL_DAYS.contains(number) && extent.end < time * 1.01;
        ((is_epoch || is_serial) && start < time / 2.0 && !sources.iter().any(leads_up))
            .then(|| Warning::distant_inputs(name, text, is_serial))
    };
    sources.iter().filter_map(far).collect()
}
