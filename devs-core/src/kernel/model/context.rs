use super::{Fault, FaultKind, Moment, PathHash, Scale, Stream, Text, Time};
use core::any::TypeId;
use core::fmt::Display;
use core::marker::PhantomData;
use rand::distr::Distribution;

/// What a transition knows and may do besides changing its state.
pub struct Context<'a, T = f64> {
    now: Moment,
    last: Moment,
    stream: &'a mut Stream,
    shared: &'a mut Shared,
    offer: Option<&'static (Offer, TypeId)>,
    pub(super) declined: bool,
    pub(super) keeps_schedule: bool,
    pub(super) failed: bool,
    time: PhantomData<T>,
}

/// An optional function of [`Atomic`](super::Atomic) that an engine is calling. The default body
/// declines the offer without touching the bag, which is how an engine learns that the model does
/// not define the function. After inlining nothing is left of this.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Offer {
    Bag,
    Confluent,
}

impl<'a, T: Time> Context<'a, T> {
    #[inline(always)]
    pub(super) fn new(
        now: Moment,
        last: Moment,
        stream: &'a mut Stream,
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
            time: PhantomData,
        }
    }

    /// The present time.
    #[inline(always)]
    #[must_use]
    pub fn now(&self) -> T {
        T::from_finite(self.now)
    }

    /// The time since this model's last transition.
    #[inline(always)]
    #[must_use]
    pub fn elapsed(&self) -> T {
        self.now() - T::from_finite(self.last)
    }

    /// Leaves the next internal event where it is, instead of asking `ta` after this external
    /// transition. In other transitions it has no effect.
    #[inline(always)]
    pub fn keep_schedule(&mut self) {
        self.keeps_schedule = true;
    }

    /// This component's own random stream.
    #[inline(always)]
    pub fn rng(&mut self) -> &mut Stream {
        self.stream
    }

    /// One draw from `distribution`, on this component's stream.
    #[inline(always)]
    pub fn sample<V>(&mut self, distribution: impl Distribution<V>) -> V {
        distribution.sample(self.stream)
    }

    /// A further stream for the model to keep in a field: the one that a component at `path`
    /// below this model would get. Outside [`Atomic::init`](super::Atomic::init) this is a fault.
    pub fn substream(&mut self, path: &str) -> Stream {
        let Some(origin) = self.shared.origin else {
            self.fail("`substream` can only be called in `init`");
            return Stream::default();
        };
        #[cfg(feature = "study")]
        {
            self.shared.has_substreams = true;
        }
        self.shared.stream(origin.component(path))
    }

    /// Ends the run with a fault that names this model, the time and `reason`.
    #[inline(always)]
    pub fn fail(&mut self, reason: impl Display) {
        self.shared.fail(reason);
        self.failed = true;
    }

    #[inline(always)]
    pub(super) fn offer<A: 'static>(&mut self, offer: Offer) {
        self.offer = Some(match offer {
            Offer::Bag => const { &(Offer::Bag, TypeId::of::<A>()) },
            Offer::Confluent => const { &(Offer::Confluent, TypeId::of::<A>()) },
        });
    }

    #[inline(always)]
    pub(super) fn decline<A: 'static>(&mut self, offer: Offer) -> bool {
        let offered = self.offer == Some(&(offer, TypeId::of::<A>()));
        self.declined |= offered;
        offered
    }

    #[inline(always)]
    pub(super) fn restart_elapsed(&mut self) {
        self.last = self.now;
    }

    /// Treats a bag as a row of external transitions, which keeps the schedule if each does.
    ///
    /// A call would put the context in memory, where an offer no longer folds away.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn one_by_one<I>(
        &mut self,
        bag: impl Iterator<Item = I>,
        mut transition: impl FnMut(I, &mut Self),
    ) {
        let mut all_keep = true;
        for input in bag {
            self.keeps_schedule = false;
            transition(input, self);
            all_keep &= self.keeps_schedule;
            self.restart_elapsed();
        }
        self.keeps_schedule = all_keep;
    }
}

/// What all transitions of a run share, and seldom touch: the seed and the first fault.
#[derive(Clone, Debug)]
pub struct Shared {
    pub(crate) seed: u64,
    pub(crate) replication: u64,
    pub(crate) scale: Scale,
    /// The path of the model whose `init` is running.
    pub(super) origin: Option<PathHash>,
    /// A broken rule that waits for the engine to say where it was broken.
    trouble: Option<FaultKind>,
    pub(crate) fault: Option<Fault>,
    /// The steps of a composed batch that the fault has cut off.
    pub(crate) unmade: u64,
    #[cfg(feature = "alloc")]
    pub(crate) rounded: super::Rounded,
    /// Whether a model keeps a stream of its own, whose draws the engine cannot see.
    #[cfg(feature = "study")]
    pub(crate) has_substreams: bool,
}

impl Shared {
    pub(crate) fn new<T: Time>() -> Self {
        Self {
            seed: 0,
            replication: 0,
            scale: Scale::of::<T>(),
            origin: None,
            trouble: None,
            fault: None,
            unmade: 0,
            #[cfg(feature = "alloc")]
            rounded: super::Rounded::default(),
            #[cfg(feature = "study")]
            has_substreams: false,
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

    pub(super) fn report(&mut self, kind: FaultKind) {
        self.trouble.get_or_insert(kind);
    }

    /// Turns the reported trouble into the run's fault, unless it already has one.
    #[cold]
    pub(crate) fn locate(&mut self, path: &dyn Display, now: Moment) {
        if let Some(kind) = self.trouble.take() {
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
