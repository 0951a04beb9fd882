use super::context::OfferTo;
use super::{Context, Moment, PortSet, Ports, Time};
#[cfg(feature = "alloc")]
use crate::kernel::description::{
    inspect::Value, statistic::Statistic, structure::Interface, structure::Interfaces,
};
#[cfg(feature = "alloc")]
use alloc::sync::Arc;
use core::fmt::Display;

/// Keeps [`Declared`], and with it the traits that build on it, for the macros to implement.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "put `#[atomic]` on the struct and implement `Atomic` for it, or declare it in `coupled!`"
)]
pub trait Sealed {}

/// A model's time type and ports. Only `#[atomic]` and `coupled!` implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "put `#[atomic]` on the struct and implement `Atomic` for it, or declare it in `coupled!`"
)]
pub trait Declared: Sealed + Sized + Send + 'static {
    /// `f64` or [`Ticks`](crate::Ticks).
    type Time: Time;
    /// The enum of the input ports.
    type Input: PortSet;
    /// The enum of the output ports.
    type Output: PortSet;
    /// Both sets of ports. Models with the same `Ports` can stand in for each other.
    type Ports: Ports<Input = Self::Input, Output = Self::Output>;

    /// The room for its messages in a Parallel step.
    #[doc(hidden)]
    #[cfg(all(feature = "parallel", not(feature = "alloc")))]
    type Capacity: super::Room;

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    fn type_name(&self) -> crate::kernel::description::inspect::Name;

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    fn interface(&self, known: &mut Interfaces) -> Arc<Interface> {
        known.of::<Self::Ports>()
    }

    /// An atomic model's fields.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    fn state(&self) -> Value {
        Value::Null
    }

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    fn statistics(&self, _visit: &mut dyn FnMut(&str, &dyn Statistic)) {}

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    fn statistics_mut(&mut self, _visit: &mut dyn FnMut(&str, &mut dyn Statistic)) {}
}

/// The behaviour of an atomic model, whose struct carries [`#[atomic]`](crate::atomic).
///
/// Leave out the functions that the model does not need.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no behaviour",
    note = "write `impl Atomic for {Self} {{ … }}`"
)]
pub trait Atomic: Declared {
    /// Runs once before the first `ta`: at time zero, or when the model joins a population. This is
    /// the place for a first random draw.
    #[inline]
    fn init(&mut self, _cx: &mut Context<'_, Self::Time>) {}

    /// The time advance: how long the model stays in this state unless an input comes.
    ///
    /// It is asked once after each transition. By default the model is passive.
    #[inline(always)]
    fn ta(&self) -> Self::Time {
        Self::Time::NEVER
    }

    /// The output function: emits any number of messages just before an internal transition.
    #[inline(always)]
    fn output(&self, _out: &mut impl Emit<Self::Output>) {}

    /// The internal transition, made when the time advance has passed.
    #[inline(always)]
    fn delta_int(&mut self, _cx: &mut Context<'_, Self::Time>) {}

    /// The external transition for one message. A new `ta` follows unless it calls
    /// [`Context::keep_schedule`]. By default the input is ignored and the schedule kept.
    #[inline(always)]
    fn delta_ext(&mut self, _input: Self::Input, cx: &mut Context<'_, Self::Time>) {
        cx.keep_schedule();
    }

    /// One external transition for all the messages of a step, in place of [`Atomic::delta_ext`].
    ///
    /// Under Classic DEVS each bag holds one message.
    #[inline(always)]
    fn delta_bag(&mut self, bag: impl Bag<Self::Input>, cx: &mut Context<'_, Self::Time>) {
        if cx.decline(OfferTo::<Self>::BAG) {
            return;
        }
        // A row of external transitions, which keeps the schedule if each does. A call would put
        // the context in memory, where an offer no longer folds away.
        let (mut bag, mut all_keep) = (bag, true);
        #[expect(
            clippy::while_let_on_iterator,
            reason = "`for` compiles one more function for each model"
        )]
        while let Some(input) = bag.next() {
            let named_before: Option<Moment> = cx.begin_one();
            self.delta_ext(input, cx);
            all_keep &= cx.end_one(named_before);
        }
        cx.keeps_schedule = all_keep;
    }

    /// The confluent transition of Parallel DEVS, for a step in which the model is both due and
    /// receiving. A new `ta` always follows. By default the model makes its internal transition
    /// and then its external ones.
    #[inline(always)]
    fn delta_con(&mut self, bag: impl Bag<Self::Input>, cx: &mut Context<'_, Self::Time>) {
        if !cx.decline(OfferTo::<Self>::CONFLUENT) {
            self.delta_int(cx);
            cx.restart_elapsed();
            self.delta_bag(bag, cx);
        }
    }

    /// Why `ta` has no valid answer in this state. Asked only after it gave an invalid one; the
    /// reason then replaces the usual message in the fault.
    fn ta_failure(&self) -> Option<&'static str> {
        None
    }

    /// Why the model seems to wait for ever in this state, with the remedy. It becomes a warning of
    /// the run.
    #[doc(hidden)]
    fn why_stalled(&self) -> Option<&'static str> {
        None
    }
}

/// Where an output function sends its messages.
pub trait Emit<Output> {
    /// Sends one message. On an uncoupled port it is dropped.
    fn emit(&mut self, message: Output);

    /// Ends the run with a fault that names this model, the time and `reason`.
    fn fail(&mut self, reason: impl Display);
}

/// The messages that reach a model in one step, in delivery order. Those not taken are dropped.
pub trait Bag<Input>: ExactSizeIterator<Item = Input> {}

impl<I: ExactSizeIterator> Bag<I::Item> for I {}
