//! The rules of processes and resources, as plainly as they can be run: lists and linear scans,
//! and nothing of the library.

use super::naive_statistics::{Queue, Statistics};
use super::script::{Branch, Event, Item, Line, Outcome, RESOURCES, Request, Script, Step, Wait};
use std::cmp::Reverse;

/// Runs `script`, and replaces each release of units that are not held by a look. That would be a
/// fault, and only a run can tell which they are.
pub(super) fn run(script: &mut Script) -> Outcome {
    let mut world = World {
        processes: vec![Process::default(); script.programs.len()],
        capacities: script.capacities,
        level: script.container_level,
        script: script.clone(),
        ..World::default()
    };
    (0..script.roots).for_each(|root| world.spawn(root));
    loop {
        while world.take_turn() {}
        let next = world.next_time().min(script.end);
        world.record(next - world.now as f64);
        if next == script.end {
            break;
        }
        world.now = next as u64;
        world.shift_is_due = world
            .shift_at(world.now)
            .is_some_and(|shift| shift.0 == world.now);
    }
    script.programs = world.script.programs;
    Outcome {
        log: world.log,
        measures: world.statistics.measures(),
        alive: world
            .processes
            .iter()
            .filter(|process| process.is_alive)
            .count(),
    }
}

#[derive(Clone, Default)]
struct Process {
    is_alive: bool,
    step: usize,
    /// The wait of its present step, until it resumes.
    wait: Option<Wait>,
    /// It is beginning a wait for all, which ends only behind those whom its branches wake.
    is_beginning: bool,
    /// How that has ended, if it has.
    ending: Option<Ending>,
    /// The end of its patience, and the order in which that was set.
    patience: Option<(u64, u32)>,
    /// Those that it has yet to learn of, oldest first.
    interrupts: Vec<Interrupt>,
    /// What is left of a pause that was interrupted.
    pause: Option<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Done,
    OutOfPatience,
    Interrupted,
}

#[derive(Clone, Copy)]
enum Interrupt {
    Sent { by: usize },
    Preempted { by: Option<usize>, resource: usize },
}

/// A branch that has begun, until its process resumes.
#[derive(Clone, Copy)]
struct Entry {
    order: u32,
    process: usize,
    position: usize,
    branch: Branch,
    since: u64,
    is_done: bool,
    item: Option<Stored>,
}

/// Units that are held, by the request of this order.
#[derive(Clone, Copy)]
struct Grant {
    order: u32,
    process: usize,
    request: Request,
}

/// The least leaves first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stored {
    rank: i32,
    order: u32,
    item: u32,
}

#[derive(Default)]
struct World {
    script: Script,
    now: u64,
    orders: u32,
    processes: Vec<Process>,
    ready: Vec<usize>,
    /// Oldest first.
    entries: Vec<Entry>,
    /// Oldest first.
    grants: Vec<Grant>,
    capacities: [u32; RESOURCES],
    shift_is_due: bool,
    level: u32,
    /// Sorted.
    items: Vec<Stored>,
    number: u32,
    log: Vec<Line>,
    statistics: Statistics,
}

/// The clock, and the order within an instant.
impl World {
    /// Does the first thing that is to be done at this instant, and says whether there was any.
    fn take_turn(&mut self) -> bool {
        let now = self.now;
        if let Some(hold) = self.open().find(|entry| entry.end_of_hold() == Some(now)) {
            // Its process goes ahead of those that are ready.
            self.complete(hold.order);
            if self.processes[hold.process].ending.is_some() {
                self.ready.pop();
                self.resume(hold.process);
            }
        } else if !self.ready.is_empty() {
            let process = self.ready.remove(0);
            self.resume(process);
        } else if let Some(condition) = self.open().find(|entry| self.is_true(entry.branch)) {
            match condition.branch {
                Branch::GetItemIf(remainder) => {
                    let position = self
                        .items
                        .iter()
                        .position(|stored| stored.item % 2 == remainder);
                    self.hand_item(condition.order, position.unwrap());
                    self.serve_store();
                }
                _ => self.complete(condition.order),
            }
        } else if self.shift_is_due {
            self.change_shift();
        } else if let Some((_, process)) = self.patiences().min().filter(|first| first.0.0 == now) {
            self.end_wait(process, Ending::OutOfPatience);
        } else {
            return false;
        }
        true
    }

