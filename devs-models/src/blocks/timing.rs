use devs_core::rand::{Rng, distr::Distribution};
use devs_core::{Context, Stream, Time};
use std::fmt;
use std::sync::Arc;

/// How long something takes for a job: any `rand_distr` distribution, [`Fixed`] or [`ByJob`].
pub trait Timing<J>: Send + 'static {
    /// The time for this job. One that is negative or NaN is a fault, and infinity never ends.
    fn draw(&self, job: &J, rng: &mut Stream) -> f64;
}

impl<J, D: Distribution<f64> + Send + 'static> Timing<J> for D {
    #[inline(always)]
    fn draw(&self, _: &J, rng: &mut Stream) -> f64 {
        self.sample(rng)
    }
}

/// The distribution that always gives this value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Fixed(pub f64);

impl Distribution<f64> for Fixed {
    #[inline]
    fn sample<R: Rng + ?Sized>(&self, _: &mut R) -> f64 {
        self.0
    }
}

type Function<J> = dyn Fn(&J, &mut Stream) -> f64 + Send + Sync;

/// A time that a function finds from the job. To save a run, implement [`Timing`] instead.
#[derive(Clone)]
pub struct ByJob<J>(Arc<Function<J>>);

impl<J> ByJob<J> {
    /// The times that `function` gives.
    pub fn new(function: impl Fn(&J, &mut Stream) -> f64 + Send + Sync + 'static) -> Self {
        Self(Arc::new(function))
    }
}

impl<J: 'static> Timing<J> for ByJob<J> {
    fn draw(&self, job: &J, rng: &mut Stream) -> f64 {
        self.0(job, rng)
    }
}

impl<J> fmt::Debug for ByJob<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ByJob").finish_non_exhaustive()
    }
}

/// The moment that lies `span` from now, or a fault that says `what` was invalid.
#[inline(always)]
pub(super) fn after<T: Time>(span: f64, what: &str, cx: &mut Context<'_, T>) -> T {
    let span: T = checked(span, what, cx);
    cx.now() + span
}

/// `span` as a time, or a fault that says `what` was invalid.
#[inline(always)]
pub(super) fn checked<T: Time>(span: f64, what: &str, cx: &mut Context<'_, T>) -> T {
    if span >= 0.0 {
        T::from_f64(span)
    } else {
        cx.fail(Invalid { what, span });
        T::NEVER
    }
}

/// Formats itself only on the cold path of a fault.
struct Invalid<'a> {
    what: &'a str,
    span: f64,
}

impl fmt::Display for Invalid<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} is {}, but must be zero or more",
            self.what, self.span
        )
    }
}

/// The time from `now` until `due`, or zero if that is past, as it can be by a last bit in a
/// restored run.
#[inline(always)]
pub(super) fn remaining<T: Time>(now: T, due: T) -> T {
    if due > now { due - now } else { T::ZERO }
}

/// Puts the next event at exactly `due`, for a model whose `ta` will give the [`remaining`] time.
///
/// It names the absolute time only where that `ta` would miss it. The difference is exact while
/// `due` is at most twice `now` (Sterbenz's lemma), so most of a run pays one comparison.
#[inline(always)]
pub(super) fn aim_at<T: Time>(due: T, cx: &mut Context<'_, T>) {
    let now: T = cx.now();
    if due > now + now && due < T::NEVER {
        std::hint::cold_path();
        if now + (due - now) != due {
            cx.schedule_at(due);
        }
    }
}

/// The [`remaining`] time, less a last bit where its sum with `now` would pass `due`. A model that
/// stops short of `due` in this way hits it exactly with its next time advance. For one that does
/// nothing in such a step, this is cheaper than [`aim_at`] in every transition.
#[inline(always)]
pub(super) fn not_past<T: Time>(now: T, due: T) -> T {
    let ta: T = remaining(now, due);
    if now + ta > due && ta > T::ZERO {
        std::hint::cold_path();
        return T::from_f64(ta.as_f64().next_down());
    }
    ta
}
