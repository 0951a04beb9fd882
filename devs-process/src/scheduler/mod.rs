//! Who is ready, who waits for what, and until when. It knows nothing of the processes' code.
//!
//! A wait has one branch for each thing that it waits for, and the branches of all waits are
//! numbered in the order made. Whoever is to end a branch keeps a [`Ticket`] with its number. When
//! a wait ends, its other tickets stay where they are, and count for nothing from then on.

mod branches;
mod heap;
mod holdings;
mod interrupts;
mod places;
mod ready;
mod slot;
mod timers;

pub(crate) use holdings::{Holding, Holdings, NO_HOLDING};
pub(crate) use interrupts::Pending;
pub(crate) use places::{Identify, Place, UNKNOWN};
pub(crate) use slot::{Branch, Kind, Slot, Stage};
pub(crate) use timers::Late;

use devs_core::Time;
use devs_core::inspect::{Inspect, Value};
use ready::Ready;
use slot::Branches;
use std::collections::{BTreeMap, VecDeque};
use timers::Timers;

/// Names a process, also after it has ended. The default names one that has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct ProcessId {
    number: u64,
    slot: u32,
}

impl ProcessId {
    /// Its number in traces and faults. A model's processes count from 1 as they are spawned.
    #[must_use]
    pub fn number(self) -> u64 {
        self.number
    }
}

impl Inspect for ProcessId {
    fn inspect(&self) -> Value {
        Value::Int(self.number.into())
    }
}

/// One branch of one wait.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Ticket {
    pub(crate) process: u32,
    pub(crate) order: u64,
}

/// A rule that a process has broken, and the resource at which it did.
pub(crate) type Misuse = (String, u32);

/// What must be seen to when the running process stops. It is empty between transitions.
#[derive(Clone, Default)]
pub(crate) struct Attention {
    pub(crate) is_needed: bool,
    pub(crate) misuse: Option<Misuse>,
    /// The whole message of the fault that ends this transition.
    pub(crate) fault: Option<String>,
    /// Resources that were used for the first time, and are yet to be found in the model.
    pub(crate) unplaced: Vec<(u32, Identify)>,
    /// The keys of delays that rounding may have changed, which the run is yet to hear of.
    pub(crate) rounded: Vec<u64>,
    /// Room for the grants that a pre-emption may take.
    pub(crate) victims: Vec<u32>,
}

#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Scheduler<T, C> {
    pub(crate) now: T,
    /// The slot of the process that runs.
    pub(crate) running: u32,
    pub(crate) slots: Vec<Slot<T>>,
    free: Vec<u32>,
    spawned: u64,
    /// The number of the next branch.
    order: u64,
    /// The number of the next grant, interrupt or change of shift.
    stamp: u64,
    /// The branches after the first of each wait that has several, and the unused entries.
    branches: Vec<Branches<T>>,
    free_branches: Vec<u32>,
    ready: Ready,
    timers: Timers,
    /// The conditions that are waited for, oldest first, each with its number within its wait.
    pub(crate) conditions: VecDeque<(Ticket, u32)>,
    /// Who waits for the end of a process: by the slot of that one and the branch's number.
    joins: BTreeMap<(u32, u64), u32>,
    /// The interrupts that their victims have yet to learn of: by the victim's slot and their stamp.
    interrupts: BTreeMap<(u32, u64), Pending<C>>,
    pub(crate) holdings: Holdings,
    /// Where each resource lies in the model, by its number.
    places: Vec<Place>,
    #[cfg_attr(feature = "save", serde(skip))]
    pub(crate) attention: Attention,
}

impl<T: Time, C> Scheduler<T, C> {
    pub(crate) fn new() -> Self {
        Self {
            now: T::ZERO,
            running: 0,
            slots: Vec::new(),
            free: Vec::new(),
            spawned: 0,
            order: 0,
            stamp: 0,
            branches: Vec::new(),
            free_branches: Vec::new(),
            ready: Ready::new(),
            timers: Timers::default(),
            conditions: VecDeque::new(),
            joins: BTreeMap::new(),
            interrupts: BTreeMap::new(),
            holdings: Holdings::default(),
            places: Vec::new(),
            attention: Attention::default(),
        }
    }

    /// The number of processes that have begun and not ended.
    pub(crate) fn live(&self) -> usize {
        self.slots.len() - self.free.len()
    }

    #[inline]
    pub(crate) fn slot(&self, process: u32) -> &Slot<T> {
        &self.slots[process as usize]
    }

    #[inline]
    fn slot_mut(&mut self, process: u32) -> &mut Slot<T> {
        &mut self.slots[process as usize]
    }

    #[inline]
    pub(crate) fn id(&self, process: u32) -> ProcessId {
        ProcessId {
            number: self.slot(process).number,
            slot: process,
        }
    }

    /// The slot of a process, unless it has ended.
    #[inline]
    pub(crate) fn find(&self, id: ProcessId) -> Option<u32> {
        let slot: &Slot<T> = self.slots.get(id.slot as usize)?;
        (slot.number == id.number && slot.stage != Stage::Ended).then_some(id.slot)
    }

    #[inline]
    fn next_stamp(&mut self) -> u64 {
        self.stamp += 1;
        self.stamp
    }

    /// Notes that the running process has broken a rule, at the resource `place` or at none.
    #[cold]
    pub(crate) fn refuse(&mut self, place: u32, reason: std::fmt::Arguments<'_>) {
        self.attention.is_needed = true;
        (self.attention.misuse).get_or_insert_with(|| (reason.to_string(), place));
    }

    /// Adds a process that is ready, and gives its slot. A new slot is the last.
    #[inline(always)]
    pub(crate) fn spawn(&mut self) -> (u32, ProcessId) {
        self.spawned += 1;
        let process: u32 = match self.free.pop() {
            Some(process) => process,
            None => {
                self.slots.push(Slot::new());
                // The limit on processes keeps them below 2^32.
                self.slots.len() as u32 - 1
            }
        };
        let slot: &mut Slot<T> = &mut self.slots[process as usize];
        (slot.number, slot.stage) = (self.spawned, Stage::Done);
        self.ready.push(process);
        (
            process,
            ProcessId {
                number: self.spawned,
                slot: process,
            },
        )
    }

    /// Ends the running process, which holds nothing.
    #[inline(always)]
    pub(crate) fn end(&mut self) {
        let process: u32 = self.running;
        self.slot_mut(process).stage = Stage::Ended;
        self.free.push(process);
        if !(self.joins.is_empty() && self.interrupts.is_empty()) {
            self.tell_of_end(process);
        }
    }

    #[inline(never)]
    fn tell_of_end(&mut self, ended: u32) {
        while self.take_interrupt(ended).is_some() {}
        while let Some((&key, &process)) = self.joins.range((ended, 0)..=(ended, u64::MAX)).next() {
            self.joins.remove(&key);
            let ticket = Ticket {
                process,
                order: key.1,
            };
            if self.counts(ticket) {
                self.complete(ticket);
            }
        }
    }

    /// Lets `ticket` wait for the end of the process in the slot `other`.
    pub(crate) fn add_join(&mut self, other: u32, ticket: Ticket) {
        self.joins.insert((other, ticket.order), ticket.process);
    }

    pub(crate) fn remove_join(&mut self, other: u32, ticket: Ticket) {
        self.joins.remove(&(other, ticket.order));
    }

    /// Takes out the process that has been ready longest.
    #[inline(always)]
    pub(crate) fn next_ready(&mut self) -> Option<u32> {
        self.ready.pop()
    }
}
