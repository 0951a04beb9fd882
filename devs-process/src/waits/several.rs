//! Waiting for the first or for all of several things.

use super::protocol::{Begin, End, Sealed, Single};
use crate::scheduler::Stage;
use crate::{Process, Program};
use devs_core::inspect::Inspect;
use std::convert::Infallible;

/// Which of the waits given to [`first`] has ended, with its result. A `match` needs no arm for the
/// places that were not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Inspect)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub enum First<A, B, C = Infallible, D = Infallible> {
    /// The first in the tuple.
    A(A),
    /// The second.
    B(B),
    /// The third.
    C(C),
    /// The fourth.
    D(D),
}

/// What [`first`] gives.
#[derive(Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct Race<W>(W);

/// Waits for the first of a tuple of two to four waits, and withdraws the others. It gives a
/// [`First`]. Exactly one succeeds; of those that can at once, the leftmost. But `until`, `get_if`
/// and `receive_if` are checked after the ready processes have run, so any other that can wins.
#[inline]
pub fn first<W>(waits: W) -> Race<W> {
    Race(waits)
}

/// What [`all`] gives.
#[derive(Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct All<W>(W);

/// Waits for all of a tuple of two to four waits, and gives a tuple of their results.
///
/// Each takes what it waits for as soon as it can. If the whole is cut short, the units, amounts,
/// items and inputs that it has taken go back, even where that overfills. What it has put stays.
/// An `until` is done once it has been true, so it may be false again when the whole ends.
#[inline]
pub fn all<W>(waits: W) -> All<W> {
    All(waits)
}

impl<W> Sealed for Race<W> {}
impl<W> Sealed for All<W> {}

macro_rules! tuple {
    ($($wait:ident $index:tt),*) => {
        impl<M: Program, $($wait: Single + Begin<M>),*> Begin<M> for Race<($($wait,)*)> {
            type End = Race<($($wait::End,)*)>;

            #[inline]
            fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
                cx.scheduler().open_wait(false);
                $(self.0.$index.begin::<false>(cx);)*
            }
        }

        impl<M: Program, $($wait: End<M>),*> End<M> for Race<($($wait,)*)> {
            type Output = First<$($wait::Output),*>;
            const HAS_SEVERAL: bool = true;

            #[inline]
            fn end(model: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<Self::Output> {
                None$(.or($wait::end(model, cx, next).map(First::$wait)))*
            }
        }

        impl<M: Program, $($wait: Single + Begin<M>),*> Begin<M> for All<($($wait,)*)> {
            type End = All<($($wait::End,)*)>;

            #[inline]
            fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
                cx.scheduler().open_wait(true);
                $(self.0.$index.begin::<false>(cx);)*
                cx.scheduler().close_wait();
            }
        }

        impl<M: Program, $($wait: End<M>),*> End<M> for All<($($wait,)*)> {
            type Output = ($($wait::Output,)*);
            const HAS_SEVERAL: bool = true;

            #[inline]
            fn end(model: &mut M, cx: &mut Process<'_, M>, next: &mut usize) -> Option<Self::Output> {
                let results = ($($wait::end(model, cx, next),)*);
                Some(($(results.$index?,)*))
            }
        }
    };
}

tuple!(A 0, B 1);
tuple!(A 0, B 1, C 2);
tuple!(A 0, B 1, C 2, D 3);

/// What [`first_of`] gives.
#[derive(Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct FirstOf<I>(I);

/// [`first`] for any number of like waits, as in `first_of(self.desks.iter_mut().map(Resource::acquire))`.
/// It gives the position of the one that has ended, and its result. With none it never ends.
#[inline]
pub fn first_of<I: IntoIterator>(waits: I) -> FirstOf<I> {
    FirstOf(waits)
}

/// What [`all_of`] gives.
#[derive(Debug)]
#[must_use = "a process waits only at `.await`"]
pub struct AllOf<I>(I);

/// [`all`] for any number of like waits, as in `all_of(helpers.into_iter().map(join))`. It gives a
/// `Vec` of their results.
#[inline]
pub fn all_of<I: IntoIterator>(waits: I) -> AllOf<I> {
    AllOf(waits)
}

impl<I> Sealed for FirstOf<I> {}
impl<I> Sealed for AllOf<I> {}

/// Ends each branch of the wait, and gives its result.
fn end_each<M: Program, E: End<M>>(
    model: &mut M,
    cx: &mut Process<'_, M>,
    mut keep: impl FnMut(usize, E::Output),
) {
    let (process, mut next): (u32, usize) = (cx.scheduler().running, 0);
    while cx.scheduler().branch(process, next).is_some() {
        let position: usize = next;
        if let Some(result) = E::end(model, cx, &mut next) {
            keep(position, result);
        }
    }
}

impl<M: Program, I: IntoIterator<Item = W>, W: Single + Begin<M>> Begin<M> for FirstOf<I> {
    type End = FirstOf<W::End>;

    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        cx.scheduler().open_wait(false);
        self.0.into_iter().for_each(|wait| wait.begin::<false>(cx));
    }
}

impl<M: Program, E: End<M>> End<M> for FirstOf<E> {
    type Output = (usize, E::Output);
    const HAS_SEVERAL: bool = true;

    fn end(model: &mut M, cx: &mut Process<'_, M>, _: &mut usize) -> Option<Self::Output> {
        let mut first: Option<Self::Output> = None;
        end_each::<M, E>(model, cx, |position, result| {
            first = Some((position, result))
        });
        first
    }
}

impl<M: Program, I: IntoIterator<Item = W>, W: Single + Begin<M>> Begin<M> for AllOf<I> {
    type End = AllOf<W::End>;

    fn begin<const ALONE: bool>(self, cx: &mut Process<'_, M>) {
        cx.scheduler().open_wait(true);
        self.0.into_iter().for_each(|wait| wait.begin::<false>(cx));
        cx.scheduler().close_wait();
    }
}

impl<M: Program, E: End<M>> End<M> for AllOf<E> {
    type Output = Vec<E::Output>;
    const HAS_SEVERAL: bool = true;

    fn end(model: &mut M, cx: &mut Process<'_, M>, _: &mut usize) -> Option<Self::Output> {
        let mut results: Vec<E::Output> = Vec::new();
        end_each::<M, E>(model, cx, |_, result| results.push(result));
        (cx.stage() == Stage::Done).then_some(results)
    }
}
