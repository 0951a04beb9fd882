//! The statistics of the naive simulator, worked out from whole histories.

use crate::scripts::script::{Branch, RESOURCES};
use std::collections::BTreeMap;

/// Values, each with how long it held.
type History = Vec<(f64, f64)>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Queue {
    Resource(usize),
    GetAmount,
    PutAmount,
    GetItem,
    PutItem,
    Signal,
}

impl Queue {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let others = [
            Self::GetAmount,
            Self::PutAmount,
            Self::GetItem,
            Self::PutItem,
            Self::Signal,
        ];
        (0..RESOURCES).map(Self::Resource).chain(others)
    }

    /// The queue in whose statistics `branch` counts.
    pub(super) fn of(branch: Branch) -> Option<Self> {
        match branch {
            Branch::Acquire(request) => Some(Self::Resource(request.resource)),
            Branch::GetAmount(_) => Some(Self::GetAmount),
            Branch::PutAmount(_) => Some(Self::PutAmount),
            Branch::GetItem { .. } | Branch::GetItemIf(_) => Some(Self::GetItem),
            Branch::PutItem(_) => Some(Self::PutItem),
            Branch::Signal => Some(Self::Signal),
            Branch::Hold(_) | Branch::Join(_) | Branch::Until(_) => None,
        }
    }

    fn name(self) -> String {
        match self {
            Self::Resource(number) => format!("resources[{number}]"),
            Self::GetAmount => "container.get".into(),
            Self::PutAmount => "container.put".into(),
            Self::GetItem => "store.get".into(),
            Self::PutItem => "store.put".into(),
            Self::Signal => "signal".into(),
        }
    }
}

#[derive(Default)]
pub(super) struct Requests {
    /// Of those that were served.
    pub(super) waits: Vec<f64>,
    pub(super) withdrawn: u32,
    pub(super) lengths: History,
}

#[derive(Default)]
pub(super) struct Statistics {
    queues: BTreeMap<Queue, Requests>,
    pub(super) in_use: [History; RESOURCES],
    pub(super) capacity: [History; RESOURCES],
    pub(super) preempted: [u32; RESOURCES],
    pub(super) level: History,
    pub(super) items: History,
}

impl Statistics {
    pub(super) fn of(&mut self, queue: Queue) -> &mut Requests {
        self.queues.entry(queue).or_default()
    }

    pub(super) fn measures(&self) -> BTreeMap<String, Option<f64>> {
        let mut measures = BTreeMap::new();
        let mut add =
            |owner: &str, name: &str, value| measures.insert(format!("{owner}.{name}"), value);
        for (queue, requests) in &self.queues {
            let (owner, waits) = (&queue.name(), requests.waits.iter().copied());
            let (served, withdrawn) = (waits.len() as f64, f64::from(requests.withdrawn));
            add(owner, "wait.mean", ratio(waits.clone().sum(), served));
            add(owner, "wait.max", waits.reduce(f64::max));
            add(owner, "length.mean", mean(&requests.lengths));
            add(
                owner,
                "length.max",
                values(&requests.lengths).reduce(f64::max),
            );
            add(owner, "served", Some(served));
            add(owner, "reneged", ratio(withdrawn, served + withdrawn));
        }
        for number in 0..RESOURCES {
            let (owner, in_use) = (&Queue::Resource(number).name(), &self.in_use[number]);
            add(
                owner,
                "utilisation",
                ratio(integral(in_use), integral(&self.capacity[number])),
            );
            add(owner, "in_use.mean", mean(in_use));
            add(owner, "preempted", Some(self.preempted[number].into()));
        }
        for (owner, levels) in [("container", &self.level), ("store", &self.items)] {
            add(owner, "level.mean", mean(levels));
            add(owner, "level.min", values(levels).reduce(f64::min));
            add(owner, "level.max", values(levels).reduce(f64::max));
        }
        measures
    }
}

fn ratio(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}

fn values(history: &History) -> impl Iterator<Item = f64> {
    history.iter().map(|&(value, _)| value)
}

fn integral(history: &History) -> f64 {
    history.iter().map(|(value, span)| value * span).sum()
}

fn mean(history: &History) -> Option<f64> {
    ratio(
        integral(history),
        history.iter().map(|(_, span)| span).sum(),
    )
}
