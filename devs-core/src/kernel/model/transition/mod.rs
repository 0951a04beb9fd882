//! The transitions of one atomic model and what they do to its times. Every engine uses these.
//!
//! Invariant: after a transition at `now` that did not fault, `last == now` and `next >= now`.

mod state;

pub(crate) use state::{LeafState, LeafTimes};

use super::context::OfferTo;
use super::short_delays::{just_after, safe_delay, well_after};
use super::volatile::store;
use super::{Atomic, Context, FaultKind, Moment, PathHash, Shared, StreamSource, Time};
use core::marker::PhantomData;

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

/// What a transition asked of its [`Context`].
#[derive(Clone, Copy)]
pub(crate) struct Request {
    #[cfg(feature = "parallel")]
    declined: bool,
    pub(crate) keeps_schedule: bool,
    pub(crate) failed: bool,
    /// The absolute time that it named for the next event.
    pub(crate) at: Option<Moment>,
}

/// Which optional transitions a model may define. A type shows that it lacks one only when it is
/// offered, so both start out true.
#[cfg(feature = "parallel")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MayDefine {
    pub(crate) bag: bool,
    pub(crate) confluent: bool,
}

#[cfg(feature = "parallel")]
impl MayDefine {
    pub(crate) const BOTH: Self = Self {
        bag: true,
        confluent: true,
    };
}

/// An atomic model with what the engine keeps for it, at one instant.
pub(crate) struct Leaf<'a, A: Atomic> {
    pub(crate) model: &'a mut A,
    pub(crate) kept: Kept<'a, A::Time>,
}

/// The engine's side of a [`Leaf`]. Its code is compiled once for all models with the time `T`.
pub(crate) struct Kept<'a, T> {
    times: &'a mut LeafTimes,
    stream: StreamSource<'a>,
    shared: &'a mut Shared,
    now: Moment,
    /// Whether a transition has left the model due at `now`.
    pub(crate) at_once: bool,
    /// Once a transition has rescheduled the model, its next event; but [`Moment::NONE`] after a
    /// time advance of zero or infinity.
    pub(crate) ahead: Option<Moment>,
    /// Whether to keep `next` out of the registers, which hold `ahead` in its place.
    in_memory: bool,
    /// [`safe_delay`] at `now` or at any later time.
    safe_delay: f64,
    time: PhantomData<T>,
}

/// Initialises `model` at `now`. `path` is its own or, if its stream is an element's, its
/// collection's.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn init<A: Atomic>(
    model: &mut A,
    path: PathHash,
    stream: StreamSource<'_>,
    (now, shared): (Moment, &mut Shared),
) -> (LeafTimes, Result<(), Faulted>) {
    init_with(model, path, stream, (now, shared))
}

