//! Jobs that each leave at their own time.

use super::timing::{after, aim_at, remaining};
use devs_core::inspect::{Inspect, Value};
use devs_core::{Context, Time};
use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::fmt::Debug;

/// An item with its time. The earliest is the least, and of equal times the lower `turn`.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Due<I, T> {
    pub(super) time: T,
    pub(super) turn: u64,
    pub(super) item: I,
}

impl<T> Due<(), T> {
    /// This key's entry in a second order, which goes by `time`.
    pub(super) fn filed_under<U>(self, time: U) -> Due<T, U> {
        Due {
            time,
            turn: self.turn,
            item: self.time,
        }
    }
}

impl<T, U> Due<T, U> {
    /// The key that [`filed_under`](Due::filed_under) made this entry for.
    pub(super) fn key(self) -> Due<(), T> {
        Due {
            time: self.item,
            turn: self.turn,
            item: (),
        }
    }
}

impl<I, T: Time> Ord for Due<I, T> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        let by_time = self.time.partial_cmp(&other.time);
        by_time
            .unwrap_or(Ordering::Equal)
            .then(self.turn.cmp(&other.turn))
    }
}

impl<I, T: Time> PartialOrd for Due<I, T> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<I, T: Time> PartialEq for Due<I, T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<I, T: Time> Eq for Due<I, T> {}

/// Up to so many jobs, a sorted list is quicker than a heap.
const NEAR: usize = 16;

/// Jobs leave in the order of their times, and then in the order in which they came.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Timetable<J, T: Time> {
    /// The first jobs to leave, the very first last. It is empty only if `far` is.
    near: Vec<Due<J, T>>,
    far: BinaryHeap<Reverse<Due<J, T>>>,
    added: u64,
    /// The time from the last change until the first job leaves.
    ta: T,
}

impl<J, T: Time> Timetable<J, T> {
    pub(super) fn new() -> Self {
        Self {
            near: Vec::new(),
            far: BinaryHeap::new(),
            added: 0,
            ta: T::NEVER,
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.near.len() + self.far.len()
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<&J> {
        self.near.last().map(|first| &first.item)
    }

    #[inline(always)]
    pub(super) fn ta(&self) -> T {
        self.ta
    }

    /// Holds `item` for `span`. A fault calls an invalid span `what`.
    #[inline(always)]
    pub(super) fn add(&mut self, item: J, span: f64, what: &str, cx: &mut Context<'_, T>) {
        let time: T = after(span, what, cx);
        let is_valid: bool = span >= 0.0;
        if !is_valid {
            return;
        }
        let turn: u64 = self.added;
        self.added += 1;
        if self.far.peek().is_some_and(|far| far.0.time <= time) {
            self.add_far(time, turn, item);
            return self.look_ahead(cx);
        }
        let mut due: Due<J, T> = Due { time, turn, item };
        match self.near.last() {
            Some(&Due { time: first, .. }) if first <= time => {
                // Each job that leaves sooner moves up a place, so `due` ends as the very first.
                let later: usize = self.near.iter().take_while(|it| it.time > time).count();
                for sooner in &mut self.near[later..] {
                    std::mem::swap(sooner, &mut due);
                }
                self.put_first(due);
                self.wait_for(first, cx);
            }
            _ => {
                self.put_first(due);
                // The engine makes the same sum, and warns if the span is lost in rounding.
                self.ta = T::from_f64(span);
            }
        }
    }

    #[inline(always)]
    fn put_first(&mut self, due: Due<J, T>) {
        self.near.push(due);
        if self.near.len() > NEAR {
            self.send_last_far();
        }
    }

    #[cold]
    #[inline(never)]
    fn send_last_far(&mut self) {
        self.far.push(Reverse(self.near.remove(0)));
    }

    /// Takes the parts one by one, so that the caller need not put them together in memory.
    #[inline(never)]
    fn add_far(&mut self, time: T, turn: u64, item: J) {
        self.far.push(Reverse(Due { time, turn, item }));
    }

    #[inline(always)]
    pub(super) fn remove_first(&mut self, cx: &mut Context<'_, T>) {
        self.near.pop();
        if !self.far.is_empty() && self.near.is_empty() {
            self.bring_near();
        }
        self.look_ahead(cx);
    }

    #[inline(never)]
    fn bring_near(&mut self) {
        self.near.extend(self.far.pop().map(|first| first.0));
    }

    /// Finds the time until the first job leaves. A block calls `add` and `remove_first` last in its
    /// transition, since the compiler can then keep the rare absolute time off the usual path.
    #[inline(always)]
    fn look_ahead(&mut self, cx: &mut Context<'_, T>) {
        match self.near.last() {
            Some(first) => self.wait_for(first.time, cx),
            None => self.ta = T::NEVER,
        }
    }

    #[inline(always)]
    fn wait_for(&mut self, time: T, cx: &mut Context<'_, T>) {
        self.ta = time - cx.now();
        let is_exact: bool = self.ta < cx.now() && self.ta > T::ZERO;
        if !is_exact {
            std::hint::cold_path();
            self.ta = remaining(cx.now(), time);
            aim_at(time, cx);
        }
    }
}

impl<J: Debug, T: Time> Inspect for Timetable<J, T> {
    fn inspect(&self) -> Value {
        let mut entries: Vec<_> = self
            .far
            .iter()
            .map(|entry| &entry.0)
            .chain(&self.near)
            .collect();
        entries.sort_unstable();
        let show =
            |due: &Due<J, T>| Value::Text(format!("{:?} until {}", due.item, due.time).into());
        Value::List(entries.into_iter().map(show).collect())
    }
}
