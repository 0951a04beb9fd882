//! What containers and stores have in common: a level, and a queue on either side of it.

use super::queue::Queue;
use super::record;
use crate::scheduler::UNKNOWN;
use devs_core::inspect::{Inspect, Value};
use devs_core::stats::{Level, Statistic};
use std::collections::BTreeMap;

/// `G` is what a request to get says, `P` what one to put brings, and `H` what a served get has taken.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Stock<G, P, H> {
    pub(super) number: u32,
    pub(super) level: Level,
    pub(super) gets: Queue<G>,
    pub(super) puts: Queue<P>,
    /// What has been taken for processes that are yet to resume, by the number of the branch.
    pub(super) handed: BTreeMap<u64, H>,
}

impl<G, P, H> Stock<G, P, H> {
    pub(super) fn new() -> Self {
        Self {
            number: UNKNOWN,
            level: Level::new(0.0),
            gets: Queue::new(),
            puts: Queue::new(),
            handed: BTreeMap::new(),
        }
    }

    pub(super) fn reset(&mut self, now: f64) {
        self.level.reset(now);
        self.gets.waiting.reset(now);
        self.puts.waiting.reset(now);
    }

    pub(super) fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        self.level.measures(now, &mut |name, value| {
            report(&format!("level.{name}"), value)
        });
        self.gets.waiting.measures("get.", now, report);
        self.puts.waiting.measures("put.", now, report);
    }

    pub(super) fn inspect(&self) -> Value {
        record([
            ("level", self.level.inspect()),
            ("gets", self.gets.waiting.inspect()),
            ("puts", self.puts.waiting.inspect()),
        ])
    }
}
