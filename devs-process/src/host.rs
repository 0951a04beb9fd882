//! The transitions of a model with processes.
//!
//! Each transition runs all that can run at its instant. It always takes the first of these:
//!
//! 1. A process whose hold ends now, in the order in which the holds were set.
//! 2. A process that is ready, in the order in which they became so.
//! 3. The oldest wait for a condition that is true. So it is still true when its process resumes.
//! 4. The end of a shift, and then the end of a patience.
//!
//! The next event is then at the earliest timer, or at once if there are messages to send.

use crate::message::Message;
use crate::processes::{StateOf, name};
use crate::program::Frame;
use crate::resources::{Facility, Resource};
use crate::scheduler::{Late, NO_HOLDING, Stage, Ticket};
use crate::{Process, Program};
use devs_core::{Context, Emit};

/// The default of `Processes::zero_wait_limit`, and what each process adds to it.
const ZERO_WAITS: u64 = 10_000_000;
const ZERO_WAITS_EACH: u64 = 10;

/// `Atomic::init`.
pub fn init<M: Program>(model: &mut M, context: &mut Context<'_, M::Time>) {
    let Some(state) = model.processes_mut().0.as_deref_mut() else {
        return context.fail(LOST);
    };
    if !state.frames.is_empty() {
        return context.fail(
            "its processes have already run. Clone the `Simulation` to go on from there, or build a new model",
        );
    }
    M::spawn_first(&mut Process {
        context,
        state,
        checking: None,
    });
    match state.scheduler.attention.misuse.take() {
        Some((reason, _)) => context.fail(format_args!("the model {reason}")),
        None => context.schedule_at(context.now()),
    }
}

const LOST: &str = "its processes were lost in a panic";

/// `Atomic::output`.
#[inline]
pub fn output<M: Program<Output: Clone>>(
    processes: &crate::Processes<M>,
    out: &mut impl Emit<M::Output>,
) {
    for message in processes.0.iter().flat_map(|state| &state.outbox) {
        out.emit(message.0.clone());
    }
}

/// `Atomic::delta_int` without an `input`, and `Atomic::delta_ext` with one.
#[inline]
pub fn transition<M: Program>(
    model: &mut M,
    input: Option<M::Input>,
    context: &mut Context<'_, M::Time>,
) {
    // The processes borrow the whole model, so their own state leaves it meanwhile.
    let Some(mut state) = model.processes_mut().0.take() else {
        return context.fail(LOST);
    };
    state.scheduler.now = context.now();
    match input {
        Some(input) => state.inbox.deliver(Message(input), &mut state.scheduler),
        None => state.outbox.clear(),
    }
    let next: Option<M::Time> = run(
        model,
        &mut Process {
            context,
            state: &mut state,
            checking: None,
        },
    );
    if let Some(next) = next {
        context.schedule_at(if state.outbox.is_empty() {
            next
        } else {
            context.now()
        });
    }
    model.processes_mut().0 = Some(state);
}

/// Gives the time of the earliest timer, or nothing after a fault.
#[inline]
fn run<M: Program>(model: &mut M, cx: &mut Process<'_, '_, M>) -> Option<M::Time> {
    let mut resumed: u64 = 0;
    loop {
        let process: u32 = match cx.scheduler().next_ready() {
            Some(process) => process,
            None if !cx.state.scheduler.conditions.is_empty() && check_conditions(model, cx)? => {
                continue;
            }
            None => match cx.scheduler().next_late() {
                Ok(late) => {
                    end_late(model, cx, late)?;
                    continue;
                }
                Err(next) => return Some(next),
            },
        };
        resumed += 1;
        if resumed > cx.state.zero_wait_limit.unwrap_or(ZERO_WAITS) {
            check_zero_waits(cx, process, resumed)?;
        }
        resume(model, cx, process)?;
    }
}

/// Runs `process` until it waits or ends. Gives nothing after a fault.
#[inline(always)]
fn resume<M: Program>(model: &mut M, cx: &mut Process<'_, '_, M>, process: u32) -> Option<()> {
    let frame: M::Frame = cx.state.frames[process as usize].take()?;
    let function: &str = frame.function();
    cx.scheduler().running = process;
    let frame: Option<M::Frame> = model.resume(cx, frame);
    let has_ended: bool = frame.is_none();
    cx.state.frames[process as usize] = frame;
    if cx.state.scheduler.attention.is_needed {
        attend(model, cx, function)?;
    }
    if has_ended {
        if cx.state.scheduler.slot(process).holding != NO_HOLDING {
            give_back_all(model, cx, function)?;
        }
        cx.scheduler().end();
    }
    Some(())
}

