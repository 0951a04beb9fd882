//! The jobs that wait for a workstation's servers.

use super::Offer;
use super::pool::Work;
use crate::blocks::Job;
use crate::blocks::timetable::Due;
use devs_core::Time;
use devs_core::inspect::{Inspect, Value};
use std::collections::{BTreeMap, BTreeSet};

/// A job's place in the order of service: its rank, and then its turn.
pub(super) type Place = Due<(), f64>;

/// A job that has not been started.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Waiting<J, T> {
    pub(super) job: J,
    pub(super) servers: usize,
    pub(super) since: T,
    pub(super) deadline: T,
}

/// Three lines in one order. No two jobs have the same place.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Lines<J, T: Time> {
    pub(super) is_by_priority: bool,
    pub(super) is_lifo: bool,
    arrivals: u64,
    /// Only these take places in the queue, renege, or are pushed out.
    waiting: BTreeMap<Place, Waiting<J, T>>,
    /// Each finite deadline in `waiting`, with its job's turn and rank.
    deadlines: BTreeSet<Due<f64, T>>,
    /// Jobs that have lost their servers.
    pub(super) suspended: BTreeMap<Place, Work<J, T>>,
    /// Jobs that are still on a server upstream.
    pub(super) offered: BTreeMap<Place, Offer<J>>,
}

impl<J: Job, T: Time> Lines<J, T> {
    pub(super) fn new() -> Self {
        Self {
            is_by_priority: false,
            is_lifo: false,
            arrivals: 0,
            waiting: BTreeMap::new(),
            deadlines: BTreeSet::new(),
            suspended: BTreeMap::new(),
            offered: BTreeMap::new(),
        }
    }

    /// The place of a job that arrives now.
    pub(super) fn next_place(&mut self, job: &J) -> Place {
        self.arrivals += 1;
        Due {
            // NaN has no place in an order, so it goes last.
            time: match self.is_by_priority {
                true => job.priority().min(f64::INFINITY),
                false => 0.0,
            },
            turn: match self.is_lifo {
                true => u64::MAX - self.arrivals,
                false => self.arrivals,
            },
            item: (),
        }
    }

    /// The number of places taken.
    pub(super) fn len(&self) -> usize {
        self.waiting.len()
    }

    /// The place of the waiting or suspended job that starts next, and the servers that it needs.
    pub(super) fn head(&self) -> Option<(Place, usize)> {
        let waiting = (self.waiting.first_key_value()).map(|(place, it)| (*place, it.servers));
        let suspended = (self.suspended.first_key_value()).map(|(place, it)| (*place, it.servers));
        waiting.into_iter().chain(suspended).min()
    }

    pub(super) fn last_waiting(&self) -> Option<Place> {
        self.waiting.last_key_value().map(|(place, _)| *place)
    }

    /// The earliest deadline, and its job's place.
    pub(super) fn first_deadline(&self) -> Option<(T, Place)> {
        self.deadlines
            .first()
            .map(|first| (first.time, first.key()))
    }

    pub(super) fn add(&mut self, place: Place, waiting: Waiting<J, T>) {
        if waiting.deadline < T::NEVER {
            self.deadlines.insert(place.filed_under(waiting.deadline));
        }
        self.waiting.insert(place, waiting);
    }

    pub(super) fn remove(&mut self, place: Place) -> Option<Waiting<J, T>> {
        let waiting: Waiting<J, T> = self.waiting.remove(&place)?;
        self.deadlines.remove(&place.filed_under(waiting.deadline));
        Some(waiting)
    }
}

impl<J: Job, T: Time> Inspect for Lines<J, T> {
    fn inspect(&self) -> Value {
        let waiting = (self.waiting.iter())
            .map(|(place, it)| (*place, format!("{:?} since {}", it.job, it.since)));
        let suspended = (self.suspended.iter())
            .map(|(place, it)| (*place, format!("{:?} with {} left", it.job, it.left)));
        let offered =
            (self.offered.iter()).map(|(place, it)| (*place, format!("{:?} offered", it.job)));
        let all: BTreeMap<Place, String> = waiting.chain(suspended).chain(offered).collect();
        let texts = all.into_values().map(|text| Value::Text(text.into()));
        Value::List(texts.collect())
    }
}
