#[cfg(feature = "alloc")]
use super::Peek;
use super::Schedule;
use crate::engine::protocol::{Batch, Cx, LeafVisitor, Place, Probe, Start, Unobserved};
use crate::kernel::description::reflect::Reflect;
use crate::kernel::model::{Declared, In, Moment, Out};

/// Something that has a schedule: a model, a collection of models, or an optional model.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "put `#[atomic]` on the struct and implement `Atomic` for it, or declare it in `coupled!`"
)]
pub trait Part: Reflect + Sized + Send + 'static {
    /// The schedule.
    type Times: Copy + Send + 'static;
    /// The rest of what the engine keeps between steps.
    type Rest: Send + 'static;
    /// How many moments [`Part::next`] compares.
    const WEIGHT: usize;

    /// Starts or resumes the atomic models, in declaration order.
    fn start(&mut self, start: &mut Start<'_>, place: impl Place) -> (Self::Times, Self::Rest);

    /// The time of the next internal event.
    fn next(times: &Self::Times) -> Moment;

    /// Shows the wanted atomic models to `visitor`.
    fn visit_leaves(
        &self,
        times: &Self::Times,
        rest: &Self::Rest,
        visitor: &mut LeafVisitor<'_>,
        place: impl Place,
    );

    /// The messages of a Parallel step.
    #[cfg(feature = "alloc")]
    type Mail: Send + 'static;

    /// Empty mail.
    #[cfg(feature = "alloc")]
    fn mail(&self) -> Self::Mail;

    /// Ends a Parallel step: every atomic model that is due or has mail makes its transitions.
    #[cfg(feature = "alloc")]
    fn settle<P: Place, W: Probe>(
        slot: Slot<'_, Self, P>,
        mail: &mut Self::Mail,
        cx: &mut Cx<'_, W>,
    );
}

/// A model that can be a component in [`coupled!`](crate::coupled): every [`Atomic`] model, and
/// everything that `coupled!` declares.
///
/// Use it as a bound on a generic component, with the ports that the couplings need:
/// `S: Component<Ports = ServerPorts, Time = f64>`. Only the macros implement it.
///
/// [`Atomic`]: crate::Atomic
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "put `#[atomic]` on the struct and implement `Atomic` for it, or declare it in `coupled!`",
    note = "a field of a coupled model that holds plain data belongs in `params {{ … }}`"
)]
pub trait Component: Declared + Part {
    /// A Classic step of the atomic model that SELECT chooses, if any is due. Says whether one was.
    #[doc(hidden)]
    fn fire<P: Place, W: Probe>(
        slot: Slot<'_, Self, P>,
        cx: &mut Cx<'_, W>,
        out: impl FnMut(&mut Cx<'_, W>, Out<Self>),
    ) -> bool;

    /// Classic delivery of one message, with the external transitions that it causes.
    #[doc(hidden)]
    fn receive<P: Place, W: Probe>(slot: Slot<'_, Self, P>, cx: &mut Cx<'_, W>, input: In<Self>);

    /// The Classic run loop. As a method of the model it is compiled in the same unit as the
    /// model's own functions, and so can inline them without link-time optimisation.
    #[doc(hidden)]
    #[inline(never)]
    fn run_classic<W: Probe>(
        &mut self,
        schedule: &mut Schedule<Self>,
        batch: Batch<'_>,
        probe: W,
        out: &mut dyn FnMut(Moment, Out<Self>),
    ) {
        schedule.classic_loop(self, batch, probe, out);
    }

    /// [`Component::run_classic`] without an observer. `coupled!` repeats it, so that it is compiled
    /// in the model's own crate, where the model's functions can be inlined.
    #[doc(hidden)]
    #[inline]
    fn run_unobserved(
        &mut self,
        schedule: &mut Schedule<Self>,
        batch: Batch<'_>,
        out: &mut dyn FnMut(Moment, Out<Self>),
    ) {
        self.run_classic(schedule, batch, Unobserved, out);
    }

    /// The Parallel run loop, a method of the model for the same reason.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn run_parallel<W: Probe>(
        &mut self,
        schedule: &mut Schedule<Self>,
        batch: Batch<'_>,
        probe: W,
        inputs: &mut dyn Iterator<Item = In<Self>>,
        out: &mut dyn FnMut(Moment, Out<Self>),
    ) {
        schedule.parallel_loop(self, batch, probe, inputs, out);
    }

    /// The outputs of a Parallel step, in delivery order. The model must be due. No state changes
    /// before [`Part::settle`], so `out` may post to this very model.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    fn emit<P: Place, W: Probe>(
        peek: Peek<'_, Self, P>,
        cx: &mut Cx<'_, W>,
        out: impl FnMut(&mut Cx<'_, W>, Out<Self>),
    );

    /// Parallel delivery of one message, into the mail of the atomic models that it reaches.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    fn post<P: Place, W: Probe>(peek: Peek<'_, Self, P>, cx: &mut Cx<'_, W>, input: In<Self>);
}

/// A part with what the engine keeps for it, borrowed for a transition.
pub struct Slot<'a, C: Part, P> {
    /// The user's value.
    pub model: &'a mut C,
    /// Its schedule.
    pub times: &'a mut C::Times,
    /// The rest.
    pub rest: &'a mut C::Rest,
    /// Its place.
    pub place: P,
}

impl<'a, C: Part, P: Place> Slot<'a, C, P> {
    /// Puts the four together.
    #[inline(always)]
    pub fn new(model: &'a mut C, times: &'a mut C::Times, rest: &'a mut C::Rest, place: P) -> Self {
        Self {
            model,
            times,
            rest,
            place,
        }
    }

    /// The same slot for a shorter while.
    #[inline(always)]
    pub fn reborrow(&mut self) -> Slot<'_, C, P> {
        Slot::new(self.model, self.times, self.rest, self.place)
    }
}
