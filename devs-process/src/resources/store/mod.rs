//! Items that processes pass to each other.

mod waits;

pub use waits::{Get, GetIf, Put};

use super::line::{Entry, Line};
use super::stock::Stock;
use super::{Facility, Waiting};
use crate::scheduler::{Kind, Scheduler, Ticket};
use crate::waits::protocol::Fate;
use devs_core::Time;
use devs_core::inspect::{Inspect, Value};
use devs_core::stats::{Level, Statistic};
use std::any::Any;
use std::fmt::Debug;

/// Items that wait to be taken: parts, orders, messages. The default is empty and unbounded.
///
/// They leave first in, first out, unless they are put with a [`rank`](Put::rank) or taken with
/// [`get_if`](Self::get_if). Gets and puts have a queue each, which is served as a
/// [`Resource`](crate::Resource)'s is. Its measures are those of a [`Container`](crate::Container).
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Store<I> {
    capacity: u64,
    /// Each with its rank for a priority, and its place among all that were stored for an order.
    items: Line<I>,
    stored: u64,
    stock: Stock<(), (f64, I), Entry<I>>,
}

impl<I> Default for Store<I> {
    fn default() -> Self {
        Self::new(usize::MAX)
    }
}

impl<I> Store<I> {
    /// Room for `capacity` items, with none.
    #[must_use]
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity: capacity as u64,
            items: Line::new(),
            stored: 0,
            stock: Stock::new(),
        }
    }

    /// The same store with `items` in it from the start, even beyond its capacity.
    #[must_use]
    pub fn with_items(mut self, items: impl IntoIterator<Item = I>) -> Self {
        items.into_iter().for_each(|item| self.add(0.0, item));
        self.stock.level = Level::new(self.len() as f64);
        self
    }

    /// The wait for the next item.
    pub fn get(&mut self) -> Get<'_, I> {
        Get {
            store: self,
            priority: 0.0,
        }
    }

    /// The wait for the first item that passes `test`. Write it where it is awaited.
    ///
    /// It is checked as [`until`](crate::waits::until) is, against every item. So it holds up nobody,
    /// and a process that waits in [`get`](Self::get) comes first.
    pub fn get_if<F: FnMut(&I) -> bool>(&mut self, test: F) -> GetIf<'_, I, F> {
        GetIf { store: self, test }
    }

    /// The wait until there is room for `item`, which it adds. If it is cut short, the item is dropped.
    pub fn put(&mut self, item: I) -> Put<'_, I> {
        Put {
            store: self,
            item,
            rank: 0.0,
            priority: 0.0,
        }
    }

    /// The number of items.
    #[must_use]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether it has no items.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether a put would have to wait.
    #[must_use]
    pub fn is_full(&self) -> bool {
        self.len() as u64 >= self.capacity
    }

    /// The items, in the order in which they would leave.
    pub fn items(&self) -> impl Iterator<Item = &I> {
        self.items.sorted().into_iter().map(|entry| &entry.value)
    }

    /// The number of items over time.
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

    fn add(&mut self, rank: f64, item: I) {
        self.stored += 1;
        self.items.push(Entry {
            priority: rank,
            order: self.stored,
            process: 0,
            value: item,
        });
    }

    fn serve<T: Time, C>(&mut self, scheduler: &mut Scheduler<T, C>) {
        loop {
            if !self.is_empty()
                && self.stock.gets.first(scheduler).is_some()
                && let (Some(get), Some(item)) =
                    (self.stock.gets.serve_first(scheduler), self.items.pop())
            {
                self.stock.handed.insert(get.order, item);
            } else if !self.is_full()
                && self.stock.puts.first(scheduler).is_some()
                && let Some(Entry {
                    value: (rank, item),
                    ..
                }) = self.stock.puts.serve_first(scheduler)
            {
                self.add(rank, item);
            } else {
                return self.stock.level.set(scheduler.now, self.items.len() as f64);
            }
        }
    }

    /// Adds an input to the store that is a model's inbox.
    pub(crate) fn deliver<T: Time, C>(&mut self, item: I, scheduler: &mut Scheduler<T, C>) {
        self.add(0.0, item);
        self.serve(scheduler);
    }

    pub(crate) fn begin_get<const ALONE: bool, T: Time, C>(
        &mut self,
        kind: Kind,
        priority: f64,
        scheduler: &mut Scheduler<T, C>,
    ) {
        if let Some(ticket) = scheduler.add_request::<ALONE>(kind, self.stock.number, priority) {
            self.stock.gets.push(ticket, priority, (), scheduler.now);
            self.serve(scheduler);
        }
    }

    pub(crate) fn begin_get_if<const ALONE: bool, T: Time, C>(
        &mut self,
        kind: Kind,
        scheduler: &mut Scheduler<T, C>,
    ) -> Option<Ticket> {
        let ticket: Ticket =
            scheduler.add_branch::<ALONE>(kind, self.stock.number, scheduler.now)?;
        self.stock.gets.count_in(scheduler.now);
        Some(ticket)
    }

    pub(crate) fn check_get_if<T: Time, C>(
        &mut self,
        mut test: impl FnMut(&I) -> bool,
        ticket: Ticket,
        scheduler: &mut Scheduler<T, C>,
    ) -> bool {
        let Some(item) = self.items.remove_first(|entry| test(&entry.value)) else {
            return false;
        };
        self.stock.handed.insert(ticket.order, item);
        self.stock.gets.serve(ticket, scheduler);
        self.serve(scheduler);
        true
    }

    pub(crate) fn end_get<T: Time, C>(
        &mut self,
        fate: Fate,
        ticket: Ticket,
        scheduler: &mut Scheduler<T, C>,
    ) -> Option<I> {
        match self.stock.handed.remove(&ticket.order) {
            Some(item) if fate == Fate::Succeeded => return Some(item.value),
            Some(item) => {
                self.items.push_anywhere(item);
                self.serve(scheduler);
            }
            None => self.stock.gets.withdraw(scheduler),
        }
        None
    }
}

impl<I: 'static> Facility for Store<I> {
    fn number_mut(&mut self) -> &mut u32 {
        &mut self.stock.number
    }
}

impl<I: 'static> Statistic for Store<I> {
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

impl<I: Debug> Inspect for Store<I> {
    fn inspect(&self) -> Value {
        let items = self
            .items()
            .map(|item| Value::Text(format!("{item:?}").into()));
        let mut shown: Value = self.stock.inspect();
        if let Value::Record(fields) = &mut shown {
            fields.insert(0, ("items".into(), Value::List(items.collect())));
        }
        shown
    }
}
