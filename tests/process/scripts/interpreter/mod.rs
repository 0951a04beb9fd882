//! The model whose processes run a script. It is compiled once for each `Clock`.

mod rig;

pub(crate) use rig::Rig;

use super::Clock;
use crate::scripts::script::{Amount, Branch, Event, Item, Line, Request, Script, Step, Wait};
use devs_process::prelude::*;
use devs_process::waits::{Acquire, GetAmount, Put, PutAmount};
use serde::{Deserialize, Serialize};

#[atomic(time = Clock, outputs(line: Line))]
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Interpreter {
    script: Script,
    ids: Vec<Option<ProcessId>>,
    resources: Vec<Resource>,
    container: Container,
    store: Store<u32>,
    signal: Signal,
    number: u32,
    log: Vec<Line>,
    processes: Processes<Self>,
}

/// How an interruptible wait with a patience ends.
type Ending<V> = Result<Option<V>, Interrupt<usize, Clock>>;

#[processes(cause = usize)]
impl Interpreter {
    #[start]
    async fn start(&mut self, cx: &mut Process<Self>) {
        for root in 0..self.script.roots {
            self.ids[root] = Some(cx.spawn(Self::program(root)));
        }
    }

    async fn program(&mut self, cx: &mut Process<Self>, process: usize) {
        let steps: usize = self.script.programs[process].len();
        for step in 0..steps {
            let event = match self.script.programs[process][step].clone() {
                Step::Wait(wait) if self.script.is_calm && wait.branches.len() == 1 => {
                    Some(self.calm(wait).await)
                }
                Step::Wait(wait) if wait.branches.len() == 1 => Some(self.single(wait).await),
                Step::Wait(wait) if wait.needs_all => Some(self.all(wait).await),
                Step::Wait(wait) => Some(self.first(wait).await),
                Step::Pause(length) => {
                    let mut left: Clock = time(length);
                    while let Err(interrupt) = hold(left).interruptible().await {
                        left = interrupt.remaining;
                        self.say(cx, process, step, self.interrupted(interrupt));
                    }
                    Some(DONE)
                }
                other => self.act(cx, process, other),
            };
            if let Some(event) = event {
                self.say(cx, process, step, event);
            }
        }
        self.say(cx, process, steps, Event::Ended);
    }

    fn act(&mut self, cx: &mut Process<Self>, process: usize, step: Step) -> Option<Event> {
        match step {
            Step::Release { resource, units } => match units {
                Some(units) => self.resources[resource].release_units(cx, units),
                None => self.resources[resource].release(cx),
            },
            Step::SetCapacity { resource, capacity } => {
                self.resources[resource].set_capacity(cx, capacity)
            }
            Step::Spawn(child) => self.ids[child] = Some(cx.spawn(Self::program(child))),
            Step::Interrupt(victim) => {
                let reached = self.ids[victim].is_some_and(|id| cx.interrupt(id, process));
                return Some(Event::Reached(reached));
            }
            Step::Raise => self.signal.raise(cx),
            Step::RaiseOne => return Some(Event::Reached(self.signal.raise_one(cx))),
            Step::SetNumber(number) => self.number = number,
            Step::Look => {
                return Some(Event::Saw {
                    in_use: self.resources.iter().map(Resource::in_use).collect(),
                    level: self.container.level(),
                    items: self.store.items().copied().collect(),
                });
            }
            Step::Wait(_) | Step::Pause(_) => unreachable!("a step that waits"),
        }
        None
    }

    /// The commonest waits as most models write them, with no `interruptible`.
    async fn calm(&mut self, wait: Wait) -> Event {
        match (wait.branches[0], wait.patience) {
            (Branch::Hold(length), None) => hold(time(length)).await,
            (Branch::Acquire(request), None) => acquire(&mut self.resources, request).await,
            (Branch::Acquire(request), Some(patience)) => {
                let granted = acquire(&mut self.resources, request)
                    .within(time(patience))
                    .await;
                return granted.map_or(Event::OutOfPatience, done);
            }
            (Branch::GetAmount(amount), None) => get(&mut self.container, amount).await,
            (Branch::GetItem { priority }, None) => {
                return got(self.store.get().priority(priority).await);
            }
            _ => return self.single(wait).await,
        }
        DONE
    }

