//! The container, the store and the signal.

use super::{Entry, Queue, Stored, World};
use crate::scripts::script::{Branch, Item};

impl World {
    pub(super) fn serve_container(&mut self) {
        loop {
            if let Some(Entry {
                order,
                branch: Branch::GetAmount(get),
                ..
            }) = self.head(Queue::GetAmount)
                && get.amount <= self.level
            {
                self.level -= get.amount;
                self.complete(order);
            } else if let Some(Entry {
                order,
                branch: Branch::PutAmount(put),
                ..
            }) = self.head(Queue::PutAmount)
                && put.amount <= self.script.container_capacity.saturating_sub(self.level)
            {
                self.level += put.amount;
                self.complete(order);
            } else {
                return;
            }
        }
    }

    pub(super) fn serve_store(&mut self) {
        loop {
            if let Some(get) = self.head(Queue::GetItem).filter(|_| !self.items.is_empty()) {
                self.hand_item(get.order, 0);
            } else if let Some(Entry {
                order,
                branch: Branch::PutItem(Item { item, rank, .. }),
                ..
            }) = self.head(Queue::PutItem)
                && self.items.len() < self.script.store_capacity
            {
                let stored = Stored {
                    rank,
                    order: self.next_order(),
                    item,
                };
                self.store(stored);
                self.complete(order);
            } else {
                return;
            }
        }
    }

    pub(super) fn store(&mut self, stored: Stored) {
        self.items.push(stored);
        self.items.sort();
    }

    pub(super) fn hand_item(&mut self, order: u32, position: usize) {
        self.entry(order).item = Some(self.items.remove(position));
        self.complete(order);
    }

    pub(super) fn raise_one(&mut self) -> bool {
        let oldest = self.head(Queue::Signal);
        oldest.inspect(|entry| self.complete(entry.order)).is_some()
    }
}