/// Finds the resources that the process has used for the first time, and reports any fault.
#[cold]
fn attend<M: Program>(model: &mut M, cx: &mut Process<'_, '_, M>, function: &str) -> Option<()> {
    let scheduler = &mut cx.state.scheduler;
    scheduler.place_new(model);
    scheduler.attention.is_needed = false;
    let Some((reason, place)) = scheduler.attention.misuse.take() else {
        return Some(());
    };
    let process: String = name(function, scheduler.slot(scheduler.running).number);
    match scheduler.places.get(place as usize) {
        Some(place) => (cx.context).fail(format_args!("process {process}, at `{place}`, {reason}")),
        None => cx.context.fail(format_args!("process {process} {reason}")),
    }
    None
}

#[inline(never)]
fn give_back_all<M: Program>(
    model: &mut M,
    cx: &mut Process<'_, '_, M>,
    function: &str,
) -> Option<()> {
    loop {
        let scheduler = cx.scheduler();
        let Some((entry, holding)) = scheduler.holdings_of(scheduler.running).next() else {
            return Some(());
        };
        let resource: u32 = holding.resource;
        Resource::with(model, resource, scheduler, |resource, scheduler| {
            resource.give_back(entry, scheduler)
        });
        if scheduler.attention.is_needed {
            attend(model, cx, function)?;
        }
    }
}

/// Checks the conditions, oldest first, until one makes a process ready. Says whether one did.
#[inline(never)]
fn check_conditions<M: Program>(model: &mut M, cx: &mut Process<'_, '_, M>) -> Option<bool> {
    let (mut left, mut kept): (usize, usize) = (cx.scheduler().conditions.len(), 0);
    while left > 0 && !cx.scheduler().has_ready() {
        left -= 1;
        let condition: (Ticket, u32) = cx.scheduler().conditions.pop_front()?;
        if !cx.scheduler().counts(condition.0) {
            continue;
        }
        cx.checking = Some(condition);
        resume(model, cx, condition.0.process)?;
        // A check that succeeds takes its condition.
        if let Some(condition) = cx.checking.take() {
            cx.scheduler().conditions.push_back(condition);
            kept += 1;
        }
    }
    cx.scheduler().conditions.rotate_right(kept);
    Some(cx.scheduler().has_ready())
}

#[inline(never)]
fn end_late<M: Program>(model: &mut M, cx: &mut Process<'_, '_, M>, late: Late) -> Option<()> {
    let scheduler = cx.scheduler();
    match late {
        Late::Patience(process) => scheduler.wake(process, Stage::OutOfPatience),
        Late::Shift(resource) => {
            Resource::with(model, resource, scheduler, Resource::change_shift);
        }
    }
    let Some((reason, place)) = scheduler.attention.misuse.take() else {
        return Some(());
    };
    let place: String =
        (scheduler.places.get(place as usize)).map_or_else(String::new, ToString::to_string);
    cx.context
        .fail(format_args!("a change of shift at `{place}` {reason}"));
    None
}

/// Ends the run if `process` would make more resumptions at one instant than the limit.
#[cold]
fn check_zero_waits<M: Program>(
    cx: &mut Process<'_, '_, M>,
    process: u32,
    resumed: u64,
) -> Option<()> {
    let state: &StateOf<M> = cx.state;
    let by_default: u64 = ZERO_WAITS.max(ZERO_WAITS_EACH * state.frames.len() as u64);
    let limit: u64 = state.zero_wait_limit.unwrap_or(by_default);
    if resumed <= limit {
        return Some(());
    }
    let process: String = crate::report::name_of(&state.frames, &state.scheduler, process);
    cx.context.fail(format_args!(
        "process {process} is in a loop of zero waits: processes resumed {limit} times while the clock \
         stood still. If that is meant, raise `Processes::zero_wait_limit`"
    ));
    None
}