/// A model's first `ta` with the reason for a bad one, if it is to be asked.
type FirstTa<T> = Option<(T, Option<&'static str>)>;

/// All that starting compiles for each type of model.
pub(crate) trait Initialise<T> {
    /// The model's `init`, and then its `ta`.
    fn initialise(&mut self, cx: &mut Context<'_, T>) -> FirstTa<T>;
}

impl<A: Atomic> Initialise<A::Time> for A {
    fn initialise(&mut self, cx: &mut Context<'_, A::Time>) -> FirstTa<A::Time> {
        self.init(cx);
        if cx.failed || cx.at.is_some() {
            return None;
        }
        let ta: A::Time = self.ta();
        Some((
            ta,
            if is_valid(ta) {
                None
            } else {
                self.ta_failure()
            },
        ))
    }
}

fn is_valid<T: Time>(ta: T) -> bool {
    ta.after(Moment::ZERO).is_some()
}

/// [`init`] for a model of any type.
pub(crate) fn init_with<T: Time>(
    model: &mut dyn Initialise<T>,
    path: PathHash,
    stream: StreamSource<'_>,
    (now, shared): (Moment, &mut Shared),
) -> (LeafTimes, Result<(), Faulted>) {
    let mut times: LeafTimes = LeafTimes::passive_since(now);
    shared.origin = Some((path, stream.element()));
    let mut kept = Kept::new(&mut times, stream, shared, now);
    let mut cx = kept.context();
    let (asked, request) = (model.initialise(&mut cx), Request::of(&cx));
    let result = match asked {
        Some((ta, _)) if kept.advance(ta) => Ok(()),
        Some((ta, reason)) => kept.refuse(ta, reason),
        None => kept.grant(request).unwrap_or(Ok(())),
    };
    kept.shared.origin = None;
    (times, result)
}

impl Request {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of<T>(cx: &Context<'_, T>) -> Self {
        Self {
            #[cfg(feature = "parallel")]
            declined: cx.declined,
            keeps_schedule: cx.keeps_schedule && cx.at.is_none(),
            failed: cx.failed,
            at: cx.at,
        }
    }
}

impl<'a, T: Time> Kept<'a, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new<'s: 'a>(
        times: &'a mut LeafTimes,
        stream: StreamSource<'s>,
        shared: &'a mut Shared,
        now: Moment,
    ) -> Self {
        Self {
            times,
            stream,
            shared,
            now,
            at_once: false,
            ahead: None,
            in_memory: false,
            safe_delay: safe_delay(now),
            time: PhantomData,
        }
    }

    /// Takes what a composed run loop knows: whether the model has a lane, and any `safe_stretch`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn in_loop(&mut self, has_lane: bool, safe_delay: Option<f64>) {
        self.in_memory = has_lane;
        if let Some(safe_delay) = safe_delay {
            self.safe_delay = safe_delay;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn context(&mut self) -> Context<'_, T> {
        Context::new(
            self.now,
            self.times.last,
            self.stream.reborrow(),
            self.shared,
        )
    }

    /// Ends a transition that has failed or has named its next event. Nothing if `ta` is to be asked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn grant(&mut self, request: Request) -> Option<Result<(), Faulted>> {
        if request.failed {
            return Some(Err(Faulted));
        }
        let at = request.at?;
        self.at_once |= at == self.now;
        self.set(at, at);
        Some(Ok(()))
    }

    /// The same for an external transition, which may also keep its schedule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn grant_external(&mut self, request: Request) -> Option<Result<(), Faulted>> {
        if request.keeps_schedule && !request.failed {
            store(&mut self.times.last, self.now);
            return Some(Ok(()));
        }
        self.grant(request)
    }

    /// Gives the model its `next` event, and what stands for that in [`Self::ahead`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, next: Moment, ahead: Moment) {
        debug_assert!(next >= self.now);
        self.ahead = Some(ahead);
        if self.in_memory {
            store(&mut self.times.next, next);
        } else {
            self.times.next = next;
        }
        store(&mut self.times.last, self.now);
    }

    /// Sets `next` to `now + ta`, and says whether `ta` is valid. Infinity and zero have arms of their
    /// own so that, where a model returns them as constants, the compiler sees `NEVER` and `now` and
    /// not a sum.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, ta: T) -> bool {
        let (next, ahead) = if ta == T::NEVER {
            (Moment::NEVER, Moment::NONE)
        } else if let Some(next) = well_after(ta, self.now, self.safe_delay) {
            (next, next)
        } else if ta == T::ZERO {
            self.at_once = true;
            (self.now, Moment::NONE)
        } else if !T::EXACT
            && let Some(next) = just_after(self.shared, ta.as_f64(), self.now)
        {
            self.at_once |= next == self.now;
            (next, next)
        } else {
            return false;
        };
        self.set(next, ahead);
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refuse(&mut self, ta: T, reason: Option<&str>) -> Result<(), Faulted> {
        refuse(self.shared, ta.refusal(), reason);
        Err(Faulted)
    }
}

/// The bag of a single message, which stays where it is unless the model takes it.
struct BagOfOne<'a, I>(&'a mut Option<I>);

impl<I> Iterator for BagOfOne<'_, I> {
    type Item = I;

    #[inline(always)]
    fn next(&mut self) -> Option<I> {
        self.0.take()
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let count: usize = self.0.is_some().into();
        (count, Some(count))
    }
}

impl<I> ExactSizeIterator for BagOfOne<'_, I> {}

// Each function here is compiled for each type of model. So `internal` and `external`, which every
// program uses, spell out their steps and do not call the smaller ones below.
impl<'a, A: Atomic> Leaf<'a, A> {
    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new<'s: 'a>(
        model: &'a mut A,
        times: &'a mut LeafTimes,
        stream: StreamSource<'s>,
        shared: &'a mut Shared,
        now: Moment,
    ) -> Self {
        Self {
            model,
            kept: Kept::new(times, stream, shared, now),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn internal(&mut self) -> Result<(), Faulted> {
        let cx = &mut self.kept.context();
        self.model.delta_int(cx);
        let request: Request = Request::of(cx);
        match self.kept.grant(request) {
            Some(result) => result,
            None => self.ask_ta(),
        }
    }

    /// What [`init`] does, in a form that can be inlined. `origin` is [`Shared`]'s.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn init(&mut self, origin: (PathHash, Option<usize>)) -> Result<(), Faulted> {
        self.kept.shared.origin = Some(origin);
        let cx = &mut self.kept.context();
        self.model.init(cx);
        let request: Request = Request::of(cx);
        self.kept.shared.origin = None;
        self.reschedule(request)
    }

    /// The external transition for a single message.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn external(&mut self, input: A::Input) -> Result<(), Faulted> {
        let mut held: Option<A::Input> = Some(input);
        let cx = &mut self.kept.context();
        cx.offer(OfferTo::<A>::BAG);
        self.model.delta_bag(BagOfOne(&mut held), cx);
        if cx.withdraw_offer()
            && let Some(input) = held
        {
            self.model.delta_ext(input, cx);
        }
        let request: Request = Request::of(cx);
        match self.kept.grant_external(request) {
            Some(result) => result,
            None => self.ask_ta(),
        }
    }

