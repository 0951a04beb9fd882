//! An amount that processes add to and take from.

use super::stock::Stock;
use super::{Facility, Waiting};
use crate::scheduler::{Kind, Scheduler};
use crate::waits::protocol::{Begin, End, Fate, single};
use crate::{Process, Program};
use devs_core::Time;
use devs_core::inspect::{Inspect, Value};
use devs_core::stats::{Level, Statistic};
use std::any::Any;

/// An amount between zero and a capacity: fuel, money, grain. The default is empty and unbounded.
///
/// Gets and puts have a queue each, which is served as a [`Resource`](crate::Resource)'s is. Amounts
/// add up as `f64`s do, so ten puts of 0.1 fall just short of 1.
///
/// Its measures are `level.mean`, `level.min` and `level.max`, and those of a
/// [`Signal`](crate::Signal) after `get.` and after `put.`.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Container {
    capacity: f64,
    /// Whether the first level lay between zero and the capacity.
    is_valid: bool,
    stock: Stock<f64, f64, f64>,
}

impl Default for Container {
    fn default() -> Self {
        Self::new(f64::INFINITY, 0.0)
    }
}

impl Container {
    /// Room for `capacity`, of which `level` is filled. Any other level is a fault when it is used.
    #[must_use]
    pub fn new(capacity: f64, level: f64) -> Self {
        Self {
            capacity,
            is_valid: (0.0..=capacity).contains(&level) && level.is_finite(),
            stock: Stock {
                level: Level::new(level),
                ..Stock::new()
            },
        }
    }

    /// The wait until `amount` is there, which it takes. More than the capacity is a fault.
    pub fn get(&mut self, amount: f64) -> GetAmount<'_> {
        GetAmount(Transfer {
            container: self,
            amount,
            priority: 0.0,
        })
    }

    /// The wait until there is room for `amount`, which it adds. More than the capacity is a fault.
    pub fn put(&mut self, amount: f64) -> PutAmount<'_> {
        PutAmount(Transfer {
            container: self,
            amount,
            priority: 0.0,
        })
    }

    /// The amount that it holds.
    #[must_use]
    pub fn level(&self) -> f64 {
        self.stock.level.value()
    }

    /// The amount that it has room for.
    #[must_use]
    pub fn room(&self) -> f64 {
        (self.capacity - self.level()).max(0.0)
    }

    /// The most that it holds.
    #[must_use]
    pub fn capacity(&self) -> f64 {
        self.capacity
    }

    /// Its level over time.
    #[must_use]
    pub fn levels(&self) -> &Level {
        &self.stock.level
    }

    /// The statistics of the requests to get.
    #[must_use]
    pub fn gets(&self) -> &Waiting {
        &self.stock.gets.waiting
    }

    /// The statistics of the requests to put.
    #[must_use]
    pub fn puts(&self) -> &Waiting {
        &self.stock.puts.waiting
    }

    fn serve<T: Time, C>(&mut self, scheduler: &mut Scheduler<T, C>) {
        loop {
            let (level, room, stock) = (self.level(), self.room(), &mut self.stock);
            if stock
                .gets
                .first(scheduler)
                .is_some_and(|get| get.value <= level)
                && let Some(get) = stock.gets.serve_first(scheduler)
            {
                stock.level.set(scheduler.now, level - get.value);
                stock.handed.insert(get.order, get.value);
            } else if stock
                .puts
                .first(scheduler)
                .is_some_and(|put| put.value <= room)
                && let Some(put) = stock.puts.serve_first(scheduler)
            {
                // Filling all the room gives the capacity, however the sum is rounded.
                let filled: f64 = if put.value == room {
                    self.capacity.max(level)
                } else {
                    level + put.value
                };
                stock.level.set(scheduler.now, filled);
            } else {
                return;
            }
        }
    }
}

#[derive(Debug)]
struct Transfer<'a> {
    container: &'a mut Container,
    amount: f64,
    priority: f64,
}

impl Transfer<'_> {
    fn begin<const ALONE: bool, T: Time, C>(self, kind: Kind, scheduler: &mut Scheduler<T, C>) {
        let Self {
            container,
            amount,
            priority,
        } = self;
        let (number, capacity): (u32, f64) = (container.register(scheduler), container.capacity);
        if !container.is_valid {
            let level: f64 = container.level();
            return scheduler.refuse(
                number,
                format_args!("finds a level of {level} in a capacity of {capacity}"),
            );
        }
        if !((0.0..=capacity).contains(&amount) && amount.is_finite()) {
            let verb: &str = if kind == Kind::Get {
                "asks for"
            } else {
                "puts"
            };
            let reason = format_args!(
                "{verb} {amount}, which is no amount between 0 and the capacity of {capacity}"
            );
            return scheduler.refuse(number, reason);
        }
        if let Some(ticket) = scheduler.add_request::<ALONE>(kind, number, priority) {
            let Stock { gets, puts, .. } = &mut container.stock;
            (if kind == Kind::Get { gets } else { puts }).push(
                ticket,
                priority,
                amount,
                scheduler.now,
            );
            container.serve(scheduler);
        }
    }
}

macro_rules! transfer {
    ($(#[$doc:meta])* $name:ident, $kind:expr) => {
        $(#[$doc])*
        #[derive(Debug)]
        #[must_use = "nothing moves until `.await`"]
        pub struct $name<'a>(Transfer<'a>);

        impl $name<'_> {
            /// The lowest number is served first. The default is 0.
            pub fn priority(self, priority: impl Into<f64>) -> Self {
                Self(Transfer { priority: priority.into(), ..self.0 })
            }
        }

        single! { ['a] $name<'a>; }

        impl<M: Program> Begin<M> for $name<'_> {
            type End = Transferred;

            fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
                self.0.begin::<ALONE, _, _>($kind, cx.scheduler());
            }
        }
    };
}

transfer!(
    /// What [`Container::get`] gives.
    GetAmount, Kind::Get
);
transfer!(
    /// What [`Container::put`] gives.
    PutAmount, Kind::Put
);

/// The end of a get or a put.
#[derive(Debug)]
pub struct Transferred;

impl<M: Program> End<M> for Transferred {
    type Output = ();

    fn end(model: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<()> {
        let (fate, ticket, branch) = cx.read_branch(next)?;
        Container::with(
            model,
            branch.target,
            cx.scheduler(),
            |container, scheduler| {
                let stock = &mut container.stock;
                match (fate, stock.handed.remove(&ticket.order)) {
                    (Fate::ToWithdraw, _) if branch.kind == Kind::Get => {
                        stock.gets.withdraw(scheduler)
                    }
                    (Fate::ToWithdraw, _) => stock.puts.withdraw(scheduler),
                    (Fate::ToUndo, Some(amount)) => stock.level.add(scheduler.now, amount),
                    _ => return,
                }
                container.serve(scheduler);
            },
        )?;
        (fate == Fate::Succeeded).then_some(())
    }
}

impl Facility for Container {
    fn number_mut(&mut self) -> &mut u32 {
        &mut self.stock.number
    }
}

impl Statistic for Container {
    fn reset(&mut self, now: f64) {
        self.stock.reset(now);
    }

    fn measures(&self, now: f64, report: &mut dyn FnMut(&str, Option<f64>)) {
        self.stock.measures(now, report);
    }

    fn as_any_mut(&mut self) -> Option<&mut dyn Any> {
        Some(self)
    }
}

impl Inspect for Container {
    fn inspect(&self) -> Value {
        self.stock.inspect()
    }
}
