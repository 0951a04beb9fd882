use super::{Fault, FaultKind, Moment, PathHash, Scale, Stream, StreamSource, Text, Time};
use core::any::TypeId;
use core::fmt::Display;
use core::marker::PhantomData;
use rand::distr::Distribution;

/// What a transition knows and may do besides changing its state.
pub struct Context<'a, T = f64> {
    now: Moment,
    last: Moment,
    stream: StreamSource<'a>,
    shared: &'a mut Shared,
    offer: Option<&'static Offer>,
    pub(super) declined: bool,
    pub(super) keeps_schedule: bool,
    pub(super) failed: bool,
    /// The absolute time that the transition has named for the next event.
    pub(super) at: Option<Moment>,
    time: PhantomData<T>,
}

/// An optional function of [`Atomic`](super::Atomic) that an engine is calling. The default body
/// declines the offer without touching the bag, which is how an engine learns that the model does
/// not define the function. After inlining nothing is left of this.
#[derive(PartialEq, Eq)]
pub(super) struct Offer {
    confluent: bool,
    model: TypeId,
}

/// The offers that a model of the type `A` gets.
pub(super) struct OfferTo<A>(PhantomData<A>);

impl<A: 'static> OfferTo<A> {
    pub(super) const BAG: &'static Offer = &Offer {
        confluent: false,
        model: TypeId::of::<A>(),
    };
    pub(super) const CONFLUENT: &'static Offer = &Offer {
        confluent: true,
        model: TypeId::of::<A>(),
    };
}

impl<'a, T: Time> Context<'a, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(
        now: Moment,
        last: Moment,
        stream: StreamSource<'a>,
        shared: &'a mut Shared,
    ) -> Self {
        Self {
            now,
            last,
            stream,
            shared,
            offer: None,
            declined: false,
            keeps_schedule: false,
            failed: false,
            at: None,
            time: PhantomData,
        }
    }

    /// The present time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn now(&self) -> T {
        T::from_finite(self.now)
    }

    /// The time since this model's last transition.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn elapsed(&self) -> T {
        self.now() - T::from_finite(self.last)
    }

    /// Leaves the next internal event where it is, instead of asking `ta` after this external
    /// transition. In other transitions it has no effect.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep_schedule(&mut self) {
        self.keeps_schedule = true;
    }

    /// Names the absolute time of the next internal event, in `init` or any transition. That event
    /// is then at exactly `time`, which `now + ta` can miss by rounding, and `ta` is not asked.
    ///
    /// It overrides [`keep_schedule`](Self::keep_schedule), and the last call counts. `NEVER` makes
    /// the model passive. A time before now, or NaN, is a fault.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn schedule_at(&mut self, time: T) {
        self.at = time.after(Moment::ZERO).filter(|&at| at >= self.now);
        if self.at.is_none() {
            self.shared.refuse_event_time(time);
            self.failed = true;
        }
    }

    /// `now + delay`, for a model that keeps timers of its own. If rounding changes the delay, the
    /// run warns as it does for a time advance.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn time_after(&mut self, delay: T) -> T {
        let next: Option<Moment> = delay.strictly_after(self.now);
        if next.is_some_and(|next| super::short_delays::barely_moves::<T>(self.now, next)) {
            self.shared.note_rounding(self.now, delay.as_f64());
        }
        self.now() + delay
    }

    /// This component's own random stream.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rng(&mut self) -> &mut Stream {
        self.stream.get()
    }

    /// One draw from `distribution`, on this component's stream.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sample<V>(&mut self, distribution: impl Distribution<V>) -> V {
        distribution.sample(self.stream.get())
    }

    /// A further stream for the model to keep in a field: the one that a component at `path`
    /// below this model would get. Outside [`Atomic::init`](super::Atomic::init) this is a fault.
    pub fn substream(&mut self, path: &str) -> Stream {
        let Some((origin, element)) = self.shared.origin else {
            self.fail("`substream` can only be called in `init`");
            return Stream::default();
        };
        self.shared.hide_draws();
        let origin = element.map_or(origin, |index| origin.element(index));
        self.shared.stream(origin.component(path))
    }

    /// How many threads the run may use, for a model that shares the work of one transition among
    /// threads of its own. No result may depend on it.
    #[cfg(feature = "threads")]
    #[inline]
    #[must_use]
    pub fn threads(&self) -> usize {
        self.shared.threads
    }

    /// Ends the run with a fault that names this model, the time and `reason`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail(&mut self, reason: impl Display) {
        self.shared.fail(reason);
        self.failed = true;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn offer(&mut self, offer: &'static Offer) {
        self.offer = Some(offer);
    }

    /// Ends the offer, and says whether it was declined. If so, the context is as good as new.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn withdraw_offer(&mut self) -> bool {
        self.offer = None;
        core::mem::take(&mut self.declined)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decline(&mut self, offer: &Offer) -> bool {
        let offered = self.offer == Some(offer);
        self.declined |= offered;
        offered
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn restart_elapsed(&mut self) {
        self.last = self.now;
    }

    /// Begins one of several external transitions, and gives the time that those before have named.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin_one(&mut self) -> Option<Moment> {
        self.keeps_schedule = false;
        self.at.take()
    }

    /// Ends it, and says whether it has kept its schedule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end_one(&mut self, named_before: Option<Moment>) -> bool {
        self.at = self.at.or(named_before.filter(|_| self.keeps_schedule));
        self.restart_elapsed();
        self.keeps_schedule
    }
}