    async fn single(&mut self, wait: Wait) -> Event {
        let patience = patience(&wait);
        let ending = match wait.branches[0] {
            Branch::Hold(length) => map(
                hold(time(length)).within(patience).interruptible().await,
                done,
            ),
            Branch::Acquire(request) => {
                let request = acquire(&mut self.resources, request);
                map(request.within(patience).interruptible().await, done)
            }
            Branch::Join(other) => map(
                join(self.id(other)).within(patience).interruptible().await,
                done,
            ),
            Branch::Signal => map(
                self.signal.wait().within(patience).interruptible().await,
                done,
            ),
            Branch::GetAmount(amount) => {
                let get = get(&mut self.container, amount);
                map(get.within(patience).interruptible().await, done)
            }
            Branch::PutAmount(amount) => {
                let put = put(&mut self.container, amount);
                map(put.within(patience).interruptible().await, done)
            }
            Branch::GetItem { priority } => {
                let get = self.store.get().priority(priority);
                map(get.within(patience).interruptible().await, got)
            }
            Branch::GetItemIf(remainder) => {
                let remainder: u32 = remainder;
                let ending = self
                    .store
                    .get_if(|item| item % 2 == remainder)
                    .within(patience)
                    .interruptible()
                    .await;
                map(ending, got)
            }
            Branch::PutItem(item) => {
                let put = put_item(&mut self.store, item);
                map(put.within(patience).interruptible().await, done)
            }
            Branch::Until(number) => {
                let number: u32 = number;
                map(
                    until(self.number == number)
                        .within(patience)
                        .interruptible()
                        .await,
                    done,
                )
            }
        };
        self.event(ending)
    }

    async fn first(&mut self, wait: Wait) -> Event {
        let patience = patience(&wait);
        let ending = match wait.branches[..] {
            [Branch::Acquire(request), Branch::Hold(length)] => {
                let waits = (acquire(&mut self.resources, request), hold(time(length)));
                map(first(waits).within(patience).interruptible().await, winner)
            }
            [Branch::Hold(length), Branch::Acquire(request)] => {
                let waits = (hold(time(length)), acquire(&mut self.resources, request));
                map(first(waits).within(patience).interruptible().await, winner)
            }
            [Branch::GetItem { priority }, Branch::Hold(length)] => {
                let waits = (self.store.get().priority(priority), hold(time(length)));
                map(
                    first(waits).within(patience).interruptible().await,
                    |first| match first {
                        First::A(item) => got(item),
                        First::B(()) => Event::Done(1, None),
                    },
                )
            }
            [Branch::PutItem(item), Branch::PutAmount(amount)] => {
                let waits = (
                    put_item(&mut self.store, item),
                    put(&mut self.container, amount),
                );
                map(first(waits).within(patience).interruptible().await, winner)
            }
            [
                Branch::GetAmount(amount),
                Branch::GetItem { priority },
                Branch::Signal,
            ] => {
                let waits = (
                    get(&mut self.container, amount),
                    self.store.get().priority(priority),
                    self.signal.wait(),
                );
                map(
                    first(waits).within(patience).interruptible().await,
                    |first| match first {
                        First::A(()) => Event::Done(0, None),
                        First::B(item) => Event::Done(1, Some(item)),
                        First::C(()) => Event::Done(2, None),
                    },
                )
            }
            [
                Branch::Until(number),
                Branch::GetItemIf(remainder),
                Branch::Hold(length),
            ] => {
                let (number, remainder): (u32, u32) = (number, remainder);
                let ending = first((
                    until(self.number == number),
                    self.store.get_if(|item| item % 2 == remainder),
                    hold(time(length)),
                ))
                .within(patience)
                .interruptible()
                .await;
                map(ending, |first| match first {
                    First::A(()) => Event::Done(0, None),
                    First::B(item) => Event::Done(1, Some(item)),
                    First::C(()) => Event::Done(2, None),
                })
            }
            [
                Branch::Join(other),
                Branch::Acquire(request),
                Branch::GetAmount(amount),
                Branch::Hold(length),
            ] => {
                let waits = (
                    join(self.id(other)),
                    acquire(&mut self.resources, request),
                    get(&mut self.container, amount),
                    hold(time(length)),
                );
                map(first(waits).within(patience).interruptible().await, winner)
            }
            [Branch::Acquire(_), ..] => {
                let waits = requests(&mut self.resources, &wait);
                map(
                    first_of(waits).within(patience).interruptible().await,
                    position,
                )
            }
            [Branch::Join(_), ..] => map(
                first_of(self.joins(&wait))
                    .within(patience)
                    .interruptible()
                    .await,
                position,
            ),
            _ => map(
                first_of(holds(&wait))
                    .within(patience)
                    .interruptible()
                    .await,
                position,
            ),
        };
        self.event(ending)
    }

