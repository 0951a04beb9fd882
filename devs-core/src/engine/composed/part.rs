//! The traits of everything that the composed engine runs.

#[cfg(feature = "parallel")]
use super::Lens;
use super::Schedule;
use crate::engine::protocol::{Batch, Cx, LeafVisitor, Mode, Place, Probe, Start, Unobserved};
use crate::kernel::description::reflect::Reflect;
#[cfg(feature = "parallel")]
use crate::kernel::model::Shared;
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
    /// All else that the engine keeps between steps.
    type Runtime: Send + 'static;
    /// What the engine keeps for a collection of such parts.
    #[cfg(feature = "alloc")]
    type InCollection: super::collection::CollectionRuntime<Self>;
    /// How many moments [`Part::next`] compares.
    const WEIGHT: usize;
    /// Roughly how much code its step has, in atomic models, without what is compiled apart.
    const CODE: usize = 1;

    /// Whether it holds a population or a table of links, and so can have changes to settle.
    const CHANGES: bool = false;

    /// How many lanes (`protocol/lanes.rs`) it needs as the top model. By default it can use none.
    const TOP_LANES: usize = usize::MAX;

    /// Starts or resumes the atomic models, in declaration order.
    fn start(&mut self, start: &mut Start<'_>, place: impl Place) -> (Self::Times, Self::Runtime);

    /// Starts a new member at the end of a step: at its time, and under Parallel DEVS or not. It need
    /// not derive its streams yet, unless it `may_draw`.
    #[cfg(feature = "parallel")]
    #[inline(never)]
    fn join(
        &mut self,
        step: (Moment, &mut Shared, bool),
        _may_draw: bool,
        place: impl Place,
    ) -> (Self::Times, Self::Runtime) {
        let (population, number) = place.key();
        self.start(
            &mut Start::within(step, population.element(number), None),
            place,
        )
    }

    /// Whether a member has had to derive its streams.
    #[cfg(feature = "parallel")]
    fn has_streams(_runtime: &Self::Runtime) -> bool {
        true
    }

    /// The time of the next internal event. No Parallel step may be due at the present instant.
    fn next(times: &Self::Times) -> Moment;

    /// Whether any atomic model has `mark` for its next event. None may have an earlier one.
    fn is_due(times: &Self::Times, mark: Moment) -> bool;

    /// False only if no atomic model that has `mark` for its next event is coupled to an output of
    /// this part.
    #[inline(always)]
    fn may_send(times: &Self::Times, mark: Moment) -> bool {
        Self::is_due(times, mark)
    }

    /// Writes the next event of each lane that no transition writes to, or `with_leaves` of all.
    #[inline(always)]
    fn gather(times: &Self::Times, lanes: &mut [Moment], _with_leaves: bool) {
        lanes[0] = Self::next(times);
    }

    /// [`Part::gather`] for the top model, whose components have lanes even if it stores its next event.
    #[inline(always)]
    fn gather_top(_times: &Self::Times, _lanes: &mut [Moment], _with_leaves: bool) {}

    /// Brings the stored next event and a wide model's queue up to date, which steps with lanes do not.
    #[inline(always)]
    fn store_next(_times: &mut Self::Times, _runtime: &mut Self::Runtime) {}

    /// Shows the wanted atomic models to `visitor`.
    fn visit_leaves(
        &self,
        times: &Self::Times,
        runtime: &Self::Runtime,
        visitor: &mut LeafVisitor<'_>,
        place: impl Place,
    );

    /// Ends a step: makes the transitions of Parallel DEVS that had to wait for all its messages, and
    /// then the changes of structure.
    #[cfg(feature = "parallel")]
    fn settle<P: Place, W: Mode>(slot: Slot<'_, Self, P>, cx: &mut Cx<'_, W>);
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
    /// Further steps of that instant may follow, as far as the budget in `cx` allows.
    #[doc(hidden)]
    fn fire<P: Place, W: Mode>(
        slot: Slot<'_, Self, P>,
        cx: &mut Cx<'_, W>,
        out: impl FnMut(&mut Cx<'_, W>, Out<Self>),
    ) -> bool;

    /// Takes one message to the atomic models that it reaches, under either formalism.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn receive<P: Place, W: Mode>(slot: Slot<'_, Self, P>, cx: &mut Cx<'_, W>, input: In<Self>) {
        // A closure would hide the message's port while this is inlined. A level with two couplings
        // to the next would then double the code.
        if const { super::inlining::is_large::<Self>() && !P::IS_TOP } {
            Self::receive_apart(slot, cx, input);
        } else {
            Self::receive_in_line(slot, cx, input);
        }
    }

    /// The code of [`Component::receive`].
    #[doc(hidden)]
    fn receive_in_line<P: Place, W: Mode>(
        slot: Slot<'_, Self, P>,
        cx: &mut Cx<'_, W>,
        input: In<Self>,
    );

    /// The same in a function of its own.
    #[doc(hidden)]
    #[inline(never)]
    fn receive_apart<P: Place, W: Mode>(
        slot: Slot<'_, Self, P>,
        cx: &mut Cx<'_, W>,
        input: In<Self>,
    ) {
        Self::receive_in_line(slot, cx, input);
    }

    /// Fires the atomic models that are imminent in a Parallel step, in declaration order.
    /// `receives_later` is false only if no sender outside this model can
    /// reach it in the rest of the step. Nothing is borrowed while `out` runs, so that it can
    /// deliver to this very model.
    #[doc(hidden)]
    #[cfg(feature = "parallel")]
    fn fire_imminent<L: Lens<Target = Self>, W: Mode>(
        root: &mut L::Root,
        lens: L,
        cx: &mut Cx<'_, W>,
        receives_later: bool,
        out: impl FnMut(&mut L::Root, &mut Cx<'_, W>, Out<Self>),
    );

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
    #[cfg(feature = "parallel")]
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
}

/// A part with what the engine keeps for it, borrowed for a transition.
pub struct Slot<'a, C: Part, P> {
    /// The user's value.
    pub model: &'a mut C,
    /// Its schedule.
    pub times: &'a mut C::Times,
    /// Its random streams, mailboxes and schedulers.
    pub runtime: &'a mut C::Runtime,
    /// Where it is in the model tree.
    pub place: P,
}

impl<'a, C: Part, P: Place> Slot<'a, C, P> {
    /// The slot of `model`.
    #[inline(always)]
    pub fn new(
        model: &'a mut C,
        times: &'a mut C::Times,
        runtime: &'a mut C::Runtime,
        place: P,
    ) -> Self {
        Self {
            model,
            times,
            runtime,
            place,
        }
    }

    /// Ends a Classic step of the top model: makes the changes of structure that it has asked for.
    #[inline(always)]
    pub(crate) fn end_classic_step<W: Mode>(self, _cx: &mut Cx<'_, W>) {
        #[cfg(feature = "parallel")]
        if const { C::CHANGES } && _cx.parallel.unsettled {
            C::settle(self, _cx);
            _cx.parallel.unsettled = false;
        }
    }

    /// The same slot, borrowed for a shorter time.
    #[inline(always)]
    pub fn reborrow(&mut self) -> Slot<'_, C, P> {
        Slot::new(self.model, self.times, self.runtime, self.place)
    }
}