    fn is_true(&self, branch: Branch) -> bool {
        match branch {
            Branch::Until(number) => self.number == number,
            Branch::GetItemIf(remainder) => {
                self.items.iter().any(|stored| stored.item % 2 == remainder)
            }
            _ => false,
        }
    }

    fn patiences(&self) -> impl Iterator<Item = ((u64, u32), usize)> {
        (self.processes.iter().enumerate())
            .filter_map(|(number, process)| Some((process.patience?, number)))
    }

    fn next_time(&self) -> f64 {
        let holds = self.open().filter_map(|entry| entry.end_of_hold());
        let times = holds.chain(self.patiences().map(|patience| patience.0.0));
        let shift = self.shift_at(self.now).map(|shift| shift.1);
        times
            .chain(shift)
            .min()
            .map_or(f64::INFINITY, |time| time as f64)
    }

    /// Notes that the present state lasts for `span`.
    fn record(&mut self, span: f64) {
        for resource in 0..RESOURCES {
            let (in_use, capacity) = (self.in_use(resource), self.capacity(resource));
            self.statistics.in_use[resource].push((in_use.into(), span));
            self.statistics.capacity[resource].push((capacity.into(), span));
        }
        self.statistics.level.push((self.level.into(), span));
        self.statistics.items.push((self.items.len() as f64, span));
        for queue in Queue::all() {
            let length = self.waiting_in(queue).count() as f64;
            self.statistics.of(queue).lengths.push((length, span));
        }
    }

    fn next_order(&mut self) -> u32 {
        self.orders += 1;
        self.orders
    }
}

/// Processes.
impl World {
    fn spawn(&mut self, process: usize) {
        self.processes[process].is_alive = true;
        self.ready.push(process);
    }

    fn say(&mut self, process: usize, event: Event) {
        let (time, step) = (self.now as f64, self.processes[process].step);
        self.log.push(Line {
            time,
            process,
            step,
            event,
        });
    }

    /// Runs `process` until it waits or ends.
    fn resume(&mut self, process: usize) {
        if self.processes[process].wait.is_some() {
            let event = self.close_wait(process);
            self.say(process, event.clone());
            let this = &mut self.processes[process];
            this.pause = match (&self.script.programs[process][this.step], event) {
                (
                    Step::Pause(_),
                    Event::Interrupted { remaining, .. } | Event::Preempted { remaining, .. },
                ) => Some(remaining as u32),
                _ => None,
            };
            this.step += usize::from(this.pause.is_none());
        }
        while let Some(step) = self.script.programs[process].get(self.processes[process].step) {
            match step.clone() {
                Step::Wait(wait) => return self.open_wait(process, wait),
                Step::Pause(length) => {
                    let left = self.processes[process].pause.unwrap_or(length);
                    let branches = vec![Branch::Hold(left)];
                    return self.open_wait(
                        process,
                        Wait {
                            branches,
                            needs_all: false,
                            patience: None,
                        },
                    );
                }
                Step::Release { resource, units } => {
                    if !self.release(process, resource, units) {
                        self.script.programs[process][self.processes[process].step] = Step::Look;
                        continue;
                    }
                }
                Step::SetCapacity { resource, capacity } => {
                    self.capacities[resource] = capacity;
                    self.serve_resource(resource);
                }
                Step::Spawn(child) => self.spawn(child),
                Step::Interrupt(victim) => {
                    let is_alive = self.processes[victim].is_alive;
                    if is_alive {
                        self.interrupt(victim, Interrupt::Sent { by: process });
                    }
                    self.say(process, Event::Reached(is_alive));
                }
                Step::Raise => while self.raise_one() {},
                Step::RaiseOne => {
                    let has_woken = self.raise_one();
                    self.say(process, Event::Reached(has_woken));
                }
                Step::SetNumber(number) => self.number = number,
                Step::Look => {
                    let in_use = (0..RESOURCES)
                        .map(|resource| self.in_use(resource))
                        .collect();
                    let items = self.items.iter().map(|stored| stored.item).collect();
                    self.say(
                        process,
                        Event::Saw {
                            in_use,
                            level: self.level.into(),
                            items,
                        },
                    );
                }
            }
            self.processes[process].step += 1;
        }
        self.end(process);
    }