    async fn all(&mut self, wait: Wait) -> Event {
        let patience = patience(&wait);
        let ending = match wait.branches[..] {
            [Branch::Acquire(request), Branch::Hold(length)] => {
                let waits = (acquire(&mut self.resources, request), hold(time(length)));
                map(all(waits).within(patience).interruptible().await, done)
            }
            [Branch::Hold(length), Branch::Acquire(request)] => {
                let waits = (hold(time(length)), acquire(&mut self.resources, request));
                map(all(waits).within(patience).interruptible().await, done)
            }
            [Branch::GetItem { priority }, Branch::Hold(length)] => {
                let waits = (self.store.get().priority(priority), hold(time(length)));
                map(all(waits).within(patience).interruptible().await, |all| {
                    got(all.0)
                })
            }
            [Branch::PutItem(item), Branch::PutAmount(amount)] => {
                let waits = (
                    put_item(&mut self.store, item),
                    put(&mut self.container, amount),
                );
                map(all(waits).within(patience).interruptible().await, done)
            }
            [
                Branch::GetAmount(amount),
                Branch::GetItem { priority },
                Branch::Signal,
            ] => {
                let waits = (
                    get(&mut self.container, amount),
                    self.store.get().priority(priority),
                    self.signal.wait(),
                );
                map(all(waits).within(patience).interruptible().await, |all| {
                    got(all.1)
                })
            }
            [
                Branch::Until(number),
                Branch::GetItemIf(remainder),
                Branch::Hold(length),
            ] => {
                let (number, remainder): (u32, u32) = (number, remainder);
                let ending = all((
                    until(self.number == number),
                    self.store.get_if(|item| item % 2 == remainder),
                    hold(time(length)),
                ))
                .within(patience)
                .interruptible()
                .await;
                map(ending, |all| got(all.1))
            }
            [
                Branch::Join(other),
                Branch::Acquire(request),
                Branch::GetAmount(amount),
                Branch::Hold(length),
            ] => {
                let waits = (
                    join(self.id(other)),
                    acquire(&mut self.resources, request),
                    get(&mut self.container, amount),
                    hold(time(length)),
                );
                map(all(waits).within(patience).interruptible().await, done)
            }
            [Branch::Acquire(_), ..] => {
                let waits = requests(&mut self.resources, &wait);
                map(all_of(waits).within(patience).interruptible().await, done)
            }
            [Branch::Join(_), ..] => map(
                all_of(self.joins(&wait))
                    .within(patience)
                    .interruptible()
                    .await,
                done,
            ),
            _ => map(
                all_of(holds(&wait)).within(patience).interruptible().await,
                done,
            ),
        };
        self.event(ending)
    }
}

