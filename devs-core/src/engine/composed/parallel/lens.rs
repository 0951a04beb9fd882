//! The way from the top model down to one of its parts.
//!
//! Under Parallel DEVS a message may come back to the model that sent it, so a sender cannot stay
//! borrowed while its messages are routed. It keeps a lens instead, and finds itself again through
//! that. After inlining, a lens is an offset and the indices of the collections on the way.

use crate::engine::composed::{Part, Slot};
use crate::engine::protocol::Place;
use core::marker::PhantomData;

/// Finds a part in the model that holds it.
pub trait Lens: Copy {
    /// The top model's slot.
    type Root;
    /// The part.
    type Target: Part;
    /// The part's place.
    type Place: Place;

    /// Borrows the part.
    fn slot(self, root: &mut Self::Root) -> Slot<'_, Self::Target, Self::Place>;
}

/// The lens of the model that the root is: the top model, or one that no message of a sender leaves.
pub struct Top<'r, M: Part, P>(PhantomData<Slot<'r, M, P>>);

/// Makes the lens of the top model itself.
#[inline(always)]
pub fn top<'r, M: Part, P>(_: &Slot<'r, M, P>) -> Top<'r, M, P> {
    Top(PhantomData)
}

impl<M: Part, P> Clone for Top<'_, M, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Part, P> Copy for Top<'_, M, P> {}

impl<'r, M: Part, P: Place> Lens for Top<'r, M, P> {
    type Root = Slot<'r, M, P>;
    type Target = M;
    type Place = P;

    #[inline(always)]
    fn slot<'a>(self, root: &'a mut Slot<'r, M, P>) -> Slot<'a, M, P> {
        root.reborrow()
    }
}

/// A part that holds a `C` as its component or variant number `K`.
pub trait Contains<C: Part, const K: usize>: Part {
    /// The place of that `C`, where this part's is `P`.
    type Place<P: Place>: Place;

    /// Borrows the `C`, which must be there.
    fn part<P: Place>(slot: Slot<'_, Self, P>) -> Slot<'_, C, Self::Place<P>>;
}

/// What [`inner`] makes.
pub struct Inner<L, C, const K: usize>(L, PhantomData<fn() -> C>);

/// The lens of component or variant number `K`, a `C`, of what `outer` finds.
#[inline(always)]
pub fn inner<L, C, const K: usize>(outer: L) -> Inner<L, C, K> {
    Inner(outer, PhantomData)
}

impl<L: Copy, C, const K: usize> Clone for Inner<L, C, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Copy, C, const K: usize> Copy for Inner<L, C, K> {}

impl<L: Lens<Target: Contains<C, K>>, C: Part, const K: usize> Lens for Inner<L, C, K> {
    type Root = L::Root;
    type Target = C;
    type Place = <L::Target as Contains<C, K>>::Place<L::Place>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slot(self, root: &mut L::Root) -> Slot<'_, C, Self::Place> {
        Contains::part(self.0.slot(root))
    }
}
