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
    /// Zero in an unused entry.
    pub(crate) units: u32,
    pub(crate) priority: f64,
    /// Later grants have greater ones.
    pub(crate) stamp: u64,
    /// The holder's entry before this one, or the next unused entry.
    next: u32,
}

#[derive(Clone)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Holdings {
    entries: Vec<Holding>,
    free: u32,
    /// Each entry in use, after its resource's number. It is made when first needed, to pre-empt.
    #[cfg_attr(feature = "save", serde(skip))]
    by_resource: Option<ByResource>,
}

#[derive(Clone, Default)]
struct ByResource {
    lists: Vec<Vec<u32>>,
    /// Where each entry is in its list.
    positions: Vec<u32>,
}

impl ByResource {
    #[inline(never)]
    fn add(&mut self, resource: u32, entry: u32) {
        let (resource, at): (usize, usize) = (resource as usize, entry as usize);
        self.lists
            .resize_with(self.lists.len().max(resource + 1), Vec::new);
        self.positions.resize(self.positions.len().max(at + 1), 0);
        self.positions[at] = self.lists[resource].len() as u32;
        self.lists[resource].push(entry);
    }

    #[inline(never)]
    fn remove(&mut self, resource: u32, entry: u32) {
        let (list, position) = (
            &mut self.lists[resource as usize],
            self.positions[entry as usize],
        );
        list.swap_remove(position as usize);
        if let Some(&moved) = list.get(position as usize) {
            self.positions[moved as usize] = position;
        }
    }
}

impl Holdings {
    /// The entries of the grants of `resource`, in no order.
    pub(crate) fn of_resource(&mut self, resource: u32) -> impl Iterator<Item = (u32, &Holding)> {
        let entries: &[Holding] = &self.entries;
        let all: &ByResource = self.by_resource.get_or_insert_with(|| {
            let mut all = ByResource::default();
            let held = (0..).zip(entries).filter(|(_, holding)| holding.units > 0);
            held.for_each(|(entry, holding)| all.add(holding.resource, entry));
            all
        });
        (all.lists.get(resource as usize).into_iter().flatten())
            .map(|&entry| (entry, &entries[entry as usize]))
    }
}

impl Default for Holdings {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            free: NO_HOLDING,
            by_resource: None,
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
    /// Records a grant.
    #[inline(always)]
    pub(crate) fn add_holding(&mut self, ticket: Ticket, resource: u32, units: u32, priority: f64) {
        let (stamp, slot) = (self.next_stamp(), &mut self.slots[ticket.process as usize]);
        let holding = Holding {
            ticket,
            resource,
            units,
            priority,
            stamp,
            next: slot.holding,
        };
        let Holdings {
            entries,
            free,
            by_resource,
        } = &mut self.holdings;
        slot.holding = match entries.get_mut(*free as usize) {
            Some(unused) => std::mem::replace(free, std::mem::replace(unused, holding).next),
            None => {
                std::hint::cold_path();
                entries.push(holding);
                entries.len() as u32 - 1
            }
        };
        if let Some(all) = by_resource {
            all.add(resource, slot.holding);
        }
    }

    /// Ends the latest grant of `resource` to the running process, and gives its units.
    #[inline(always)]
    pub(crate) fn remove_latest(&mut self, resource: u32) -> Option<u32> {
        let (
            slot,
            Holdings {
                entries,
                free,
                by_resource,
            },
        ) = (&mut self.slots[self.running as usize], &mut self.holdings);
        let latest: &mut Holding = entries.get_mut(slot.holding as usize)?;
        if latest.resource != resource || by_resource.is_some() {
            return self
                .latest_holding(resource)
                .map(|entry| self.remove_holding(entry));
        }
        *free = std::mem::replace(
            &mut slot.holding,
            std::mem::replace(&mut latest.next, *free),
        );
        Some(std::mem::take(&mut latest.units))
    }

    /// The entry of the latest grant of `resource` to the running process.
    pub(crate) fn latest_holding(&self, resource: u32) -> Option<u32> {
        let mut held = self.holdings_of(self.running);
        Some(held.find(|(_, holding)| holding.resource == resource)?.0)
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

    /// Ends a grant, and gives its units.
    #[inline(never)]
    pub(crate) fn remove_holding(&mut self, entry: u32) -> u32 {
        let Holding {
            ticket,
            next,
            resource,
            ..
        } = self.holdings[entry];
        let mut link: &mut u32 = &mut self.slots[ticket.process as usize].holding;
        while *link != entry {
            let later: u32 = *link;
            link = &mut self.holdings[later].next;
        }
        *link = next;
        self.holdings[entry].next = std::mem::replace(&mut self.holdings.free, entry);
        if let Some(all) = &mut self.holdings.by_resource {
            all.remove(resource, entry);
        }
        std::mem::take(&mut self.holdings[entry].units)
    }
}
