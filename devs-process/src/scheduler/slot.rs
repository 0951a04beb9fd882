//! What the scheduler keeps for one process.

use super::{NO_HOLDING, Ticket};
use devs_core::Time;

/// Whether a process waits, or else how its last wait ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Stage {
    /// Its wait has one branch.
    AwaitsOne,
    AwaitsAny,
    AwaitsAll,
    /// Also the stage of a process that is yet to begin.
    Done,
    OutOfPatience,
    Interrupted,
    Ended,
}

impl Stage {
    #[inline]
    pub(crate) fn waits(self) -> bool {
        matches!(self, Self::AwaitsOne | Self::AwaitsAny | Self::AwaitsAll)
    }
}

/// What a branch waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Kind {
    Hold,
    Join,
    Condition,
    Signal,
    Units,
    Get,
    Put,
    Input,
    /// Nothing: the wait had ended before this branch was reached.
    Unused,
}

/// One of the things that a wait is for.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Branch<T> {
    /// The end of a hold, and the beginning of anything else.
    pub(crate) time: T,
    /// The number of a resource, or the slot of a process that is joined.
    pub(crate) target: u32,
    pub(crate) kind: Kind,
    pub(crate) is_done: bool,
}

/// The branches of a wait after its first.
#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Branches<T> {
    pub(super) list: Vec<Branch<T>>,
    /// In a wait for all, the branches that are not done.
    pub(super) open: usize,
}

impl<T> Branches<T> {
    pub(super) fn new() -> Self {
        Self {
            list: Vec::new(),
            open: 0,
        }
    }
}

pub(super) const NO_BRANCHES: u32 = u32::MAX;

/// The first branch is spelled out, so that a slot takes 40 bytes and not 48.
#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Slot<T> {
    pub(crate) number: u64,
    /// The number of the first branch of its latest wait.
    pub(crate) since: u64,
    pub(crate) stage: Stage,
    /// Its latest holding.
    pub(crate) holding: u32,
    /// Its entry among the further branches.
    pub(super) more: u32,
    pub(super) time: T,
    target: u32,
    kind: Option<Kind>,
    is_done: bool,
}

impl<T: Time> Slot<T> {
    pub(super) fn new() -> Self {
        Self {
            number: 0,
            since: 0,
            stage: Stage::Ended,
            holding: NO_HOLDING,
            more: NO_BRANCHES,
            time: T::ZERO,
            target: 0,
            kind: None,
            is_done: false,
        }
    }

    #[inline]
    pub(super) fn first(&self) -> Option<Branch<T>> {
        Some(Branch {
            time: self.time,
            target: self.target,
            kind: self.kind?,
            is_done: self.is_done,
        })
    }

    #[inline]
    pub(super) fn set_first(&mut self, branch: Branch<T>) {
        (self.time, self.target) = (branch.time, branch.target);
        (self.kind, self.is_done) = (Some(branch.kind), branch.is_done);
    }

    #[inline]
    pub(super) fn mark_first_done(&mut self) {
        self.is_done = true;
    }

    #[inline]
    pub(super) fn clear_first(&mut self) {
        self.kind = None;
    }
}

/// Whether the wait of `ticket` goes on.
#[inline]
pub(super) fn counts<T>(slots: &[Slot<T>], ticket: Ticket) -> bool {
    (slots.get(ticket.process as usize))
        .is_some_and(|slot| slot.stage.waits() && ticket.order >= slot.since)
}
