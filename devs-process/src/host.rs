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
use crate::report::name_of;
use crate::resources::{Facility, Resource};
use crate::scheduler::{Late, NO_HOLDING, Stage, Ticket};
use crate::{Process, Program};
use devs_core::{Context, Emit, Stream, Time};

/// However low the limit on zero waits is, it allows so many for each process.
const ZERO_WAITS_EACH: u64 = 10;

/// `Atomic::init`.
pub fn init<M: Program>(model: &mut M, context: &mut Context<'_, M::Time>) {
    let Some(state) = model.processes_mut().0.as_deref_mut() else {
        return context.fail(LOST);
    };
    if !state.frames.is_empty() {
        return context.fail("its processes have already run. Clone the `Simulation` to go on from there, or build a new model");
    }
    M::spawn_first(&mut Process {
        stream: context.rng(),
        state,
        checking: None,
    });
    match state.scheduler.attention.misuse.take() {
        Some((reason, _)) => context.fail(format_args!("the model {reason}")),
        None => context.schedule_at(context.now()),
    }
}

const LOST: &str = "its processes were lost in a panic";

const CLONED: &str =
    "holds units of a clone of that field. During a run, make a resource with `Resource::new`";

/// Whether any output can exist. `Option` of an enum without variants takes no room.
const fn has_outputs<M: Program>() -> bool {
    size_of::<Option<M::Output>>() > 0
}

/// `Atomic::output`.
#[inline(always)]
pub fn output<M: Program<Output: Clone>>(
    processes: &crate::Processes<M>,
    out: &mut impl Emit<M::Output>,
) {
    if !has_outputs::<M>() {
        return;
    }
    for message in (processes.0.as_ref()).map_or(&[][..], |state| &state.outbox) {
        out.emit(message.0.clone());
    }
}

/// `Atomic::delta_int` without an `input`, and `Atomic::delta_ext` with one.
#[inline(always)]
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
        None if has_outputs::<M>() => state.outbox.clear(),
        None => {}
    }
    match run(model, &mut state, context.rng()) {
        Some(next) if !has_outputs::<M>() || state.outbox.is_empty() => context.schedule_at(next),
        Some(_) => context.schedule_at(context.now()),
        None => context.fail(state.scheduler.attention.fault.take().unwrap_or_default()),
    }
    while let Some(delay) = state.scheduler.attention.rounded.pop() {
        std::hint::cold_path();
        context.time_after(M::Time::from_key(delay));
    }
    model.processes_mut().0 = Some(state);
}

/// Gives the time of the earliest timer, or nothing after a fault.
#[inline]
fn run<M: Program>(model: &mut M, state: &mut StateOf<M>, stream: &mut Stream) -> Option<M::Time> {
    // A hold that is set in this transition and ends in it makes its process ready, and needs no timer.
    let (mut has_holds, mut resumed): (bool, u64) = (true, 0);
    loop {
        let scheduler = &mut state.scheduler;
        let process: u32 = if has_holds && let Some(process) = scheduler.next_hold() {
            has_holds = scheduler.has_timer_now();
            process
        } else if let Some(process) = scheduler.next_ready() {
            resumed += 1;
            if resumed > state.zero_wait_limit {
                check_zero_waits::<M>(state, process, resumed)?;
            }
            process
        } else if !scheduler.conditions.is_empty() && check_conditions(model, state, stream)? {
            continue;
        } else {
            match state.scheduler.next_late() {
                Ok(late) => end_late(model, state, late)?,
                Err(next) => return Some(next),
            }
            continue;
        };
        resume(
            model,
            &mut Process {
                stream,
                state,
                checking: None,
            },
            process,
        )?;
    }
}

/// Runs `process` until it waits or ends. Gives nothing after a fault.
#[inline(always)]
fn resume<M: Program>(model: &mut M, cx: &mut Process<'_, M>, process: u32) -> Option<()> {
    let frame: M::Frame = cx.state.frames[process as usize].take()?;
    cx.scheduler().running = process;
    match model.resume(cx, frame) {
        Ok(frame) => {
            cx.state.frames[process as usize] = Some(frame);
            if cx.state.scheduler.attention.is_needed {
                attend(model, cx.state, None)?;
            }
        }
        Err(function) => {
            let scheduler = &cx.state.scheduler;
            if scheduler.attention.is_needed || scheduler.slot(process).holding != NO_HOLDING {
                give_back_all(model, cx.state, function)?;
            }
            cx.scheduler().end();
        }
    }
    Some(())
}