    /// Gives back its grants, the latest first, and then wakes those that join it.
    fn end(&mut self, process: usize) {
        self.say(process, Event::Ended);
        while let Some(latest) = self
            .grants
            .iter()
            .rposition(|grant| grant.process == process)
        {
            let grant = self.grants.remove(latest);
            self.serve_resource(grant.request.resource);
        }
        self.processes[process].is_alive = false;
        let joins = |entry: &Entry| matches!(entry.branch, Branch::Join(other) if other == process);
        while let Some(join) = { self.open().find(joins) } {
            self.complete(join.order);
        }
    }

    fn interrupt(&mut self, victim: usize, interrupt: Interrupt) {
        self.processes[victim].interrupts.push(interrupt);
        if self.is_waiting(victim) {
            self.end_wait(victim, Ending::Interrupted);
        }
    }
}

/// Waits.
impl World {
    fn is_waiting(&self, process: usize) -> bool {
        self.processes[process].wait.is_some() && self.processes[process].ending.is_none()
    }

    /// The branches that are not done, of the waits that go on, oldest first.
    fn open(&self) -> std::vec::IntoIter<Entry> {
        let mut entries = self.entries.clone();
        entries.retain(|entry| !entry.is_done && self.is_waiting(entry.process));
        entries.into_iter()
    }

    fn waiting_in(&self, queue: Queue) -> impl Iterator<Item = Entry> + use<> {
        self.open()
            .filter(move |entry| Queue::of(entry.branch) == Some(queue))
    }

    /// The request that `queue` serves next. One for a certain item is not in line.
    fn head(&self, queue: Queue) -> Option<Entry> {
        let in_line = self
            .waiting_in(queue)
            .filter(|entry| !matches!(entry.branch, Branch::GetItemIf(_)));
        in_line.min_by_key(|entry| (entry.priority(), entry.order))
    }

