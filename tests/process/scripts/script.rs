//! The language of the scripts, and what a run of one gives.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The number of resources. The last may follow shifts.
pub(super) const RESOURCES: usize = 3;

/// Processes, and what they share: resources, a container, a store, a signal and a number.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Script {
    /// Each program is run by at most one process, which has its number.
    pub(super) programs: Vec<Vec<Step>>,
    /// So many of the first programs begin at time 0.
    pub(super) roots: usize,
    pub(super) capacities: [u32; RESOURCES],
    /// The repeating shifts of the last resource, each a length and a capacity. There may be none.
    pub(super) shifts: Vec<(u32, u32)>,
    pub(super) shifts_preempt: bool,
    pub(super) container_capacity: u32,
    pub(super) container_level: u32,
    pub(super) store_capacity: usize,
    /// Nobody is interrupted or pre-empted, so that waits need not be interruptible.
    pub(super) is_calm: bool,
    /// The log passes through ports. That gives the engines messages to route, but it also adds
    /// transitions, which can hide a process that was not woken.
    pub(super) sends_log: bool,
    /// No event falls on it.
    pub(super) end: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Step {
    Wait(Wait),
    /// Holds for so long in all, however often it is interrupted.
    Pause(u32),
    /// Gives back so many units, or else the latest grant.
    Release {
        resource: usize,
        units: Option<u32>,
    },
    SetCapacity {
        resource: usize,
        capacity: u32,
    },
    Spawn(usize),
    Interrupt(usize),
    Raise,
    RaiseOne,
    SetNumber(u32),
    /// Logs the units in use, the container's level and the store's items.
    Look,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Wait {
    /// One, or one of the combinations that the interpreter knows.
    pub(super) branches: Vec<Branch>,
    /// It is for all of its branches, and not for the first.
    pub(super) needs_all: bool,
    pub(super) patience: Option<u32>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Branch {
    Hold(u32),
    Acquire(Request),
    Join(usize),
    Signal,
    GetAmount(Amount),
    PutAmount(Amount),
    GetItem {
        priority: i32,
    },
    /// For an item with this remainder by 2.
    GetItemIf(u32),
    PutItem(Item),
    /// Until the shared number is this one.
    Until(u32),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Request {
    pub(super) resource: usize,
    pub(super) units: u32,
    pub(super) priority: i32,
    pub(super) preempts: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Amount {
    pub(super) amount: u32,
    pub(super) priority: i32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Item {
    pub(super) item: u32,
    pub(super) rank: i32,
    pub(super) priority: i32,
}

/// What a process has seen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Event {
    /// A wait has succeeded: the position of the branch that came first, or 0 in a wait for all,
    /// and the item that it got.
    Done(usize, Option<u32>),
    OutOfPatience,
    Interrupted {
        by: usize,
        remaining: f64,
    },
    Preempted {
        by: Option<usize>,
        remaining: f64,
    },
    /// Whether the victim of its interrupt was alive, or `raise_one` woke somebody.
    Reached(bool),
    Saw {
        in_use: Vec<u32>,
        level: f64,
        items: Vec<u32>,
    },
    Ended,
}

/// A line of the log.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Line {
    pub(super) time: f64,
    pub(super) process: usize,
    pub(super) step: usize,
    pub(super) event: Event,
}

#[derive(Debug, PartialEq)]
pub(super) struct Outcome {
    pub(super) log: Vec<Line>,
    /// By the names that a study gives them.
    pub(super) measures: BTreeMap<String, Option<f64>>,
    /// The number of processes that have not ended.
    pub(super) alive: usize,
}
