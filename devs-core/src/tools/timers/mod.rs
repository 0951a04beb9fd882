//! Several timers in one atomic model.

#[cfg(not(feature = "alloc"))]
mod list;
#[cfg(feature = "serde")]
mod saved;
#[cfg(feature = "alloc")]
mod tree;

#[cfg(feature = "alloc")]
use crate::kernel::description::inspect::{Inspect, Value};
use crate::kernel::model::{Context, Moment, Time};
use core::fmt;
use core::marker::PhantomData;
#[cfg(not(feature = "alloc"))]
use list::Store;
#[cfg(feature = "alloc")]
use tree::Store;

/// Several timers in one atomic model, each under a key that moves or cancels it.
///
/// Every method that takes the context puts the model's next event at exactly the earliest timer,
/// so the model needs no `ta`. **A transition that calls none of them must call
/// [`schedule`](Self::schedule) or [`Context::keep_schedule`]**, or `ta` is asked.
///
/// Timers for one instant fire in the order in which they were set. A change takes logarithmic time.
/// Without the feature `alloc`, more than eight timers at once are a fault.
///
/// ```
/// use devs_core::{Timers, prelude::*};
///
/// /// Reports each request that has had no reply within 5.
/// #[atomic(inputs(request: u32, reply: u32), outputs(overdue: u32))]
/// #[derive(Default)]
/// struct Watch { timers: Timers<u32> }
///
/// impl Atomic for Watch {
///     fn output(&self, out: &mut impl Emit<WatchOut>) {
///         if let Some(&id) = self.timers.first() { out.emit(WatchOut::Overdue(id)) }
///     }
///     fn delta_int(&mut self, cx: &mut Context) { self.timers.pop(cx); }
///     fn delta_ext(&mut self, input: WatchIn, cx: &mut Context) {
///         match input {
///             WatchIn::Request(id) => self.timers.set(id, 5.0, cx),
///             WatchIn::Reply(id) => { self.timers.cancel(&id, cx); }
///         }
///     }
/// }
///
/// let (mut sim, mut overdue) = (Simulation::new(Watch::default()), Vec::new());
/// sim.input(1.0, WatchIn::Request(7))?;
/// sim.input(2.0, WatchIn::Request(8))?;
/// sim.input(3.0, WatchIn::Reply(7))?;
/// sim.run().on_output(|time, WatchOut::Overdue(id)| overdue.push((time, id))).execute()?;
/// assert_eq!(overdue, [(7.0, 8)]);
/// # Ok::<(), Fault>(())
/// ```
#[derive(Clone)]
pub struct Timers<K, T = f64> {
    store: Store<K>,
    time: PhantomData<T>,
}

impl<K, T: Time> Timers<K, T> {
    /// No timers.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            store: Store::new(),
            time: PhantomData,
        }
    }

    /// The key of the timer that fires next: in an output function, the one that is firing.
    #[must_use]
    pub fn first(&self) -> Option<&K> {
        self.store.first().map(|(key, _)| key)
    }

    /// Each key with its time, in the order in which they fire.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&K, T)> {
        self.store.iter().map(|(key, at)| (key, T::from_moment(at)))
    }

    /// The number of timers that are set.
    #[must_use]
    pub fn len(&self) -> usize {
        self.iter().len()
    }

    /// Whether no timer is set.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Puts the model's next event at the earliest timer, or makes it passive if there is none.
    pub fn schedule(&self, cx: &mut Context<'_, T>) {
        let first: Option<(&K, Moment)> = self.store.first();
        cx.schedule_at(first.map_or(T::NEVER, |(_, at)| T::from_moment(at)));
    }

    /// Cancels all timers.
    pub fn clear(&mut self, cx: &mut Context<'_, T>) {
        *self = Self::new();
        self.schedule(cx);
    }
}

impl<K: Ord + Clone, T: Time> Timers<K, T> {
    /// Sets the timer of `key` to fire after `delay`, in place of any that it had. For a first event
    /// that is already partly due, give the rest of its delay in `init`.
    ///
    /// A delay that is negative or NaN is a fault.
    pub fn set(&mut self, key: K, delay: T, cx: &mut Context<'_, T>) {
        if delay >= T::ZERO {
            self.set_at(key, cx.time_after(delay), cx);
        } else {
            cx.fail(format_args!(
                "a timer's delay is {delay}, but must be zero or more"
            ));
        }
    }

    /// Sets the timer of `key` to fire at exactly `time`, in place of any that it had.
    ///
    /// A time before now, or NaN, is a fault.
    pub fn set_at(&mut self, key: K, time: T, cx: &mut Context<'_, T>) {
        match time.after(Moment::ZERO).filter(|_| time >= cx.now()) {
            Some(at) => match self.store.insert(key, at) {
                Ok(()) => self.schedule(cx),
                Err(reason) => cx.fail(reason),
            },
            // The context refuses it, with the fault that fits the time type.
            None => cx.schedule_at(time),
        }
    }

    /// Cancels the timer of `key`, and gives the time that it had left, if it was set.
    pub fn cancel(&mut self, key: &K, cx: &mut Context<'_, T>) -> Option<T> {
        let at: Option<Moment> = self.store.remove(key);
        self.schedule(cx);
        at.map(|at| T::from_moment(at) - cx.now())
    }

    /// Takes off the first timer if it is due, and gives its key. Call it once in `delta_int`, or until
    /// it gives nothing to handle all of an instant's timers in one step.
    pub fn pop(&mut self, cx: &mut Context<'_, T>) -> Option<K> {
        let first: Option<(&K, Moment)> = self.store.first();
        let is_due: bool = first.is_some_and(|(_, at)| T::from_moment(at) <= cx.now());
        let key: Option<K> = if is_due { self.store.pop_first() } else { None };
        self.schedule(cx);
        key
    }

    /// The time at which the timer of `key` fires, if it is set.
    #[must_use]
    pub fn due(&self, key: &K) -> Option<T> {
        self.store.get(key).map(T::from_moment)
    }
}

impl<K, T: Time> Default for Timers<K, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: PartialEq, T: Time> PartialEq for Timers<K, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<K: fmt::Debug, T: Time> fmt::Debug for Timers<K, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

/// A list of texts such as `Alarm at 42`, in the order in which the timers fire.
#[cfg(feature = "alloc")]
impl<K: fmt::Debug, T: Time> Inspect for Timers<K, T> {
    fn inspect(&self) -> Value {
        let show = |(key, time): (&K, T)| Value::Text(alloc::format!("{key:?} at {time}").into());
        Value::List(self.iter().map(show).collect())
    }
}
