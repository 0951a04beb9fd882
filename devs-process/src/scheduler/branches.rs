//! The branches of a wait: how they are added, and how they end it.

use super::slot::{self, Branches, NO_BRANCHES};
use super::{Branch, Kind, Scheduler, Slot, Stage, Ticket};
use devs_core::Time;

impl<T: Time, C> Scheduler<T, C> {
    /// Begins a wait of the running process, for all its branches or for the first.
    pub(crate) fn open_wait(&mut self, needs_all: bool) {
        self.timers.may_be_dead = true;
        let (process, order): (u32, u64) = (self.running, self.order);
        let slot: &mut Slot<T> = self.slot_mut(process);
        slot.clear_first();
        (slot.since, slot.stage) = (
            order,
            if needs_all {
                Stage::AwaitsAll
            } else {
                Stage::AwaitsAny
            },
        );
        if needs_all {
            // The wait cannot end before `close_wait`.
            self.branches_of(process).open = 1;
        }
        if !self.interrupts.is_empty() && self.has_interrupt(process) {
            self.wake(process, Stage::Interrupted);
        }
    }

    /// Says that a wait for all its branches has no more of them.
    pub(crate) fn close_wait(&mut self) {
        let process: u32 = self.running;
        if self.slot(process).stage == Stage::AwaitsAll && self.count_down(process) {
            self.wake(process, Stage::Done);
        }
    }

    /// Begins a wait of one branch if `ALONE`, and else adds a branch to the wait that is open. Gives
    /// no ticket if the wait has already ended.
    #[inline(always)]
    pub(crate) fn add_branch<const ALONE: bool>(
        &mut self,
        kind: Kind,
        target: u32,
        time: T,
    ) -> Option<Ticket> {
        if ALONE && self.interrupts.is_empty() {
            let (process, order): (u32, u64) = (self.running, self.order);
            self.order += 1;
            let slot: &mut Slot<T> = self.slot_mut(process);
            (slot.since, slot.stage) = (order, Stage::AwaitsOne);
            slot.set_first(Branch {
                time,
                target,
                kind,
                is_done: false,
            });
            return Some(Ticket { process, order });
        }
        if ALONE {
            self.open_wait(false);
        }
        self.add_further(kind, target, time)
    }

    #[inline(never)]
    fn add_further(&mut self, kind: Kind, target: u32, time: T) -> Option<Ticket> {
        let (process, order): (u32, u64) = (self.running, self.order);
        self.order += 1;
        let slot: &mut Slot<T> = self.slot_mut(process);
        let (stage, is_first): (Stage, bool) = (slot.stage, slot.since == order);
        let kind: Kind = if stage.waits() || kind == Kind::Hold {
            kind
        } else {
            Kind::Unused
        };
        let branch = Branch {
            time,
            target,
            kind,
            is_done: false,
        };
        if is_first {
            slot.set_first(branch);
        } else {
            self.branches_of(process).list.push(branch);
        }
        if stage == Stage::AwaitsAll {
            self.branches_of(process).open += 1;
        }
        stage.waits().then_some(Ticket { process, order })
    }

    /// The same for a request at the resource `number`, unless its priority is NaN.
    #[inline(always)]
    pub(crate) fn add_request<const ALONE: bool>(
        &mut self,
        kind: Kind,
        number: u32,
        priority: f64,
    ) -> Option<Ticket> {
        if priority.is_nan() {
            self.refuse(number, format_args!("asks with a priority of NaN"));
            return None;
        }
        self.add_branch::<ALONE>(kind, number, self.now)
    }

    /// The further branches of a process, which it is given if it has none.
    fn branches_of(&mut self, process: u32) -> &mut Branches<T> {
        let slot: &mut Slot<T> = &mut self.slots[process as usize];
        if slot.more == NO_BRANCHES {
            slot.more = self.free_branches.pop().unwrap_or_else(|| {
                self.branches.push(Branches::new());
                self.branches.len() as u32 - 1
            });
        }
        &mut self.branches[slot.more as usize]
    }