    /// All transitions of a Parallel step, with a call of `made` after each.
    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn settle(
        &mut self,
        imminent: bool,
        mut bag: impl ExactSizeIterator<Item = A::Input>,
        may_define: &mut MayDefine,
        mut made: impl FnMut(TransitionKind, &A),
    ) -> Result<(), Faulted> {
        let count = bag.len();
        if imminent {
            if count > 0 {
                let cx = &mut self.kept.context();
                cx.offer(OfferTo::<A>::CONFLUENT);
                self.model.delta_con(&mut bag, cx);
                let request = Request::of(cx);
                if !request.declined {
                    made(TransitionKind::Confluent(count), self.model);
                    return self.reschedule(request);
                }
                may_define.confluent = false;
            }
            self.internal()?;
            made(TransitionKind::Internal, self.model);
        }
        if count > 0 {
            let request = self.offer_bag(&mut bag);
            if !request.declined {
                made(TransitionKind::External(count), self.model);
                return self.finish_external(request);
            }
            may_define.bag = false;
            for input in bag {
                self.single(input)?;
                made(TransitionKind::External(1), self.model);
            }
        }
        Ok(())
    }

    /// Gives the model its times after a transition that asked nothing of its context.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ask_ta(&mut self) -> Result<(), Faulted> {
        let ta = self.model.ta();
        if self.kept.advance(ta) {
            Ok(())
        } else {
            self.kept.refuse(ta, self.model.ta_failure())
        }
    }

    /// The model's `delta_int` alone. The caller sees to the times.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn delta_int(&mut self) -> Request {
        let cx = &mut self.kept.context();
        self.model.delta_int(cx);
        Request::of(cx)
    }

    /// The model's `delta_ext` alone. The caller sees to the times.
    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn delta_ext(&mut self, input: A::Input) -> Request {
        let cx = &mut self.kept.context();
        self.model.delta_ext(input, cx);
        Request::of(cx)
    }

    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offer_bag(&mut self, bag: &mut impl ExactSizeIterator<Item = A::Input>) -> Request {
        let cx = &mut self.kept.context();
        cx.offer(OfferTo::<A>::BAG);
        self.model.delta_bag(bag, cx);
        Request::of(cx)
    }

    /// The external transition for one message of a model that takes no bags.
    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn single(&mut self, input: A::Input) -> Result<(), Faulted> {
        let request = self.delta_ext(input);
        self.finish_external(request)
    }

    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish_external(&mut self, request: Request) -> Result<(), Faulted> {
        match self.kept.grant_external(request) {
            Some(result) => result,
            None => self.ask_ta(),
        }
    }

    #[cfg(feature = "parallel")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reschedule(&mut self, request: Request) -> Result<(), Faulted> {
        match self.kept.grant(request) {
            Some(result) => result,
            None => self.ask_ta(),
        }
    }
}

/// `now + ta`, for a `ta` that `model` has just given. Where the result is not used and `ta` is plainly
/// valid, it compiles to nothing. A fault gives nothing.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn after<A: Atomic>(
    model: &A,
    ta: A::Time,
    now: Moment,
    shared: &mut Shared,
) -> Option<Moment> {
    // The mask changes nothing, but shows the optimiser that a small number of ticks cannot overflow.
    const HALF: u64 = 1 << 62;
    let next = if A::Time::EXACT && now.0 < HALF {
        ta.after(Moment(now.0 & (HALF - 1)))
    } else {
        ta.after(now)
    };
    if next.is_none() {
        refuse(shared, ta.refusal(), model.ta_failure());
    }
    next
}

#[cold]
#[inline(never)]
fn refuse(shared: &mut Shared, refusal: FaultKind, reason: Option<&str>) {
    match reason {
        Some(reason) => shared.fail(reason),
        None => shared.report(refusal),
    }
}
