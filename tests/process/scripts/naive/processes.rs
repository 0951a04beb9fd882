//! The steps of a process, from its beginning to its end.

use super::{Ending, Entry, Interrupt, World};
use crate::scripts::script::{Branch, Event, Line, RESOURCES, Step, Wait};

impl World {
    pub(super) fn spawn(&mut self, process: usize) {
        self.processes[process].is_alive = true;
        self.ready.push(process);
    }

    pub(super) fn say(&mut self, process: usize, event: Event) {
        let (time, step) = (self.now as f64, self.processes[process].step);
        self.log.push(Line {
            time,
            process,
            step,
            event,
        });
    }

    /// Runs `process` until it waits or ends.
    pub(super) fn resume(&mut self, process: usize) {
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
    pub(super) fn end(&mut self, process: usize) {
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

    pub(super) fn interrupt(&mut self, victim: usize, interrupt: Interrupt) {
        self.processes[victim].interrupts.push(interrupt);
        if self.is_waiting(victim) {
            self.end_wait(victim, Ending::Interrupted);
        }
    }
}