    /// The branch at `index` of the present or just ended wait of `process`.
    #[inline]
    pub(crate) fn branch(&self, process: u32, index: usize) -> Option<Branch<T>> {
        let slot: &Slot<T> = self.slot(process);
        match index.checked_sub(1) {
            None => slot.first(),
            Some(later) => self
                .branches
                .get(slot.more as usize)?
                .list
                .get(later)
                .copied(),
        }
    }

    /// The branch that `ticket` stands for.
    #[inline]
    pub(crate) fn branch_of(&self, ticket: Ticket) -> Option<Branch<T>> {
        let index: u64 = ticket.order - self.slot(ticket.process).since;
        self.branch(ticket.process, index as usize)
    }

    /// All branches of the present or just ended wait of `process`.
    pub(crate) fn branches(&self, process: u32) -> impl Iterator<Item = Branch<T>> {
        (0..).map_while(move |index| self.branch(process, index))
    }

    /// Frees the further branches of the running process, whose result has been read.
    #[inline]
    pub(crate) fn clear_wait(&mut self) {
        let more: u32 = std::mem::replace(&mut self.slot_mut(self.running).more, NO_BRANCHES);
        if let Some(branches) = self.branches.get_mut(more as usize) {
            branches.list.clear();
            self.free_branches.push(more);
        }
    }

    /// Whether the wait of `ticket` goes on.
    #[inline]
    pub(crate) fn counts(&self, ticket: Ticket) -> bool {
        slot::counts(&self.slots, ticket)
    }

    /// Ends the branch of a ticket that counts. If that ends its wait, the process becomes ready.
    #[inline(always)]
    pub(crate) fn complete(&mut self, ticket: Ticket) {
        if self.mark_done(ticket) {
            self.ready.push(ticket.process);
        }
    }

    /// The same if `ticket` counts and is the whole of its wait. Gives the time of its branch.
    #[inline(always)]
    pub(crate) fn complete_lone(&mut self, ticket: Ticket) -> Option<T> {
        let slot: &mut Slot<T> = self.slots.get_mut(ticket.process as usize)?;
        if slot.stage != Stage::AwaitsOne || slot.since != ticket.order {
            return None;
        }
        slot.mark_first_done();
        slot.stage = Stage::Done;
        self.ready.push(ticket.process);
        Some(slot.time)
    }

    /// Ends the branch of a ticket that counts, and says whether that ends its wait.
    #[inline(always)]
    pub(super) fn mark_done(&mut self, ticket: Ticket) -> bool {
        let slot: &mut Slot<T> = self.slot_mut(ticket.process);
        if slot.stage != Stage::AwaitsOne {
            return self.mark_one_of_several(ticket);
        }
        slot.mark_first_done();
        slot.stage = Stage::Done;
        true
    }

    #[inline(never)]
    fn mark_one_of_several(&mut self, Ticket { process, order }: Ticket) -> bool {
        let slot: &mut Slot<T> = &mut self.slots[process as usize];
        match (order - slot.since).checked_sub(1) {
            None => slot.mark_first_done(),
            Some(later) => self.branches[slot.more as usize].list[later as usize].is_done = true,
        }
        let has_ended: bool = slot.stage == Stage::AwaitsAny || self.count_down(process);
        if has_ended {
            self.slot_mut(process).stage = Stage::Done;
        }
        has_ended
    }

    /// Notes that one more branch of a wait for all is done, and says whether it was the last.
    #[inline(never)]
    fn count_down(&mut self, process: u32) -> bool {
        let open: &mut usize = &mut self.branches_of(process).open;
        *open -= 1;
        *open == 0
    }

    /// Ends the wait of `process` with an `outcome`, and makes it ready.
    #[inline]
    pub(crate) fn wake(&mut self, process: u32, outcome: Stage) {
        self.timers.may_be_dead = true;
        self.slot_mut(process).stage = outcome;
        self.ready.push(process);
    }
}