impl Interpreter {
    fn say(&mut self, cx: &mut Process<Self>, process: usize, step: usize, event: Event) {
        let line = Line {
            time: cx.now().as_f64(),
            process,
            step,
            event,
        };
        if self.script.sends_log {
            cx.send(InterpreterOut::Line(line));
        } else {
            self.log.push(line);
        }
    }

    fn id(&self, process: usize) -> ProcessId {
        self.ids[process].expect("only a process that has been spawned is joined")
    }

    fn joins(&self, wait: &Wait) -> Vec<devs_process::waits::Join> {
        let to_join = |branch: &Branch| match *branch {
            Branch::Join(other) => join(self.id(other)),
            _ => unreachable!("no such combination: {wait:?}"),
        };
        wait.branches.iter().map(to_join).collect()
    }

    fn event(&self, ending: Ending<Event>) -> Event {
        match ending {
            Ok(event) => event.unwrap_or(Event::OutOfPatience),
            Err(interrupt) => self.interrupted(interrupt),
        }
    }

    fn interrupted(&self, interrupt: Interrupt<usize, Clock>) -> Event {
        let number = |by| self.ids.iter().position(|&id| id == Some(by)).unwrap();
        let (by, remaining) = (interrupt.by.map(number), interrupt.remaining.as_f64());
        match interrupt.cause {
            Cause::Sent(sender) if by == Some(sender) => Event::Interrupted {
                by: sender,
                remaining,
            },
            Cause::Preempted => Event::Preempted { by, remaining },
            other => panic!("the cause {other:?} comes from {by:?}"),
        }
    }
}

const DONE: Event = Event::Done(0, None);

fn done<V>(_: V) -> Event {
    DONE
}

fn got(item: u32) -> Event {
    Event::Done(0, Some(item))
}

/// The end of a wait for the first of several that give nothing.
fn winner<A, B, C, D>(first: First<A, B, C, D>) -> Event {
    let position = match first {
        First::A(_) => 0,
        First::B(_) => 1,
        First::C(_) => 2,
        First::D(_) => 3,
    };
    Event::Done(position, None)
}

fn position((position, ()): (usize, ())) -> Event {
    Event::Done(position, None)
}

fn map<V>(ending: Ending<V>, event: impl FnOnce(V) -> Event) -> Ending<Event> {
    ending.map(|result| result.map(event))
}

fn time(units: u32) -> Clock {
    Clock::from_f64(units.into())
}

fn patience(wait: &Wait) -> Clock {
    wait.patience.map_or(Clock::NEVER, time)
}

fn holds(wait: &Wait) -> impl Iterator<Item = devs_process::waits::Hold<Clock>> {
    wait.branches.iter().map(move |branch| match *branch {
        Branch::Hold(length) => hold(time(length)),
        _ => unreachable!("no such combination: {wait:?}"),
    })
}

fn ask(resource: &mut Resource, request: Request) -> Acquire<'_> {
    let acquire = resource
        .acquire()
        .units(request.units)
        .priority(request.priority);
    if request.preempts {
        acquire.preempting()
    } else {
        acquire
    }
}

fn acquire(resources: &mut [Resource], request: Request) -> Acquire<'_> {
    ask(&mut resources[request.resource], request)
}

/// The branches are in the order of their resources.
fn requests<'a>(resources: &'a mut [Resource], wait: &Wait) -> impl Iterator<Item = Acquire<'a>> {
    (resources.iter_mut().enumerate()).filter_map(|(number, resource)| {
        let request = wait.branches.iter().find_map(|branch| match *branch {
            Branch::Acquire(request) if request.resource == number => Some(request),
            _ => None,
        })?;
        Some(ask(resource, request))
    })
}

fn get(container: &mut Container, get: Amount) -> GetAmount<'_> {
    container.get(get.amount.into()).priority(get.priority)
}

fn put(container: &mut Container, put: Amount) -> PutAmount<'_> {
    container.put(put.amount.into()).priority(put.priority)
}

fn put_item(store: &mut Store<u32>, put: Item) -> Put<'_, u32> {
    store.put(put.item).rank(put.rank).priority(put.priority)
}
