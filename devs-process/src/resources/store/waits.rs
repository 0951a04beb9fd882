//! The waits at a store.

use super::Store;
use crate::resources::Facility;
use crate::scheduler::Kind;
use crate::waits::protocol::{Begin, End, Fate, Sealed, single};
use crate::waits::{BranchTicket, Check};
use crate::{Process, Program};
use std::marker::PhantomData;

/// What [`Store::get`] gives.
#[derive(Debug)]
#[must_use = "nothing moves until `.await`"]
pub struct Get<'a, I> {
    pub(super) store: &'a mut Store<I>,
    pub(super) priority: f64,
}

impl<I> Get<'_, I> {
    /// The lowest number is served first. The default is 0.
    pub fn priority(self, priority: impl Into<f64>) -> Self {
        Self {
            priority: priority.into(),
            ..self
        }
    }
}

impl<M: Program, I: 'static> Begin<M> for Get<'_, I> {
    type End = Got<I>;

    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        self.store.register(cx.scheduler());
        self.store
            .begin_get::<ALONE, _, _>(Kind::Get, self.priority, cx.scheduler());
    }
}

/// What [`Store::get_if`] gives.
#[derive(Debug)]
#[must_use = "nothing moves until `.await`"]
pub struct GetIf<'a, I, F> {
    pub(super) store: &'a mut Store<I>,
    pub(super) test: F,
}

impl<I, F> Sealed for GetIf<'_, I, F> {}

impl<M: Program, I: 'static, F: FnMut(&I) -> bool> Check<M> for GetIf<'_, I, F> {
    type End = Got<I>;

    fn add_branch<const ALONE: bool>(self, cx: &mut Process<'_, M>) -> Option<BranchTicket> {
        self.store.register(cx.scheduler());
        self.store
            .begin_get_if::<ALONE, _, _>(Kind::Get, cx.scheduler())
            .map(BranchTicket)
    }

    fn check(self, cx: &mut Process<'_, M>, BranchTicket(ticket): BranchTicket) -> bool {
        let scheduler = cx.scheduler();
        let asked_at: Option<u32> = scheduler.branch_of(ticket).map(|branch| branch.target);
        if let Some(number) = asked_at.filter(|&number| number != self.store.stock.number) {
            let reason = format_args!(
                "has a `get_if` that now names another store. Keep the store's index in a local"
            );
            scheduler.refuse(number, reason);
            return false;
        }
        self.store.check_get_if(self.test, ticket, scheduler)
    }
}

/// The end of a wait for an item.
#[derive(Debug)]
pub struct Got<I>(PhantomData<I>);

impl<M: Program, I: 'static> End<M> for Got<I> {
    type Output = I;

    fn end(model: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<I> {
        let (fate, ticket, branch) = cx.read_branch(next)?;
        Store::<I>::with(model, branch.target, cx.scheduler(), |store, scheduler| {
            store.end_get(fate, ticket, scheduler)
        })?
    }
}

/// What [`Store::put`] gives.
#[derive(Debug)]
#[must_use = "nothing moves until `.await`"]
pub struct Put<'a, I> {
    pub(super) store: &'a mut Store<I>,
    pub(super) item: I,
    pub(super) rank: f64,
    pub(super) priority: f64,
}

impl<I> Put<'_, I> {
    /// The item with the lowest rank leaves first, and of equals the oldest. The default is 0.
    pub fn rank(self, rank: impl Into<f64>) -> Self {
        Self {
            rank: rank.into(),
            ..self
        }
    }

    /// Of the puts that wait for room, the lowest number is served first. The default is 0.
    pub fn priority(self, priority: impl Into<f64>) -> Self {
        Self {
            priority: priority.into(),
            ..self
        }
    }
}

single! { ['a, I] Get<'a, I>; ['a, I] Put<'a, I>; }

impl<M: Program, I: 'static> Begin<M> for Put<'_, I> {
    type End = Stored<I>;

    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        let (
            Self {
                store,
                item,
                rank,
                priority,
            },
            scheduler,
        ) = (self, cx.scheduler());
        let number: u32 = store.register(scheduler);
        if store.capacity == 0 {
            scheduler.refuse(
                number,
                format_args!("puts an item into a store with a capacity of 0"),
            );
        } else if rank.is_nan() {
            scheduler.refuse(number, format_args!("puts an item with a rank of NaN"));
        } else if let Some(ticket) = scheduler.add_request::<ALONE>(Kind::Put, number, priority) {
            store
                .stock
                .puts
                .push(ticket, priority, (rank, item), scheduler.now);
            store.serve(scheduler);
        }
    }
}

/// The end of a [`Put`].
#[derive(Debug)]
pub struct Stored<I>(PhantomData<I>);

impl<M: Program, I: 'static> End<M> for Stored<I> {
    type Output = ();

    #[inline(always)]
    fn on_success() -> Option<()> {
        Some(())
    }

    fn end(model: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<()> {
        let (fate, _, branch) = cx.read_branch(next)?;
        if fate == Fate::ToWithdraw {
            Store::<I>::with(model, branch.target, cx.scheduler(), |store, scheduler| {
                store.stock.puts.withdraw(scheduler)
            });
        }
        (fate == Fate::Succeeded).then_some(())
    }
}
