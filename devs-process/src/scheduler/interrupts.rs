//! Interrupts on their way to their victims.

use super::{ProcessId, Scheduler, Stage};
use crate::Cause;
use devs_core::Time;

#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Pending<C> {
    pub(crate) cause: Cause<C>,
    pub(crate) by: Option<ProcessId>,
    /// The number of the resource that was taken, if one was.
    pub(crate) resource: u32,
}

impl<T: Time, C> Scheduler<T, C> {
    /// Ends the wait of `victim`, or its next one if it is not waiting.
    pub(crate) fn interrupt(&mut self, victim: u32, pending: Pending<C>) {
        let stamp: u64 = self.next_stamp();
        self.interrupts.insert((victim, stamp), pending);
        if self.slot(victim).stage.waits() {
            self.wake(victim, Stage::Interrupted);
        }
    }

    fn interrupts_of(&self, victim: u32) -> impl Iterator<Item = (&(u32, u64), &Pending<C>)> {
        self.interrupts.range((victim, 0)..=(victim, u64::MAX))
    }

    #[inline(never)]
    pub(super) fn has_interrupt(&self, victim: u32) -> bool {
        self.interrupts_of(victim).next().is_some()
    }

    /// Takes out the oldest interrupt of `victim`.
    pub(crate) fn take_interrupt(&mut self, victim: u32) -> Option<Pending<C>> {
        let key: (u32, u64) = *self.interrupts_of(victim).next()?.0;
        self.interrupts.remove(&key)
    }

    fn preemption(&self, victim: u32, resource: u32) -> Option<(u32, u64)> {
        let mut all = self.interrupts_of(victim);
        Some(*all.find(|(_, pending)| pending.resource == resource)?.0)
    }

    /// Tells `victim` that units of `resource` were taken from it, unless it is yet to learn that.
    pub(crate) fn preempt(&mut self, victim: u32, resource: u32, by: Option<ProcessId>) {
        if self.preemption(victim, resource).is_none() {
            let cause: Cause<C> = Cause::Preempted;
            self.interrupt(
                victim,
                Pending {
                    cause,
                    by,
                    resource,
                },
            );
        }
    }

    /// Drops the news that `resource` was taken from the running process, and says if there was any.
    pub(crate) fn forget_preemption(&mut self, resource: u32) -> bool {
        let key: Option<(u32, u64)> = self.preemption(self.running, resource);
        key.is_some_and(|key| self.interrupts.remove(&key).is_some())
    }
}