    /// Begins the branches from the left, for as long as the wait goes on.
    fn open_wait(&mut self, process: usize, wait: Wait) {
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

    fn entry(&mut self, order: u32) -> &mut Entry {
        self.entries
            .iter_mut()
            .find(|entry| entry.order == order)
            .unwrap()
    }

    fn complete(&mut self, order: u32) {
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

    fn end_if_done(&mut self, process: usize) {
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

    fn end_wait(&mut self, process: usize, ending: Ending) {
        self.processes[process].ending = Some(ending);
        self.processes[process].patience = None;
        self.ready.push(process);
    }

    /// Withdraws the branches that are not done, undoes the others unless the wait has succeeded,
    /// and says how it has ended.
    fn close_wait(&mut self, process: usize) -> Event {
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
    fn serve(&mut self, branch: Branch) {
        match Queue::of(branch) {
            Some(Queue::Resource(resource)) => self.serve_resource(resource),
            Some(Queue::GetAmount | Queue::PutAmount) => self.serve_container(),
            Some(Queue::GetItem | Queue::PutItem) => self.serve_store(),
            Some(Queue::Signal) | None => {}
        }
    }
}

impl Entry {
    fn end_of_hold(&self) -> Option<u64> {
        match self.branch {
            Branch::Hold(length) => Some(self.since + u64::from(length)),
            _ => None,
        }
    }

    fn priority(&self) -> i32 {
        match self.branch {
            Branch::Acquire(request) => request.priority,
            Branch::GetAmount(amount) | Branch::PutAmount(amount) => amount.priority,
            Branch::GetItem { priority } | Branch::PutItem(Item { priority, .. }) => priority,
            _ => 0,
        }
    }
}

/// Resources.
impl World {
    /// The beginning, the end and the capacity of the shift at `time`.
    fn shift_at(&self, time: u64) -> Option<(u64, u64, u32)> {
        let mut end = 0;
        self.script
            .shifts
            .iter()
            .cycle()
            .find_map(|&(length, capacity)| {
                let beginning = end;
                end += u64::from(length);
                (time < end).then_some((beginning, end, capacity))
            })
    }

    fn capacity(&self, resource: usize) -> u32 {
        let shift = self
            .shift_at(self.now)
            .filter(|_| resource == RESOURCES - 1);
        shift.map_or(self.capacities[resource], |shift| shift.2)
    }

    /// The grants of `resource`: the least important first, and of equals the latest.
    fn holders(&self, resource: usize) -> Vec<Grant> {
        let mut grants: Vec<Grant> = self.grants.iter().rev().copied().collect();
        grants.retain(|grant| grant.request.resource == resource);
        grants.sort_by_key(|grant| Reverse(grant.request.priority));
        grants
    }

    fn in_use(&self, resource: usize) -> u32 {
        units(&self.holders(resource))
    }

    fn serve_resource(&mut self, resource: usize) {
        while let Some(Entry {
            order,
            process,
            branch: Branch::Acquire(request),
            ..
        }) = self.head(Queue::Resource(resource))
        {
            let mut victims = self.holders(resource);
            victims.retain(|grant| {
                request.preempts
                    && grant.process != process
                    && grant.request.priority > request.priority
            });
            if self.in_use(resource) - units(&victims) + request.units > self.capacity(resource) {
                return;
            }
            while self.in_use(resource) + request.units > self.capacity(resource) {
                self.preempt(victims.remove(0), Some(process));
            }
            self.grants.push(Grant {
                order,
                process,
                request,
            });
            self.complete(order);
        }
    }

    fn preempt(&mut self, victim: Grant, by: Option<usize>) {
        let resource = victim.request.resource;
        self.grants.retain(|grant| grant.order != victim.order);
        self.statistics.preempted[resource] += 1;
        if self.news(victim.process, resource).is_none() {
            self.interrupt(victim.process, Interrupt::Preempted { by, resource });
        }
    }

    /// The place among the interrupts of `process` of the one that says that it has lost `lost`.
    fn news(&self, process: usize, lost: usize) -> Option<usize> {
        let mut interrupts = self.processes[process].interrupts.iter();
        interrupts.position(|interrupt| matches!(*interrupt, Interrupt::Preempted { resource, .. } if resource == lost))
    }

    fn change_shift(&mut self) {
        let resource = RESOURCES - 1;
        self.shift_is_due = false;
        while self.script.shifts_preempt && self.in_use(resource) > self.capacity(resource) {
            self.preempt(self.holders(resource)[0], None);
        }
        self.serve_resource(resource);
    }

    /// Says whether `process` may release so much. It may release what it has lost without knowing,
    /// and then never learns of the loss.
    fn release(&mut self, process: usize, resource: usize, count: Option<u32>) -> bool {
        let is_own = |grant: &Grant| grant.process == process && grant.request.resource == resource;
        let own: Vec<Grant> = self.grants.iter().copied().filter(is_own).collect();
        let mut left = count.unwrap_or(own.last().map_or(1, |latest| latest.request.units));
        if left > units(&own) {
            let Some(news) = self.news(process, resource) else {
                return false;
            };
            self.processes[process].interrupts.remove(news);
        }
        for grant in self.grants.iter_mut().rev().filter(|grant| is_own(grant)) {
            let given = left.min(grant.request.units);
            grant.request.units -= given;
            left -= given;
        }
        self.grants.retain(|grant| grant.request.units > 0);
        self.serve_resource(resource);
        true
    }
}

fn units(grants: &[Grant]) -> u32 {
    grants.iter().map(|grant| grant.request.units).sum()
}

/// The container, the store and the signal.
impl World {
    fn serve_container(&mut self) {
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

    fn serve_store(&mut self) {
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

    fn store(&mut self, stored: Stored) {
        self.items.push(stored);
        self.items.sort();
    }

    fn hand_item(&mut self, order: u32, position: usize) {
        self.entry(order).item = Some(self.items.remove(position));
        self.complete(order);
    }

    fn raise_one(&mut self) -> bool {
        let oldest = self.head(Queue::Signal);
        oldest.inspect(|entry| self.complete(entry.order)).is_some()
    }
}
