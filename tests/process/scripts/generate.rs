//! Random scripts.

use super::script::{Amount, Branch, Item, RESOURCES, Request, Script, Step, Wait};
use devs_core::{Stream, rand::RngExt};

/// The most units that a resource can have.
pub(super) const MOST_UNITS: u32 = 4;

/// Which rules a script may depend on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rules {
    /// All, with times so small and whole that most events tie.
    All,
    /// Those that SimPy shares, as `simpy.rs` lists them.
    OfSimPy,
}

/// The script of `seed`. It may release what it does not hold, until `naive::run` has seen it.
pub(super) fn script(seed: u64, rules: Rules) -> Script {
    let mut rng = Stream::new(seed, 0, "script");
    let (all, programs) = (rules == Rules::All, rng.random_range(3..=9));
    let container_capacity = rng.random_range(2..=6);
    let mut script = Script {
        programs: vec![Vec::new(); programs],
        roots: rng.random_range(2..=programs),
        capacities: [(); RESOURCES].map(|()| rng.random_range(u32::from(!all)..=3)),
        container_capacity,
        container_level: rng.random_range(0..=container_capacity),
        store_capacity: rng.random_range(1..=3),
        is_calm: rng.random_ratio(1, 4),
        sends_log: !seed.is_multiple_of(3),
        end: if all { 40.5 } else { 1e12 },
        ..Script::default()
    };
    if all && rng.random() {
        let mut shift = |least| (rng.random_range(1..=3), rng.random_range(least..=3));
        script.shifts = vec![shift(0), shift(2), shift(0)];
        script.shifts_preempt = !script.is_calm && rng.random();
    }
    // Each script dwells on a few kinds of step, so that its processes meet.
    let topics = (0..rng.random_range(1..=4)).map(|_| rng.random_range(0..8));
    let mut generator = Generator {
        topics: topics.collect(),
        resources: (0..rng.random_range(1..=3))
            .map(|_| rng.random_range(0..RESOURCES))
            .collect(),
        preempting: rng.random(),
        amounts: [(); 2].map(|()| rng.random_range(1..=2)),
        spawned: script.roots,
        known: Vec::new(),
        held: Vec::new(),
        items: 0,
        all,
        script,
        rng,
    };
    (0..programs).for_each(|process| generator.program(process));
    generator.script
}

struct Generator {
    rng: Stream,
    script: Script,
    /// Whether all rules are allowed.
    all: bool,
    topics: Vec<u32>,
    /// The resources to choose from.
    resources: Vec<usize>,
    /// For SimPy: whether the requests at each resource pre-empt.
    preempting: [bool; RESOURCES],
    /// For SimPy: the amount of every get and of every put, where they can be cut short.
    amounts: [u32; 2],
    /// The programs below this number are roots or have a parent.
    spawned: usize,
    /// The processes that the present program can join.
    known: Vec<usize>,
    /// The resources that the present program has asked for and not released.
    held: Vec<usize>,
    items: u32,
}

impl Generator {
    fn below(&mut self, bound: u32) -> u32 {
        self.rng.random_range(0..bound)
    }

    fn pick<V: Copy>(&mut self, values: &[V]) -> V {
        values[self.rng.random_range(0..values.len())]
    }

    fn time(&mut self) -> u32 {
        if self.all {
            self.below(4)
        } else {
            1 + self.below(1 << 30)
        }
    }

    /// SimPy has no priorities at containers and stores.
    fn priority(&mut self) -> i32 {
        if self.all {
            self.pick(&[-1, 0, 0, 1])
        } else {
            0
        }
    }

    fn program(&mut self, process: usize) {
        self.known = (0..self.script.roots)
            .filter(|&root| root != process)
            .collect();
        self.held.clear();
        let mut steps = Vec::new();
        for _ in 0..4 + self.below(12) {
            if !self.all || self.below(4) == 0 {
                steps.push(Step::Pause(self.time()));
            }
            steps.push(self.step(process));
        }
        if !self.all {
            steps.push(Step::Pause(self.time()));
        }
        self.script.programs[process] = steps;
    }

