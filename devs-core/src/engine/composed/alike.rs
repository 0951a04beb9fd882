#[cfg(feature = "parallel")]
use super::Lens;
use super::{Component, Slot};
use crate::engine::protocol::{Cx, Mode, Place};
use crate::kernel::coupling::SameTime;
use crate::kernel::model::{Atomic, Ports};
#[cfg(feature = "parallel")]
use crate::kernel::population::Population;

/// A variant of an enum of models whose ports are `X` and whose time is `T`.
///
/// It repeats [`Component`] in terms of `X`, so that a variant that does not fit is one error.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model with the ports `{X}` and the time `{T}`, as the first variant is",
    label = "does not fit",
    note = "give it `#[atomic(ports = {X})]`, or `ports {{ {X} }}` in `coupled!`"
)]
pub trait Alike<X: Ports, T>: Component {
    /// [`Component::fire`].
    fn fire_as<P: Place, W: Mode>(
        slot: Slot<'_, Self, P>,
        cx: &mut Cx<'_, W>,
        out: impl FnMut(&mut Cx<'_, W>, X::Output),
    ) -> bool;

    /// [`Component::receive`].
    fn receive_as<P: Place, W: Mode>(slot: Slot<'_, Self, P>, cx: &mut Cx<'_, W>, input: X::Input);

    /// [`Component::fire_imminent`].
    #[cfg(feature = "parallel")]
    fn fire_imminent_as<L: Lens<Target = Self>, W: Mode>(
        root: &mut L::Root,
        lens: L,
        cx: &mut Cx<'_, W>,
        receives_later: bool,
        out: impl FnMut(&mut L::Root, &mut Cx<'_, W>, X::Output),
    );
}

/// The ports `X` themselves. Unlike an equality of types, a bound on this fails without follow-ups.
pub trait SamePorts<X: Ports>: Ports {
    /// The same message.
    fn input(message: X::Input) -> Self::Input;

    /// The same message.
    fn output(message: Self::Output) -> X::Output;
}

impl<X: Ports> SamePorts<X> for X {
    #[inline(always)]
    fn input(message: X::Input) -> X::Input {
        message
    }

    #[inline(always)]
    fn output(message: X::Output) -> X::Output {
        message
    }
}

#[diagnostic::do_not_recommend]
impl<C: Component<Ports: SamePorts<X>, Time: SameTime<T>>, X: Ports, T> Alike<X, T> for C {
    #[inline(always)]
    fn fire_as<P: Place, W: Mode>(
        slot: Slot<'_, Self, P>,
        cx: &mut Cx<'_, W>,
        mut out: impl FnMut(&mut Cx<'_, W>, X::Output),
    ) -> bool {
        C::fire(
            slot,
            cx,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |cx, output| out(cx, C::Ports::output(output)),
        )
    }

    #[inline(always)]
    fn receive_as<P: Place, W: Mode>(slot: Slot<'_, Self, P>, cx: &mut Cx<'_, W>, input: X::Input) {
        C::receive(slot, cx, C::Ports::input(input));
    }

    #[cfg(feature = "parallel")]
    #[inline(always)]
    fn fire_imminent_as<L: Lens<Target = Self>, W: Mode>(
        root: &mut L::Root,
        lens: L,
        cx: &mut Cx<'_, W>,
        receives_later: bool,
        mut out: impl FnMut(&mut L::Root, &mut Cx<'_, W>, X::Output),
    ) {
        C::fire_imminent(
            root,
            lens,
            cx,
            receives_later,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |root, cx, output| out(root, cx, C::Ports::output(output)),
        )
    }
}

/// A model that can be a component of one whose time is `T`. As a single bound, it gives a single
/// error: that the type is no model, or else that its time is another.
pub trait ComponentIn<T>: Component {}

impl<C: Component<Time: SameTime<T>>, T> ComponentIn<T> for C {}

/// [`ComponentIn`] for a type called `Population<…>` that no coupling indexes. That is right for a model
/// of the user's own, and a mistake if it `IS_LIBRARYS`, as [`Called`] tells.
#[diagnostic::on_unimplemented(
    message = "no coupling names a member of this population",
    label = "taken for a single model",
    note = "couple a port of its members, as in `calls[..].ended`, or write its type as \
            `devs_core::population::Population<…>`"
)]
pub trait OwnPopulation<T, const IS_LIBRARYS: bool>: Component {}

impl<C: ComponentIn<T>, T> OwnPopulation<T, false> for C {}

impl<C: Indexed, T> OwnPopulation<T, true> for C {}

/// Nothing implements this. It implies all that a population lacks, so no other error is reported.
pub trait Indexed: Atomic {}

/// Has the constant `IS_LIBRARYS`: its own if `C` is the library's population, or else [`Otherwise`]'s.
pub struct Called<C>(core::marker::PhantomData<C>);

#[cfg(feature = "parallel")]
impl<C, const N: usize> Called<Population<C, N>> {
    /// It is.
    pub const IS_LIBRARYS: bool = true;
}

/// See [`Called`].
pub trait Otherwise {
    /// It is not.
    const IS_LIBRARYS: bool = false;
}

impl<C> Otherwise for Called<C> {}
