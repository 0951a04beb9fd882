//! Who waits for what.

use crate::ProcessId;
use crate::processes::name;
use crate::program::Frame;
use crate::scheduler::{Branch, Kind, Scheduler};
use devs_core::Time;
use std::collections::BTreeMap;
use std::fmt;

/// The processes that wait, as [`Processes::waiting`](crate::Processes::waiting) finds them.
///
/// It prints a line for each of the first twenty, and the cycle.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WaitReport {
    /// In the order spawned.
    pub waiters: Vec<Waiter>,
    /// The names of processes of which each waits for the next to end or to give back a resource,
    /// and the last for the first. It is empty if there are none. In an idle run it is a deadlock.
    pub cycle: Vec<String>,
}

/// A process that waits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Waiter {
    /// The process.
    pub id: ProcessId,
    /// Its function and number, such as `customer#3`.
    pub name: String,
    /// What it still waits for, in words.
    pub waits_for: Vec<String>,
}

/// The holders of each resource, by its number.
type Holders = BTreeMap<u32, Vec<u32>>;

impl WaitReport {
    pub(crate) fn of<F: Frame, T: Time, C>(
        frames: &[Option<F>],
        scheduler: &Scheduler<T, C>,
    ) -> Self {
        let live: Vec<u32> = in_order(frames, scheduler)
            .into_iter()
            .map(|(slot, _)| slot)
            .collect();
        let mut holders = Holders::new();
        for &process in &live {
            for (_, holding) in scheduler.holdings_of(process) {
                holders.entry(holding.resource).or_default().push(process);
            }
        }
        let name = |process: u32| name_of(frames, scheduler, process);
        let words = |branch: Branch<T>| {
            let held: &[u32] = (holders
                .get(&branch.target)
                .filter(|_| branch.kind == Kind::Units))
            .map_or(&[], |all| all);
            let named: Vec<String> = held.iter().take(3).map(|&holder| name(holder)).collect();
            let text: String = describe(frames, scheduler, branch);
            match held.len() {
                0 => text,
                1..=3 => format!("{text} (held by {})", named.join(", ")),
                count => format!(
                    "{text} (held by {} and {} more)",
                    named.join(", "),
                    count - 3
                ),
            }
        };
        let waiter = |&process: &u32| Waiter {
            id: scheduler.id(process),
            name: name(process),
            waits_for: open_branches(scheduler, process).map(words).collect(),
        };
        let waiting = live
            .iter()
            .filter(|&&process| scheduler.slot(process).stage.waits());
        Self {
            waiters: waiting.map(waiter).collect(),
            cycle: find_cycle(scheduler, &live, &holders)
                .into_iter()
                .map(name)
                .collect(),
        }
    }
}

impl fmt::Display for WaitReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 20;
        if self.waiters.is_empty() {
            return writeln!(f, "no process waits");
        }
        for Waiter {
            name, waits_for, ..
        } in self.waiters.iter().take(SHOWN)
        {
            let things: String = waits_for.join(", and for ");
            writeln!(
                f,
                "{name} waits for {}",
                if things.is_empty() {
                    "nothing that can come"
                } else {
                    &things
                }
            )?;
        }
        if self.waiters.len() > SHOWN {
            writeln!(f, "and {} more wait", self.waiters.len() - SHOWN)?;
        }
        match self.cycle.first() {
            Some(first) => writeln!(
                f,
                "a cycle of waits: {} -> {first}",
                self.cycle.join(" -> ")
            ),
            None => Ok(()),
        }
    }
}

/// The slots and frames of the processes, in the order spawned.
pub(crate) fn in_order<'a, F, T: Time, C>(
    frames: &'a [Option<F>],
    scheduler: &Scheduler<T, C>,
) -> Vec<(u32, &'a F)> {
    let mut live: Vec<(u32, &F)> = ((0..).zip(frames))
        .filter_map(|(slot, frame)| Some((slot, frame.as_ref()?)))
        .collect();
    live.sort_by_key(|&(slot, _)| scheduler.slot(slot).number);
    live
}

