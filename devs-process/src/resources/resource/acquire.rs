//! The wait for a resource's units.

use super::Resource;
use super::granting::Request;
use crate::resources::Facility;
use crate::scheduler::{Kind, Scheduler, Ticket};
use crate::waits::protocol::{Begin, End, Fate, single};
use crate::{Process, Program};
use devs_core::Time;

/// What [`Resource::acquire`] gives.
#[derive(Debug)]
#[must_use = "a process asks for units only at `.await`"]
pub struct Acquire<'a> {
    resource: &'a mut Resource,
    units: u32,
    priority: f64,
    preempts: bool,
}

impl<'a> Acquire<'a> {
    #[inline]
    pub(super) fn new(resource: &'a mut Resource) -> Self {
        Self {
            resource,
            units: 1,
            priority: 0.0,
            preempts: false,
        }
    }

    /// Asks for so many units at once. None, or more than there can ever be, is a fault.
    #[inline]
    pub fn units(self, units: u32) -> Self {
        Self { units, ..self }
    }

    /// The lowest number is served first. The default is 0.
    #[inline]
    pub fn priority(self, priority: impl Into<f64>) -> Self {
        Self {
            priority: priority.into(),
            ..self
        }
    }

    /// When it is first in the queue and does not fit, it takes the units of holders whose priority
    /// is a greater number, if that makes it fit: the least important first, and of equals the
    /// latest. Each loses that whole grant, and is interrupted.
    #[inline]
    pub fn preempting(self) -> Self {
        Self {
            preempts: true,
            ..self
        }
    }
}

single! { ['a] Acquire<'a>; }

impl<M: Program> Begin<M> for Acquire<'_> {
    type End = Granted;

    #[inline(always)]
    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        let (
            Self {
                resource,
                units,
                priority,
                preempts,
            },
            scheduler,
        ) = (self, cx.scheduler());
        let number: u32 = resource.register(scheduler);
        resource.is_special |= preempts;
        let is_usual: bool =
            !resource.is_special && (1..=resource.most.min(Request::MOST_UNITS)).contains(&units);
        if !is_usual && !resource.accepts(units, scheduler) {
            return;
        }
        let Some(ticket) = scheduler.add_request::<ALONE>(Kind::Units, number, priority) else {
            return;
        };
        let fits: bool = resource.shortfall(units) == 0;
        if is_usual && fits && resource.queue.is_clear() {
            resource.queue.waiting.wait.record(0.0);
            resource.grant(ticket, units, priority, scheduler);
            resource.busy.set(scheduler.now, resource.in_use.into());
            return scheduler.complete(ticket);
        }
        (resource.queue).push(
            ticket,
            priority,
            Request::new(units, preempts),
            scheduler.now,
        );
        // A free unit may also serve one who waits behind a request that has just been cut short.
        if !is_usual || resource.in_use < resource.capacity {
            resource.serve(scheduler);
        }
    }
}

impl Resource {
    /// Whether a request for `units` makes sense. If not, that is a fault.
    #[inline(never)]
    fn accepts<T: Time, C>(&self, units: u32, scheduler: &mut Scheduler<T, C>) -> bool {
        let most: u32 = self.most.min(Request::MOST_UNITS);
        let mend: &str = if self.shifts.is_some() {
            ""
        } else {
            ". If the capacity is to grow, say so with `Resource::up_to`"
        };
        match self.shifts.as_ref().and_then(|shifts| shifts.flaw()) {
            Some(flaw) => scheduler.refuse(self.number, format_args!("finds that {flaw}")),
            None if units == 0 => scheduler.refuse(self.number, format_args!("asks for no units")),
            None if units > most => scheduler.refuse(
                self.number,
                format_args!("asks for {units} of at most {most} units{mend}"),
            ),
            None => return true,
        }
        false
    }

    /// Withdraws a request, or gives back its grant unless that has been pre-empted.
    fn abandon<T: Time, C>(&mut self, fate: Fate, ticket: Ticket, scheduler: &mut Scheduler<T, C>) {
        if fate == Fate::ToWithdraw {
            self.queue.withdraw(scheduler);
            return self.serve(scheduler);
        }
        let granted = (scheduler.holdings_of(ticket.process))
            .find(|(_, holding)| holding.ticket.order == ticket.order);
        let units: u32 =
            (granted.map(|(entry, _)| entry)).map_or(0, |entry| scheduler.remove_holding(entry));
        self.in_use = self.in_use.saturating_sub(units);
        self.serve(scheduler);
    }
}

/// The end of an [`Acquire`].
#[derive(Debug)]
pub struct Granted;

impl<M: Program> End<M> for Granted {
    type Output = ();

    #[inline(always)]
    fn on_success() -> Option<()> {
        Some(())
    }

    #[inline]
    fn end(model: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<()> {
        let (fate, ticket, branch) = cx.read_branch(next)?;
        if fate == Fate::Succeeded {
            return Some(());
        }
        Resource::with(
            model,
            branch.target,
            cx.scheduler(),
            |resource, scheduler| resource.abandon(fate, ticket, scheduler),
        );
        None
    }
}
