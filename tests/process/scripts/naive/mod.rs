//! The rules of processes and resources, as plainly as they can be run: lists and linear scans,
//! and nothing of the library.

mod processes;
mod resources;
mod statistics;
mod stocks;
mod waits;

use super::script::{Branch, Line, Outcome, RESOURCES, Request, Script, Wait};
use statistics::{Queue, Statistics};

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
