//! The units that processes hold: one entry for each grant, and a linked list for each process.

use super::{Scheduler, Ticket};
use devs_core::Time;

pub(crate) const NO_HOLDING: u32 = u32::MAX;

#[derive(Clone, Copy)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Holding {
    /// The request that was granted.
    pub(crate) ticket: Ticket,
    pub(crate) resource: u32,
    pub(crate) units: u32,
    pub(crate) priority: f64,
    /// Later grants have greater ones.
    pub(crate) stamp: u64,
    /// Where the resource lists it.
    pub(crate) position: u32,
    /// The holder's entry before this one, or the next unused entry.
    next: u32,
}

#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Holdings {
    entries: Vec<Holding>,
    free: u32,
}

impl Default for Holdings {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            free: NO_HOLDING,
        }
    }
}

impl std::ops::Index<u32> for Holdings {
    type Output = Holding;

    #[inline]
    fn index(&self, entry: u32) -> &Holding {
        &self.entries[entry as usize]
    }
}

impl std::ops::IndexMut<u32> for Holdings {
    #[inline]
    fn index_mut(&mut self, entry: u32) -> &mut Holding {
        &mut self.entries[entry as usize]
    }
}

impl<T: Time, C> Scheduler<T, C> {
    /// Records a grant, and gives its entry.
    #[inline]
    pub(crate) fn add_holding(
        &mut self,
        ticket: Ticket,
        resource: u32,
        units: u32,
        priority: f64,
        position: u32,
    ) -> u32 {
        let (stamp, next): (u64, u32) = (self.next_stamp(), self.slot(ticket.process).holding);
        let holding = Holding {
            ticket,
            resource,
            units,
            priority,
            stamp,
            position,
            next,
        };
        let Holdings { entries, free } = &mut self.holdings;
        let entry: u32 = match entries.get_mut(*free as usize) {
            Some(unused) => std::mem::replace(free, std::mem::replace(unused, holding).next),
            None => {
                entries.push(holding);
                entries.len() as u32 - 1
            }
        };
        self.slot_mut(ticket.process).holding = entry;
        entry
    }

    /// The entries of `process`, the latest first.
    #[inline]
    pub(crate) fn holdings_of(&self, process: u32) -> impl Iterator<Item = (u32, &Holding)> {
        let mut next: u32 = self.slot(process).holding;
        std::iter::from_fn(move || {
            let holding: &Holding = self.holdings.entries.get(next as usize)?;
            Some((std::mem::replace(&mut next, holding.next), holding))
        })
    }

    #[inline]
    pub(crate) fn remove_holding(&mut self, entry: u32) {
        let Holding { ticket, next, .. } = self.holdings[entry];
        let mut link: &mut u32 = &mut self.slots[ticket.process as usize].holding;
        while *link != entry {
            let later: u32 = *link;
            link = &mut self.holdings[later].next;
        }
        *link = next;
        self.holdings[entry].next = std::mem::replace(&mut self.holdings.free, entry);
    }
}