/// Finds the resources that the process has used for the first time, and notes any fault. One that
/// has ended needs the name of its `function`.
#[cold]
fn attend<M: Program>(model: &mut M, state: &mut StateOf<M>, function: Option<&str>) -> Option<()> {
    let scheduler = &mut state.scheduler;
    scheduler.place_new(model);
    scheduler.attention.is_needed = false;
    let Some((reason, place)) = scheduler.attention.misuse.take() else {
        return Some(());
    };
    let process: String = match function {
        Some(function) => name(function, scheduler.slot(scheduler.running).number),
        None => name_of(&state.frames, scheduler, scheduler.running),
    };
    scheduler.attention.fault = Some(match scheduler.place_name(place) {
        Some(place) => format!("process {process}, at `{place}`, {reason}"),
        None => format!("process {process} {reason}"),
    });
    None
}

#[inline(never)]
fn give_back_all<M: Program>(model: &mut M, state: &mut StateOf<M>, function: &str) -> Option<()> {
    loop {
        if state.scheduler.attention.is_needed {
            attend(model, state, Some(function))?;
        }
        let scheduler = &mut state.scheduler;
        let Some((entry, holding)) = scheduler.holdings_of(scheduler.running).next() else {
            return Some(());
        };
        let (number, units): (u32, u32) = (holding.resource, scheduler.remove_holding(entry));
        Resource::with(model, number, scheduler, |resource, scheduler| {
            if resource.in_use() < units {
                return scheduler.refuse(number, format_args!("{CLONED}"));
            }
            resource.give_back(units, scheduler);
        });
    }
}

/// Checks the conditions, oldest first, until one is met, and says whether one was. That may make
/// an older one true even if no process is then ready: an item that is taken lets a put go ahead.
#[inline(never)]
fn check_conditions<M: Program>(
    model: &mut M,
    state: &mut StateOf<M>,
    stream: &mut Stream,
) -> Option<bool> {
    let (mut left, mut kept): (usize, usize) = (state.scheduler.conditions.len(), 0);
    let mut is_met: bool = false;
    while left > 0 && !is_met {
        left -= 1;
        let condition: (Ticket, u32) = state.scheduler.conditions.pop_front()?;
        if !state.scheduler.counts(condition.0) {
            continue;
        }
        let cx = &mut Process {
            stream,
            state,
            checking: Some(condition),
        };
        resume(model, cx, condition.0.process)?;
        // A check that succeeds takes its condition.
        is_met = cx.checking.is_none();
        if let Some(condition) = cx.checking {
            state.scheduler.conditions.push_back(condition);
            kept += 1;
        }
    }
    state.scheduler.conditions.rotate_right(kept);
    Some(is_met)
}

#[inline(never)]
fn end_late<M: Program>(model: &mut M, state: &mut StateOf<M>, late: Late) -> Option<()> {
    let scheduler = &mut state.scheduler;
    match late {
        Late::Patience(process) => scheduler.wake(process, Stage::OutOfPatience),
        Late::Shift(resource) => {
            Resource::with(model, resource, scheduler, Resource::change_shift);
        }
    }
    let Some((reason, place)) = scheduler.attention.misuse.take() else {
        return Some(());
    };
    let place: String = scheduler.place_name(place).unwrap_or_default();
    scheduler.attention.fault = Some(format!("a change of shift at `{place}` {reason}"));
    None
}

/// Ends the run if `process` would make more resumptions at one instant than the limit.
#[cold]
fn check_zero_waits<M: Program>(state: &mut StateOf<M>, process: u32, resumed: u64) -> Option<()> {
    let limit: u64 = state
        .zero_wait_limit
        .max(ZERO_WAITS_EACH * state.frames.len() as u64);
    if resumed <= limit {
        return Some(());
    }
    let process: String = name_of(&state.frames, &state.scheduler, process);
    state.scheduler.attention.fault = Some(format!(
        "process {process} is in a loop of zero waits: processes resumed {limit} times while the clock \
         stood still. If that is meant, raise `Processes::zero_wait_limit`"
    ));
    None
}
