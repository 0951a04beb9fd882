//! The two ends of a coupling as zero-sized values. Looking a port up as a field, and passing it
//! through these functions, is what turns a wiring mistake into an error on the user's token.

mod copies;
mod no_receiver;

pub use copies::{copies, for_each_receiver, with_last};
pub use no_receiver::NoReceiver;

use crate::kernel::model::{PortSet, Time, Variant};
use core::convert::Infallible;
use core::marker::PhantomData;

/// A port name of a model: `I` is its input of that name, `O` its output; either may be [`Absent`].
pub enum Named<I, O> {
    /// The only value. A variant without fields is the cheapest expression to compile.
    Port,
    /// Never made: it uses the parameters.
    Unused(Infallible, PhantomData<fn() -> (I, O)>),
}

/// Port number `K` of the enum `E`.
pub struct At<E, const K: usize>(PhantomData<fn() -> E>);

/// A model has no port of this name that faces this way.
pub struct Absent;

impl<E, const K: usize> Clone for At<E, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E, const K: usize> Copy for At<E, K> {}

/// One end of a coupling.
pub trait End: Copy + Send + Sync + 'static {
    /// The enum that the port belongs to.
    type Set: PortSet;
    /// What the port carries.
    type Value: Send + 'static;
    /// The only value of this type.
    const END: Self;
    /// The port's number.
    const INDEX: usize;

    /// A message on this port.
    fn wrap(self, value: Self::Value) -> Self::Set;

    /// The value of `message`, if it is on this port.
    fn take(self, message: Self::Set) -> Result<Self::Value, Self::Set>;
}

impl<E: Variant<K> + PortSet, const K: usize> End for At<E, K> {
    type Set = E;
    type Value = E::Value;
    const END: Self = Self(PhantomData);
    const INDEX: usize = K;

    #[inline(always)]
    fn wrap(self, value: E::Value) -> E {
        E::wrap(value)
    }

    #[inline(always)]
    fn take(self, message: E) -> Result<E::Value, E> {
        message.take()
    }
}

/// What a port name `N` stands for at one end of a coupling, if the port faces that way.
///
/// `Self` is what comes before: nothing, or the source. A target is therefore looked up only once
/// its source is known, and a coupling that is wrong at both ends is one error.
macro_rules! role {
    ($role:ident, $named:ty, $message:literal, $note:literal) => {
        #[doc = $note]
        #[diagnostic::on_unimplemented(message = $message, label = "this coupling runs backwards", note = $note)]
        pub trait $role<N>: Sized {
            /// The port.
            type End: End;

            /// The port that `name` stands for.
            #[inline(always)]
            fn end(_name: N, _before: Self) -> Self::End {
                End::END
            }
        }

        #[diagnostic::do_not_recommend]
        impl<Before, Other, E: Variant<K> + PortSet, const K: usize> $role<$named> for Before {
            type End = At<E, K>;
        }
    };
}

role!(ComponentOutput, Named<Other, At<E, K>>, "a component's input cannot be the source of a coupling", "write `component.output -> other.input`");
role!(
    ComponentInput,
    Named<At<E, K>, Other>,
    "a component's output cannot be the target of a coupling",
    "write `component.output -> other.input`"
);
role!(
    OwnInput,
    Named<At<E, K>, Other>,
    "the model's own output cannot be the source of a coupling",
    "write `self.input -> component.input` or `component.output -> self.output`"
);
role!(OwnOutput, Named<Other, At<E, K>>, "the model's own input cannot be the target of a coupling", "write `self.input -> component.input` or `component.output -> self.output`");

/// A value that a port of type `Target` takes as it is.
#[diagnostic::on_unimplemented(
    message = "this coupling joins a port that carries `{Self}` to one that carries `{Target}`",
    label = "this port carries `{Target}`",
    note = "translate the value with `map |value| …` before the `;`, or drop it with `map |_| ()`"
)]
pub trait Fits<Target> {
    /// The value itself.
    fn fit(self) -> Target;
}

#[diagnostic::do_not_recommend]
impl<T> Fits<T> for T {
    #[inline(always)]
    fn fit(self) -> T {
        self
    }
}

/// A value that can go to several receivers.
#[diagnostic::on_unimplemented(
    message = "this message has several receivers, but `{Self}` cannot be cloned",
    label = "fans out a `{Self}`",
    note = "derive `Clone` for it, send it in an `Arc`, or write `map |_| …` where a receiver \
            does not need the value"
)]
pub trait FansOut: Clone {}

#[diagnostic::do_not_recommend]
impl<T: Clone> FansOut for T {}

/// A component's time type, which must be its parent's.
#[diagnostic::on_unimplemented(
    message = "this component's time is `{Self}`, but the coupled model's is `{Parent}`",
    label = "keeps time in `{Self}`",
    note = "a model tree has one time type: write `time = …` in `#[atomic]` and `time {{ … }}` in \
            `coupled!`; both default to `f64`",
    note = "a generic component needs the bound `Component<Time = …>`"
)]
pub trait SameTime<Parent> {}

