//! Inputs that must be answered in time.

use crate::Time;
use crate::kernel::description::structure::Interface;
use crate::tools::stats::Quantiles;
use std::collections::VecDeque;
use std::string::{String, ToString};
use std::{fmt, sync::Arc, vec, vec::Vec};

/// How many misses `Display` lists.
const LISTED: usize = 10;

/// What an input asks for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Deadline {
    pub(super) limit: Limit,
    /// The output port that answers, unless any does.
    pub(super) answer: Option<usize>,
}

/// In units.
#[derive(Clone, Copy, Debug)]
pub(super) enum Limit {
    #[cfg(feature = "inputs")]
    At(f64),
    Within(f64),
}

impl Deadline {
    pub(super) fn request<T: Time>(self, port: usize, time: f64) -> Request {
        let deadline = match self.limit {
            #[cfg(feature = "inputs")]
            Limit::At(deadline) => deadline,
            Limit::Within(span) => sum::<T>(time, span),
        };
        Request {
            port,
            time,
            deadline,
            answer: self.answer,
        }
    }
}

/// Adds whole numbers of ticks exactly: as floats, 0.1 + 0.7 falls short of 0.8.
fn sum<T: Time>(time: f64, span: f64) -> f64 {
    let exact = |units: f64| Some(T::from_f64(units)).filter(|ticks| ticks.as_f64() == units);
    let ticks = exact(time)
        .zip(exact(span))
        .map(|(time, span)| (time + span).as_f64());
    ticks.filter(|units| !units.is_nan()).unwrap_or(time + span)
}

/// An input that waits for its answer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    port: usize,
    time: f64,
    pub(super) deadline: f64,
    pub(super) answer: Option<usize>,
}

/// An input that was not answered by its deadline. Times are absolute, in units.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Miss {
    /// The input's port.
    pub port: String,
    /// When it arrived.
    pub time: f64,
    /// When its answer was due.
    pub deadline: f64,
    /// When the answer came, if it did.
    pub answered: Option<f64>,
}

/// How the inputs that had deadlines fared.
///
/// Each output of the top model answers the oldest input that still waits for its port or for any.
/// In real time the answer counts when it leaves the model, by the clock. All times are in units.
#[derive(Clone, Debug)]
pub struct Deadlines {
    interface: Arc<Interface>,
    /// For each output port and lastly for any, the requests with their numbers.
    waiting: Vec<VecDeque<(u64, Request)>>,
    numbered: u64,
    requests: u64,
    met: u64,
    /// The requests that were answered late, with their numbers and the times of their answers.
    late: Vec<(u64, Request, f64)>,
    responses: Quantiles,
    /// The time up to which the model has run.
    now: f64,
}

impl Deadlines {
    pub(super) fn new(interface: Arc<Interface>) -> Self {
        Self {
            waiting: vec![VecDeque::new(); interface.outputs.len() + 1],
            interface,
            numbered: 0,
            requests: 0,
            met: 0,
            late: Vec::new(),
            responses: Quantiles::default(),
            now: 0.0,
        }
    }

    pub(super) fn expect(&mut self, request: Request) {
        let line = request.answer.unwrap_or(self.interface.outputs.len());
        self.waiting[line].push_back((self.numbered, request));
        self.numbered += 1;
        self.requests += 1;
    }

    /// Forgets the requests that have been answered.
    pub(super) fn reset(&mut self) {
        self.requests -= self.met + self.late.len() as u64;
        (self.met, self.late, self.responses) = Default::default();
    }

    pub(super) fn awaits_answers(&self) -> bool {
        self.requests > self.met + self.late.len() as u64
    }

    pub(super) fn answer(&mut self, port: usize, time: f64) {
        let first = |line: usize| Some((self.waiting.get(line)?.front()?.0, line));
        let oldest = [port, self.interface.outputs.len()]
            .into_iter()
            .filter_map(first)
            .min();
        let Some((number, request)) = oldest.and_then(|(_, line)| self.waiting[line].pop_front())
        else {
            return;
        };
        self.responses.record((time - request.time).max(0.0));
        if time <= request.deadline {
            self.met += 1;
        } else {
            self.late.push((number, request, time));
        }
    }

