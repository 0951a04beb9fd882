//! The jobs that wait in a queue, in the order in which they will be served.

use super::Job;
use super::any_timing::AnyTiming;
use super::timetable::Due;
use super::timing::not_past;
use devs_core::Time;
use devs_core::inspect::{Inspect, Value};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::hint::cold_path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Discipline {
    Fifo,
    Lifo,
    Priority,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Waiting<J> {
    pub(super) job: J,
    pub(super) since: f64,
}

/// A job's place: its rank, and then its turn.
type Place = Due<(), f64>;

/// A line from whose middle jobs can leave, each in logarithmic time.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Ranked<J, T: Time> {
    discipline: Discipline,
    added: u64,
    /// Each job with its deadline.
    jobs: BTreeMap<Place, (Waiting<J>, T)>,
    /// Each finite deadline with its job's turn and rank.
    deadlines: BTreeSet<Due<f64, T>>,
    /// A patience whose type is no parameter of the queue. Here it costs a plain line nothing.
    #[cfg_attr(
        feature = "serde",
        serde(default = "Option::default", skip_serializing_if = "Option::is_none")
    )]
    pub(super) patience: Option<AnyTiming<J>>,
}

impl<J: Job, T: Time> Ranked<J, T> {
    pub(super) fn new(discipline: Discipline) -> Self {
        Self {
            discipline,
            added: 0,
            jobs: BTreeMap::new(),
            deadlines: BTreeSet::new(),
            patience: None,
        }
    }

    #[inline(never)]
    pub(super) fn add(&mut self, waiting: Waiting<J>, deadline: T) {
        let turn = self.added;
        self.added += 1;
        let rank = match self.discipline {
            Discipline::Fifo => 0.0,
            Discipline::Lifo => -(turn as f64),
            Discipline::Priority => waiting.job.priority(),
        };
        // NaN has no place in an order, so it goes last.
        let place: Place = Due {
            time: rank.min(f64::INFINITY),
            turn,
            item: (),
        };
        if deadline < T::NEVER {
            self.deadlines.insert(place.filed_under(deadline));
        }
        self.jobs.insert(place, (waiting, deadline));
    }

    #[inline(never)]
    fn first(&self) -> Option<&Waiting<J>> {
        self.jobs.first_key_value().map(|(_, (waiting, _))| waiting)
    }

    #[inline(never)]
    fn remove_first(&mut self) -> Option<f64> {
        let (place, (waiting, time)) = self.jobs.pop_first()?;
        self.deadlines.remove(&place.filed_under(time));
        Some(waiting.since)
    }

    /// The earliest deadline.
    pub(super) fn deadline(&self) -> T {
        self.deadlines.first().map_or(T::NEVER, |first| first.time)
    }

    /// The time from `now` until the earliest deadline.
    #[inline(never)]
    pub(super) fn time_left(&self, now: T) -> T {
        not_past(now, self.deadline())
    }

    /// The job that has the earliest deadline.
    pub(super) fn impatient(&self) -> Option<&J> {
        let (waiting, _) = self.jobs.get(&self.deadlines.first()?.key())?;
        Some(&waiting.job)
    }

    pub(super) fn remove_impatient(&mut self) {
        if let Some(deadline) = self.deadlines.pop_first() {
            self.jobs.remove(&deadline.key());
        }
    }
}

/// First come, first served with no reneging needs only a ring buffer.
///
/// The arms for a ranked line are marked cold and call out, so that a plain one keeps the registers.
/// Beside the work on its trees, that costs a ranked line little.
#[derive(Clone, Debug)]
// A tag of its own is tested in one instruction. Hidden in the buffer's capacity it takes three.
#[repr(u8)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Line<J, T: Time> {
    Plain(VecDeque<Waiting<J>>),
    Ranked(Box<Ranked<J, T>>),
}

impl<J: Job, T: Time> Line<J, T> {
    #[inline(always)]
    pub(super) fn first(&self) -> Option<&Waiting<J>> {
        match self {
            Self::Plain(jobs) => jobs.front(),
            Self::Ranked(ranked) => {
                cold_path();
                ranked.first()
            }
        }
    }

    /// Drops the first job, and tells how long it has waited.
    #[inline(always)]
    pub(super) fn remove_first(&mut self, now: f64) -> f64 {
        match self {
            Self::Plain(jobs) => jobs.pop_front().map_or(0.0, |first| now - first.since),
            Self::Ranked(ranked) => {
                cold_path();
                ranked.remove_first().map_or(0.0, |since| now - since)
            }
        }
    }
}

impl<J: Job, T: Time> Inspect for Line<J, T> {
    fn inspect(&self) -> Value {
        let show = |Waiting { job, since }: &Waiting<J>| {
            Value::Text(format!("{job:?} since {since}").into())
        };
        Value::List(match self {
            Self::Plain(jobs) => jobs.iter().map(show).collect(),
            Self::Ranked(ranked) => ranked
                .jobs
                .values()
                .map(|(waiting, _)| show(waiting))
                .collect(),
        })
    }
}