#[diagnostic::do_not_recommend]
impl<T: Time> SameTime<T> for T {}

/// Compiles if the two time types are one.
pub fn same_time<Parent, Child: SameTime<Parent>>() {}

/// Passes `value` on unchanged. With the target first, a mismatch gets the message of [`Fits`].
#[inline(always)]
pub fn direct<V: Fits<T::Value>, T: End>(_: T, value: V) -> T::Value {
    value.fit()
}

/// Applies a coupling's `map`.
#[inline(always)]
pub fn translate<V, T: End>(value: V, _: T, map: impl FnOnce(V) -> T::Value) -> T::Value {
    map(value)
}

/// Applies a coupling's `filter`.
#[inline(always)]
pub fn passes<V>(value: &V, filter: impl FnOnce(&V) -> bool) -> bool {
    filter(value)
}

/// Applies a coupling's index function.
#[inline(always)]
pub fn aim<V, I>(value: &V, function: impl FnOnce(&V) -> I) -> I {
    function(value)
}

/// Clones the values of the port `E`.
pub struct Copier<E: End> {
    /// For the composed engine.
    typed: fn(&E::Value) -> E::Value,
    /// For a whole message on that port.
    pub message: fn(&E::Set) -> E::Set,
    /// For the interpreted engines.
    #[cfg(feature = "alloc")]
    pub erased: crate::kernel::description::structure::CloneFn,
}

/// The copier for a port that has several receivers.
#[inline(always)]
pub fn copier<E: End>(_: E) -> Copier<E>
where
    E::Value: FansOut,
{
    Copier {
        typed: E::Value::clone,
        message: |message| {
            let value: Option<&E::Value> = message.parts().1.downcast_ref();
            E::END.wrap(value.expect("the message is on this port").clone())
        },
        #[cfg(feature = "alloc")]
        erased: crate::kernel::description::structure::clone_payload::<E::Value>,
    }
}

impl<V, E: End<Value = V>> Copier<E> {
    /// A clone of `value`.
    #[inline(always)]
    pub fn copy(&self, value: &V) -> V {
        (self.typed)(value)
    }

    /// The value for one receiver of a broadcast: the `last` gets the original.
    #[inline(always)]
    pub fn share(&self, held: &mut Option<V>, last: bool) -> Option<V> {
        // Copying plain data is as cheap as moving it, and saves asking who is last.
        if last && core::mem::needs_drop::<V>() {
            held.take()
        } else {
            Some(self.copy(held.as_ref()?))
        }
    }
}

/// An index into a collection.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an index",
    label = "expected an integer",
    note = "write `[index]`, `[|message| index]`, `[in indices]` or `[..]`"
)]
pub trait Position {
    /// The index. A negative one wraps, and so is out of range.
    fn position(self) -> usize;
}

macro_rules! positions {
    ($($int:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Position for $int {
            #[inline(always)]
            fn position(self) -> usize {
                let wrapped = || isize::try_from(self).map_or(usize::MAX, isize::cast_unsigned);
                usize::try_from(self).unwrap_or_else(|_| wrapped())
            }
        }
    )*};
}

positions!(u8 u16 u32 u64 usize i32 i64 isize);

#[diagnostic::do_not_recommend]
impl<P: Position + Copy> Position for &P {
    #[inline(always)]
    fn position(self) -> usize {
        (*self).position()
    }
}

/// The indices in `set`.
#[inline(always)]
pub fn positions<S>(set: S) -> impl Iterator<Item = usize>
where
    S: IntoIterator<Item: Position>,
{
    set.into_iter().map(Position::position)
}

/// Gives a coupling's `if` its type.
#[inline(always)]
#[must_use]
pub fn holds(condition: bool) -> bool {
    condition
}

/// A parameter that a coupling or SELECT reads.
#[diagnostic::on_unimplemented(
    message = "a coupling reads this parameter, so `{Self}` must be `Clone`, `Send` and `Sync`",
    label = "the interpreted engines keep a clone of it",
    note = "derive `Clone` for it, or keep it in an `Arc`"
)]
pub trait Parameter: Clone + Send + Sync {}

#[diagnostic::do_not_recommend]
impl<T: Clone + Send + Sync> Parameter for T {}

/// A clone of `parameter` for a description's functions to share.
#[cfg(feature = "alloc")]
pub fn share_parameter<T: Parameter>(parameter: &T) -> alloc::sync::Arc<T> {
    alloc::sync::Arc::new(parameter.clone())
}

/// A collection as an index expression sees it.
#[derive(Clone, Copy, Debug)]
pub struct Size(pub usize);

impl Size {
    /// The number of elements.
    #[inline(always)]
    #[must_use]
    pub fn len(self) -> usize {
        self.0
    }

    /// Whether there are none.
    #[inline(always)]
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}
