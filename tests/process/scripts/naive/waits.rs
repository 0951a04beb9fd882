//! How waits begin and end.

use super::{Ending, Entry, Interrupt, Queue, World};
use crate::scripts::script::{Branch, Event, Item, Wait};

impl World {
    pub(super) fn is_waiting(&self, process: usize) -> bool {
        self.processes[process].wait.is_some() && self.processes[process].ending.is_none()
    }

    /// The branches that are not done, of the waits that go on, oldest first.
    pub(super) fn open(&self) -> std::vec::IntoIter<Entry> {
        let mut entries = self.entries.clone();
        entries.retain(|entry| !entry.is_done && self.is_waiting(entry.process));
        entries.into_iter()
    }

    pub(super) fn waiting_in(&self, queue: Queue) -> impl Iterator<Item = Entry> + use<> {
        self.open()
            .filter(move |entry| Queue::of(entry.branch) == Some(queue))
    }

    /// The request that `queue` serves next. One for a certain item is not in line.
    pub(super) fn head(&self, queue: Queue) -> Option<Entry> {
        let in_line = self
            .waiting_in(queue)
            .filter(|entry| !matches!(entry.branch, Branch::GetItemIf(_)));
        in_line.min_by_key(|entry| (entry.priority(), entry.order))
    }

    /// Begins the branches from the left, for as long as the wait goes on.
    pub(super) fn open_wait(&mut self, process: usize, wait: Wait) {
        self.processes[process].wait = Some(wait.clone());
        self.processes[process].is_beginning = wait.needs_all && wait.branches.len() > 1;
        if !self.processes[process].interrupts.is_empty() {
            self.end_wait(process, Ending::Interrupted);
        }
        for (position, &branch) in wait.branches.iter().enumerate() {
            if !self.is_waiting(process) && !matches!(branch, Branch::Hold(_)) {
                continue;
            }
            let (order, since) = (self.next_order(), self.now);
            self.entries.push(Entry {
                order,
                process,
                position,
                branch,
                since,
                is_done: false,
                item: None,
            });
            match branch {
                Branch::Hold(0) if self.is_waiting(process) => self.complete(order),
                Branch::Join(other) if !self.processes[other].is_alive => self.complete(order),
                Branch::GetItemIf(_) => {}
                _ => self.serve(branch),
            }
        }
        self.processes[process].is_beginning = false;
        self.end_if_done(process);
        if let Some(patience) = wait.patience.filter(|_| self.is_waiting(process)) {
            self.processes[process].patience =
                Some((self.now + u64::from(patience), self.next_order()));
        }
    }

    pub(super) fn entry(&mut self, order: u32) -> &mut Entry {
        self.entries
            .iter_mut()
            .find(|entry| entry.order == order)
            .unwrap()
    }

    pub(super) fn complete(&mut self, order: u32) {
        self.entry(order).is_done = true;
        let Entry {
            process,
            branch,
            since,
            ..
        } = *self.entry(order);
        if let Some(queue) = Queue::of(branch) {
            self.statistics
                .of(queue)
                .waits
                .push((self.now - since) as f64);
        }
        self.end_if_done(process);
    }

    pub(super) fn end_if_done(&mut self, process: usize) {
        let wait = self.processes[process].wait.as_ref().unwrap();
        let needed = if wait.needs_all {
            wait.branches.len()
        } else {
            1
        };
        let done = self
            .entries
            .iter()
            .filter(|entry| entry.process == process && entry.is_done);
        if done.count() == needed
            && self.is_waiting(process)
            && !self.processes[process].is_beginning
        {
            self.end_wait(process, Ending::Done);
        }
    }

    pub(super) fn end_wait(&mut self, process: usize, ending: Ending) {
        self.processes[process].ending = Some(ending);
        self.processes[process].patience = None;
        self.ready.push(process);
    }

    /// Withdraws the branches that are not done, undoes the others unless the wait has succeeded,
    /// and says how it has ended.
    pub(super) fn close_wait(&mut self, process: usize) -> Event {
        let wait = self.processes[process].wait.take().unwrap();
        let ending = self.processes[process].ending.take().unwrap();
        let own: Vec<Entry> = self
            .entries
            .extract_if(.., |entry| entry.process == process)
            .collect();
        for entry in &own {
            match (entry.is_done, Queue::of(entry.branch)) {
                (false, Some(queue)) => self.statistics.of(queue).withdrawn += 1,
                (true, _) if ending != Ending::Done => match entry.branch {
                    Branch::Acquire(_) => self.grants.retain(|grant| grant.order != entry.order),
                    Branch::GetAmount(get) => self.level += get.amount,
                    Branch::GetItem { .. } | Branch::GetItemIf(_) => {
                        self.store(entry.item.unwrap())
                    }
                    _ => continue,
                },
                _ => continue,
            }
            self.serve(entry.branch);
        }
        match ending {
            Ending::Done => {
                let first = own.iter().find(|entry| entry.is_done).unwrap();
                let item = own
                    .iter()
                    .find_map(|entry| entry.item)
                    .map(|stored| stored.item);
                Event::Done(if wait.needs_all { 0 } else { first.position }, item)
            }
            Ending::OutOfPatience => Event::OutOfPatience,
            Ending::Interrupted => {
                let end = own.iter().filter_map(Entry::end_of_hold).max();
                let remaining = end.map_or(0, |end| end.saturating_sub(self.now)) as f64;
                match self.processes[process].interrupts.remove(0) {
                    Interrupt::Sent { by } => Event::Interrupted { by, remaining },
                    Interrupt::Preempted { by, .. } => Event::Preempted { by, remaining },
                }
            }
        }
    }

    /// Serves those who wait where `branch` does.
    pub(super) fn serve(&mut self, branch: Branch) {
        match Queue::of(branch) {
            Some(Queue::Resource(resource)) => self.serve_resource(resource),
            Some(Queue::GetAmount | Queue::PutAmount) => self.serve_container(),
            Some(Queue::GetItem | Queue::PutItem) => self.serve_store(),
            Some(Queue::Signal) | None => {}
        }
    }
}

impl Entry {
    pub(super) fn end_of_hold(&self) -> Option<u64> {
        match self.branch {
            Branch::Hold(length) => Some(self.since + u64::from(length)),
            _ => None,
        }
    }

    pub(super) fn priority(&self) -> i32 {
        match self.branch {
            Branch::Acquire(request) => request.priority,
            Branch::GetAmount(amount) | Branch::PutAmount(amount) => amount.priority,
            Branch::GetItem { priority } | Branch::PutItem(Item { priority, .. }) => priority,
            _ => 0,
        }
    }
}
