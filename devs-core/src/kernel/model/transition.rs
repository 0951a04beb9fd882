//! The transitions of one atomic model and what they do to its times. Every engine uses these.

use super::context::Offer;
use super::volatile::store;
use super::{Atomic, Context, Moment, PathHash, Shared, Stream, Time};

/// The two absolute times of an atomic model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LeafTimes {
    /// The time of its next internal event.
    pub next: Moment,
    /// The time of its last transition.
    pub last: Moment,
}

/// All that an engine keeps for an atomic model between steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LeafState {
    /// Its schedule.
    pub(crate) times: LeafTimes,
    /// Its random stream.
    pub(crate) stream: Stream,
}

/// A passive model at time zero, with a stream that is yet to be keyed.
impl Default for LeafState {
    fn default() -> Self {
        Self {
            times: LeafTimes {
                next: Moment::NEVER,
                last: Moment::ZERO,
            },
            stream: Stream::from_bytes([1; 32]),
        }
    }
}

/// A transition that has just been made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TransitionKind {
    /// An internal transition.
    Internal,
    /// An external transition that took so many messages.
    External(usize),
    /// The model's own confluent transition, which took so many messages.
    Confluent(usize),
}

/// The model broke a rule. [`Shared`] holds which, and waits for the engine to give the path.
#[derive(Debug)]
pub struct Faulted;

/// An atomic model with what the engine keeps for it, at one instant.
///
/// The interpreters have it count the delays that are lost in rounding. Composed code does not.
pub(crate) struct Leaf<'a, A, const WATCHES_ROUNDING: bool = false> {
    pub(crate) model: &'a mut A,
    pub(crate) times: &'a mut LeafTimes,
    pub(crate) stream: &'a mut Stream,
    pub(crate) shared: &'a mut Shared,
    pub(crate) now: Moment,
    /// Whether a transition has taken a time advance of zero.
    pub(crate) at_once: bool,
}

/// What a transition asked of its [`Context`].
#[derive(Clone, Copy)]
struct Asked {
    declined: bool,
    keeps_schedule: bool,
    failed: bool,
}

/// Initialises `model` at time zero.
pub(crate) fn init<A: Atomic>(
    model: &mut A,
    path: PathHash,
    shared: &mut Shared,
) -> (LeafState, Result<(), Faulted>) {
    let mut stream = shared.stream(path);
    let mut times = LeafState::default().times;
    shared.origin = Some(path);
    let mut leaf: Leaf<'_, A> = Leaf {
        model,
        times: &mut times,
        stream: &mut stream,
        shared,
        now: Moment::ZERO,
        at_once: false,
    };
    let asked = leaf.call(A::init);
    let result = leaf.reschedule(asked);
    shared.origin = None;
    (LeafState { times, stream }, result)
}

impl<A: Atomic, const WATCHES_ROUNDING: bool> Leaf<'_, A, WATCHES_ROUNDING> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn internal(&mut self) -> Result<(), Faulted> {
        let asked = self.call(
            #[inline(always)]
            |model, cx| model.delta_int(cx),
        );
        self.reschedule(asked)
    }

    /// One message, as Classic DEVS delivers it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn external(&mut self, input: A::Input) -> Result<(), Faulted> {
        let mut bag = Some(input).into_iter();
        let asked = self.offer_bag(&mut bag);
        match bag.next() {
            Some(input) if asked.declined => self.single(input),
            _ => self.finish_external(asked),
        }
    }

    /// All transitions of a Parallel step, with a call of `made` after each.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn settle(
        &mut self,
        mut bag: impl ExactSizeIterator<Item = A::Input>,
        mut made: impl FnMut(TransitionKind, &A),
    ) -> Result<(), Faulted> {
        let count = bag.len();
        if self.times.next == self.now {
            if count > 0 {
                let asked = self.call(
                    #[inline(always)]
                    |model, cx| {
                        cx.offer::<A>(Offer::Confluent);
                        model.delta_con(&mut bag, cx);
                    },
                );
                if !asked.declined {
                    made(TransitionKind::Confluent(count), self.model);
                    return self.reschedule(asked);
                }
            }
            self.internal()?;
            made(TransitionKind::Internal, self.model);
        }
        if count > 0 {
            let asked = self.offer_bag(&mut bag);
            if !asked.declined {
                made(TransitionKind::External(count), self.model);
                return self.finish_external(asked);
            }
            for input in bag {
                self.single(input)?;
                made(TransitionKind::External(1), self.model);
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offer_bag(&mut self, bag: &mut impl ExactSizeIterator<Item = A::Input>) -> Asked {
        self.call(
            #[inline(always)]
            |model, cx| {
                cx.offer::<A>(Offer::Bag);
                model.delta_bag(bag, cx);
            },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn single(&mut self, input: A::Input) -> Result<(), Faulted> {
        let asked = self.call(
            #[inline(always)]
            |model, cx| model.delta_ext(input, cx),
        );
        self.finish_external(asked)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, function: impl FnOnce(&mut A, &mut Context<'_, A::Time>)) -> Asked {
        let mut cx = Context::new(self.now, self.times.last, self.stream, self.shared);
        function(self.model, &mut cx);
        Asked {
            declined: cx.declined,
            keeps_schedule: cx.keeps_schedule,
            failed: cx.failed,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish_external(&mut self, asked: Asked) -> Result<(), Faulted> {
        if asked.keeps_schedule && !asked.failed {
            store(&mut self.times.last, self.now);
            Ok(())
        } else {
            self.reschedule(asked)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reschedule(&mut self, asked: Asked) -> Result<(), Faulted> {
        if asked.failed {
            return Err(Faulted);
        }
        let ta = self.model.ta();
        // Infinity and zero have arms of their own so that, where a model returns them as
        // constants, the compiler sees `NEVER` and `now` and not a sum.
        self.times.next = if ta == A::Time::NEVER {
            Moment::NEVER
        } else if let Some(next) = ta.strictly_after(self.now) {
            #[cfg(feature = "alloc")]
            if const { WATCHES_ROUNDING } {
                self.shared.rounded.watch(self.now, ta, next);
            }
            next
        } else if ta == A::Time::ZERO {
            self.at_once = true;
            self.now
        } else {
            refuse(self.shared, ta, self.model.ta_failure());
            return Err(Faulted);
        };
        store(&mut self.times.last, self.now);
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn refuse<T: Time>(shared: &mut Shared, ta: T, reason: Option<&str>) {
    match reason {
        Some(reason) => shared.fail(reason),
        None => shared.report(ta.refusal()),
    }
}
