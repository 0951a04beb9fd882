//! How far a long run has come, on a terminal's standard error.

use super::limits::Limits;
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};
use std::format;
use std::time::{Duration, Instant};

/// A shorter run shows nothing.
const QUIET: Duration = Duration::from_millis(500);
const TICKS: u64 = 10_000;

pub(super) struct Progress<'a> {
    limits: &'a Limits,
    began: Instant,
    bar: Option<ProgressBar>,
}

impl<'a> Progress<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        Self {
            limits,
            began: Instant::now(),
            bar: None,
        }
    }

    pub(super) fn show(&mut self, time: f64, steps: u64) {
        if self.began.elapsed() < QUIET {
            return;
        }
        let by_time = self
            .limits
            .until
            .filter(|until| until.is_finite())
            .map(|until| time / until);
        let by_steps = self.limits.steps.map(|limit| steps as f64 / limit as f64);
        let done = by_time.into_iter().chain(by_steps).reduce(f64::max);
        let bar = self.bar.get_or_insert_with(|| {
            let template = match done {
                Some(_) => "{bar:30} {percent:>3}%  {msg}",
                None => "{spinner} {msg}; no end was given, and Ctrl-C stops the run",
            };
            let style = ProgressStyle::with_template(template);
            ProgressBar::new(TICKS)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        // The bar's own estimate would not know of the time before it was shown.
        let seconds = done.map(|done| self.began.elapsed().as_secs_f64() * (1.0 / done - 1.0));
        let left = seconds.filter(|seconds| (0.0..1e9).contains(seconds));
        let left = left.map(|seconds| {
            format!(
                ", {:#} left",
                HumanDuration(Duration::from_secs_f64(seconds))
            )
        });
        bar.set_message(format!(
            "time {time:.1}, {} steps{}",
            HumanCount(steps),
            left.unwrap_or_default()
        ));
        bar.set_position((done.unwrap_or(0.0) * TICKS as f64) as u64);
        bar.tick();
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