/// What all transitions of a run share, and seldom touch: the seed and the first fault.
#[derive(Clone, Debug)]
pub struct Shared {
    pub(crate) seed: u64,
    pub(crate) replication: u64,
    pub(crate) scale: Scale,
    /// The path of the model whose `init` is running, or that of its collection with its index.
    pub(super) origin: Option<(PathHash, Option<usize>)>,
    /// A broken rule that waits for the engine to say where it was broken.
    unlocated: Option<FaultKind>,
    pub(crate) fault: Option<Fault>,
    /// The steps of a composed batch that the fault has cut off.
    pub(crate) unmade: u64,
    /// How many members of populations have derived their streams only when they first drew.
    #[cfg(feature = "parallel")]
    pub(crate) late_streams: u64,
    #[cfg(feature = "alloc")]
    pub(crate) rounded: super::Rounded,
    /// Whether a model keeps a stream of its own or has left with one, whose draws the engine cannot see.
    #[cfg(feature = "study")]
    pub(crate) has_substreams: bool,
    #[cfg(feature = "threads")]
    pub(crate) threads: usize,
}

impl Shared {
    pub(crate) fn new<T: Time>() -> Self {
        Self {
            seed: 0,
            replication: 0,
            scale: Scale::of::<T>(),
            origin: None,
            unlocated: None,
            fault: None,
            unmade: 0,
            #[cfg(feature = "parallel")]
            late_streams: 0,
            #[cfg(feature = "alloc")]
            rounded: super::Rounded::default(),
            #[cfg(feature = "study")]
            has_substreams: false,
            #[cfg(feature = "threads")]
            threads: 1,
        }
    }

    /// Takes over what later transitions have reported to a clone, whose count of roundings began at
    /// none.
    #[cfg(feature = "threads")]
    pub(crate) fn absorb(&mut self, later: Self) {
        self.rounded.add(later.rounded);
        self.unlocated = self.unlocated.take().or(later.unlocated);
    }

    /// Notes that a stream has gone out of the engine's sight.
    #[inline(always)]
    pub(crate) fn hide_draws(&mut self) {
        #[cfg(feature = "study")]
        {
            self.has_substreams = true;
        }
    }

    pub(crate) fn stream(&self, path: PathHash) -> Stream {
        path.stream(self.seed, self.replication)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn fail(&mut self, reason: impl Display) {
        let reason = Text::of(reason);
        self.report(FaultKind::Failed { reason });
    }

    #[cold]
    #[inline(never)]
    fn refuse_event_time<T: Time>(&mut self, time: T) {
        let at = time.as_f64();
        self.report(match time.after(Moment::ZERO) {
            None if T::EXACT => FaultKind::TickOverflow,
            _ => FaultKind::InvalidEventTime { at },
        });
    }

    /// Counts a `delay` from `now` if rounding has changed it by more than a tenth.
    #[cold]
    #[inline(never)]
    pub(crate) fn note_rounding(&mut self, now: Moment, delay: f64) {
        #[cfg(feature = "alloc")]
        self.rounded.judge(f64::from_moment(now), delay);
        let _ = (now, delay);
    }

    pub(crate) fn report(&mut self, kind: FaultKind) {
        self.unlocated.get_or_insert(kind);
    }

    /// Turns the rule that was reported broken into the run's fault, unless it already has one.
    #[cold]
    pub(crate) fn locate(&mut self, path: &dyn Display, now: Moment) {
        if let Some(kind) = self.unlocated.take() {
            self.raise(path, now, kind);
        }
    }

    #[cold]
    pub(crate) fn raise(&mut self, path: &dyn Display, now: Moment, kind: FaultKind) {
        if self.fault.is_none() {
            self.fault = Some(self.error(path, now, kind));
        }
    }

    pub(crate) fn error(&self, path: &dyn Display, now: Moment, kind: FaultKind) -> Fault {
        Fault::new(path, (self.scale.units)(now), kind)
    }
}