pub(crate) fn name_of<F: Frame, T: Time, C>(
    frames: &[Option<F>],
    scheduler: &Scheduler<T, C>,
    process: u32,
) -> String {
    let function: &str = frames[process as usize].as_ref().map_or("", F::function);
    name(function, scheduler.slot(process).number)
}

fn open_branches<T: Time, C>(
    scheduler: &Scheduler<T, C>,
    process: u32,
) -> impl Iterator<Item = Branch<T>> {
    let waits: bool = scheduler.slot(process).stage.waits();
    scheduler
        .branches(process)
        .filter(move |branch| waits && !branch.is_done)
}

/// What `process` still waits for, in words.
pub(crate) fn waits_for<F: Frame, T: Time, C>(
    frames: &[Option<F>],
    scheduler: &Scheduler<T, C>,
    process: u32,
) -> Vec<String> {
    (open_branches(scheduler, process))
        .map(|branch| describe(frames, scheduler, branch))
        .collect()
}

fn describe<F: Frame, T: Time, C>(
    frames: &[Option<F>],
    scheduler: &Scheduler<T, C>,
    branch: Branch<T>,
) -> String {
    let place = || scheduler.place_name(branch.target).unwrap_or_default();
    match branch.kind {
        Kind::Hold => format!("time {}", branch.time.as_f64()),
        Kind::Join => format!("the end of {}", name_of(frames, scheduler, branch.target)),
        Kind::Condition => "a condition".into(),
        Kind::Signal | Kind::Units => place(),
        Kind::Get => format!("something from {}", place()),
        Kind::Put => format!("room in {}", place()),
        Kind::Input => "an input".into(),
        Kind::Unused => "nothing".into(),
    }
}

/// Resources are nodes too, so that the edges are no more than the waits and the holdings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    Process(u32),
    Resource(u32),
}

/// The processes of the first cycle that a depth-first search meets.
fn find_cycle<T: Time, C>(
    scheduler: &Scheduler<T, C>,
    live: &[u32],
    holders: &Holders,
) -> Vec<u32> {
    let successors = |node: Node| -> std::vec::IntoIter<Node> {
        let awaited = |branch: Branch<T>| match branch.kind {
            Kind::Join => Some(Node::Process(branch.target)),
            Kind::Units => Some(Node::Resource(branch.target)),
            _ => None,
        };
        let nodes: Vec<Node> = match node {
            Node::Process(process) => open_branches(scheduler, process)
                .filter_map(awaited)
                .collect(),
            Node::Resource(number) => (holders.get(&number).into_iter().flatten())
                .map(|&holder| Node::Process(holder))
                .collect(),
        };
        nodes.into_iter()
    };
    // Each node that has been reached, with its depth while it is on the path.
    let mut reached: BTreeMap<Node, Option<usize>> = BTreeMap::new();
    let mut path: Vec<(Node, std::vec::IntoIter<Node>)> = Vec::new();
    let mut roots = live.iter().map(|&process| Node::Process(process));
    loop {
        let next: Option<Node> = match path.last_mut() {
            Some((_, rest)) => rest.next(),
            None => roots.next(),
        };
        match next.map(|node| (node, reached.get(&node).copied())) {
            Some((node, None)) => {
                reached.insert(node, Some(path.len()));
                path.push((node, successors(node)));
            }
            Some((_, Some(None))) => {}
            Some((_, Some(Some(depth)))) => {
                let process = |(node, _): &(Node, _)| match *node {
                    Node::Process(process) => Some(process),
                    Node::Resource(_) => None,
                };
                return path[depth..].iter().filter_map(process).collect();
            }
            None => match path.pop() {
                Some((node, _)) => drop(reached.insert(node, None)),
                None => return Vec::new(),
            },
        }
    }
}