    fn step(&mut self, process: usize) -> Step {
        let programs = self.script.programs.len();
        match self.below(20) {
            0..=2 if (process + 1..programs).contains(&self.spawned) => {
                self.known.push(self.spawned);
                self.spawned += 1;
                return Step::Spawn(self.spawned - 1);
            }
            3..=4 if !self.script.is_calm => {
                let victim = self.rng.random_range(0..programs);
                if self.all || victim != process {
                    return Step::Interrupt(victim);
                }
            }
            5 => return Step::Look,
            6..=10 if !self.held.is_empty() => return self.release(),
            _ => {}
        }
        let topic = self.pick(&self.topics.clone());
        let branches = match (topic, self.below(6)) {
            (0..=2, 0) if self.all => {
                let resource = self.resource();
                if self.has_shifts(resource) {
                    return Step::Look;
                }
                let capacity = self.below(MOST_UNITS + 1);
                return Step::SetCapacity { resource, capacity };
            }
            (0..=2, 1) if self.all => {
                let resources = self.pick(&[&[0, 1][..], &[0, 2], &[1, 2], &[0, 1, 2]]);
                resources
                    .iter()
                    .map(|&resource| self.acquire(resource))
                    .collect()
            }
            (0..=2, form) => {
                let resource = self.resource();
                if !self.all && self.held.contains(&resource) {
                    return self.release();
                }
                let acquire = self.acquire(resource);
                match (form, self.below(2)) {
                    (2, 0) => vec![acquire, self.hold()],
                    (2, _) => vec![self.hold(), acquire],
                    _ => vec![acquire],
                }
            }
            (3, 0..=2) => vec![Branch::GetAmount(self.amount(0))],
            (3, _) => vec![Branch::PutAmount(self.amount(1))],
            (4, 0) if self.all => vec![Branch::GetItemIf(self.below(2))],
            (4, 0..=2) => vec![self.get_item()],
            (4, _) => vec![self.put_item()],
            (5, 0) if self.all => return Step::RaiseOne,
            (5, 1) if self.all => return Step::SetNumber(self.below(2)),
            (5, 2) if self.all => vec![Branch::Until(self.below(2))],
            (5, 0..=3) => return Step::Raise,
            (5, _) => vec![Branch::Signal],
            (6, 0) => vec![self.join()],
            (6, 1) => vec![self.join(), self.join()],
            (6, 2) => vec![self.hold(), self.hold(), self.hold()],
            (7, 0) if self.all => vec![
                Branch::GetAmount(self.amount(0)),
                self.get_item(),
                Branch::Signal,
            ],
            (7, 1 | 2) if self.all => vec![self.put_item(), Branch::PutAmount(self.amount(1))],
            (7, 3) if self.all => {
                let (resource, amount) = (self.resource(), self.amount(0));
                vec![
                    self.join(),
                    self.acquire(resource),
                    Branch::GetAmount(amount),
                    self.hold(),
                ]
            }
            (7, 4) if self.all => {
                vec![
                    Branch::Until(self.below(2)),
                    Branch::GetItemIf(self.below(2)),
                    self.hold(),
                ]
            }
            (7, _) if self.all => vec![self.get_item(), self.hold()],
            _ => vec![self.hold()],
        };
        let must_last = !self.all && self.script.is_calm && topic == 3;
        Step::Wait(Wait {
            branches,
            needs_all: self.rng.random(),
            patience: (!must_last && self.rng.random()).then(|| self.time()),
        })
    }

    fn release(&mut self) -> Step {
        let position = self.rng.random_range(0..self.held.len());
        Step::Release {
            resource: self.held.remove(position),
            units: (self.all && self.below(3) == 0).then(|| 1 + self.below(3)),
        }
    }

    fn resource(&mut self) -> usize {
        self.pick(&self.resources.clone())
    }

    fn has_shifts(&self, resource: usize) -> bool {
        resource == RESOURCES - 1 && !self.script.shifts.is_empty()
    }

    fn acquire(&mut self, resource: usize) -> Branch {
        self.held.push(resource);
        let (units, preempts) = match (self.all, self.has_shifts(resource)) {
            (true, true) => (self.pick(&[1, 1, 2]), self.rng.random()),
            (true, false) => (self.pick(&[1, 1, 1, 1, 2, 2, 3]), self.rng.random()),
            (false, _) => (1, self.preempting[resource]),
        };
        Branch::Acquire(Request {
            resource,
            units,
            priority: self.pick(&[-1, 0, 0, 1, 2]),
            preempts: preempts && !self.script.is_calm,
        })
    }

    fn hold(&mut self) -> Branch {
        Branch::Hold(self.time())
    }

    fn join(&mut self) -> Branch {
        Branch::Join(self.pick(&self.known.clone()))
    }

    /// `side` is 0 for a get and 1 for a put.
    fn amount(&mut self, side: usize) -> Amount {
        let most = self.script.container_capacity.min(3);
        let amount = match (self.all, self.script.is_calm) {
            (true, _) => self.below(most + 1),
            (false, true) => 1 + self.below(most),
            (false, false) => self.amounts[side],
        };
        Amount {
            amount,
            priority: self.priority(),
        }
    }

    fn get_item(&mut self) -> Branch {
        Branch::GetItem {
            priority: self.priority(),
        }
    }

    fn put_item(&mut self) -> Branch {
        self.items += 1;
        Branch::PutItem(Item {
            item: self.items,
            rank: self.pick(&[-1, 0, 0, 1]),
            priority: self.priority(),
        })
    }
}