    /// Counts as missed what is still unanswered and was due by `now`.
    pub(super) fn judge(&mut self, now: f64) {
        self.now = now;
    }

    fn overdue(&self) -> impl Iterator<Item = &(u64, Request)> {
        self.waiting
            .iter()
            .flatten()
            .filter(|(_, request)| request.deadline <= self.now)
    }

    /// The number of inputs that had a deadline.
    #[must_use]
    pub fn count(&self) -> u64 {
        self.requests
    }

    /// The number that were answered in time.
    #[must_use]
    pub fn met(&self) -> u64 {
        self.met
    }

    /// The number that were answered late, or not at all although their deadline has come. The
    /// rest, neither met nor missed, could still be answered in time when the run ended.
    #[must_use]
    pub fn missed(&self) -> u64 {
        (self.late.len() + self.overdue().count()) as u64
    }

    /// The percentage of success: of the deadlines that were met or missed, those that were met.
    #[must_use]
    pub fn success(&self) -> Option<f64> {
        let decided = self.met + self.missed();
        (decided > 0).then(|| 100.0 * self.met as f64 / decided as f64)
    }

    /// The worst-case response time, among the inputs that were answered.
    #[must_use]
    pub fn worst_response(&self) -> Option<f64> {
        self.responses.tally().max()
    }

    /// The time from each input to its answer, late ones included, for percentiles.
    #[must_use]
    pub fn responses(&self) -> &Quantiles {
        &self.responses
    }

    /// The misses, in the order of their inputs.
    #[must_use]
    pub fn misses(&self) -> Vec<Miss> {
        let late = self
            .late
            .iter()
            .map(|&(number, request, time)| (number, request, Some(time)));
        let mut all: Vec<_> = late
            .chain(
                self.overdue()
                    .map(|&(number, request)| (number, request, None)),
            )
            .collect();
        all.sort_unstable_by_key(|&(number, ..)| number);
        let miss = |(
            _,
            Request {
                port,
                time,
                deadline,
                ..
            },
            answered,
        )| {
            let port = self.interface.inputs[port].name.to_string();
            Miss {
                port,
                time,
                deadline,
                answered,
            }
        };
        all.into_iter().map(miss).collect()
    }
}

/// A time with at most six decimals.
fn brief(time: f64) -> f64 {
    std::format!("{time:.6}").parse().unwrap_or(time)
}

impl fmt::Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Where six decimals would make a late answer look timely, all digits are shown.
        let looks_timely = self.answered.map(brief) == Some(brief(self.deadline));
        let shown = |time: f64| if looks_timely { time } else { brief(time) };
        let (port, time, deadline) = (&self.port, shown(self.time), shown(self.deadline));
        write!(f, "`{port}` at {time}, due by {deadline}, ")?;
        match self.answered {
            Some(time) => write!(f, "answered at {}", shown(time)),
            None => f.write_str("never answered"),
        }
    }
}

/// A few lines: the percentage of success, the response times and the first misses.
impl fmt::Display for Deadlines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (met, missed) = (self.met, self.missed());
        write!(f, "Deadlines: {met} met, {missed} missed")?;
        if self.requests > met + missed {
            write!(f, ", {} still open", self.requests - met - missed)?;
        }
        if let Some(success) = self.success() {
            // Rounded down, so that one miss in a million does not read as 100%.
            write!(
                f,
                " ({}% success)",
                (success * 100.0 + 1e-9).floor() / 100.0
            )?;
        }
        if let Some(worst) = self.worst_response() {
            let [p50, p90, p99] =
                [0.5, 0.9, 0.99].map(|at| brief(self.responses.quantile(at).unwrap_or(worst)));
            write!(
                f,
                "\n  response time: worst {}, p50 {p50}, p90 {p90}, p99 {p99}",
                brief(worst)
            )?;
        }
        for miss in self.misses().iter().take(LISTED) {
            write!(f, "\n  missed: {miss}")?;
        }
        if missed > LISTED as u64 {
            write!(f, "\n  and {} more", missed - LISTED as u64)?;
        }
        Ok(())
    }
}
